"""A plan to its tables and back."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple

from solver.engine.moments import parse_minutes, written
from solver.rules import whole_between
from solver.shunting.layouts import ASSIGNMENTS, CANCELLED, DUTIES, FRONTIER, PLAN_LAYOUTS, STAFFING
from solver.shunting.plan import Assignment, Cancelled, Duty, Level, Plan, Point
from solver.tables import Tables, make_table
from solver.tables.cells import number_between, parse_flag
from solver.tables.reader import Reader, Row

_whole, _number = whole_between(0, 10**15), number_between(0, 10**18)


def plan_tables(plan: Plan) -> Tables:
    duties = ((d.point, d.driver, written(d.sign_in), written(d.sign_out)) for d in plan.duties)
    rows = ((a.point, a.driver, a.task, "yes" if a.lounge else "no") for a in plan.assignments)
    parts: dict[str, tuple[Sequence[str], Iterable[Sequence[object]]]] = {
        DUTIES.name: (("point", *DUTIES.columns), duties),
        ASSIGNMENTS.name: (("point", *ASSIGNMENTS.columns), rows),
        CANCELLED.name: (("task", "reason"), map(astuple, plan.cancelled)),
    }
    if plan.frontier:
        parts[FRONTIER.name] = FRONTIER.columns, map(astuple, plan.frontier)
    # Written even when empty, so that no earlier run's curve is left in a folder.
    parts[STAFFING.name] = STAFFING.columns, map(astuple, plan.staffing)
    return {
        name: make_table(f"{name}.csv", columns, ([*map(_cell, row)] for row in body))
        for name, (columns, body) in parts.items()
    }


def _cell(value: object) -> str:
    return f"{value:.2f}" if isinstance(value, float) else str(value)


def read_plan(tables: Tables) -> Plan:
    """Raise `BadInputError` if the tables cannot be read. Broken rules are left to `check`."""
    reader = Reader(tables)
    reader.recognise(PLAN_LAYOUTS)
    reader.require(DUTIES, ASSIGNMENTS)
    duties, assignments, cancelled, frontier, staffing = (
        reader.rows(layout) or () for layout in PLAN_LAYOUTS
    )
    plan = Plan(
        tuple(map(_duty, duties)),
        tuple(map(_assignment, assignments)),
        tuple(Cancelled(row.name("task"), row.text("reason")) for row in cancelled),
        tuple(map(_point, frontier)),
        tuple(map(_level, staffing)),
    )
    reader.finish()
    return plan


def _duty(row: Row) -> Duty:
    sign_in, sign_out = (row.need(column, parse_minutes, 0) for column in ("sign_in", "sign_out"))
    return Duty(row.name("driver"), sign_in, sign_out, row.text("point"))


def _assignment(row: Row) -> Assignment:
    lounge = row.get("lounge", parse_flag, False)
    return Assignment(row.name("driver"), row.name("task"), lounge, row.text("point"))


def _point(row: Row) -> Point:
    drivers, metres = (row.need(column, _whole, 0) for column in ("drivers", "walking_metres"))
    return Point(row.name("point"), drivers, metres, row.need("imbalance", _number, 0.0))


def _level(row: Row) -> Level:
    available, used, cancelled = (row.need(column, _whole, 0) for column in STAFFING.columns[:3])
    cost, bound = (row.need(column, _number, 0.0) for column in STAFFING.columns[3:])
    return Level(available, used, cancelled, cost, bound)
