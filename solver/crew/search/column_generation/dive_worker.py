"""One thread's share of a search: dives and neighbourhoods of its own, from a common start.

On a small problem a round of column generation is too short to split well between cores, so whole
dives run side by side. Workers meet after fixed counts of rounds, so timing affects no result.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from solver.crew.search.column_generation.columns import Column
from solver.crew.search.column_generation.districts import district_root
from solver.crew.search.column_generation.dive import BRISK, dive
from solver.crew.search.column_generation.integer import best_remainder
from solver.crew.search.column_generation.neighbourhood import Neighbourhoods
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.solution import Solution, mended, solution_of
from solver.crew.search.column_generation.stages import staged_dive, wanted
from solver.engine.clock import Clock, TimeUpError

# A dive is given up once its LP is this many units above the best solution.
_CUTOFF = 0.15
# The share of neighbourhoods that keep links all over the solution, rather than whole columns.
_BY_LINKS = 0.3
# After so many misses, this share of them free about half of the columns or more.
_STUCK, _WIDE = 2, 0.3
# A dive that ends this many units above its LP has lost a task by rounding. With few enough open
# rows, HiGHS then chooses among the LP's columns instead.
_LOST_TASK = 5.0
_FEW_ROWS = 100
_REPAIRS = 4
# In units, the least gain for each favourite given up. Lesser gains would wear them all away.
_LIKING = 0.005
# A district is dived into afresh if each column costs some units in this range more than its LP's.
_POOR = 0.015, 0.05


class EarlyStop:
    """Workers stop once one has a solution that is `enough`: the first by rounds, not by time."""

    def __init__(self, enough: Callable[[Solution], bool]) -> None:
        self.enough = enough
        self.finishes: list[int] = []

    def is_overtaken(self, rounds: int) -> bool:
        return any(finish < rounds for finish in self.finishes)


class DiveWorker:
    def __init__(
        self, root: Node, best: Solution, stop: EarlyStop, tick: Callable[[], None]
    ) -> None:
        self.best, self.rounds, self._stop, self._outer_tick = best, 0, stop, tick
        self.root = root.fork(self._tick)
        self._liking = _LIKING * root.problem.unit

    def dive_from_root(self, deadline: Clock) -> None:
        with suppress(TimeUpError):
            self._dive_in_stages(self.root.child(), deadline)

    def explore_district(self, members: set[int], rounds: int, misses: int, afresh: bool) -> None:
        """Explore a district. `best` then omits other districts' uncovered tasks."""
        with suppress(TimeUpError):
            self._tick()
            self.root = district_root(self.root, self.best, members)
            self.best = solution_of(self.root.problem, self.best.columns)
            self.root.converge(0.03, 5, 30)
            master = self.root.master
            waste = (self.best.cost - master.value) / (len(members) * master.scale)
            if afresh and waste > self.root.rng.uniform(*_POOR):
                self._dive_in_stages(self.root.child(), self.root.clock())
            self.explore(self.rounds + rounds, misses)

    def explore(self, rounds: int, misses: int) -> None:
        """Search neighbourhoods for about this many rounds, wider ones the more have missed."""
        neighbourhoods, rng = Neighbourhoods(self.root), self.root.rng
        with suppress(TimeUpError):
            while self.rounds < rounds and not self._stop.enough(self.best):
                if misses > _STUCK and rng.random() < _WIDE:
                    size = int(rng.uniform(0.4, 1.0) * wanted(self.root))
                    node = neighbourhoods.around(self.best, size)
                    node.converge(0.01, 5, 30)
                    self._dive_in_stages(node, self.root.clock())
                    continue
                if misses and rng.random() < _BY_LINKS:
                    node = neighbourhoods.agreed(self.best, share=rng.uniform(0.5, 0.9))
                else:
                    node = neighbourhoods.around(self.best, int(rng.integers(8, 20 + 3 * misses)))
                node.converge(0.03, 4, 25)
                start = node.child() if node.decisions.open_rows <= _FEW_ROWS else None
                self._dive(node)
                if start and self.best.cost > start.master.value + _LOST_TASK * start.problem.unit:
                    start.fix(best_remainder(start))
                    start.apply()
                    self._dive(start)

    def _cutoff(self, node: Node) -> float:
        return self.best.cost + _CUTOFF * node.master.scale

    def _dive_in_stages(self, node: Node, deadline: Clock) -> None:
        for columns in staged_dive(node, self._cutoff(node), deadline):
            self._take(columns)

    def _dive(self, node: Node) -> None:
        self._take(dive(node, BRISK, self._cutoff(node)))

    def _take(self, columns: list[Column] | None) -> None:
        """An equal solution is taken too, so that the search drifts across plateaus."""
        if columns is not None:
            found = self._within_sums(solution_of(self.root.problem, columns))
            self.best = found if found.matches(self.best, self._liking) else self.best
            if self._stop.enough(self.best):
                self._stop.finishes.append(self.rounds)
                # One more round, and it would be overtaken by its own finish.
                raise TimeUpError

    def _within_sums(self, found: Solution) -> Solution:
        """Rounding may pass a hard sum by a little. Solve a part again, aiming further in."""
        problem, margins = self.root.problem, np.zeros(len(self.root.problem.sums))
        for attempt in range(_REPAIRS):
            if not found.overshoot or found.plain_cost > self.best.cost:
                break
            margins += np.array(found.overshoot) * attempt
            node = Neighbourhoods(self.root).around(found, 8 + 4 * attempt)
            node.master.margins = margins.copy()
            node.converge(0.03, 4, 25)
            other = solution_of(problem, dive(node, BRISK) or ())
            found = min(
                found,
                other,
                key=lambda one: (bool(one.uncovered) > bool(found.uncovered), one.cost),
            )
        return mended(problem, found)

    def _tick(self) -> None:
        self.rounds += 1
        if self._stop.is_overtaken(self.rounds):
            raise TimeUpError
        self._outer_tick()
