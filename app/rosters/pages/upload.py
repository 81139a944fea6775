"""A roster's tables from files, and back out as a workbook that can be uploaded again."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.accounts.models import User
from app.i18n import N_, _
from app.railways.locking import lock_to_change
from app.rosters import cycle
from app.rosters.attendance import write_cells
from app.rosters.changes import note, refuse_too_many, store_members
from app.rosters.dates import last_of, parse_month
from app.rosters.entries import Entry
from app.rosters.export import roster_as_tables
from app.rosters.layouts import ATTENDANCE, CREW_MEMBERS, ROSTER
from app.rosters.models import Roster
from app.rosters.pages.frame import ChosenMonth, month_path, roster_at, roster_page, title_of
from app.rosters.reading import MemberRow, read_attendance, read_cycles, read_members
from app.rosters.service import books_of, calendar_of, members_of
from app.settings import Settings
from app.uploads.flow import Purpose, Upload, begin
from app.web.formats import day, number
from app.web.pages import download
from app.web.requests import Configured, Id, Posted, Transaction
from solver.errors import BadInputError, Fault
from solver.tables import Tables, workbook_bytes
from solver.tables.reader import Reader as TableReader

router = APIRouter()


@dataclass(frozen=True)
class _Contents:
    cycles: cycle.Cycles
    members: list[MemberRow]
    added: int
    cells: dict[tuple[str, date], Entry | None]


def _roster(session: Session, upload: Upload) -> Roster:
    roster = session.get(Roster, upload.fields["roster"])
    if roster is None:
        raise BadInputError([Fault(upload.title, _("The roster has been deleted."))])
    return roster


def _read(session: Session, upload: Upload, tables: Tables) -> _Contents:
    roster, reader = _roster(session, upload), TableReader(tables)
    calendar, month = calendar_of(session, roster), date.fromisoformat(upload.fields["month"])
    stored = {member.number for member in members_of(session, roster)}
    cycles = read_cycles(reader, calendar)
    members = read_members(reader, cycles or cycle.from_json(roster.cycles))
    known = stored | {member.number for member in members}
    cells, more = read_attendance(reader, calendar, month, known)
    reader.finish()
    if not (cycles or members or cells):
        message = _("The files hold no rows of a roster, of crew members or of attendance.")
        raise BadInputError([Fault(upload.title, message)])
    refuse_too_many(len(known) + len(more))
    return _Contents(cycles, members + more, len(known) + len(more) - len(stored), cells)


def _check(session: Session, upload: Upload, tables: Tables) -> Sequence[tuple[str, object]]:
    found = _read(session, upload, tables)
    figures: list[tuple[str, object]] = []
    if found.cycles:
        figures.append((_("Days in the cycle"), number(sum(map(len, found.cycles.values())))))
    if people := {member.number for member in found.members} | {key for key, __ in found.cells}:
        figures += [
            (_("Crew members"), number(len(people))),
            (_("New among them"), number(found.added)),
        ]
    if dates := [date for __, date in found.cells]:
        figures += [(_("First day"), day(min(dates))), (_("Last day"), day(max(dates)))]
    return figures


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    lock_to_change(session, _roster(session, upload).railway)
    roster, found = _roster(session, upload), _read(session, upload, tables)
    if found.cycles:
        roster.cycles = cycle.to_json(found.cycles)
    ids = store_members(session, roster, found.members)
    write_cells(session, {(ids[key], date): entry for (key, date), entry in found.cells.items()})
    forms = ["cycle"] * bool(found.cycles) + ["members"] * bool(found.members)
    note(session, user, roster, N_("Uploaded a roster’s tables"), ", ".join(upload.names), *forms)
    if found.cells:
        return month_path(roster, min(date for __, date in found.cells))
    return f"{roster.path}/{forms[-1]}"


PURPOSE = Purpose("roster", (ROSTER, CREW_MEMBERS, ATTENDANCE), _check, _accept)


def _page(roster: Roster, settings: Settings, typed: str, error: str = "") -> Response:
    context = {"purpose": PURPOSE, "max_upload_mb": settings.max_upload_mb}
    return roster_page(
        roster, "upload.html", 422 if error else 200, typed=typed, error=error, **context
    )


@router.get("/rosters/{roster_id}/upload")
def show_upload(
    user: Dispatcher, session: Transaction, settings: Configured, roster_id: Id, month: ChosenMonth
) -> Response:
    return _page(roster_at(session, roster_id), settings, f"{month:%Y-%m}")


@router.post("/rosters/{roster_id}/upload")
def upload_tables(
    user: Dispatcher, session: Transaction, settings: Configured, roster_id: Id, posted: Posted
) -> Response:
    roster, month = roster_at(session, roster_id), parse_month(posted.text("month"))
    if month is None:
        return _page(roster, settings, posted.text("month"), _("Write the month as in 2026-09."))
    return begin(
        session,
        user,
        PURPOSE,
        posted.files.get("files", []),
        title=title_of(roster),
        back=month_path(roster, month),
        railway_id=roster.railway_id,
        fields={"roster": roster.id, "month": month.isoformat()},
    )


@router.get("/rosters/{roster_id}/tables.xlsx")
def download_tables(
    user: Reader, session: Transaction, roster_id: Id, month: ChosenMonth
) -> Response:
    roster = roster_at(session, roster_id)
    (book,) = books_of(session, [roster], month, last_of(month))
    tables = roster_as_tables(cycle.from_json(roster.cycles), book, month)
    content = workbook_bytes(tables, numbers={"day", "position"})
    return download(content, f"{title_of(roster)} {month:%Y-%m}", "xlsx")
