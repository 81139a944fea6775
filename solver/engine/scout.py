"""One thread's share of a search: dives and neighbourhoods of its own, from a common start.

A round of column generation is too short to split well between cores, so whole dives run side by
side instead. Scouts meet after fixed counts of rounds, so timing never affects the result.
"""

from collections.abc import Callable
from contextlib import suppress

from solver.engine.clock import TimeUpError
from solver.engine.dive import BRISK, PATIENT, Pace, dive
from solver.engine.neighbourhood import Neighbourhoods
from solver.engine.node import Node
from solver.engine.solution import Solution, solution_of
from solver.engine.knobs import K

# A dive is given up once its LP is this many units above the best solution.
_HOPELESS = 0.15


class Scout:
    def __init__(self, root: Node, best: Solution, tick: Callable[[], None]) -> None:
        self.best, self.rounds, self._outer_tick = best, 0, tick
        self.root = root.fork(self._tick)

    def dive_from_root(self) -> None:
        with suppress(TimeUpError):
            self._dive(self.root.child(), PATIENT)

    def explore(self, rounds: int, misses: int, enough: Callable[[Solution], bool]) -> None:
        """Search neighbourhoods for about this many rounds, wider ones the more have missed."""
        neighbourhoods, rng = Neighbourhoods(self.root), self.root.rng
        with suppress(TimeUpError):
            while self.rounds < rounds and not enough(self.best):
                r0, before = self.rounds, self.best.cost
                if misses and rng.random() < K("agree", 0.3):
                    size = rng.uniform(K("a0", 0.5), K("a1", 0.9)); kind = "agree"
                    node = neighbourhoods.agreed(self.best, size)
                else:
                    size = int(rng.integers(K("s0", 8), K("s1", 20) + K("sg", 3) * misses)); kind = "around"
                    node = neighbourhoods.around(self.best, size)
                node.settle(K("nt", 0.03), 4, int(K("nn", 25)))
                self._dive(node, Pace(K("nrisk", 3), int(K("nrounds", 5)), 1))
                if K("log", 0): print("lns", kind, "%.2f %.2f %.2f %.2f" % (size, before, node.master.value, self.best.cost), self.rounds - r0)

    def _dive(self, node: Node, pace: Pace) -> None:
        """An equal solution is taken too, so that the search drifts across plateaus."""
        columns = dive(node, pace, give_up=self.best.cost + K("give", _HOPELESS) * node.master.scale)
        if columns is not None:
            found = solution_of(node.problem, columns)
            self.best = found if found.cost < self.best.cost + 1e-9 else self.best

    def _tick(self) -> None:
        self.rounds += 1
        self._outer_tick()
