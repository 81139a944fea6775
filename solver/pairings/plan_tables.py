"""A plan to its tables and back."""

from solver.messages import msg
from solver.pairings.layouts import ASSIGNMENTS, PAIRINGS, UNCOVERED, VARIANT
from solver.pairings.plan import Assignment, Leg, Plan, Uncovered
from solver.rules import whole_between
from solver.tables import Tables
from solver.tables.cells import one_of
from solver.tables.reader import Reader, Row

WORKED, RIDDEN = "worked", "transition"
_count = whole_between(1, 1_000_000)


def plan_tables(plan: Plan) -> Tables:
    legs = (
        (name, str(seq), leg.train, str(leg.day), WORKED if leg.worked else RIDDEN)
        for name, own in plan.pairings.items()
        for seq, leg in enumerate(own, 1)
    )
    uncovered = ((train, str(day), reason) for train, day, reason in plan.uncovered)
    return {
        PAIRINGS.name: PAIRINGS.table(legs),
        ASSIGNMENTS.name: ASSIGNMENTS.table(plan.assignments),
        UNCOVERED.name: UNCOVERED.table(uncovered),
    } | ({VARIANT.name: VARIANT.table(plan.variant.items())} if plan.variant else {})


def read_plan(tables: Tables) -> Plan:
    """Raise `BadInputError` if the tables cannot be read. Broken rules are left to `check`."""
    reader = Reader(tables)
    reader.recognise((PAIRINGS, ASSIGNMENTS, UNCOVERED, VARIANT))
    reader.require(PAIRINGS, ASSIGNMENTS)
    rows: dict[str, list[Row]] = {}
    for row in reader.rows(PAIRINGS) or ():
        rows.setdefault(row.name("pairing"), []).append(row)
    plan = Plan(
        {name: _legs(own) for name, own in rows.items()},
        tuple(
            Assignment(r.name("pairing"), r.text("crew")) for r in reader.rows(ASSIGNMENTS) or ()
        ),
        tuple(Uncovered(*_trip(row), row.text("reason")) for row in reader.rows(UNCOVERED) or ()),
        {row.name("setting"): row.text("value") for row in reader.rows(VARIANT) or ()},
    )
    reader.finish()
    return plan


def _trip(row: Row) -> tuple[str, int]:
    return row.name("train"), row.need("day", _count, 0)


def _legs(rows: list[Row]) -> tuple[Leg, ...]:
    numbered = sorted(((row.need("seq", _count, 0), row) for row in rows), key=lambda one: one[0])
    if numbered[0][0]:
        for due, (seq, row) in enumerate(numbered, 1):
            if seq != due:
                row.fault("seq", msg("should be {due}: a pairing's legs count 1, 2, 3", due))
                break
    role = one_of(WORKED, RIDDEN)
    return tuple(Leg(*_trip(row), row.need("role", role, WORKED) == WORKED) for _, row in numbered)
