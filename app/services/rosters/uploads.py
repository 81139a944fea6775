"""The upload of a roster's cycles, crew members and attendance."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import day, number
from app.core.tables import Record
from app.models import Roster, Upload, User
from app.services.railways.locking import lock_to_change
from app.services.rosters import cycle
from app.services.rosters.attendance import write_cells
from app.services.rosters.changes import note, refuse_too_many, store_members
from app.services.rosters.entries import Entry
from app.services.rosters.layouts import ATTENDANCE, CREW_MEMBERS, ROSTER
from app.services.rosters.lookup import books_of, calendar_of, members_of
from app.services.rosters.optimising import broken_rules
from app.services.rosters.reading import MemberRow, read_attendance, read_cycles, read_members
from app.services.uploads.effects import Effects, compare, some
from app.services.uploads.flow import Counts, Purpose
from solver.errors import BadInputError, Fault
from solver.tables import Tables
from solver.tables.reader import Reader as TableReader

_Cells = dict[tuple[str, date], Entry | None]


@dataclass(frozen=True)
class _Contents:
    cycles: cycle.Cycles
    members: list[MemberRow]
    added: int
    cells: _Cells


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


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    found = _read(session, upload, tables)
    figures: Counts = []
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


def _effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    roster, found = _roster(session, upload), _read(session, upload, tables)
    members, old = members_of(session, roster), cycle.from_json(roster.cycles)
    before = {
        m.number: _member_row(MemberRow(m.number, m.name, m.group, m.position, True))
        for m in members
    }
    after = before | {m.number: before.get(m.number, {}) | _member_row(m) for m in found.members}
    replaced = []
    if found.cycles and old:
        replaced.append(compare(ROSTER, _cycle_rows(old), _cycle_rows(found.cycles)))
    if found.members and members:
        replaced.append(compare(CREW_MEMBERS, list(before.values()), list(after.values())))
    if found.cells and (cells := _stored_cells(session, roster, [d for __, d in found.cells])):
        replaced.append(compare(ATTENDANCE, _cell_rows(cells), _cell_rows(cells | found.cells)))
    adrift = [
        row["employee"]
        for row in after.values()
        if found.cycles
        and int(row.get("position") or 0) > len(found.cycles.get(row.get("group", ""), ()))
    ]
    note = _(
        "The new cycles do not have the places of these crew members: %(names)s.",
        names=some(adrift),
    )
    return Effects(replaced, [note] * bool(adrift) + broken_rules(session, roster, found.cycles))


def _member_row(member: MemberRow) -> Record:
    """The cells that it sets."""
    position = str(member.position or "") if member.sets_position else None
    cells = {
        "employee": member.number,
        "name": member.name,
        "position": position,
        "group": member.group,
    }
    return {column: text for column, text in cells.items() if text is not None}


def _cycle_rows(cycles: cycle.Cycles) -> list[Record]:
    return [
        {
            "group": group,
            "day": str(n),
            "duty": usual.text,
            "holiday_duty": other.text if other else "",
        }
        for group, days in cycles.items()
        for n, (usual, other) in enumerate(days, 1)
    ]


def _stored_cells(session: Session, roster: Roster, dates: list[date]) -> _Cells:
    (book,) = books_of(session, [roster], min(dates), max(dates))
    return {(m.number, d): entry for m in book.members for d, entry in sorted(book.of(m).items())}


def _cell_rows(cells: _Cells) -> list[Record]:
    return [
        {"employee": employee, "date": date.isoformat(), "duty": entry.text}
        for (employee, date), entry in cells.items()
        if entry
    ]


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
        return roster.month_path(min(date for __, date in found.cells))
    return f"{roster.path}/{forms[-1]}"


ROSTER_TABLES = Purpose(
    "roster", (ROSTER, CREW_MEMBERS, ATTENDANCE), _check, _accept, effects=_effects
)
