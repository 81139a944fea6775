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
from solver.locos.trains import Task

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


def timed(case: Case, sequences: Sequences, clock: Clock) -> dict[str, tuple[Entry, ...]]:
    """Raise `TimeUpError` if the clock runs out."""
    runs = {}
    for name, loco in case.locos.items():
        clock.check()
        runs[name] = _Run(case, loco, sequences[name])
    # Those put back in the first pass can let others begin earlier in the second.
    for _ in range(2):
        waits: list[Wait] = []
        for run in runs.values():
            clock.check()
            waits += run.waits()
            run.begins = {}
        for wait, begin in _choose(case, waits, clock):
            runs[wait.loco].begins[wait.before] = begin
    return {name: tuple(run.entries()) for name, run in runs.items()}


class _Run:
    """A locomotive's tasks. `begins` holds its inspections, by the task that each comes before.

    It starts without those that it can do without.
    """

    def __init__(self, case: Case, loco: Loco, entries: Sequence[Entry]) -> None:
        self.case, self.loco, self.tasks = case, loco, list[Task]()
        self.begins: dict[int, int] = {}
        for entry in entries:
            if isinstance(entry, Inspection):
                self.begins[len(self.tasks)] = entry.begin
            else:
                self.tasks.append(case.scope.tasks[entry])
        self._points: list[Point] = [loco, *self.tasks]
        deadline = loco.deadline
        for before, begin in list(self.begins.items()):
            station, arrival = arrival_of(self._points[before])
            # An inspection may be shorter than the buffer that it stands in for.
            rushed = self.tasks[before].departure < arrival + case.buffer(station)
            if rushed or self._due(before) > deadline:
                deadline = begin + case.depots[station].duration + loco.interval
            else:
                del self.begins[before]

    def entries(self) -> Iterator[Entry]:
        for before in range(len(self._points)):
            if before in self.begins:
                yield Inspection(self.begins[before])
            if before < len(self.tasks):
                yield self.tasks[before].name

    def waits(self) -> Iterator[Wait]:
        case, loco = self.case, self.loco
        for before, point in enumerate(self._points):
            planned, needed = case.scope.inspection_after.get(point), before in self.begins
            if not (planned or needed) or arrival_of(point)[0] not in case.depots:
                continue
            station, arrival = arrival_of(point)
            duration, wanted = case.depots[station].duration, planned.begin if planned else None
            earliest = max(arrival, case.start)
            if before < len(self.tasks):
                earliest = max(earliest, self._due(before) - loco.interval - duration)
                latest = self.tasks[before].departure - duration
            else:
                latest = max(earliest, wanted or earliest)
            if earliest <= latest:
                yield Wait(loco.name, before, station, earliest, latest, wanted, needed)

    def _due(self, before: int) -> int:
        """What the deadline must reach, from this task to the next inspection."""
        until = min((other for other in self.begins if other > before), default=len(self.tasks))
        last = self.tasks[until - 1]
        return self.case.scope.due.get(last, last.arrival)


def _choose(case: Case, waits: Sequence[Wait], clock: Clock) -> list[tuple[Wait, int]]:
    spans: dict[tuple[str, int], int] = {}
    options, rows, costs = [], [], []
    for number, wait in enumerate(waits):
        clock.check()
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
    return [options[index] for index in np.flatnonzero(program.solve(clock).values > 0.5)]


def _best_in(case: Case, wait: Wait, span: int) -> tuple[int, float]:
    """An extra inspection begins as soon as it can, which leaves most time for the next train."""
    wanted = wait.earliest if wait.planned is None else wait.planned
    first, last = case.span_start(span), case.span_start(span + 1) - 1
    begin = min(max(wanted, wait.earliest, first), wait.latest, last)
    moved = wait.planned is not None and begin != wanted
    return begin, abs(begin - wanted) + _MOVED * moved
