"""What the locomotives of each type could do with the railway to themselves."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from solver.locos.case import Case
from solver.locos.trains import Task

# Tasks between ticks.
_BATCH = 2000


def reaches(case: Case, tick: Callable[[], None]) -> dict[str, "Reach"]:
    """By type. `tick` is called often, and may raise.

    A leg whose train nothing can bring is barred, which may put further tasks out of reach.
    """
    kinds, barred = {loco.type for loco in case.locos.values()}, set[Task]()
    tasks = sorted(case.scope.tasks.values(), key=lambda task: task.departure)
    while True:
        found = {kind: Reach(case, kind) for kind in kinds}
        for first in range(0, len(tasks), _BATCH):
            batch = [task for task in tasks[first : first + _BATCH] if task not in barred]
            for reach in found.values():
                tick()
                reach.extend(batch)
        taken = _taken(found)
        lost = {task for task, earlier in case.needs.items() if earlier not in taken}
        if lost == barred:
            return found
        barred = lost


def impossible_tasks(case: Case, tick: Callable[[], None] = lambda: None) -> list[Task]:
    """Those that count as uncovered in every plan, as no locomotive could take them."""
    taken = _taken(reaches(case, tick))
    return [t for t in case.scope.tasks.values() if case.is_required(t) and t not in taken]


def _taken(found: dict[str, "Reach"]) -> set[Task]:
    return set[Task]().union(*(reach.taken for reach in found.values()))


def may_take(case: Case, kind: str, task: Task) -> bool:
    if task in case.scope.due and case.planned_type(task) != kind:
        return False
    return bool(case.most_locos(task)) and (not task.types or kind in task.types)


class Reach:
    """What one locomotive of a type could do with the railway to itself.

    `taken` holds the tasks. `ready` is how soon one could leave each station, were there no
    deadlines.
    """

    def __init__(self, case: Case, kind: str) -> None:
        self.case, self.kind, self.taken = case, kind, set[Task]()
        self.ready: dict[str, float] = {}
        self._first: dict[str, float] = defaultdict(lambda: math.inf)
        self._coming: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._lasting: dict[str, float] = defaultdict(lambda: -math.inf)
        for loco in case.locos.values():
            if loco.type == kind:
                self._interval = loco.interval
                self._pass(loco.station, loco.ready)
                self._arrive(loco.station, loco.ready, loco.deadline)

    def extend(self, tasks: Sequence[Task]) -> None:
        """Try the next tasks, in order of departure."""
        for task in tasks:
            if task.origin in self.ready and may_take(self.case, self.kind, task):
                self._try(task)

    def _try(self, task: Task) -> None:
        due, goes_on = self.case.scope.due.get(task, task.arrival), task not in self.case.scope.due
        if goes_on and self.ready.get(task.origin, math.inf) <= task.departure:
            self._pass(task.destination, task.arrival)
        coming = self._coming[task.origin]
        while coming and coming[0][0] <= task.departure:
            self._lasting[task.origin] = max(self._lasting[task.origin], heapq.heappop(coming)[1])
        deadline = max(self._lasting[task.origin], self._renewed(task))
        if deadline >= due:
            self.taken.add(task)
            if goes_on:
                self._arrive(task.destination, task.arrival, int(deadline))

    def _renewed(self, task: Task) -> float:
        """The deadline after the latest inspection that could come before a task."""
        case, depot = self.case, self.case.depots.get(task.origin)
        if depot is None:
            return -math.inf
        begin = task.departure - depot.duration
        while begin >= max(self._first[task.origin], case.start):
            if case.capacity(task.origin, case.span(begin)):
                return begin + depot.duration + self._interval
            begin = case.span_start(case.span(begin)) - 1
        return -math.inf

    def _pass(self, station: str, arrival: int) -> None:
        wait, depot = self.case.buffer(station), self.case.depots.get(station)
        ready = arrival + (min(wait, depot.duration) if depot else wait)
        self.ready[station] = min(self.ready.get(station, math.inf), ready)

    def _arrive(self, station: str, arrival: int, deadline: int) -> None:
        self._first[station] = min(self._first[station], arrival)
        heapq.heappush(self._coming[station], (arrival + self.case.buffer(station), deadline))
