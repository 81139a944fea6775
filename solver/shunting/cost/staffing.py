"""The cost and the cancellations with each number of drivers."""

import math
from contextlib import suppress
from dataclasses import replace

from solver.engine.clock import TimeUpError
from solver.shunting.cost.model import Model
from solver.shunting.cost.optimiser import Effort, Incumbent, Optimiser
from solver.shunting.plan import Level, rounded

# Links times levels. Beyond it, only every so many numbers of drivers are tried.
MOST_WORK = 3_000_000
_FEWEST_LEVELS = 4
_EFFORT = Effort(nodes=50, links=4000, rounds=0)
# Dependent tasks leave wide gaps where drivers are few. Past so many tasks, those close slowly.
_FEW_TASKS, _WIDE_GAP = 100, 0.025


def level_of(model: Model, incumbent: Incumbent, available: int) -> Level:
    best = incumbent.best
    cost = rounded(round(best.cost / model.granularity) * model.granularity)
    bound = cost if incumbent.proven else min(math.floor(100 * incumbent.bound + 1e-6) / 100, cost)
    return Level(available, len(best.routes), int(best.cancelled.sum()), cost, bound)


def stride_for(model: Model, levels: int) -> int:
    affordable = max(MOST_WORK // max(model.links, 1), _FEWEST_LEVELS)
    return max(1, math.ceil(levels / affordable))


def best_with(optimiser: Optimiser, total: int, fewer: Incumbent | None) -> Incumbent:
    """A plan for `fewer` drivers is one for this many too."""
    model = optimiser.model
    supply, routes = model.supply(total), fewer.best.routes if fewer else []
    incumbent = Incumbent(supply, model.solution(routes, supply))
    slow = model.dependence and len(model.penalties) > _FEW_TASKS
    optimiser.improve(incumbent, _EFFORT._replace(gap=_WIDE_GAP) if slow else _EFFORT)
    return incumbent


class Staffing:
    """`enough` is a level whose cost no number of drivers can beat, once that is proven."""

    def __init__(self, optimiser: Optimiser, main: Incumbent) -> None:
        self._optimiser, self._model, self._main = optimiser, optimiser.model, main
        self._levels: dict[int, Level] = {}
        self._least = -math.inf
        self.whole = False
        self.stride = stride_for(self._model, len(main.best.routes))
        with suppress(TimeUpError):
            self._upwards()
            self._downwards()
            self.whole = True

    @property
    def levels(self) -> tuple[Level, ...]:
        return tuple(self._levels[count] for count in sorted(self._levels))

    @property
    def enough(self) -> Level | None:
        return next((level for level in self.levels if level.cost <= self._least), None)

    def _upwards(self) -> None:
        model, main = self._model, self._main
        count, used = main.supply.total, len(main.best.routes)
        self._levels[used] = level_of(model, main, used)
        unlimited = best_with(self._optimiser, count + len(model.penalties), main)
        goal = level_of(model, unlimited, 0)
        self._least = goal.lower_bound
        if unlimited.best.cost >= main.best.cost - 1e-6:
            return
        self._levels |= {idle: level_of(model, main, idle) for idle in range(used, count + 1)}
        last = main
        # With that many more, the unlimited plan itself can be worked.
        for total in range(count + self.stride, count + goal.used + self.stride, self.stride):
            last = best_with(self._optimiser, total, last)
            self._levels[total] = level_of(model, last, total)
            if last.best.cost <= unlimited.best.cost + 1e-6:
                return

    def _downwards(self) -> None:
        for total in reversed(range(0, len(self._main.best.routes), self.stride)):
            level = level_of(self._model, best_with(self._optimiser, total, None), total)
            self._levels[total] = level
            # A level that is not proven may be beaten by a plan for fewer drivers.
            for more in range(total + self.stride, len(self._main.best.routes), self.stride):
                if level.cost < (known := self._levels[more]).cost:
                    self._levels[more] = replace(
                        level, available=more, lower_bound=known.lower_bound
                    )
