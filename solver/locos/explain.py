"""Why a task has no locomotive."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable

from solver.engine.moments import written
from solver.locos.case import Case
from solver.locos.plan import Uncovered
from solver.locos.trains import Task
from solver.messages import msg


def explain(case: Case, left: Iterable[Task], proven: bool) -> tuple[Uncovered, ...]:
    """`proven` says that no plan leaves less importance."""
    tasks = sorted(left, key=lambda task: task.departure)
    reaches = _reaches(case) if tasks else {}
    later = {task: case.needs[task] for task in tasks if case.needs.get(task) in tasks}
    obstacles = {task: _obstacle(case, task, reaches) for task in tasks if task not in later}
    for task, earlier in later.items():
        obstacles[task] = msg("It is given up with its train's earlier leg, {task}.", earlier.name)
    blocked = {t.tandem: t.name for t in tasks if t.tandem and not t.light and obstacles[t]}
    return tuple(
        Uncovered(task.name, obstacles[task] or _choice(case, task, blocked, proven))
        for task in tasks
    )


def impossible_tasks(case: Case) -> list[Task]:
    """Those that count as uncovered in every plan, as no locomotive could take them."""
    taken = _taken(_reaches(case))
    return [t for t in case.scope.tasks.values() if case.is_required(t) and t not in taken]


def _reaches(case: Case) -> dict[str, "_Reach"]:
    """A leg whose train nothing can bring is barred, which may put further tasks out of reach."""
    kinds, barred = {loco.type for loco in case.locos.values()}, set[Task]()
    while True:
        reaches = {kind: _Reach(case, kind, barred) for kind in kinds}
        taken = _taken(reaches)
        lost = {task for task, earlier in case.needs.items() if earlier not in taken}
        if lost == barred:
            return reaches
        barred = lost


def _taken(reaches: dict[str, "_Reach"]) -> set[Task]:
    return set[Task]().union(*(reach.taken for reach in reaches.values()))


def _obstacle(case: Case, task: Task, reaches: dict[str, "_Reach"]) -> str:
    """What would stop the task even if there were no other train to haul."""
    allowed = [reach for kind, reach in reaches.items() if may_take(case, kind, task)]
    if not allowed:
        return msg("The fleet has no locomotive of a type that may take it.")
    if any(task in reach.taken for reach in allowed):
        return ""
    origin = task.origin
    ready = min(reach.ready.get(origin, math.inf) for reach in allowed)
    if ready == math.inf:
        return msg("No locomotive that may take it can get to {station} in the period.", origin)
    if ready > task.departure:
        return msg(
            "No locomotive that may take it can be ready at {station} until {ready}, which "
            "is {late} min too late.",
            origin,
            written(int(ready)),
            ready - task.departure,
        )
    return msg("Every locomotive that could be there in time would pass its inspection deadline.")


def _choice(case: Case, task: Task, blocked: dict[str, str], proven: bool) -> str:
    if task.tandem in blocked and not task.light:
        partner = blocked[task.tandem]
        return msg("It runs in tandem with {task}, which no locomotive can take.", partner)
    if not proven:
        return msg(
            "The search ended before it found a locomotive for it. A longer run may find one."
        )
    if not case.weight(task):
        return msg("It has no importance, so no change is made for it.")
    if task in case.scope.due:
        return msg(
            "Too few locomotives of type {type} can be back on planned work by the end of "
            "the period. To take it would give up as much importance or more.",
            case.planned_type(task),
        )
    return msg(
        "The locomotives that could take it, or their inspections, are needed for other "
        "trains. To take it would give up as much importance or more."
    )


def may_take(case: Case, kind: str, task: Task) -> bool:
    if task in case.scope.due and case.planned_type(task) != kind:
        return False
    return bool(case.most_locos(task)) and (not task.types or kind in task.types)


class _Reach:
    """What one locomotive of a type could do with the railway to itself.

    `taken` holds the tasks. `ready` is how soon one could leave each station, were there no
    deadlines.
    """

    def __init__(self, case: Case, kind: str, barred: set[Task]) -> None:
        self.case, self.taken = case, set[Task]()
        self.ready: dict[str, float] = {}
        self._first: dict[str, float] = defaultdict(lambda: math.inf)
        self._coming: dict[str, list[tuple[int, int]]] = defaultdict(list)
        self._lasting: dict[str, float] = defaultdict(lambda: -math.inf)
        for loco in case.locos.values():
            if loco.type == kind:
                self._interval = loco.interval
                self._pass(loco.station, loco.ready)
                self._arrive(loco.station, loco.ready, loco.deadline)
        for task in sorted(case.scope.tasks.values(), key=lambda task: task.departure):
            if may_take(case, kind, task) and task not in barred:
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
