"""What the two searches share: the run's clock and listener, and tasks as arrays."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats
from solver.engine.progress import Listener, Reporter, passed
from solver.engine.showing import Showing
from solver.shunting.case import Case, Driver
from solver.shunting.check import check
from solver.shunting.plan import Plan
from solver.shunting.walkways import Grid


class Job(Reporter[Plan]):
    """`origins` and `targets` are the tasks' points, and then the lounge.

    `clock` ends in time for the last plan to be made.
    """

    def __init__(
        self, case: Case, seed: int = 0, clock: Clock | None = None, listener: Listener[Plan] = None
    ) -> None:
        self.case, self.seed, self.clock = case, seed, clock or Clock()
        super().__init__(self.clock, listener)
        self.showing = Showing[Plan](self.clock)
        self._unshown: Callable[[], Plan] | None = None
        self._figures: dict[str, Any] = {}
        self.tasks = tasks = list(case.tasks.values())
        self.starts = np.array([task.start for task in tasks], np.int64)
        self.ends = np.array([task.end for task in tasks], np.int64)
        points, lounge = case.walkways.points, case.walkways.points[case.lounge]
        self.origins = np.array([*(points[task.origin] for task in tasks), lounge], np.int64)
        self.targets = np.array([*(points[task.target] for task in tasks), lounge], np.int64)

    @cached_property
    def grades(self) -> dict[Driver, list[str]]:
        """The names of the drivers who are alike. Fractions are slow to hash."""
        found: dict[Driver, list[str]] = {}
        for _, run in groupby(self.case.drivers.items(), lambda pair: id(pair[1])):
            names, drivers = zip(*run, strict=True)
            found.setdefault(drivers[0], []).extend(names)
        return found

    @cached_property
    def penalties(self) -> Floats:
        return np.array([float(task.penalty) for task in self.tasks])

    @cached_property
    def _cleans(self) -> Flags:
        return np.array([task.kind == "clean" for task in self.tasks])

    def driving(self, driver: Driver) -> Floats:
        rates = np.where(self._cleans, float(driver.clean_cost), float(driver.shunt_cost))
        return np.asarray((self.ends - self.starts) * rates)

    def metres(self, ending: Any = slice(None), starting: Any = slice(None)) -> Grid:
        """A row for each of the tasks `ending`, and a column for each `starting`."""
        points = np.ix_(self.targets[ending], self.origins[starting])
        return np.asarray(self.case.walkways.shortest[points])

    def to_lounge(self, driver: Driver) -> tuple[Grid, Grid]:
        """For each task, the minutes out to it from the lounge, and back."""
        metres = self.case.walkways.shortest[self.origins[-1]]
        return minutes(driver, metres[self.origins[:-1]]), minutes(
            driver, metres[self.targets[:-1]]
        )

    def checked(self, make: Callable[[], Plan]) -> Plan:
        def made() -> Plan:
            plan = make()
            figures = passed(check(self.case, plan))
            self._figures = {"cost": figures["cost"], "uncovered": figures["cancelled"]}
            if (plan.lower_bound or 0) > (figures["cost"] or 0):
                raise AssertionError("the search's bound is above its plan's cost")
            return replace(plan, seconds=self.clock.seconds)

        plan = self.showing.make(made)
        self.clock = self.showing.sparing(self._clock)
        return plan

    def offer(self, make: Callable[[], Plan], **news: Any) -> None:
        """There is a better plan. It is made once that is worth the time."""
        self._unshown = make
        if not self._show(**news):
            self.announce(**news)

    def finish(self, make: Callable[[], Plan]) -> Plan:
        plan = self.checked(make)
        if self._unshown:
            self.announce(plan, **self._figures)
        return plan

    def tick(self) -> None:
        """Report now and then. Raise `TimeUpError` when the run must end."""
        self._show()
        self.pulse()
        self.clock.check()

    def heed(self) -> None:
        """As `tick`, for any thread: it reports nothing."""
        self.clock.check()

    def _show(self, **news: Any) -> bool:
        if not self._unshown or not self.showing.is_due(bool(self.listener)):
            return False
        make, self._unshown = self._unshown, None
        self.announce(self.checked(make), **self._figures, **news)
        return True


def minutes(driver: Driver, metres: Grid) -> Grid:
    """This driver's walking times. A float could round a whole minute up."""
    speed, longest = driver.speed, int(metres.max(initial=0)) + 1
    exact: Any = metres if longest * speed.denominator < 2**62 else metres.astype("O")
    return np.asarray(-(-exact * speed.denominator // speed.numerator), np.int64)
