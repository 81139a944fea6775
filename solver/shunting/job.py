"""What the two searches share: the run's clock and listener, and tasks as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solver.engine.clock import Clock
from solver.messages import msg
from solver.planner import Progress
from solver.shunting.case import Case, Driver
from solver.shunting.check import check
from solver.shunting.itinerary import itinerary
from solver.shunting.plan import Assignment, Duty, Plan
from solver.shunting.walkways import Grid

Listener = Callable[[Progress[Plan]], None] | None
_REPORT_EVERY = 0.2


class Job:
    """In `metres`, a row is where a task ends and a column where one starts.

    The last row and the last column are the lounge.
    """

    def __init__(
        self, case: Case, seed: int = 0, clock: Clock | None = None, on_progress: Listener = None
    ) -> None:
        self.case, self.seed, self.clock = case, seed, clock or Clock()
        self._on_progress = on_progress
        self._latest: Progress[Plan] = Progress(msg("building the graph"), 0.0)
        self.announce()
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
        verdict = check(self.case, plan)
        if verdict.violations:
            raise AssertionError(f"the search made an illegal plan: {verdict.violations[0]}")
        if (plan.lower_bound or 0) > (verdict.figures["cost"] or 0):
            raise AssertionError("the search's bound is above its plan's cost")
        return replace(plan, seconds=self.clock.seconds)

    def offer(self, make: Callable[[], Plan], **news: Any) -> None:
        """Announce a better plan. It is only made if somebody listens."""
        self.announce(self.checked(make()) if self._on_progress else None, **news)

    def tick(self, **news: Any) -> None:
        """Note the news, and pass it on now and then. Raise `TimeUpError` when the run must end."""
        self._latest = replace(self._latest, **news)
        self.pulse()
        self.clock.check()

    def pulse(self) -> None:
        if self.clock.seconds > self._latest.seconds + _REPORT_EVERY:
            self.announce()

    def announce(self, plan: Plan | None = None, **news: Any) -> None:
        self._latest = replace(self._latest, seconds=self.clock.seconds, **news)
        if self._on_progress:
            self._on_progress(replace(self._latest, plan=plan))
