"""What any duals prove, given exact pricing.

A solution costs at least the duals' objective, plus each slot's cheapest price, less the duals of
the groups that it leaves. The most that those can come to is a knapsack within the shortfall
allowed. With every cost set to 0, a positive bound shows that there is no such solution at all.
"""

from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats
from solver.locos.search.branch_and_price.branch import Branch
from solver.locos.search.branch_and_price.program import Program, dot


class Duals(NamedTuple):
    """Only those of tasks and of forced steps may be positive, and the latter never negative."""

    rows: Floats
    slots: Floats
    forced: Floats
    allowance: float = 0.0


@dataclass(frozen=True)
class Certificate:
    """`gains` are the duals of the groups that are free to be left, best for their weight first.

    One can be left only where there is room for its `stakes`.
    """

    base: float
    spent: float
    gains: Floats
    weights: Floats
    stakes: Floats

    @classmethod
    def of(cls, program: Program, branch: Branch, duals: Duals, least: Floats) -> "Certificate":
        gains, left = program.by_group(duals.rows), list(branch.left)
        base = dot(duals.rows, program.room) + duals.forced.sum() + least.sum() - gains[left].sum()
        gains[[*left, *branch.done]] = 0
        free = np.flatnonzero(gains > 0)
        free = free[np.argsort(-gains[free] / (program.weights[free] + 1e-12), kind="stable")]
        spent, stakes = program.weights[left].sum(), program.stakes(left)
        return cls(float(base), spent, gains[free], program.weights[free], stakes[free])

    def bound(self, shortfall: float) -> float:
        """On the cost of the node's solutions that have at most this shortfall."""
        room = shortfall - self.spent
        if room < 0:
            return np.inf
        gains, weights = self.gains[self.stakes <= room], self.weights[self.stakes <= room]
        before = np.cumsum(weights) - weights
        shares = np.where(weights > 0, np.clip((room - before) / np.maximum(weights, 1), 0, 1), 1)
        return float(self.base - dot(gains, shares))

    def least_shortfall(self, most: int, noise: float) -> float:
        """For routes priced at no cost: the shortfall below which there is no solution at all."""
        if self.bound(most) > noise:
            return np.inf
        return bisect_left(range(most), True, key=lambda shortfall: self.bound(shortfall) <= noise)
