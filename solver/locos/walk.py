"""One locomotive's sequence, followed step by step: where it is, what it pays, what it breaks."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from solver.engine.moments import written
from solver.locos.case import Case, Loco, Point, arrival_of, tasks_of
from solver.locos.plan import Entry, Inspection
from solver.locos.trains import Task
from solver.messages import msg
from solver.planner import Violation


class Move(NamedTuple):
    """A task as a locomotive takes it, coming from `after`."""

    loco: str
    task: Task
    after: Point
    wait: int
    deadline: int
    changed: bool
    tight: bool
    other_type: bool
    other_loco: bool


@dataclass(frozen=True)
class Visit:
    """An inspection. `deadline` is the one that it ends; `planned` its planned begin, if any."""

    station: str
    after: Point
    begin: int
    end: int
    deadline: int
    planned: int | None

    @property
    def extra(self) -> bool:
        return self.planned is None


@dataclass(frozen=True)
class Miss:
    """A rule that the entry at `place` in a sequence breaks."""

    place: int
    violation: Violation


class Walk:
    """`station`, `free` and `deadline` end as they are after the last step."""

    def __init__(self, case: Case, loco: Loco, entries: Iterable[Entry]) -> None:
        self.case, self.loco = case, loco
        self.steps: list[Move | Visit] = []
        self.misses: list[Miss] = []
        self.point: Point = loco
        self.deadline = loco.deadline
        self._released: int | None = None
        for place, entry in enumerate(entries):
            faults = self._inspect(entry) if isinstance(entry, Inspection) else self._take(entry)
            for fault in faults:
                self.misses.append(Miss(place, Violation(*fault, loco.name)))

    @property
    def moves(self) -> list[Move]:
        return [step for step in self.steps if isinstance(step, Move)]

    @property
    def visits(self) -> list[Visit]:
        return [step for step in self.steps if isinstance(step, Visit)]

    @property
    def converges(self) -> bool:
        return self.point in self.case.scope.due

    @property
    def changed(self) -> bool:
        planned = tasks_of(self.case.scope.sequences[self.loco.name])
        return [move.task for move in self.moves] != planned

    def counts(self) -> Counter[str]:
        """The figures that have a price."""
        counts = Counter(extra_inspections=sum(visit.extra for visit in self.visits))
        for move in self.moves:
            counts["tight_changes" if move.tight else "changes"] += move.changed
            counts["other_types"] += move.other_type
            counts["other_locos"] += move.other_loco
        return counts

    def _inspect(self, entry: Inspection) -> Iterator[tuple[str, str]]:
        station, arrival = arrival_of(self.point)
        begin, depot = entry.begin, self.case.depots.get(station)
        if self.converges:
            message = msg("is inspected at {begin}, after its convergence task", written(begin))
            yield "convergence", message
        if depot is None:
            yield "depot", msg("is inspected at {station}, which has no depot", station)
            return
        earliest = max(arrival, self.case.start, self._released or arrival)
        if begin < earliest:
            times = written(begin), written(earliest)
            yield "depot", msg("is inspected at {begin}, but not free until {free}", *times)
        planned = self.case.scope.inspection_after.get(self.point)
        at = planned.begin if planned and self._released is None else None
        self._released = begin + depot.duration
        self.steps.append(Visit(station, self.point, begin, self._released, self.deadline, at))
        self.deadline = self._released + self.loco.interval

    def _take(self, name: str) -> Iterator[tuple[str, str]]:
        case, task = self.case, self.case.scope.tasks.get(name)
        if task is None:
            message = msg(
                "takes {task}, which is neither an open task nor a convergence task", name
            )
            yield "scope", message
            return
        if self.converges:
            yield "convergence", msg("takes {task} after its convergence task", name)
        yield from self._reach(task)
        yield from self._suit(task)
        due = case.scope.due.get(task, task.arrival)
        if due > self.deadline:
            facts = written(self.deadline), task.mention, written(due)
            message = msg(
                "is due for inspection at {deadline}, but {task} needs it until {needed}", *facts
            )
            yield "deadline", message
        wait = task.departure - arrival_of(self.point)[1]
        changed = case.scope.follower.get(self.point) is not task
        move = Move(
            loco=self.loco.name,
            task=task,
            after=self.point,
            wait=wait,
            deadline=self.deadline,
            changed=changed,
            tight=changed and wait < case.rules.tight_wait,
            other_type=changed and case.planned_type(task) not in ("", self.loco.type),
            other_loco=task in case.scope.due and task.loco != self.loco.name,
        )
        self.steps.append(move)
        self.point, self._released = task, None

    def _reach(self, task: Task) -> Iterator[tuple[str, str]]:
        station, arrival = arrival_of(self.point)
        free = arrival + self.case.buffer(station) if self._released is None else self._released
        if task.origin != station:
            facts = station, task.mention, task.origin
            yield "place", msg("is at {station}, but {task} leaves from {origin}", *facts)
        if (late := free - task.departure) > 0:
            yield "time", msg("is {late} min too late for {task}", late, task.mention)

    def _suit(self, task: Task) -> Iterator[tuple[str, str]]:
        own, planned = self.loco.type, self.case.planned_type(task)
        if task.types and own not in task.types:
            yield "type", msg("is of type {type}, which may not take {task}", own, task.name)
        if task in self.case.scope.due and planned != own:
            message = msg(
                "is of type {type}, but {task} needs type {needed}", own, task.name, planned
            )
            yield "convergence", message
