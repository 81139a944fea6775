"""Small crew cases and plans, written as text."""

from inspect import cleandoc
from pathlib import Path

import pytest

from solver import crew
from solver.crew.trips import uncovered_row
from solver.errors import BadInputError
from solver.tables import load_tables, parse_files
from solver.tables.cells import parse_clock

TINY = Path(__file__).resolve().parents[1] / "cases" / "tiny"
DATED = TINY.with_name("tiny-dated")


def tables_of(**texts):
    """Tables from CSV text, which may be indented."""
    return parse_files((f"{name}.csv", cleandoc(text).encode()) for name, text in texts.items())


def tiny_tables(**texts):
    """The tiny case's tables, with some added or replaced. `None` takes one away."""
    tables = load_tables(TINY) | tables_of(**{k: v for k, v in texts.items() if v is not None})
    return {name: table for name, table in tables.items() if texts.get(name, "") is not None}


def tiny_case(overrides=None, **texts):
    return crew.read_case(tiny_tables(**texts), overrides)


def tiny_plan():
    return crew.read_plan(load_tables(TINY / "plan"))


def dated_tables(**texts):
    """As `tiny_tables`, for the tiny dated case: at 8:30 on its second date, A is cut off."""
    tables = load_tables(DATED) | tables_of(**{k: v for k, v in texts.items() if v is not None})
    return {name: table for name, table in tables.items() if texts.get(name, "") is not None}


def dated_case(overrides=None, **texts):
    return crew.read_case(dated_tables(**texts), overrides)


def dated_plan():
    """Its best plan, which costs 3.8."""
    return crew.read_plan(load_tables(DATED / "plan"))


def dated_text(table):
    return (DATED / f"{table}.csv").read_text()


def tiny_text(table):
    return (TINY / f"{table}.csv").read_text()


def faults_of(read, *arguments, **keywords):
    with pytest.raises(BadInputError) as caught:
        read(*arguments, **keywords)
    return list(caught.value.faults)


def places(faults):
    return [(fault.table, fault.row, fault.column, fault.value) for fault in faults]


def leg(text):
    """A leg from words such as `1 drive 3M B C 6:30 7:00`."""
    day, activity, train, origin, destination, start, end = text.split()
    times = parse_clock(start), parse_clock(end)
    return crew.Leg(int(day), activity, train, origin, destination, *times)


def duty_of(case, name, depot, legs, kind=None, date=None):
    """A duty with the hours that its legs imply, and their kind unless one is given."""
    kind = kind or ("overnight" if legs[-1].day == 2 else "day")
    review = crew.review_duty(case, crew.Duty(name, depot, kind, 0, 0, tuple(legs), date))
    return crew.Duty(name, depot, kind, review.clock_in, review.clock_out, tuple(legs), date)


def plan_of(case, duties):
    """A plan that lists as uncovered whatever is due that its duties do not drive."""
    driven = {trip for duty in duties for trip in crew.review_duty(case, duty).trips}
    rest = [case.trips[index] for index in sorted(case.due - driven)]
    return crew.Plan(tuple(duties), tuple(uncovered_row(case, trip) for trip in rest))
