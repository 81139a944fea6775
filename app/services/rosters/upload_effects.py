"""What an upload to a roster would change, and what in it deserves a second look."""

from collections.abc import Iterable, Iterator
from datetime import date

from sqlalchemy.orm import Session

from app.core.i18n import _, formats, ngettext
from app.core.tables import Record
from app.services.rosters import cycle
from app.services.rosters.attendance import stored_cells
from app.services.rosters.directory import Directory, Person, is_total
from app.services.rosters.entries import Entry
from app.services.rosters.layouts import CREW_MEMBERS, MEMBER_SKILLS, ROSTER
from app.services.rosters.member_skills import of_strange_skills, stored_skills
from app.services.rosters.optimising import broken_rules
from app.services.rosters.reading import MemberRow
from app.services.rosters.upload_contents import Contents
from app.services.uploads.effects import (
    CellChange,
    ChangedCells,
    Effects,
    Replacement,
    compare,
    some,
)
from solver.tables import Tables
from solver.tables.reader import Reader


def effects_of(session: Session, found: Contents, tables: Tables, month: date) -> Effects:
    """`month` is the one that the form named."""
    before = {
        m.number: _member_row(MemberRow(m.number, m.name, m.group, m.position, True))
        for m in found.stored
    }
    after = before | {m.number: before.get(m.number, {}) | _member_row(m) for m in found.members}
    replaced = []
    if found.cycles and (old := cycle.from_json(found.roster.cycles)):
        replaced.append(compare(ROSTER, _cycle_rows(old), _cycle_rows(found.cycles)))
    if found.members and before:
        replaced.append(compare(CREW_MEMBERS, list(before.values()), list(after.values())))
    if found.skills:
        replaced.append(_skills(session, found))
    cells = _cells(session, found) if found.dates else None
    notes = [
        _of_adrift(found, after.values()),
        *broken_rules(session, found.roster, found.cycles),
        *_of_people(found, tables),
        *_of_attendance(found, month),
        of_strange_skills(session, found.roster.railway, (skill for _p, skill in found.skills)),
    ]
    return Effects(replaced, list(filter(None, notes)), cells=cells)


def cell_change(member: str, day: date, old: Entry | None, new: Entry | None) -> CellChange:
    return CellChange(member, day, old.text if old else "", new.text if new else "")


def _cells(session: Session, found: Contents) -> ChangedCells:
    cells, dates = found.attendance.cells, found.dates
    old = stored_cells(session, {person.id for person, _day in cells}, dates[0], dates[-1])
    order = {person: n for n, person in enumerate(dict.fromkeys(person for person, _day in cells))}
    changes = [
        cell_change(person.title, day, old.get((person.id, day)), cells[person, day])
        for person, day in sorted(cells, key=lambda key: (order[key[0]], key[1]))
        if old.get((person.id, day)) != cells[person, day]
    ]
    return ChangedCells(changes, len(cells) - len(changes))


def _skills(session: Session, found: Contents) -> Replacement:
    numbers = {member.id: member.number for member in found.stored}
    old = {
        (numbers[m], skill): last for (m, skill), last in stored_skills(session, *numbers).items()
    }
    new = old | {(person.number, skill): last for (person, skill), last in found.skills.items()}
    was, now = (
        [{"employee": n, "skill": s, "expires": str(last or "")} for (n, s), last in each.items()]
        for each in (old, new)
    )
    return compare(MEMBER_SKILLS, was, now)


def _of_adrift(found: Contents, members: Iterable[Record]) -> str:
    adrift = [
        row["employee"]
        for row in members
        if found.cycles
        and int(row.get("position") or 0) > len(found.cycles.get(row.get("group", ""), ()))
    ]
    text = _(
        "The new cycles do not have the places of these crew members: %(names)s.",
        names=some(adrift),
    )
    return text if adrift else ""


def _of_people(found: Contents, tables: Tables) -> Iterator[str]:
    if found.stored and (added := found.added):
        names = some([Person(row.number, row.name or "").title for row in added])
        yield _("These become crew members of this roster: %(names)s.", names=names)
    stored = Directory(Person(m.number, m.name) for m in found.stored)
    namesakes = [
        same[0].title for row in found.added if len(same := stored.called(row.name or "")) == 1
    ]
    if namesakes:
        yield _(
            "A new crew member has the name of each of these: %(names)s.", names=some(namesakes)
        )
    for row in Reader(tables).rows(CREW_MEMBERS) or ():
        if is_total(row, stored.people):
            yield _(
                "Row %(row)s, “%(name)s”, is left out as a sum. If it is a person, give a name.",
                row=row.number,
                name=row.text("employee") or row.text("name"),
            )


def _of_attendance(found: Contents, month: date) -> Iterator[str]:
    read, dates = found.attendance, found.dates
    if dates and not any(day.replace(day=1) == month for day in dates):
        yield _(
            "As the files say, this attendance goes into %(dates)s, and not into %(month)s.",
            dates=formats.days(dates),
            month=formats.month(month),
        )
    if read.rested:
        yield ngettext(
            "%(num)s blank cell is read as a day off. To empty a cell instead, write “?”.",
            "%(num)s blank cells are read as days off. To empty a cell instead, write “?”.",
            len(read.rested),
        )
    filled = {day for person, day in read.cells if (person, day) not in read.rested}
    if len({person for person, _day in read.cells}) > 1 and (idle := set(dates) - filled):
        yield _(
            "Everyone in the files is blank, and so off, on %(dates)s.",
            dates=formats.short_days(sorted(idle)),
        )
    if lent := list(dict.fromkeys(_lent(found))):
        yield _("Another depot’s duty lends its holder to that depot: %(names)s.", names=some(lent))
    if others := list(dict.fromkeys(person.title for person, _day in read.elsewhere)):
        yield _(
            "Of another depot’s people, only their dates at this one are stored: %(names)s.",
            names=some(others),
        )


def _lent(found: Contents) -> Iterator[str]:
    """Those who are lent by a cell alone."""
    read = found.attendance
    for (person, day), entry in read.cells.items():
        if post := read.assignable.lent_by(entry, person.id, read.home(person), day):
            yield f"{person.title} → {post.depot}"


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
