"""The page on which a roster's crew members are listed and changed."""

from dataclasses import dataclass, field

from fastapi import APIRouter, Response
from sqlalchemy import delete
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.models import CrewMember, Roster
from app.pages.rosters.frame import HeldRoster, TheRoster, by_cell, roster_page
from app.services.accounts.edits import Edit
from app.services.rosters import cycle
from app.services.rosters.changes import edit_key, note, renumber, store_members
from app.services.rosters.cycle_problems import member_problems
from app.services.rosters.layouts import CREW_MEMBERS
from app.services.rosters.lookup import members_of
from app.services.rosters.reading import MemberRow, read_members
from app.web.access import Dispatcher, Reader
from app.web.replies import see_other
from app.web.requests import Posted, Submission, Transaction
from solver.tables import make_table
from solver.tables.reader import Reader as TableReader

router = APIRouter()
_COLUMNS = ("employee", "name", "group", "position")


@dataclass
class Line:
    """A row of the form, as typed. A new crew member's `id` is blank."""

    id: str
    cells: dict[str, str]
    removed: bool = False
    errors: dict[str, str] = field(default_factory=dict)


def _stored(member: CrewMember) -> Line:
    cells = member.number, member.name, member.group, str(member.position or "")
    return Line(str(member.id), dict(zip(_COLUMNS, cells, strict=True)))


def _typed(posted: Submission) -> list[Line]:
    removed = set(posted.fields.get("remove", ()))
    lines = (
        Line(key, dict(zip(_COLUMNS, cells, strict=True)), key in removed)
        for key, *cells in posted.rows("id", *_COLUMNS)
    )
    return [line for line in lines if line.id or any(line.cells.values())]


def _page(
    session: Session, roster: Roster, edit: Edit, typed: list[Line] | None = None
) -> Response:
    cycles, members = cycle.from_json(roster.cycles), members_of(session, roster)
    lines = [_stored(member) for member in members] if typed is None else typed
    return roster_page(
        roster,
        "members.html",
        200 if typed is None else 409 if edit.conflict else 422,
        lines=lines,
        blank=Line("", dict.fromkeys(_COLUMNS, "")),
        grouped=any(cycles) or any(line.cells["group"] for line in lines),
        problems=list(member_problems(cycles, members)),
        edit=edit,
    )


@router.get("/rosters/{roster_id}/members")
def show_members(user: Reader, session: Transaction, roster: TheRoster) -> Response:
    return _page(session, roster, Edit.begin(session, edit_key(roster, "members")))


@router.post("/rosters/{roster_id}/members")
def save_members(
    user: Dispatcher, session: Transaction, roster: HeldRoster, posted: Posted
) -> Response:
    lines = _typed(posted)
    edit = Edit.resume(session, edit_key(roster, "members"), posted.edit_version)
    stored = {str(member.id): member for member in members_of(session, roster)}
    kept = [line for line in lines if not line.removed]
    rows = _read(roster, kept)
    _refuse_taken_numbers(lines, stored)
    if edit.conflict or any(line.errors for line in lines):
        return _page(session, roster, edit, lines)
    gone = [stored[line.id] for line in lines if line.removed and line.id in stored]
    detail = ", ".join(f"−{member.number}" for member in gone)
    session.execute(delete(CrewMember).where(CrewMember.id.in_([member.id for member in gone])))
    renumber(session, {stored[k.id]: k.cells["employee"] for k in kept if k.id in stored})
    store_members(session, roster, rows)
    note(session, user, roster, N_("Changed crew members"), detail, "members")
    return see_other(f"{roster.path}/members", _("Saved."))


def _read(roster: Roster, lines: list[Line]) -> list[MemberRow]:
    """Through the reader of uploads, whose faults go to the lines."""
    first: dict[str, Line] = {}
    table = make_table(CREW_MEMBERS.name, _COLUMNS, (list(line.cells.values()) for line in lines))
    reader = TableReader({CREW_MEMBERS.name: table})
    rows = read_members(reader, cycle.from_json(roster.cycles))
    where = dict(zip(table.numbers, lines, strict=True))
    for (row, column), error in by_cell(reader.faults).items():
        where.get(row, lines[0]).errors[column] = error
    for line in lines:
        # The reader would name a row of a file.
        if (number := line.cells["employee"]) and first.setdefault(number, line) is not line:
            line.errors["employee"] = _("Another crew member has this number.")
    return rows


def _refuse_taken_numbers(lines: list[Line], stored: dict[str, CrewMember]) -> None:
    """By crew members who were added while the form was open."""
    listed = {line.id for line in lines}
    taken = {member.number for key, member in stored.items() if key not in listed}
    for line in lines:
        if line.id in stored and not line.removed and line.cells["employee"] in taken:
            line.errors["employee"] = _("Another crew member has this number.")
