"""Laying the rows that one plan was asked for over a dated case's own."""

from collections.abc import Iterator, Mapping
from datetime import date

from app.core.tables import Record, only, records, table_of
from solver.crew.reading.calendar import DATES, read_calendar
from solver.crew.reading.case import LAYOUTS
from solver.crew.reading.network import BASIC_DUTIES
from solver.rules import RULES_TABLE
from solver.tables import Tables
from solver.tables.reader import Reader

# With the date, these columns say what a row is about.
_RESTATED = {RULES_TABLE.name: ("rule", "depot"), BASIC_DUTIES.name: ("duty",)}


def laid_over(tables: Tables, extra: Tables) -> Tables:
    """A rule or a basic duty replaces the row that it restates. Any other row is added.

    A rule with no date holds on every date. A row for a date that the case lacks is left out.
    """
    services = read_calendar(Reader(only(tables, DATES))).services
    known, result = {"", *map(str, services)}, dict(tables)
    for layout in (layout for layout in LAYOUTS if layout.name in extra):
        given = records(extra | only(tables, DATES), layout)
        added = [row for row in given if row.get("date", "") in known]
        own = records(tables, layout)
        if columns := _RESTATED.get(layout.name):
            dates: dict[tuple[str, ...], set[str]] = {}
            for row in added:
                dates.setdefault(tuple(map(row.__getitem__, columns)), set()).add(row["date"])
            own = [
                rest
                for row in own
                for rest in _but_on(row, dates.get(tuple(map(row.__getitem__, columns))), services)
            ]
        result[layout.name] = table_of(layout, [*own, *added])
    return result


def _but_on(
    row: Record, dates: set[str] | None, services: Mapping[date, frozenset[str]]
) -> Iterator[Record]:
    if not dates:
        yield row
    elif "" in dates:
        return
    elif row["service"]:
        running = (str(day) for day, own in services.items() if row["service"] in own)
        yield from (row | {"service": "", "date": day} for day in running if day not in dates)
    elif row["date"] not in dates:
        yield row
