"""The cost and the cancellations with each number of drivers."""

import math
from contextlib import suppress

from solver.engine.clock import TimeUpError
from solver.shunting.cost.model import Model
from solver.shunting.cost.optimiser import Effort, Incumbent, Optimiser
from solver.shunting.plan import Level, rounded

# Links times levels. Beyond it, only every so many numbers of drivers are tried.
MOST_WORK = 3_000_000
_FEWEST_LEVELS = 4
_EFFORT = Effort(nodes=50, links=4000, rounds=0)


def level_of(model: Model, incumbent: Incumbent, available: int) -> Level:
    best = incumbent.best
    cost = rounded(round(best.cost / model.granularity) * model.granularity)
    bound = cost if incumbent.proven else min(math.floor(100 * incumbent.bound + 1e-6) / 100, cost)
    return Level(available, len(best.routes), int(best.cancelled.sum()), cost, bound)


class Staffing:
    """`enough` is a level whose cost no number of drivers can beat, once that is proven."""

    def __init__(self, optimiser: Optimiser, main: Incumbent) -> None:
        self._optimiser, self._model, self._main = optimiser, optimiser.model, main
        self._levels: dict[int, Level] = {}
        self._least = -math.inf
        self.whole = False
        affordable = max(MOST_WORK // max(self._model.links, 1), _FEWEST_LEVELS)
        self.stride = max(1, math.ceil(len(main.best.routes) / affordable))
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
        unlimited = self._solve(count + len(model.penalties), main)
        goal = level_of(model, unlimited, 0)
        self._least = goal.lower_bound
        if unlimited.best.cost >= main.best.cost - 1e-6:
            return
        self._levels |= {idle: level_of(model, main, idle) for idle in range(used, count + 1)}
        last = main
        # With that many more, the unlimited plan itself can be worked.
        for total in range(count + self.stride, count + goal.used + self.stride, self.stride):
            last = self._solve(total, last)
            self._levels[total] = level_of(model, last, total)
            if last.best.cost <= unlimited.best.cost + 1e-6:
                return

    def _downwards(self) -> None:
        for total in reversed(range(0, len(self._main.best.routes), self.stride)):
            self._levels[total] = level_of(self._model, self._solve(total, None), total)

    def _solve(self, total: int, fewer: Incumbent | None) -> Incumbent:
        """A plan for `fewer` drivers is one for this many too."""
        supply, routes = self._model.supply(total), fewer.best.routes if fewer else []
        incumbent = Incumbent(supply, self._model.solution(routes, supply))
        self._optimiser.improve(incumbent, _EFFORT)
        return incumbent
