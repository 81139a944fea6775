"""A plan to its tables and back, and in words."""

from dataclasses import replace
from functools import lru_cache

from solver.crew.cells import DUTY_CELLS, JOURNEY_CELLS, LEG_CELLS, mend_duties, mend_journeys
from solver.crew.plan import Duty, Kind, Leg, LegActivity, Plan, Uncovered
from solver.crew.trips import describe
from solver.messages import msg
from solver.planner import Outline, Shortfall
from solver.tables import Table, Tables, format_clock
from solver.tables.cells import CellError, one_of, parse_signed_clock
from solver.tables.reader import Layout, Names, Reader, Row, by_name

DUTIES = Layout(
    "duties",
    ("duty", "depot", "kind", "clock_in", "clock_out"),
    cells=DUTY_CELLS,
    about=msg("Each duty, with its depot and hours"),
    mend=mend_duties,
)
LEGS = Layout(
    "legs",
    ("duty", "day", "activity", "train", "from", "to", "start", "end"),
    cells=LEG_CELLS,
    about=msg("What each duty drives and rides, in order"),
    mend=mend_journeys,
    along="start",
)
UNCOVERED = Layout(
    "uncovered",
    ("train", "from", "to", "start", "end"),
    ("reason", "advice"),
    cells=JOURNEY_CELLS,
    about=msg("Trips that have no driver"),
    mend=mend_journeys,
)
PREVIOUS_DUTIES = replace(DUTIES, name="previous_duties", about=msg("An earlier plan’s duties"))
PREVIOUS_LEGS = replace(LEGS, name="previous_legs", about=msg("An earlier plan’s legs"))

_KINDS: tuple[Kind, ...] = ("day", "overnight")
_ACTIVITIES: tuple[LegActivity, ...] = ("drive", "ride", "transfer", "standby")
parse_kind = one_of(*_KINDS)
# A large plan has the same few words and times in thousands of rows.
_parse_activity = lru_cache(16)(one_of(*_ACTIVITIES))
_parse_time = lru_cache(1 << 14)(parse_signed_clock)


def plan_tables(plan: Plan) -> Tables:
    duties = (
        (d.name, d.depot, d.kind, format_clock(d.clock_in), format_clock(d.clock_out))
        for d in plan.duties
    )
    legs = (
        (duty.name, str(leg.day), leg.activity, *_journey_cells(leg))
        for duty in plan.duties
        for leg in duty.legs
    )
    uncovered = ((*_journey_cells(trip), trip.reason, trip.advice) for trip in plan.uncovered)
    parts = (DUTIES, duties), (LEGS, legs), (UNCOVERED, uncovered)
    return {layout.name: layout.table(rows) for layout, rows in parts}


def previous_tables(plan: Plan) -> Tables:
    """A plan as the tables that make it another case's previous plan."""
    tables = plan_tables(plan)
    return {
        new.name: replace(tables[old.name], source=f"{new.name}.csv")
        for old, new in ((DUTIES, PREVIOUS_DUTIES), (LEGS, PREVIOUS_LEGS))
    }


def read_plan(tables: Tables) -> Plan:
    """Raise `BadInputError` if the tables cannot be read. Broken rules are left to `check`."""
    reader = Reader(tables)
    reader.recognise((DUTIES, LEGS, UNCOVERED))
    reader.require(DUTIES, LEGS)
    duty_rows, known = _duty_rows(reader, DUTIES)
    legs = _legs_as_written(tables.get(LEGS.name), known) or _read_legs(reader.rows(LEGS), known)
    duties = _read_duties(duty_rows, legs)
    uncovered = tuple(
        Uncovered(*_journey(row), row.text("reason"), row.text("advice"))
        for row in reader.rows(UNCOVERED) or ()
    )
    reader.finish()
    return Plan(duties, uncovered)


def read_previous(reader: Reader) -> tuple[Duty, ...]:
    if {PREVIOUS_DUTIES.name, PREVIOUS_LEGS.name}.isdisjoint(reader.tables):
        return ()
    reader.require(PREVIOUS_DUTIES, PREVIOUS_LEGS)
    rows, known = _duty_rows(reader, PREVIOUS_DUTIES)
    by_name([row for row in rows or () if row.text("duty")], "duty")
    return _read_duties(rows, _read_legs(reader.rows(PREVIOUS_LEGS), known))


def _duty_rows(reader: Reader, layout: Layout) -> tuple[list[Row] | None, set[str] | None]:
    rows = reader.rows(layout) if layout.name in reader.tables else None
    return rows, None if rows is None else {row.text("duty") for row in rows}


def _legs_as_written(table: Table | None, known: set[str] | None) -> dict[str, list[Leg]] | None:
    """The quick way for a table that `plan_tables` wrote. None if the reader must look at it."""
    if not table or not known or table.columns != LEGS.columns:
        return None
    if table.saved or table.decimal_comma:
        return None
    legs: dict[str, list[Leg]] = {}
    try:
        for duty, day, activity, train, origin, destination, start, end in table.rows:
            if not (duty and train and origin and destination and duty in known):
                return None
            journey = train, origin, destination, _parse_time(start), _parse_time(end)
            leg = Leg(_parse_day(day), _parse_activity(activity), *journey)
            legs.setdefault(duty, []).append(leg)
    except (CellError, ValueError):
        return None
    return legs


def _read_legs(leg_rows: list[Row] | None, known: set[str] | None) -> dict[str, list[Leg]]:
    names = Names(msg("is not in the plan's duties"), known)
    legs: dict[str, list[Leg]] = {}
    for row in leg_rows or ():
        name, day = row.name("duty", names), row.need("day", _parse_day, 1)
        activity = row.need("activity", _parse_activity, _ACTIVITIES[0])
        legs.setdefault(name, []).append(Leg(day, activity, *_journey(row)))
    return legs


def _read_duties(duty_rows: list[Row] | None, legs: dict[str, list[Leg]]) -> tuple[Duty, ...]:
    return tuple(
        Duty(
            name=row.name("duty"),
            depot=row.name("depot"),
            kind=row.need("kind", parse_kind, _KINDS[0]),
            clock_in=row.need("clock_in", parse_signed_clock, 0),
            clock_out=row.need("clock_out", parse_signed_clock, 0),
            legs=tuple(legs.pop(row.text("duty"), ())),
        )
        for row in duty_rows or ()
    )


def _parse_day(text: str) -> int:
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
