"""When each inspection begins, once the tasks are settled.

The search puts an inspection wherever it is free, and leaves out a planned one that is not needed.
Here planned ones are put back, and all are fitted into the depots' spans so that as many as
possible keep their planned time. That is a transportation problem, so its LP is whole.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solver.engine.clock import Clock
from solver.engine.simplex import Entries, LinearProgram
from solver.locos.case import Case, Loco, Point, arrival_of
from solver.locos.plan import Entry, Inspection
from solver.locos.walk import Walk

Sequences = Mapping[str, Sequence[Entry]]

# In minutes of moving: what it costs to move a planned inspection at all, and to go without one.
_MOVED, _DROPPED = 1e4, 1e6


class Wait(NamedTuple):
    """A wait before a locomotive's task number `before`, in which an inspection may begin."""

    loco: str
    before: int
    station: str
    earliest: int
    latest: int
    planned: int | None
    needed: bool


def timed(case: Case, sequences: Sequences) -> dict[str, tuple[Entry, ...]]:
    lean = {name: _lean(case, loco, sequences[name]) for name, loco in case.locos.items()}
    # Those put back in the first pass can let others begin earlier in the second.
    return _fit(case, _fit(case, lean))


def _lean(case: Case, loco: Loco, entries: Sequence[Entry]) -> list[Entry]:
    """Without the inspections that the locomotive can do without."""
    kept = list(entries)
    for entry in entries:
        if isinstance(entry, Inspection):
            rest = [other for other in kept if other is not entry]
            kept = kept if Walk(case, loco, rest).misses else rest
    return kept


def _fit(case: Case, sequences: Sequences) -> dict[str, tuple[Entry, ...]]:
    waits = [w for name, loco in case.locos.items() for w in _waits(case, loco, sequences[name])]
    fitted: dict[str, list[Entry]] = {
        name: [entry for entry in entries if isinstance(entry, str)]
        for name, entries in sequences.items()
    }
    for wait, begin in reversed(_choose(case, waits)):
        fitted[wait.loco].insert(wait.before, Inspection(begin))
    return {name: tuple(entries) for name, entries in fitted.items()}


def _waits(case: Case, loco: Loco, entries: Sequence[Entry]) -> Iterator[Wait]:
    walk = Walk(case, loco, entries)
    tasks, inspected = [move.task for move in walk.moves], {visit.after for visit in walk.visits}
    points: list[Point] = [loco, *tasks]
    for before, point in enumerate(points):
        station, arrival = arrival_of(point)
        planned = case.scope.inspection_after.get(point)
        if station not in case.depots or not (planned or point in inspected):
            continue
        duration, earliest = case.depots[station].duration, max(arrival, case.start)
        for task in tasks[before:]:
            due = case.scope.due.get(task, task.arrival)
            earliest = max(earliest, due - loco.interval - duration)
            if task in inspected:
                break
        wanted = planned.begin if planned else None
        last = before == len(tasks)
        latest = max(earliest, wanted or earliest) if last else tasks[before].departure - duration
        if earliest <= latest:
            yield Wait(loco.name, before, station, earliest, latest, wanted, point in inspected)


def _choose(case: Case, waits: Sequence[Wait]) -> list[tuple[Wait, int]]:
    spans: dict[tuple[str, int], int] = {}
    options, rows, costs = [], [], []
    for number, wait in enumerate(waits):
        for span in range(case.span(wait.earliest), case.span(wait.latest) + 1):
            begin, cost = _best_in(case, wait, span)
            options.append((wait, begin))
            rows += [number, spans.setdefault((wait.station, span), len(waits) + len(spans))]
            costs.append(cost - _DROPPED)
    if not options:
        return []
    low = np.array([*(float(wait.needed) for wait in waits), *[0.0] * len(spans)])
    high = np.array([*[1.0] * len(waits), *(case.capacity(*span) for span in spans)])
    program = LinearProgram(low, high)
    program.add_columns(costs, Entries(np.arange(0, len(rows) + 1, 2), rows, np.ones(len(rows))))
    return [options[index] for index in np.flatnonzero(program.solve(Clock()).values > 0.5)]


def _best_in(case: Case, wait: Wait, span: int) -> tuple[int, float]:
    """An extra inspection begins as soon as it can, which leaves most time for the next train."""
    wanted = wait.earliest if wait.planned is None else wait.planned
    first, last = case.span_start(span), case.span_start(span + 1) - 1
    begin = min(max(wanted, wait.earliest, first), wait.latest, last)
    moved = wait.planned is not None and begin != wanted
    return begin, abs(begin - wanted) + _MOVED * moved
