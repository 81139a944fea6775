"""A plan to its tables and back, and in words."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from solver.crew.cells import (
    DUTY_CELLS,
    JOURNEY_CELLS,
    LEG_CELLS,
    mend_duties,
    mend_journeys,
    parse_calendar_date,
)
from solver.crew.dates import Date
from solver.crew.plan import Duty, Kind, Leg, LegActivity, Plan, Uncovered
from solver.crew.trips import describe
from solver.messages import msg
from solver.planner import Outline, Shortfall
from solver.tables import Table, Tables, format_clock, make_table
from solver.tables.cells import CellError, one_of, parse_signed_clock
from solver.tables.cleaning.header import find_header
from solver.tables.reader import Layout, Names, Reader, Row
from solver.tables.table import Saved

DUTIES = Layout(
    "duties",
    ("duty", "depot", "kind", "clock_in", "clock_out"),
    cells=DUTY_CELLS,
    about=msg("Each duty, with its depot and hours"),
    mend=mend_duties,
    dating=("date",),
)
LEGS = Layout(
    "legs",
    ("duty", "day", "activity", "train", "from", "to", "start", "end"),
    cells=LEG_CELLS,
    about=msg("What each duty drives and rides, in order"),
    mend=mend_journeys,
    along="start",
    dating=("date",),
)
UNCOVERED = Layout(
    "uncovered",
    ("train", "from", "to", "start", "end"),
    ("reason", "advice"),
    cells=JOURNEY_CELLS,
    about=msg("Trips that have no driver"),
    mend=mend_journeys,
    dating=("date",),
)
PREVIOUS_DUTIES = replace(
    DUTIES, name="previous_duties", about=msg("An earlier plan’s duties"), named_only=True
)
PREVIOUS_LEGS = replace(
    LEGS, name="previous_legs", about=msg("An earlier plan’s legs"), named_only=True
)
WORKED = replace(LEGS, name="worked", about=msg("The legs that began before now"), named_only=True)

NO_SUCH_DUTY = msg("is not in the plan's duties")
_KINDS: tuple[Kind, ...] = ("day", "overnight")
_ACTIVITIES: tuple[LegActivity, ...] = ("drive", "ride", "transfer", "standby")
parse_kind = one_of(*_KINDS)
# A large plan has the same few words and times in thousands of rows.
_parse_activity = lru_cache(16)(one_of(*_ACTIVITIES))
_parse_time = lru_cache(1 << 14)(parse_signed_clock)
_Legs = dict[tuple[str, Date], list[Leg]]
_Dated = Iterable[tuple[Date, Sequence[str]]]


def plan_tables(plan: Plan) -> Tables:
    """Those of a dated plan begin with a column of dates."""
    duties = (
        (d.date, (d.name, d.depot, d.kind, format_clock(d.clock_in), format_clock(d.clock_out)))
        for d in plan.duties
    )
    uncovered = ((t.date, (*_journey_cells(t), t.reason, t.advice)) for t in plan.uncovered)
    parts = (DUTIES, duties), (LEGS, _leg_cells(plan.duties)), (UNCOVERED, uncovered)
    dated = any(duty.date for duty in plan.duties) or any(trip.date for trip in plan.uncovered)
    return {layout.name: _table(layout, rows, dated) for layout, rows in parts}


def worked_tables(worked: Iterable[Duty]) -> Tables:
    """The table that gives a case this past, which may be another's `worked.values()`."""
    return {WORKED.name: _table(WORKED, _leg_cells(worked), dated=True)}


def _leg_cells(duties: Iterable[Duty]) -> _Dated:
    return (
        (duty.date, (duty.name, str(leg.day), leg.activity, *_journey_cells(leg)))
        for duty in duties
        for leg in duty.legs
    )


def _table(layout: Layout, rows: _Dated, dated: bool) -> Table:
    if not dated:
        return layout.table(cells for _, cells in rows)
    body = ((day.isoformat() if day else "", *cells) for day, cells in rows)
    return make_table(f"{layout.name}.csv", ("date", *layout.every_column), body)


def previous_tables(plan: Plan) -> Tables:
    """A plan as the tables that make it another case's previous plan."""
    tables = plan_tables(plan)
    return {
        new.name: replace(tables[old.name], source=f"{new.name}.csv")
        for old, new in ((DUTIES, PREVIOUS_DUTIES), (LEGS, PREVIOUS_LEGS))
    }


def read_plan(tables: Tables, *, dates: bool = True) -> Plan:
    """Raise `BadInputError` if the tables cannot be read. Broken rules are left to `check`.

    A plan is dated if both its duties and its legs have a column of dates. Without `dates`, as for
    a basic plan, such columns are passed over.
    """
    reader, layouts = Reader(tables), [DUTIES, LEGS, UNCOVERED]
    reader.recognise(layouts)
    if dated := dates and all(_has_dates(reader.tables, layout) for layout in (DUTIES, LEGS)):
        reader, layouts = Reader(tables), [layout.dated for layout in layouts]
        reader.recognise(layouts)
    of_duties, of_legs, of_uncovered = layouts
    reader.require(DUTIES, LEGS)
    rows = reader.rows(of_duties) if DUTIES.name in reader.tables else None
    dated = dated and (not rows or any(row.text("date") for row in rows))
    listed = [(row, _date(row, dated)) for row in rows or ()]
    known = {(row.text("duty"), day) for row, day in listed}
    legs = _legs_as_written(tables.get(LEGS.name), known)
    if legs is None:
        legs, sound = {}, rows is not None and all(row.ok for row in rows)
        names = Names(NO_SUCH_DUTY, None if rows is None else {name for name, _ in known})
        for row in reader.rows(of_legs) or ():
            name, day = row.name("duty", names), _date(row, dated)
            if row.ok and sound and (name, day) not in known:
                row.fault("date", msg("is not a date of duty {duty} in the plan's duties", name))
            legs.setdefault((name, day), []).append(read_leg(row))
    duties = tuple(
        read_duty(row, day, legs.pop((row.text("duty"), day), ())) for row, day in listed
    )
    uncovered = tuple(
        Uncovered(*_journey(row), row.text("reason"), row.text("advice"), _date(row, dated))
        for row in reader.rows(of_uncovered) or ()
    )
    reader.finish()
    return Plan(duties, uncovered)


def _has_dates(tables: Tables, layout: Layout) -> bool:
    """Under any of the headings that mean a date."""
    if not (table := tables.get(layout.name)) or len(table.columns) <= len(layout.columns):
        return False
    headings = replace(table, rows=(), saved=Saved() if table.trace else None)
    return "date" in find_header(headings, layout.dated).places


def _date(row: Row, dated: bool) -> Date:
    return row.need("date", parse_calendar_date, None) if dated else None


def _legs_as_written(table: Table | None, known: set[tuple[str, Date]]) -> _Legs | None:
    """The quick way for a table that `plan_tables` wrote. None if the reader must look at it."""
    if not table or not known or table.saved or table.decimal_comma:
        return None
    if table.columns == LEGS.columns:
        rows: Iterable[Sequence[str]] = (("", *row) for row in table.rows)
    elif table.columns == ("date", *LEGS.columns):
        rows = table.rows
    else:
        return None
    keys = {(name, day.isoformat() if day else ""): (name, day) for name, day in known}
    legs: _Legs = {}
    try:
        for date, duty, day, activity, train, origin, destination, start, end in rows:
            if not (duty and train and origin and destination):
                return None
            journey = train, origin, destination, _parse_time(start), _parse_time(end)
            leg = Leg(parse_day(day), _parse_activity(activity), *journey)
            legs.setdefault(keys[duty, date], []).append(leg)
    except (CellError, ValueError, KeyError):
        return None
    return legs


def read_leg(row: Row) -> Leg:
    day = row.need("day", parse_day, 1)
    return Leg(day, row.need("activity", _parse_activity, _ACTIVITIES[0]), *_journey(row))


def read_duty(row: Row, day: Date, legs: Iterable[Leg]) -> Duty:
    return Duty(
        name=row.name("duty"),
        depot=row.name("depot"),
        kind=row.need("kind", parse_kind, _KINDS[0]),
        clock_in=row.need("clock_in", parse_signed_clock, 0),
        clock_out=row.need("clock_out", parse_signed_clock, 0),
        legs=tuple(legs),
        date=day,
    )


def parse_day(text: str) -> int:
    if text not in ("1", "2"):
        raise CellError(msg("is not 1 or 2"))
    return int(text)


def _journey(row: Row) -> tuple[str, str, str, int, int]:
    start, end = row.need("start", _parse_time, 0), row.need("end", _parse_time, 0)
    return row.name("train"), row.name("from"), row.name("to"), start, end


def _journey_cells(row: Leg | Uncovered) -> tuple[str, ...]:
    return row.train, row.origin, row.destination, format_clock(row.start), format_clock(row.end)


def outline(plan: Plan) -> Outline[Plan]:
    uncovered = tuple(Shortfall(describe(row), row.reason, row.advice) for row in plan.uncovered)
    return Outline(plan.label, plan.notes, uncovered, plan.alternatives, plan.cut_short)
