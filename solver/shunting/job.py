"""What the two searches share: the run's clock and listener, and tasks as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.engine.clock import Clock
from solver.engine.progress import Listener, Reporter, passed
from solver.shunting.case import Case, Driver
from solver.shunting.check import check
from solver.shunting.itinerary import itinerary
from solver.shunting.plan import Assignment, Duty, Plan
from solver.shunting.walkways import Grid


class Job(Reporter[Plan]):
    """In `metres`, a row is where a task ends and a column where one starts.

    The last row and the last column are the lounge.
    """

    def __init__(
        self, case: Case, seed: int = 0, clock: Clock | None = None, listener: Listener[Plan] = None
    ) -> None:
        self.case, self.seed, self.clock = case, seed, clock or Clock()
        super().__init__(self.clock, listener)
        self.tasks = tasks = list(case.tasks.values())
        self.starts = np.array([task.start for task in tasks], np.int64)
        self.ends = np.array([task.end for task in tasks], np.int64)
        self.metres = case.walkways.between(
            [*(task.target for task in tasks), case.lounge],
            [*(task.origin for task in tasks), case.lounge],
        )

    def minutes(self, driver: Driver) -> Grid:
        """`metres` as this driver's walking time. A float could round a whole minute up."""
        speed, longest = driver.speed, int(self.metres.max()) + 1
        exact: Any = self.metres if longest * speed.denominator < 2**62 else self.metres.astype("O")
        return np.asarray(-(-exact * speed.denominator // speed.numerator), np.int64)

    def rows_of(self, duty: Duty, numbers: Sequence[int]) -> list[Assignment]:
        tasks = [self.tasks[number] for number in numbers]
        steps = zip(tasks, itinerary(self.case, duty, tasks).gaps, strict=False)
        return [Assignment(duty.driver, task.name, gap.lounge, duty.point) for task, gap in steps]

    def checked(self, plan: Plan) -> Plan:
        if (plan.lower_bound or 0) > (passed(check(self.case, plan))["cost"] or 0):
            raise AssertionError("the search's bound is above its plan's cost")
        return replace(plan, seconds=self.clock.seconds)

    def offer(self, make: Callable[[], Plan], **news: Any) -> None:
        """Announce a better plan. It is only made if somebody listens."""
        self.announce(self.checked(make()) if self.listener else None, **news)

    def tick(self) -> None:
        """Report now and then. Raise `TimeUpError` when the run must end."""
        self.pulse()
        self.clock.check()
