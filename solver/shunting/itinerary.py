"""What a duty comes to, gap by gap, in exact arithmetic. The check and the pages both read it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from solver.shunting.case import Case, Driver, Task
from solver.shunting.plan import Duty, Plan


class Walk(NamedTuple):
    origin: str
    target: str
    metres: int
    minutes: int


class Gap(NamedTuple):
    """The time before a task, or before sign-out. By way of the lounge it has two walks."""

    start: int
    end: int
    walks: tuple[Walk, ...]

    @property
    def lounge(self) -> bool:
        return len(self.walks) > 1

    @property
    def walking(self) -> int:
        return sum(walk.minutes for walk in self.walks)

    @property
    def spare(self) -> int:
        """Negative if the walk does not fit."""
        return self.end - self.start - self.walking

    def cost(self, driver: Driver) -> Fraction:
        waiting = driver.lounge_cost if self.lounge else driver.wait_cost
        return driver.walk_cost * self.walking + waiting * self.spare


@dataclass(frozen=True)
class Itinerary:
    """There is a gap before each task, and one more before sign-out."""

    duty: Duty
    driver: Driver
    tasks: Sequence[Task]
    gaps: Sequence[Gap]

    @property
    def minutes(self) -> int:
        return self.duty.sign_out - self.duty.sign_in

    @cached_property
    def metres(self) -> int:
        return sum(walk.metres for gap in self.gaps for walk in gap.walks)

    @cached_property
    def workload(self) -> int:
        return sum(task.minutes for task in self.tasks) + sum(gap.walking for gap in self.gaps)

    @cached_property
    def cost(self) -> Fraction:
        driver = self.driver
        driving = sum(task.minutes * driver.rate(task.kind) for task in self.tasks)
        return driver.fixed_cost + driving + sum(gap.cost(driver) for gap in self.gaps)


def itinerary(case: Case, duty: Duty, tasks: Sequence[Task]) -> Itinerary:
    """`tasks` are in order of their start."""
    driver = case.slowest if case.balanced else case.drivers.get(duty.driver, case.usual)
    free = [(case.lounge, duty.sign_in), *((task.target, task.end) for task in tasks)]
    due = [*((task.origin, task.start) for task in tasks), (case.lounge, duty.sign_out)]
    gaps = [_gap(case, driver, *one, *other) for one, other in zip(free, due, strict=True)]
    return Itinerary(duty, driver, tasks, gaps)


def itineraries(case: Case, plan: Plan) -> dict[str, list[Itinerary]]:
    """By point. Under `cost` all are of the blank point, and unknown tasks are always left out."""
    tasks: dict[tuple[str, str], list[Task]] = {}
    for row in plan.assignments:
        if row.task in case.tasks:
            key = row.point if case.balanced else "", row.driver
            tasks.setdefault(key, []).append(case.tasks[row.task])
    found: dict[str, list[Itinerary]] = {}
    for duty in plan.duties:
        point = duty.point if case.balanced else ""
        own = sorted(tasks.get((point, duty.driver), ()), key=lambda task: task.start)
        found.setdefault(point, []).append(itinerary(case, duty, own))
    return found


def _gap(case: Case, driver: Driver, origin: str, start: int, target: str, end: int) -> Gap:
    def by(*points: str) -> Gap:
        legs = ((*ends, case.walkways.metres(*ends)) for ends in pairwise(points))
        return Gap(start, end, tuple(Walk(*leg, driver.minutes_for(leg[2])) for leg in legs))

    outside = by(origin, target)
    if case.balanced:
        return outside
    resting = by(origin, case.lounge, target)
    cheaper = resting.spare >= 0 and resting.cost(driver) < outside.cost(driver)
    return resting if cheaper else outside
