"""The attendance table: the month grid, rolling it out, its holidays, and correcting it."""

from datetime import date, timedelta

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import N_, _, ngettext
from app.models import Roster
from app.pages.rosters.frame import (
    ChosenMonth,
    HeldRoster,
    TheRoster,
    roster_page,
)
from app.services.accounts.edits import Edit
from app.services.rosters.almanac import almanac_of
from app.services.rosters.attendance import rolled_out, write_cells
from app.services.rosters.book import Book
from app.services.rosters.changes import note, set_holidays
from app.services.rosters.dates import ONE_DAY, dates_of, last_of, month_after, month_before
from app.services.rosters.entries import Mark
from app.services.rosters.lookup import books_of
from app.services.rosters.month import Month, month_of
from app.services.rosters.staffed import staffing_in_force
from app.services.rosters.undo import uploads_of
from app.web.access import Dispatcher, Reader
from app.web.replies import see_other
from app.web.requests import Posted, Transaction

router = APIRouter()
MARKS = [mark for mark in Mark if mark is not Mark.DUTY]


def month_in(session: Session, roster: Roster, month: date) -> tuple[Book, Month]:
    (book,) = books_of(session, [roster], month - timedelta(7), last_of(month) + ONE_DAY)
    staffing = staffing_in_force(session, almanac_of(session, roster.basic_plan), dates_of(month))
    return book, month_of(book, month, staffing)


def _holidays_key(roster: Roster, month: date) -> str:
    return f"railway {roster.railway_id} holidays {month}"


@router.get("/rosters/{roster_id}")
def show_month(
    user: Reader, session: Transaction, roster: TheRoster, month: ChosenMonth
) -> Response:
    return _month_page(session, roster, month, Edit.begin(session, _holidays_key(roster, month)))


def _month_page(
    session: Session, roster: Roster, month: date, edit: Edit, ticked: set[date] | None = None
) -> Response:
    book, grid = month_in(session, roster, month)
    holidays = set(filter(book.calendar.is_holiday, dates_of(month)))
    return roster_page(
        roster,
        "month.html",
        409 if edit.conflict else 200,
        month=month,
        before=month_before(month),
        after=month_after(month),
        grid=grid,
        latest=next((one for one in uploads_of(session, roster) if one.is_in(month)), None),
        placed=bool(roster.cycles) and any(member.position for member in book.members),
        holidays=holidays,
        ticked=holidays if ticked is None else ticked,
        marks=MARKS,
        edit=edit,
    )


@router.post("/rosters/{roster_id}/roll-out")
def roll_out(
    user: Dispatcher, session: Transaction, roster: HeldRoster, month: ChosenMonth, posted: Posted
) -> Response:
    cells = rolled_out(session, roster, dates_of(month), overwrite=bool(posted.text("overwrite")))
    if not cells:
        return see_other(roster.month_path(month), _("The roster changes nothing in this month."))
    write_cells(session, cells)
    note(session, user, roster, N_("Rolled out an attendance table"), f"{month:%Y-%m}")
    done = ngettext("%(num)s cell was filled in.", "%(num)s cells were filled in.", len(cells))
    return see_other(roster.month_path(month), done)


@router.post("/rosters/{roster_id}/holidays")
def save_holidays(
    user: Dispatcher, session: Transaction, roster: HeldRoster, month: ChosenMonth, posted: Posted
) -> Response:
    dates = dates_of(month)
    ticked = {day for day in dates if str(day.day) in posted.fields.get("holiday", ())}
    edit = Edit.resume(session, _holidays_key(roster, month), posted.edit_version)
    if edit.conflict:
        return _month_page(session, roster, month, edit, ticked)
    set_holidays(session, roster.railway_id, dates, ticked)
    edit.saved(user)
    note(session, user, roster, N_("Changed the holidays"), f"{month:%Y-%m}")
    return see_other(roster.month_path(month), _("Saved."))
