"""A roster's tables from files, and back out as a workbook that can be uploaded again."""

from datetime import date

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Roster
from app.pages.rosters.frame import ChosenMonth, TheRoster, title_of
from app.pages.uploads.forms import UploadForm
from app.services.rosters import cycle
from app.services.rosters.dates import last_of, parse_month, today
from app.services.rosters.export import roster_as_tables
from app.services.rosters.lookup import books_of
from app.services.rosters.member_skills import stored_skills
from app.services.rosters.undo import uploads_of
from app.services.rosters.uploads import ROSTER_TABLES
from app.web.access import Dispatcher, Reader
from app.web.replies import download
from app.web.requests import Posted, Transaction
from solver.tables import workbook_bytes

router = APIRouter()


def _form(session: Session, roster: Roster, month: date, typed: str, error: str = "") -> UploadForm:
    title = title_of(roster)
    return UploadForm(
        ROSTER_TABLES,
        "rosters/upload.html",
        {
            "roster": roster,
            "title": title,
            "typed": typed,
            "error": error,
            "earlier": uploads_of(session, roster),
        },
        title=title,
        back=roster.month_path(month),
        railway_id=roster.railway_id,
        fields=lambda: {"roster": roster.id, "month": month.isoformat()},
        into=roster.railway,
    )


@router.get("/rosters/{roster_id}/upload")
def show_upload(
    user: Dispatcher, session: Transaction, roster: TheRoster, month: ChosenMonth
) -> Response:
    return _form(session, roster, month, f"{month:%Y-%m}").show()


@router.post("/rosters/{roster_id}/upload")
def upload_tables(
    user: Dispatcher, session: Transaction, roster: TheRoster, posted: Posted
) -> Response:
    typed = posted.text("month")
    if month := parse_month(typed):
        return _form(session, roster, month, typed).send(session, user, posted)
    return _form(session, roster, today(), typed, _("Write the month as in 2026-09.")).show(422)


@router.get("/rosters/{roster_id}/tables.xlsx")
def download_tables(
    user: Reader, session: Transaction, roster: TheRoster, month: ChosenMonth
) -> Response:
    (book,) = books_of(session, [roster], month, last_of(month))
    skills = stored_skills(session, *(member.id for member in book.members))
    tables = roster_as_tables(cycle.from_json(roster.cycles), book, month, skills)
    content = workbook_bytes(tables, numbers={"day", "position"})
    return download(content, f"{title_of(roster)} {month:%Y-%m}", "xlsx")
