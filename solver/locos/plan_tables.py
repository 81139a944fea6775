"""A plan to its tables and back."""

from solver.engine.moments import parse_minutes, written
from solver.locos.layouts import SEQUENCES, UNCOVERED, parse_order
from solver.locos.plan import Entry, Inspection, Plan, Uncovered
from solver.messages import msg
from solver.tables import Tables
from solver.tables.cells import one_of
from solver.tables.reader import Reader, Row


def plan_tables(plan: Plan) -> Tables:
    sequences = (
        (loco, str(order), *_cells(entry))
        for loco, entries in plan.sequences.items()
        for order, entry in enumerate(entries, 1)
    )
    uncovered = ((row.task, row.reason) for row in plan.uncovered)
    return {SEQUENCES.name: SEQUENCES.table(sequences), UNCOVERED.name: UNCOVERED.table(uncovered)}


def read_plan(tables: Tables) -> Plan:
    """Raise `BadInputError` if the tables cannot be read. Broken rules are left to `check`."""
    reader = Reader(tables)
    reader.recognise((SEQUENCES, UNCOVERED))
    reader.require(SEQUENCES)
    rows: dict[str, dict[int, Row]] = {}
    for row in reader.rows(SEQUENCES) or ():
        own, order = rows.setdefault(row.name("loco"), {}), row.need("order", parse_order, None)
        if order in own:
            row.fault("order", msg("is already in row {row}", own[order].number))
        elif order is not None:
            own[order] = row
    sequences = {loco: tuple(_entry(own[n]) for n in sorted(own)) for loco, own in rows.items()}
    uncovered = tuple(
        Uncovered(row.name("task"), row.text("reason")) for row in reader.rows(UNCOVERED) or ()
    )
    reader.finish()
    return Plan(sequences, uncovered)


def _cells(entry: Entry) -> tuple[str, str, str]:
    if isinstance(entry, Inspection):
        return "inspection", "", written(entry.begin)
    return "task", entry, ""


def _entry(row: Row) -> Entry:
    kind = row.need("kind", one_of("task", "inspection"), None)
    if kind == "inspection":
        return Inspection(row.need("begin", parse_minutes, 0))
    return row.name("task") if kind else ""
