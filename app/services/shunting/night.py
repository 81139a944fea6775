"""A stored plan, or one point of its frontier, as each driver's steps."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from app.core.cache import Recent
from app.core.errors import found
from app.models import StoredPlan
from app.services.plans.store import plan_key, read_frozen_case, read_stored_plan
from app.services.plans.subjects import work_key
from solver.shunting import Case, Plan, Task
from solver.shunting.case import Stay
from solver.shunting.check import Trade, obstacles_of, overlong, trade_of
from solver.shunting.itinerary import Gap, Itinerary, itineraries
from solver.shunting.obstacles import Obstacles, needs_a_track, shut_out
from solver.shunting.plan import rounded

COLOURS = 10
_nights: Recent[dict[str, "Night"]] = Recent(4)


class Step(NamedTuple):
    """`kind` is `shunt`, `clean`, `walk`, `wait` or `lounge`."""

    kind: str
    start: int
    end: int
    origin: str
    target: str
    metres: int = 0
    task: Task | None = None

    @property
    def key(self) -> str:
        """It lasts from plan to plan for as long as the step does."""
        return work_key(*self[:5], self.task and self.task.name)


@dataclass(frozen=True)
class Work:
    """One driver's duty. `number` is its place in the plan, from 1, and marks it in the charts."""

    number: int
    itinerary: Itinerary

    @property
    def name(self) -> str:
        return self.itinerary.duty.driver

    @property
    def point(self) -> str:
        return self.itinerary.duty.point

    @property
    def subject(self) -> str:
        """What comments call it: a driver has another duty in each point of a frontier."""
        return f"{self.name} (#{self.point})" if self.point else self.name

    @property
    def colour(self) -> int:
        return (self.number - 1) % COLOURS

    @property
    def cost(self) -> float:
        return rounded(self.itinerary.cost)

    @cached_property
    def steps(self) -> list[Step]:
        steps: list[Step] = []
        for gap, task in zip(self.itinerary.gaps, [*self.itinerary.tasks, None], strict=True):
            steps += (step for step in _spent(gap) if step.end > step.start)
            if task:
                steps.append(
                    Step(task.kind, task.start, task.end, task.origin, task.target, 0, task)
                )
        return steps

    @cached_property
    def minutes(self) -> Counter[str]:
        """By `drive`, `walk`, `wait` and `lounge`."""
        spent: Counter[str] = Counter()
        for step in self.steps:
            spent["drive" if step.task else step.kind] += step.end - step.start
        return spent


def _spent(gap: Gap) -> Iterator[Step]:
    """The wait comes after the first walk: at the next train, or else in the lounge."""
    first, *onward = gap.walks
    arrival, place = gap.start + first.minutes, first.target
    yield Step("walk", gap.start, arrival, first.origin, place, first.metres)
    yield Step("lounge" if onward else "wait", arrival, arrival + gap.spare, place, place)
    for walk in onward:
        yield Step("walk", arrival + gap.spare, gap.end, place, walk.target, walk.metres)


@dataclass(frozen=True)
class Night:
    case: Case
    plan: Plan
    point: str
    works: Mapping[str, Work]

    @cached_property
    def trade(self) -> Trade:
        return trade_of([work.itinerary for work in self.works.values()])

    @property
    def imbalance(self) -> float:
        return rounded(self.trade.imbalance)

    @cached_property
    def drivers_of(self) -> dict[str, Work]:
        """By task."""
        return {task.name: work for work in self.works.values() for task in work.itinerary.tasks}

    @property
    def cancelled(self) -> Sequence[tuple[Task, str]]:
        return [(self.case.tasks[row.task], row.reason) for row in self.plan.cancelled]

    @cached_property
    def obstacles(self) -> Obstacles:
        """Worked out afresh, so that a plan of any age has them."""
        return obstacles_of(self.case, self.plan)

    @cached_property
    def blocked(self) -> dict[str, str]:
        """By task, why it cannot be driven although it has a driver."""
        causes = self.obstacles.blocked.items()
        return {name: cause.rules_out(self.case.tasks[name]) for name, cause in causes}

    @cached_property
    def shut_out(self) -> dict[str, list[Stay]]:
        """By standing train, those that come in from the line onto its track."""
        arrivals: dict[str, list[Stay]] = {}
        for stay, cause in shut_out(self.case, self.obstacles.standing):
            arrivals.setdefault(cause.move.train, []).append(stay)
        return arrivals

    @cached_property
    def displaced(self) -> dict[str, str]:
        """By task, why a train that came in from the line may not be where the task starts."""
        found = {}
        for stay, cause in shut_out(self.case, self.obstacles.standing):
            own = (task for task in self.case.tasks.values() if task.train == stay.train)
            if first := next(own, None):
                found[first.name] = needs_a_track(stay, cause)
        return found

    @cached_property
    def overlong(self) -> dict[str, int]:
        """By driver, the minutes of a duty that is longer than the longest duty."""
        duties = (work.itinerary for work in self.works.values())
        return {one.duty.driver: one.minutes for one in overlong(self.case, duties)}


def night_of(stored: StoredPlan, point: str = "") -> Night:
    """With no point named, the chosen one, or until then the one of least walking."""
    nights = nights_of(stored)
    return found(nights.get(point or stored.chosen_point or next(iter(nights))))


def nights_of(stored: StoredPlan) -> dict[str, Night]:
    """By point, least walking first. A plan of least cost has one, whose point is blank."""
    return _nights.get(plan_key(stored), lambda: _read(stored))


def _read(stored: StoredPlan) -> dict[str, Night]:
    case, plan = read_frozen_case(stored), read_stored_plan(stored)
    duties, nights = itineraries(case, plan), {}
    for point in [point.name for point in plan.frontier] or [""]:
        works = (Work(*numbered) for numbered in enumerate(duties.get(point, ()), 1))
        nights[point] = Night(case, plan, point, {work.name: work for work in works})
    return nights
