"""A case: the fleet, the adjusted timetable, and the part of it that the period takes in.

Every time is a moment in minutes (engine/moments.py), and every duration is in minutes.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.locos.rules import LONGEST_PERIOD, Rules
from solver.locos.trains import STANDBY, Task, Trains


@dataclass(frozen=True, eq=False)
class Loco:
    """`interval` is how long an inspection of its type lasts it."""

    name: str
    type: str
    station: str
    ready: int
    last_inspection: int
    interval: int
    reserve: bool
    home: str

    @property
    def deadline(self) -> int:
        return self.last_inspection + self.interval


@dataclass(frozen=True, eq=False)
class PlannedInspection:
    loco: str
    order: int
    begin: int


@dataclass(frozen=True)
class Depot:
    """`capacities` override `capacity`, each for the span that holds its moment."""

    station: str
    duration: int
    capacity: int
    capacities: tuple[tuple[int, int], ...] = ()


# Where a connection starts: a locomotive's starting point, or the arrival of a task.
Point = Loco | Task
Work = Task | PlannedInspection


@dataclass(frozen=True)
class Scope:
    """The open and convergence tasks, and what was planned for them.

    `due` holds the convergence tasks, each with the moment that the deadline of whichever
    locomotive takes it must reach. `follower` and `inspection_after` say what comes next after a
    point in any planned sequence.
    """

    tasks: dict[str, Task] = field(default_factory=dict)
    sequences: dict[str, list[Work]] = field(default_factory=dict)
    due: dict[Task, int] = field(default_factory=dict)
    follower: dict[Point, Task] = field(default_factory=dict)
    inspection_after: dict[Point, PlannedInspection] = field(default_factory=dict)


@dataclass(frozen=True)
class Case:
    """`timetable` and `inspections` hold every row, whether or not the period takes it in."""

    rules: Rules
    locos: Mapping[str, Loco]
    timetable: Mapping[str, Task]
    inspections: tuple[PlannedInspection, ...]
    depots: Mapping[str, Depot]
    buffers: Mapping[str, int]

    @property
    def start(self) -> int:
        return self.rules.start

    @property
    def end(self) -> int:
        return self.rules.start + 60 * self.rules.period_hours

    @cached_property
    def planned(self) -> dict[str, list[Work]]:
        """Each locomotive's work from the start on, in order, with its cancelled tasks."""
        work: dict[str, list[Work]] = {name: [] for name in self.locos}
        rows: list[Work] = [t for t in self.timetable.values() if t.departure >= self.start]
        rows += (one for one in self.inspections if one.begin >= self.start)
        for row in sorted((row for row in rows if row.loco), key=lambda row: row.order):
            work[row.loco].append(row)
        return work

    @cached_property
    def scope(self) -> Scope:
        scope = Scope()
        for task in self.timetable.values():
            if not task.cancelled and self.start <= task.departure and task.arrival <= self.end:
                scope.tasks[task.name] = task
        for loco in self.locos.values():
            self._cut(scope, loco)
        return scope

    @cached_property
    def trains(self) -> Trains:
        return Trains(self.timetable.values())

    @cached_property
    def needs(self) -> dict[Task, Task]:
        """Under `give_up_later_legs`, each haul in scope and the one that brings its train."""
        if not self.rules.give_up_later_legs:
            return {}
        found = ((task, self._brought_by(task)) for task in self.scope.tasks.values())
        return {task: earlier for task, earlier in found if earlier}

    @cached_property
    def longest_period(self) -> int:
        """The most `period_hours` for which every locomotive has a convergence task."""
        ends = (
            max((t.arrival for t in tasks_of(work) if not t.cancelled), default=self.start)
            for name, work in self.planned.items()
            if not self.locos[name].reserve
        )
        return min([LONGEST_PERIOD, *((end - self.start - 1) // 60 for end in ends)])

    def with_period(self, hours: int) -> "Case":
        return replace(self, rules=replace(self.rules, period_hours=hours))

    def buffer(self, station: str) -> int:
        return self.buffers.get(station, self.rules.buffer)

    def span(self, moment: int) -> int:
        return (moment - self.span_start(0)) // (60 * self.rules.span_hours)

    def span_start(self, span: int) -> int:
        return self.start // 1440 * 1440 + span * 60 * self.rules.span_hours

    def capacity(self, station: str, span: int) -> int:
        return self._capacities.get((station, span), self.depots[station].capacity)

    def is_required(self, task: Task) -> bool:
        """Whether a task in scope counts as uncovered if no locomotive takes it."""
        return not task.light or task in self.scope.due

    def most_locos(self, task: Task) -> int:
        return 1 if task.tandem or self.is_required(task) else self.rules.light_max

    def weight(self, task: Task) -> int:
        return task.importance * (self.rules.convergence_weight if task in self.scope.due else 1)

    def planned_type(self, task: Task) -> str:
        return self.locos[task.loco].type if task.loco else ""

    @cached_property
    def _capacities(self) -> dict[tuple[str, int], int]:
        return {
            (depot.station, self.span(moment)): capacity
            for depot in self.depots.values()
            for moment, capacity in depot.capacities
        }

    def _brought_by(self, task: Task) -> Task | None:
        """None where the timetable itself breaks the train off, as no plan can mend that."""
        for earlier, broken in self.trains.hauls_before(task):
            if broken:
                break
            if earlier.name in self.scope.tasks:
                return earlier
        return None

    def _cut(self, scope: Scope, loco: Loco) -> None:
        """Follow a planned sequence as far as its convergence task."""
        work = [w for w in self.planned[loco.name] if not (isinstance(w, Task) and w.cancelled)]
        if loco.reserve:
            name, home = STANDBY + loco.name, loco.home
            work.append(Task(name, "", home, self.end, home, self.end, loco=loco.name))
        previous: Point = loco
        for place, item in enumerate(work):
            if isinstance(item, PlannedInspection):
                scope.inspection_after.setdefault(previous, item)
                continue
            scope.follower[previous] = item
            previous = item
            if item.arrival > self.end or item.standby:
                later = [w.begin for w in work[place:] if isinstance(w, PlannedInspection)]
                scope.tasks[item.name], scope.due[item] = item, max([item.arrival, *later[:1]])
                del work[place + 1 :]
                break
        scope.sequences[loco.name] = work


def tasks_of(work: Iterable[Work]) -> list[Task]:
    return [item for item in work if isinstance(item, Task)]


def arrival_of(point: Point) -> tuple[str, int]:
    """The station and the moment."""
    if isinstance(point, Loco):
        return point.station, point.ready
    return point.destination, point.arrival
