"""The attendance table: the month grid, rolling it out, its holidays, and correcting it."""

from datetime import date, timedelta

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _, ngettext
from app.models import CrewMember, Roster
from app.pages.rosters.frame import (
    ChosenMonth,
    HeldRoster,
    TheRoster,
    cell_error,
    least_rest,
    roster_page,
)
from app.services.accounts.edits import Edit
from app.services.rosters.attendance import rolled_out, write_cells
from app.services.rosters.book import Book
from app.services.rosters.changes import edit_key, note, set_holidays
from app.services.rosters.dates import ONE_DAY, dates_of, last_of, month_after, month_before
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.lookup import books_of, calendar_of
from app.services.rosters.month import month_of
from app.services.rosters.reading import read_cell
from app.web.access import Dispatcher, Reader
from app.web.replies import see_other
from app.web.requests import Id, Posted, Transaction
from solver.tables.cells import CellError

router = APIRouter()
_MARKS = [mark for mark in Mark if mark is not Mark.DUTY]


def _book(session: Session, roster: Roster, month: date) -> Book:
    return books_of(session, [roster], month - timedelta(7), last_of(month) + ONE_DAY)[0]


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
    book = _book(session, roster, month)
    holidays = set(filter(book.calendar.is_holiday, dates_of(month)))
    return roster_page(
        roster,
        "month.html",
        409 if edit.conflict else 200,
        month=month,
        before=month_before(month),
        after=month_after(month),
        grid=month_of(book, month, least_rest(session, roster)),
        placed=bool(roster.cycles) and any(member.position for member in book.members),
        holidays=holidays,
        ticked=holidays if ticked is None else ticked,
        marks=_MARKS,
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


def _member(session: Session, roster: Roster, member_id: int) -> CrewMember:
    member = found(session.get(CrewMember, member_id))
    if member.roster_id != roster.id:
        raise HTTPException(404)
    return member


@router.get("/rosters/{roster_id}/members/{member_id}")
def show_member(
    user: Reader, session: Transaction, roster: TheRoster, member_id: Id, month: ChosenMonth
) -> Response:
    edit = Edit.begin(session, edit_key(roster, f"member {member_id} {month}"))
    return _member_page(session, roster, _member(session, roster, member_id), month, edit)


def _member_page(
    session: Session,
    roster: Roster,
    member: CrewMember,
    month: date,
    edit: Edit,
    typed: dict[date, tuple[str, str]] | None = None,
    errors: dict[date, str] | None = None,
) -> Response:
    """`typed` has what each cell held when the form was opened, and what it holds now."""
    book = _book(session, roster, month)
    grid = month_of(book, month, least_rest(session, roster))
    cells = next(cells for each, cells in grid.rows if each.id == member.id)
    stored = {cell.day: (cell.entry.text if cell.entry else "",) * 2 for cell in cells}
    return roster_page(
        roster,
        "member.html",
        409 if edit.conflict else 422 if errors else 200,
        member=member,
        month=month,
        cells=cells,
        typed=typed or stored,
        errors=errors or {},
        calendar=book.calendar,
        marks=_MARKS,
        edit=edit,
    )


@router.post("/rosters/{roster_id}/members/{member_id}")
def correct_member(
    user: Dispatcher,
    session: Transaction,
    roster: HeldRoster,
    member_id: Id,
    month: ChosenMonth,
    posted: Posted,
) -> Response:
    member, names = _member(session, roster, member_id), calendar_of(session, roster).names
    edit = Edit.resume(
        session, edit_key(roster, f"member {member_id} {month}"), posted.edit_version
    )
    typed = {d: (posted.text(f"was-{d.day}"), posted.text(f"day-{d.day}")) for d in dates_of(month)}
    # Only what was changed is written, so that an upload or a roll-out since is not undone.
    cells: dict[tuple[int, date], Entry | None] = {}
    errors = {}
    for day, (was, now) in typed.items():
        try:
            if now != was:
                cells[member.id, day] = read_cell(now, names) if now else None
        except CellError as error:
            errors[day] = cell_error(now[:80], str(error))
    if edit.conflict or errors:
        return _member_page(session, roster, member, month, edit, typed, errors)
    if cells:
        write_cells(session, cells)
        edit.saved(user)
        changed = ", ".join(f"{day} {typed[day][0]} → {typed[day][1]}" for __, day in cells)
        note(
            session,
            user,
            roster,
            N_("Corrected an attendance table"),
            f"{member.number}: {changed}",
        )
    return see_other(f"{roster.month_path(month)}#member-{member.id}", _("Saved."))
