"""A node of the tree: its decisions, what is proven of it, and where its LP stands."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Floats
from solver.engine.granularity import round_up
from solver.locos.search.branch_and_price.bound import Certificate, Duals
from solver.locos.search.branch_and_price.branch import Branch
from solver.locos.search.branch_and_price.program import Priced, Prices, Pricing, Program
from solver.locos.search.branch_and_price.routes import Routes

_ROUTES_PER_SLOT = 3
_FIRST_BIG_M = 15
# A ray is tried in whole numbers up to each of these. Most are sparse, with a few simple values,
# and a coarse grid rids them of noise that would take many rounds to die down.
_GRIDS = (1, 2, 3, 6, 12, 1 << 16)


class Round(NamedTuple):
    """The duals prove `bound`, which would be `gain` higher if no route priced below them."""

    routes: Routes
    bound: float
    gain: float


@dataclass
class Node:
    """No solution here has less than `shortfall`, and none with just that costs below `bound`.

    `values` say how much of each route the LP uses, and `left` how much of each group it leaves.
    The inexact LP may leave more than the shortfall, at `big_m` for each unit of weight.

    A `hasty` node takes its LP's word for the shortfall, and so proves nothing.
    """

    program: Program
    pricing: Pricing
    clock: Clock
    branch: Branch
    routes: Routes
    values: Floats
    left: Floats
    duals: Duals
    big_m: float
    shortfall: float = 0
    bound: float = 0.0
    certificate: Certificate | None = None
    hasty: bool = False

    @classmethod
    def root(cls, program: Program, pricing: Pricing, routes: Routes, clock: Clock) -> "Node":
        values, left = np.ones(len(routes)), np.zeros(len(program.weights))
        duals = Duals(np.zeros(program.rows), np.zeros(program.slots), np.zeros(0))
        big_m = _FIRST_BIG_M * program.unit
        return cls(program, pricing, clock, Branch(), routes, values, left, duals, big_m)

    @property
    def rank(self) -> tuple[float, float]:
        return self.shortfall, self.bound

    def child(self, branch: Branch) -> "Node":
        allowed = branch.allows(self.program, self.routes)
        forced = np.pad(self.duals.forced, (0, len(branch.forced) - len(self.duals.forced)))
        child = replace(
            self,
            branch=branch,
            routes=self.routes[allowed],
            values=self.values[allowed],
            duals=self.duals._replace(forced=forced),
        )
        child.need(self.program.weights[list(branch.left)].sum())
        return child

    def price(self, duals: Duals, margin: float) -> Round:
        """Find routes of reduced cost below `-margin`, and keep the bound if it is the best."""
        priced = self._priced(duals, duals.slots - margin, 1.0, _ROUTES_PER_SLOT)
        certificate = Certificate.of(self.program, self.branch, duals, priced.least)
        bound = certificate.bound(self.shortfall)
        if not self.certificate or bound > self.certificate.bound(self.shortfall):
            self.certificate = certificate
            self.bound = max(self.bound, round_up(bound, self.program.granularity))
        return Round(priced.routes, bound, float((duals.slots - priced.least).sum()))

    def price_ray(self, ray: Duals) -> bool:
        """Farkas pricing: raise the shortfall as far as a direction of the duals proves.

        Say whether that is all that the direction could show, were no route to price below it.
        """
        size = np.abs(np.concatenate(ray[:3])).max(initial=1e-300)
        # A direction prices very many routes alike. In whole numbers those ties are exact.
        for parts in _GRIDS:
            rows, slots, forced = (np.round(part / size * parts) for part in ray[:3])
            whole = Duals(rows, slots, forced)
            if (ideal := self._shown_by(whole, whole.slots)) > self.shortfall:
                least = self._priced(whole, np.zeros(self.program.slots), 0.0, 1).least
                self.need(self._shown_by(whole, least))
        return self.shortfall >= ideal

    def _shown_by(self, ray: Duals, least: Floats) -> float:
        most = round(self.program.weights.sum())
        return Certificate.of(self.program, self.branch, ray, least).least_shortfall(most, 0.5)

    def need(self, shortfall: float) -> None:
        """Raise the shortfall to this, if it is lower."""
        if shortfall > self.shortfall:
            self.shortfall, self.bound = shortfall, self.bound_for(shortfall)

    def bound_for(self, shortfall: float) -> float:
        """On the cost of the solutions here that have at most this shortfall."""
        if shortfall <= self.shortfall:
            return self.bound if shortfall == self.shortfall else np.inf
        proven = self.certificate.bound(shortfall) if self.certificate else 0.0
        return max(0.0, round_up(proven, self.program.granularity))

    def _priced(self, duals: Duals, ceilings: Floats, scale: float, most: int) -> Priced:
        special, extra = self.branch.extra_prices(self.program, duals.forced)
        steps = -duals.rows[self.program.step_rows]
        return self.pricing.price(Prices(steps, ceilings, special, extra, scale), most, self.clock)
