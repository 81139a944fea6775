"""The tables that place basic duties in a roster: what comes before and after each."""

from dataclasses import replace

from solver.crew.case import DAY, BasicDuty, Neighbour
from solver.crew.dates import Date, dated, later
from solver.crew.reading.calendar import UNDATED, Calendar
from solver.messages import msg
from solver.tables.cells import CellError, number_between, parse_clock
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import CLOCK, NAME, NUMBER
from solver.tables.reader import Layout, Names, Reader, Row
from solver.tables.table import key_of

SUCCESSIONS = Layout(
    "successions",
    ("duty", "next", "days"),
    ("clock_out", "clock_in", "moved_to"),
    cells={"duty": NAME, "next": NAME, "days": NUMBER, "clock_out": CLOCK, "clock_in": CLOCK},
    about=msg("Which duty a crew works next, and how many days later"),
    dating=WHEN,
)
DAYS_OFF = Layout(
    "days_off",
    ("duty",),
    ("days",),
    cells={"duty": NAME, "days": NUMBER},
    about=msg("Duties that come before a day off"),
    dating=(*WHEN, "time"),
)
# In `moved_to`: the other plan is yet to be made.
OPEN = "open"
MOST_DAYS = 366


def read_successions(
    reader: Reader, basics: dict[str, BasicDuty], names: Names, calendar: Calendar = UNDATED
) -> None:
    """Give each of `basics` its neighbours and its day off.

    A row's date is that of `duty`, or of `next` if `duty` is another plan's. A row with none holds
    on each date that has its duties.
    """
    for row in reader.rows(SUCCESSIONS) or ():
        for day in calendar.days_of(row):
            _read_succession(row, day, basics, names)
    for row in reader.rows(DAYS_OFF) or ():
        name, days = row.name("duty", names), row.get("days", _parse_days, 1)
        time = row.get("time", parse_clock, 0) if calendar.dates else 0
        for day in calendar.days_of(row):
            if row.ok and (basic := _on(day, name, basics, row, "duty")):
                begins = DAY * (_nights(basic) + days) + time
                if not begins:
                    row.fault("days", msg("would put the day off on the duty's only day"))
                basics[basic.key] = replace(basic, day_off=min(begins, basic.day_off or begins))


def _on(
    day: Date, name: str, basics: dict[str, BasicDuty], row: Row, column: str
) -> BasicDuty | None:
    """A row that names its date must find its duties, if that day has any."""
    basic = basics.get(dated(name, day))
    if row.ok and not basic and row.text("date") and any(b.date == day for b in basics.values()):
        row.fault(column, msg("is not a basic duty on {date}", str(day)))
    return basic


def _read_succession(row: Row, day: Date, basics: dict[str, BasicDuty], names: Names) -> None:
    """A duty whose time the row states belongs to another plan."""
    ends, starts = row.get("clock_out", parse_clock, None), row.get("clock_in", parse_clock, None)
    first = row.name("duty", None if row.text("clock_out") else names)
    second = row.name("next", None if row.text("clock_in") else names)
    days = row.need("days", _parse_days, 1)
    stated = ends if ends is not None else starts
    is_open = key_of(row.text("moved_to")) == OPEN
    settled = None if is_open else row.get("moved_to", _parse_moved, stated)
    if row.text("clock_out") and row.text("clock_in"):
        message = msg("is given beside clock_out, so neither duty would be in this case")
        row.fault("clock_in", message)
    elif row.text("moved_to") and not (row.text("clock_out") or row.text("clock_in")):
        message = msg("is only for a duty of another plan. Give its clock_out or clock_in")
        row.fault("moved_to", message)
    before = _on(day, first, basics, row, "duty") if ends is None else None
    if before:
        first, day = before.key, later(day, _nights(before) + days)
    after = _on(day, second, basics, row, "next") if starts is None else None
    second = dated(second, day)
    if before and after and before.depot != after.depot:
        message = msg(
            "is at depot {depot}, but duty {duty} is at {other}", after.depot, first, before.depot
        )
        row.fault("next", message)
    if not row.ok:
        return
    ends = before.clock_out if before else ends
    starts = after.clock_in if after else starts
    if ends is None or starts is None:
        return  # The table of basic duties is at fault, or lacks one of them on this date.
    if before:
        midnight = DAY * (_nights(before) + days)
        neighbour = Neighbour(second, midnight, starts, settled, in_plan=after is not None)
        basics[first] = replace(before, precedes=_with(before.precedes, neighbour))
    if after:
        after = basics[second]  # A duty may follow itself.
        neighbour = Neighbour(first, -DAY * days, ends, settled, in_plan=before is not None)
        basics[second] = replace(after, follows=_with(after.follows, neighbour))


def _with(neighbours: tuple[Neighbour, ...], one: Neighbour) -> tuple[Neighbour, ...]:
    return neighbours if one in neighbours else (*neighbours, one)


def _nights(basic: BasicDuty) -> int:
    return int(basic.kind == "overnight")


def _parse_days(text: str) -> int:
    days = number_between(0, MOST_DAYS)(text)
    if not days.is_integer():
        raise CellError(msg("is not a whole number"))
    return int(days)


def _parse_moved(text: str) -> int:
    try:
        return parse_clock(text)
    except CellError:
        raise CellError(msg("is neither a time, such as 25:10, nor the word open")) from None
