"""Column generation at a node by first-order steps, which leaves the exact LP little to do.

The rounds are cheap and the duals central. The penalty is steered so that the duals move as fast
as pricing can keep up with.

If the LP still uses artificial columns, either their big M is too low or the shortfall is. So M is
multiplied again and again, and the duals are extrapolated. Either the artificial columns leave, or
that direction is a Farkas ray, which proves that the shortfall must rise.
"""

import math
from collections.abc import Callable

import numpy as np

from solver.locos.search.branch_and_price.first_order_master import FirstOrderMaster
from solver.locos.search.branch_and_price.node import Node

# Below, money is in the program's units. Up to a quiet penalty, the duals have little noise.
_FIRST_PENALTY, _QUIET_PENALTY, _MOST_PENALTY = 0.2, 4.0, 100.0
# How far the duals move in half a round, as a root mean square that discounts the few fastest.
_LEAST_STRIDE, _MOST_STRIDE, _OUTLIER = 0.045, 2.5, 8
# For each slot: what pricing should find to gain in a round, and the most it may in the last.
_STEADY_GAIN, _LAST_GAIN = 0.1, 0.035
_SETTLED, _NEARLY_SETTLED, _INFEASIBLE, _ROUGH = 0.004, 0.01, 0.02, 0.1
_MOST_ROUNDS, _QUIET_ROUNDS, _COOLING_ROUNDS = 200, 6, 4
_GROWTH, _STAGES, _STAGE_ROUNDS = 3.0, 9, 6


class InexactGeneration:
    """`tick` is called before each round, and may end the search by raising.

    A `warm` node starts near its optimum, so a few rounds at the quiet penalty are usually enough.
    """

    def __init__(
        self, node: Node, rng: np.random.Generator, tick: Callable[[], None], warm: bool = False
    ) -> None:
        self.node, self.tick, self.lp = node, tick, FirstOrderMaster(node, rng)
        self._unit, self._quiet_rounds = node.program.unit, _QUIET_ROUNDS * warm
        self._penalty = (_QUIET_PENALTY if warm else _FIRST_PENALTY) * self._unit
        self._stride = _LEAST_STRIDE * self._unit
        self._settled = _NEARLY_SETTLED if warm or node.hasty else _SETTLED

    def converge(self, cutoff: float) -> None:
        """Near the optimum with the big M as it is, unless the bound reaches `cutoff` first."""
        try:
            self._converge(cutoff, _MOST_ROUNDS)
        finally:
            self.lp.store()

    def refine(self, cutoff: float) -> None:
        """As `converge`, but closer: a row that is all but met can still be far from its dual."""
        self._settled *= 0.2
        self.converge(cutoff)

    def press(self, cutoff: float) -> None:
        """After `converge`: get good duals, even if artificial columns are still in use."""
        if self.lp.excess > _INFEASIBLE:
            self.lp.set_big_m(_GROWTH * self.lp.big_m)
        self._converge(cutoff, _MOST_ROUNDS, rough=False)
        self._cool(cutoff)

    def finish(self, cutoff: float) -> None:
        """After `converge`: be rid of artificial columns, or else raise the node's shortfall."""
        node, shortfall = self.node, self.node.shortfall
        if node.bound < cutoff and self.lp.excess > _INFEASIBLE:
            self._raise_big_m(cutoff)
        if node.bound < cutoff and node.shortfall == shortfall and self.lp.excess <= _INFEASIBLE:
            self._cool(cutoff)

    def _cool(self, cutoff: float) -> None:
        """A high penalty leaves noise in the duals, which would cost the exact LP many pivots."""
        for _ in range(_COOLING_ROUNDS):
            if self.node.bound < cutoff and self._penalty > _QUIET_PENALTY * self._unit:
                self._penalty *= 0.5
                self._converge(cutoff, 1, steer=False)
        self.lp.store()

    def _raise_big_m(self, cutoff: float) -> None:
        node, lp = self.node, self.lp
        shortfall, base, first = node.shortfall, lp.vector.copy(), lp.big_m
        for stage in range(_STAGES):
            big_m = _GROWTH * lp.big_m
            ahead = (big_m - first) / (lp.big_m - first) if stage else 1.0
            lp.set_big_m(big_m)
            lp.move_to(base + ahead * (lp.vector - base))
            if stage:
                self._penalty *= _GROWTH**0.5
            self._converge(cutoff, _STAGE_ROUNDS if stage else _MOST_ROUNDS, steer=not stage)
            if node.shortfall == shortfall and (node.bound >= cutoff or lp.excess <= _INFEASIBLE):
                self._converge(cutoff, _MOST_ROUNDS * bool(stage))
                return
            # The LP's own solution leaves only its excess more, so no ray can show more than that.
            likely = shortfall + max(1, math.ceil(lp.excess - _ROUGH))
            if node.hasty:
                node.need(likely)
                return
            refuted = node.price_ray(lp.duals(lp.vector - base))
            if node.shortfall >= likely or (refuted and node.shortfall > shortfall):
                return

    def _converge(self, cutoff: float, rounds: int, steer: bool = True, rough: bool = True) -> None:
        node, lp, scale = self.node, self.lp, self._unit * self.node.program.slots
        for _ in range(rounds):
            self.tick()
            self._quiet_rounds -= 1
            for _ in range(2):
                moved = np.minimum(lp.descend(self._penalty), _OUTLIER * self._stride)
                if steer:
                    self._steer_penalty(float(np.sqrt(np.mean(moved**2))))
            found = node.price(lp.duals(lp.vector), 1e-4 * self._unit)
            lp.add(found.routes)
            # An LP with artificial columns is only a step on the way, so may be solved roughly.
            slack = 3 if rough and lp.excess > _INFEASIBLE else 1
            settled = lp.unmet < slack * self._settled and found.gain < slack * _LAST_GAIN * scale
            if settled or node.bound >= cutoff:
                return
            stride = self._stride * _nudge(_STEADY_GAIN * scale, found.gain, 0.3, 0.7, 1.2)
            self._stride = min(max(stride, _LEAST_STRIDE * self._unit), _MOST_STRIDE * self._unit)

    def _steer_penalty(self, moved: float) -> None:
        penalty = self._penalty * _nudge(self._stride, moved, 0.5, 0.6, 1.3)
        most = _QUIET_PENALTY if self._quiet_rounds > 0 else _MOST_PENALTY
        self._penalty = min(penalty, most * self._unit)


def _nudge(wanted: float, seen: float, power: float, least: float, most: float) -> float:
    return float(min(max((wanted / max(seen, 1e-12)) ** power, least), most))
