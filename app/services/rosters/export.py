"""A roster as the tables that it is uploaded from."""

from datetime import date

from app.services.rosters.book import Book
from app.services.rosters.cycle import Cycles
from app.services.rosters.dates import dates_of
from app.services.rosters.entries import Entry
from app.services.rosters.layouts import ATTENDANCE, CREW_MEMBERS, ROSTER
from solver.tables import Tables, make_table


def roster_as_tables(cycles: Cycles, book: Book, month: date) -> Tables:
    """The grid is headed by whole dates, so that it cannot be uploaded into another month."""
    dates = dates_of(month)
    grid = (
        (m.number, m.name, *(_text(book.of(m).get(day)) for day in dates)) for m in book.members
    )
    days = (
        (str(number), day.usual.text, _text(day.holiday), group)
        for group, cycle in cycles.items()
        for number, day in enumerate(cycle, 1)
    )
    members = ((m.number, m.name, str(m.position or ""), m.group) for m in book.members)
    tables = (
        make_table(ATTENDANCE.name, ("employee", "name", *map(date.isoformat, dates)), grid),
        make_table(ROSTER.name, ROSTER.columns + ROSTER.optional, days),
        make_table(CREW_MEMBERS.name, CREW_MEMBERS.columns + CREW_MEMBERS.optional, members),
    )
    return {table.source: table for table in tables}


def _text(entry: Entry | None) -> str:
    return entry.text if entry else ""
