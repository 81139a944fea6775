"""A stored plan beside what was planned, locomotive by locomotive."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from app.core.cache import Recent
from app.models import StoredPlan
from app.services.plans.store import plan_key, read_frozen_case, read_stored_plan
from solver.locos import Case, Loco, Plan, Task, missed_trains
from solver.locos.absent_trains import Absent, absent_trains
from solver.locos.case import PlannedInspection, Point, arrival_of, tasks_of
from solver.locos.check import walks
from solver.locos.forecast import Missed
from solver.locos.walk import Visit, Walk

_fleets: Recent["Fleet"] = Recent(8)


@dataclass(frozen=True)
class Booked:
    """A planned inspection, where the planned sequence puts it."""

    inspection: PlannedInspection
    after: Point
    station: str
    end: int

    @property
    def begin(self) -> int:
        return self.inspection.begin


@dataclass(frozen=True)
class Life:
    """One locomotive. `planned` includes its cancelled tasks."""

    loco: Loco
    walk: Walk
    planned: Sequence[Task | Booked]
    missed: Missed | None

    @property
    def differs(self) -> bool:
        """Whether its tasks or its inspections do, if only by a cancellation."""
        booked = [item.begin for item in self.planned if isinstance(item, Booked)]
        moved = booked != [visit.begin for visit in self.walk.visits]
        return self.walk.changed or moved or bool(self.cancelled)

    @property
    def cancelled(self) -> list[Task]:
        return [item for item in self.planned if isinstance(item, Task) and item.cancelled]

    @property
    def left(self) -> int:
        """The time to its deadline when it has done its last task."""
        return self.walk.deadline - max(arrival_of(self.walk.point)[1], self.walk.case.start)


@dataclass(frozen=True)
class Span:
    start: int
    capacity: int
    planned: int
    visits: list[tuple[str, Visit]]


class Fleet:
    """`lives` has the locomotives whose tasks change first."""

    def __init__(self, case: Case, plan: Plan) -> None:
        self.case, self.plan = case, plan
        missed = {one.loco: one for one in missed_trains(case)}
        lives = (
            Life(walk.loco, walk, _planned(case, walk.loco), missed.get(name))
            for name, walk in walks(case, plan).items()
        )
        ranked = sorted(lives, key=lambda life: (not life.walk.changed, not life.differs))
        self.lives = {life.loco.name: life for life in ranked}

    @cached_property
    def takers(self) -> dict[Task, list[str]]:
        found: dict[Task, list[str]] = {task: [] for task in self.case.scope.tasks.values()}
        for name, life in self.lives.items():
            for move in life.walk.moves:
                found[move.task].append(name)
        return found

    @cached_property
    def uncovered(self) -> dict[Task, str]:
        """With the reason for each, least important first."""
        rows = [(self.case.scope.tasks[row.task], row.reason) for row in self.plan.uncovered]
        return dict(sorted(rows, key=lambda row: (self.case.weight(row[0]), row[0].departure)))

    @cached_property
    def absent(self) -> dict[Task, Absent]:
        """The hauls that have a locomotive, but will have no train."""
        taken = (task for task, takers in self.takers.items() if takers)
        return absent_trains(self.case, taken, self.uncovered)

    @cached_property
    def cancelled(self) -> list[Task]:
        """Those that would leave in the period, or before their locomotive's convergence task."""
        case, own = self.case, {task for life in self.lives.values() for task in life.cancelled}
        tasks = (task for task in case.timetable.values() if task.cancelled)
        found = (task for task in tasks if task in own or case.start <= task.departure <= case.end)
        return sorted(found, key=lambda task: task.departure)

    def instead_of(self, task: Task) -> Task | None:
        """The last task that its planned locomotive sets out on before this one would arrive."""
        moves = self.lives[task.loco].walk.moves if task.loco else []
        return next((m.task for m in reversed(moves) if m.task.departure < task.arrival), None)

    @cached_property
    def depots(self) -> dict[str, list[Span]]:
        """The spans of the period, and any later one in which there is an inspection."""
        case, planned = self.case, defaultdict[tuple[str, int], int](int)
        visits: dict[tuple[str, int], list[tuple[str, Visit]]] = defaultdict(list)
        for name, life in self.lives.items():
            for visit in life.walk.visits:
                visits[visit.station, case.span(visit.begin)].append((name, visit))
            for item in life.planned:
                if isinstance(item, Booked):
                    planned[item.station, case.span(item.begin)] += 1
        spans = {
            *range(case.span(case.start), case.span(case.end - 1) + 1),
            *(n for _, n in visits),
        }
        return {
            station: [
                Span(
                    case.span_start(span),
                    case.capacity(station, span),
                    planned[station, span],
                    sorted(visits.get((station, span), []), key=lambda one: one[1].begin),
                )
                for span in sorted(spans)
            ]
            for station in case.depots
        }


def fleet_of(stored: StoredPlan) -> Fleet:
    """Never change what this gives."""
    return _fleets.get(
        plan_key(stored), lambda: Fleet(read_frozen_case(stored), read_stored_plan(stored))
    )


def _planned(case: Case, loco: Loco) -> list[Task | Booked]:
    sequence = case.scope.sequences[loco.name]
    items: list[Task | Booked] = []
    point: Point = loco
    for item in sequence:
        if isinstance(item, Task):
            items.append(item)
            point = item
        else:
            station = arrival_of(point)[0]
            duration = case.depots[station].duration if station in case.depots else 0
            items.append(Booked(item, point, station, item.begin + duration))
    tasks = tasks_of(case.planned[loco.name])
    until = max([case.end, *(task.departure for task in tasks_of(sequence))])
    items += (task for task in tasks if task.cancelled and task.departure <= until)
    return sorted(items, key=lambda item: item.departure if isinstance(item, Task) else item.begin)
