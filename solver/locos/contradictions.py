"""Faults that no one cell shows: rows that contradict each other."""

from collections.abc import Mapping, Sequence

from solver.engine.moments import parse_minutes, written
from solver.locos.case import Case, Work, tasks_of
from solver.locos.trains import Task
from solver.messages import msg
from solver.tables.reader import Row


def check_capacities(case: Case, rows: Sequence[Row]) -> None:
    """Two rows may fall in one span when `span_hours` is changed. They must then agree."""
    seen: dict[tuple[str, int], Row] = {}
    for row in rows:
        if row.ok:
            key = row.text("station"), case.span(parse_minutes(row.text("from")))
            first = seen.setdefault(key, row)
            if first.text("capacity") != row.text("capacity"):
                row.fault("from", msg("is in the same span as row {row}", first.number))


def check_sequences(case: Case, rows: Mapping[Work, Row], fleet: Mapping[str, Row]) -> None:
    """A sequence with a faulty row is left alone, as its other faults may follow from that."""
    _check_orders(rows)
    broken = {item.loco for item, row in rows.items() if not row.ok}
    # A row that names an unknown locomotive is missing from the sequence of a known one.
    if not case.timetable or broken - case.locos.keys() - {""}:
        return
    for loco in case.locos.values():
        if loco.name in broken or not fleet[loco.name].ok:
            continue
        tasks = tasks_of(case.planned[loco.name])
        if loco.reserve:
            for task in (task for task in tasks if not task.cancelled):
                rows[task].fault("loco", msg("is a reserve, which has no planned tasks"))
        else:
            _check_places(case, tasks, rows)
            _check_convergence(case, tasks, fleet[loco.name])


def _check_orders(rows: Mapping[Work, Row]) -> None:
    seen: dict[tuple[str, int], Row] = {}
    for item, row in rows.items():
        if item.loco and row.ok and not (isinstance(item, Task) and item.cancelled):
            first = seen.setdefault((item.loco, item.order), row)
            if first is not row:
                taken = item.loco, first.source, first.number
                row.fault("order", msg("is already taken for {loco}, in {table} row {row}", *taken))


def _check_places(case: Case, tasks: Sequence[Task], rows: Mapping[Work, Row]) -> None:
    """Each task must leave from the end of the one before, or of a cancelled one since.

    The first is not held to the locomotive's station: the disruption may have left it elsewhere.
    """
    before: Task | None = None
    places: set[str] = set()
    for task in tasks:
        if task.cancelled:
            places.add(task.destination)
            continue
        if before and task.origin not in places:
            message = msg(
                "breaks the planned sequence of {loco}, whose task before, in row {row}, "
                "ends at {station}",
                task.loco,
                rows[before].number,
                before.destination,
            )
            rows[task].fault("from", message)
        if task.arrival > case.end:
            return
        before, places = task, {task.destination}


def _check_convergence(case: Case, tasks: Sequence[Task], row: Row) -> None:
    if all(task.cancelled or task.arrival <= case.end for task in tasks):
        message = msg(
            "has no planned task that arrives after the period ends at {end}. Add its "
            "later tasks, shorten the period, or make it a reserve",
            written(case.end),
        )
        row.fault("loco", message)
