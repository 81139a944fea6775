"""One crew member's page: their month, cell by cell, and their skills."""

from datetime import date

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.core.i18n.formats import listed
from app.models import CrewMember, Roster
from app.pages.rosters.attendance import MARKS, month_in
from app.pages.rosters.frame import ChosenMonth, HeldRoster, TheRoster, cell_error, roster_page
from app.pages.rosters.skills import Line, read_lines, skill_form, skills_key
from app.services.accounts.edits import Edit
from app.services.rosters.assignable import assignable_in
from app.services.rosters.attendance import write_cells
from app.services.rosters.changes import edit_key, note
from app.services.rosters.dates import dates_of
from app.services.rosters.entries import Entry
from app.services.rosters.member_skills import of_strange_skills, replace_skills, skills_in_use
from app.web.access import Dispatcher, Reader
from app.web.replies import see_other
from app.web.requests import Id, Posted, Transaction
from solver.tables.cells import CellError

router = APIRouter()


def member_in(session: Session, roster: Roster, member_id: int) -> CrewMember:
    member = found(session.get(CrewMember, member_id))
    if member.roster_id != roster.id:
        raise HTTPException(404)
    return member


def _month_key(roster: Roster, member: CrewMember, month: date) -> str:
    return edit_key(roster, f"member {member.id} {month}")


@router.get("/rosters/{roster_id}/members/{member_id}")
def show_member(
    user: Reader, session: Transaction, roster: TheRoster, member_id: Id, month: ChosenMonth
) -> Response:
    return _page(session, roster, member_in(session, roster, member_id), month)


def _page(
    session: Session,
    roster: Roster,
    member: CrewMember,
    month: date,
    edit: Edit | None = None,
    typed: dict[date, tuple[str, str]] | None = None,
    errors: dict[date, str] | None = None,
    typed_skills: tuple[list[Line], Edit] | None = None,
) -> Response:
    """`typed` has what each cell held when the form was opened, and what it holds now."""
    edit = edit or Edit.begin(session, _month_key(roster, member, month))
    skills = skill_form(session, roster, member, typed_skills)
    book, grid = month_in(session, roster, month)
    cells = next(cells for each, cells in grid.rows if each.id == member.id)
    stored = {cell.day: (cell.entry.text if cell.entry else "",) * 2 for cell in cells}
    return roster_page(
        roster,
        "member.html",
        409 if edit.conflict or skills.edit.conflict else 422 if errors or skills.refused else 200,
        member=member,
        month=month,
        cells=cells,
        typed=typed or stored,
        errors=errors or {},
        posts={cell.day: book.post(member, cell.day) for cell in cells},
        lendable=len(book.posts) > 1,
        marks=MARKS,
        edit=edit,
        skills=skills,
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
    member, assignable = member_in(session, roster, member_id), assignable_in(session, roster)
    edit = Edit.resume(session, _month_key(roster, member, month), posted.edit_version)
    typed = {d: (posted.text(f"was-{d.day}"), posted.text(f"day-{d.day}")) for d in dates_of(month)}
    # Only what was changed is written, so that an upload or a roll-out since is not undone.
    cells: dict[tuple[int, date], Entry | None] = {}
    errors = {}
    for day, (was, now) in typed.items():
        try:
            if now != was:
                entry = assignable.read(now, member.id, roster.id, day) if now else None
                cells[member.id, day] = entry
        except CellError as error:
            errors[day] = cell_error(now[:80], str(error))
    if edit.conflict or errors:
        return _page(session, roster, member, month, edit, typed, errors)
    if cells:
        write_cells(session, cells)
        edit.saved(user)
        changed = ", ".join(f"{day} {typed[day][0]} → {typed[day][1]}" for __, day in cells)
        action = N_("Corrected an attendance table")
        note(session, user, roster, action, f"{member.number}: {changed}")
    hosts = (
        assignable.lent_by(entry, member.id, roster.id, key[1]) for key, entry in cells.items()
    )
    said = _("Saved.")
    if depots := sorted({host.depot for host in hosts if host}):
        names = {"member": member.title, "depot": listed(depots)}
        said = _("Saved. %(member)s is lent to depot %(depot)s for its duties.", **names)
    return see_other(f"{roster.month_path(month)}#member-{member.id}", said)


@router.post("/rosters/{roster_id}/members/{member_id}/skills")
def save_skills(
    user: Dispatcher,
    session: Transaction,
    roster: HeldRoster,
    member_id: Id,
    month: ChosenMonth,
    posted: Posted,
) -> Response:
    member = member_in(session, roster, member_id)
    edit = Edit.resume(session, skills_key(roster, member), posted.edit_version)
    lines, records = read_lines(posted, skills_in_use(session, roster.railway))
    if edit.conflict or any(line.errors for line in lines):
        return _page(session, roster, member, month, typed_skills=(lines, edit))
    replace_skills(session, user, member, records)
    said = " ".join((_("Saved."), of_strange_skills(session, roster.railway, records)))
    return see_other(f"{member.path}?month={month:%Y-%m}", said.strip())
