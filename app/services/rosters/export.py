"""A roster as the tables that it is uploaded from."""

from datetime import date

from app.services.rosters.book import Book
from app.services.rosters.cycle import Cycles
from app.services.rosters.dates import dates_of
from app.services.rosters.entries import UNKNOWN, Entry
from app.services.rosters.layouts import ATTENDANCE, CREW_MEMBERS, MEMBER_SKILLS, ROSTER
from app.services.rosters.member_skills import SkillCells
from solver.tables import Tables, make_table


def roster_as_tables(cycles: Cycles, book: Book, month: date, skills: SkillCells) -> Tables:
    """The grid is headed by whole dates, so that it cannot be uploaded into another month."""
    dates = dates_of(month)
    grid = (
        (m.number, m.name, *(_text(book.of(m).get(day)) or UNKNOWN for day in dates))
        for m in book.members
    )
    days = (
        (str(number), day.usual.text, _text(day.holiday), group)
        for group, cycle in cycles.items()
        for number, day in enumerate(cycle, 1)
    )
    members = ((m.number, m.name, str(m.position or ""), m.group) for m in book.members)
    people = {member.id: member for member in book.members}
    held = (
        (people[m].number, s, people[m].name, str(last or "")) for (m, s), last in skills.items()
    )
    tables = (
        make_table(ATTENDANCE.name, ("employee", "name", *map(date.isoformat, dates)), grid),
        make_table(ROSTER.name, ROSTER.columns + ROSTER.optional, days),
        make_table(CREW_MEMBERS.name, CREW_MEMBERS.columns + CREW_MEMBERS.optional, members),
        make_table(MEMBER_SKILLS.name, MEMBER_SKILLS.columns + MEMBER_SKILLS.optional, held),
    )
    return {table.source: table for table in tables}


def _text(entry: Entry | None) -> str:
    return entry.text if entry else ""
