"""The dates table, and the dates that a row of any other table holds on."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date

from solver.crew.cells import parse_calendar_date
from solver.crew.dates import Date
from solver.errors import Fault
from solver.messages import msg
from solver.tables.cells import hint
from solver.tables.cleaning.layout import DATES_TABLE, is_dated
from solver.tables.columns import Columns
from solver.tables.kinds import DATE, NAME
from solver.tables.reader import Layout, Reader, Row
from solver.tables.table import key_of

DATES = Layout(
    DATES_TABLE,
    ("date",),
    ("service",),
    cells={"date": DATE, "service": NAME},
    about=msg("The dates to plan, and the services that run on each"),
    key=("date", "service"),
    strict=True,
)
MOST_DATES = 400


@dataclass(frozen=True)
class Calendar:
    """Each date in order, with its services. With none, the one day is the repeating one."""

    services: Mapping[date, frozenset[str]] = field(default_factory=dict)

    @property
    def dates(self) -> tuple[date, ...]:
        return tuple(self.services)

    @property
    def days(self) -> tuple[Date, ...]:
        return self.dates or (None,)

    def date_of(self, row: Row) -> Date:
        """For a row that must be on one of the dates. None if the cell is blank or at fault."""
        day = row.get("date", parse_calendar_date, None)
        if day and self.services and day not in self.services:
            row.fault("date", self.lacks())
            return None
        return day

    def lacks(self) -> str:
        ends = self.dates[0].isoformat(), self.dates[-1].isoformat()
        return msg("is not in the dates table, which runs from {first} to {last}", *ends)

    def days_of(self, row: Row) -> tuple[Date, ...]:
        """Those that match both its service and its date. There may be none."""
        if not self.services:
            return (None,)
        service, day = row.text("service"), row.get("date", parse_calendar_date, None)
        running = (own for own, names in self.services.items() if not service or service in names)
        return tuple(own for own in running if own == day or not row.text("date"))

    def only(self, row: Row) -> frozenset[Date] | None:
        """As `days_of`, but None for a row that holds on every date."""
        days = self.days_of(row)
        return None if days == self.days else frozenset(days)

    def unrolled(self, rows: Iterable[Row], column: str) -> dict[tuple[str, Date], Row]:
        """Rows by name and date, in order of date. A name may be given once for each."""
        found: dict[tuple[str, Date], Row] = {}
        for row in rows:
            name = row.name(column)
            for day in self.days_of(row) if name else ():
                if (first := found.setdefault((name, day), row)) is not row:
                    row.fault(column, given_twice(first, day))
                    break
        return dict(sorted(found.items(), key=lambda item: item[0][1] or date.min))


def given_twice(first: Row, day: Date) -> str:
    if day is None:
        return msg("is already in row {row}", first.number)
    return msg("is already given for {date} in row {row}", day.isoformat(), first.number)


UNDATED = Calendar()


def read_calendar(reader: Reader) -> Calendar:
    """Raise `BadInputError` if it is at fault, since every other table depends on it."""
    if not is_dated(reader.tables):
        return UNDATED
    before = len(reader.faults)
    services: dict[date, set[str]] = {}
    for row in reader.rows(DATES) or ():
        if day := row.need("date", parse_calendar_date, None):
            services.setdefault(day, set()).add(row.text("service"))
            if len(services) > MOST_DATES:
                row.fault("date", msg("is one date too many. A case may have {most}", MOST_DATES))
                break
    if len(reader.faults) > before or not services:
        reader.finish()
    return Calendar({day: frozenset(services[day] - {""}) for day in sorted(services)})


def report_misspelt_services(reader: Reader, calendar: Calendar, layouts: Iterable[Layout]) -> None:
    """A service may run on no date, or have no rows. Two such that look alike are a slip."""
    if not (running := frozenset[str]().union(*calendar.services.values())):
        return
    named = set[str]()
    for layout in layouts:
        if "service" in layout.dating and (header := reader.header(layout)):
            named.update(Columns(reader, header).texts("service"))
    for row in reader.rows(DATES) or ():
        if (service := row.text("service")) and service not in named:
            # `phase 1` is no slip for `phase 2`.
            idle = [name for name in sorted(named - running) if _digits(name) == _digits(service)]
            if guess := hint(service, filter(None, idle), cutoff=0.8):
                row.fault("service", msg("is not the service of any row") + guess)


def _digits(name: str) -> list[str]:
    return list(filter(str.isdigit, name))


def point_to_dates(reader: Reader, layouts: Iterable[Layout]) -> None:
    """Without a dates table, rows of several services are read as one day's, and so clash."""
    at_fault = {fault.table for fault in reader.faults}
    message = msg("has no effect without a dates table, so all the rows are read as one day’s")
    for layout in () if is_dated(reader.tables) else layouts:
        if (table := reader.tables.get(layout.name)) and table.source in at_fault:
            for x, heading in enumerate(table.columns):
                if key_of(heading) in layout.dating and len({r[x] for r in table.rows} - {""}) > 1:
                    reader.add(Fault(table.source, message, table.header, heading))
