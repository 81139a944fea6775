"""What is left to plan once some duties are fixed, and what a set of prices says about it."""

from collections.abc import Sequence

import numpy as np

from solver.engine.compiled import Floats
from solver.shunting.cost.model import Model, Supply
from solver.shunting.cost.smoothing import sharpened
from solver.shunting.walkways import Grid

_NOISE, _FAR = 1e-5, 1e18


class Remainder:
    """With nothing fixed it is the whole case, and its `bound` holds for every plan.

    `penalties` are the tasks' own, or those with the tolls of `Dependence`.
    """

    def __init__(
        self,
        model: Model,
        supply: Supply,
        prices: Floats,
        fixed: Sequence[Grid] = (),
        penalties: Floats | None = None,
    ) -> None:
        self.model, self.fixed, so_far = model, list(fixed), model.solution(fixed, supply)
        hired = np.bincount(np.array(so_far.grades, np.int64), minlength=len(supply.counts))
        self.supply = Supply(supply.counts - hired, supply.total - len(fixed))
        self.open = so_far.cancelled
        self.penalties = model.penalties if penalties is None else penalties
        self.price(prices)

    def price(self, prices: Floats) -> None:
        """Work out Lagrange's bound, which holds for any prices, and a floor for each layer.

        A duty's slack is what its net cost exceeds its floor by. A plan costs at least the bound
        plus its duties' slacks.
        """
        model, (counts, total) = self.model, self.supply
        self.prices, self._offered = prices, np.where(self.open, prices, -np.inf)
        self._values = model.paths.cheapest(self._offered, model.staffed(counts))
        net = np.minimum(model.by_kind(self._values)[model.kind_of] + model.fixed, 0.0)
        hired = np.sort(np.repeat(net, np.minimum(counts, total)))[:total]
        margin = hired[-1] if 0 < total == len(hired) else 0.0
        floors = np.full(len(model.kinds), -np.inf)
        own = np.where(counts > 0, np.minimum(net, margin) - model.fixed, -np.inf)
        np.maximum.at(floors, model.kind_of, own)
        self._floors = np.where(np.isfinite(floors), floors, 0.0)[model.layer_kinds]
        self.least_slack = float((self._values - self._floors).min(initial=_FAR))
        self.bound = float(np.minimum(prices, self.penalties)[self.open].sum() + hired.sum())

    def sharpen(self, softness: float, steps: int) -> None:
        self.price(
            sharpened(
                self.model, self.supply, self.open, self.penalties, self.prices, softness, steps
            )
        )

    def links_within(self, reach: float, most: int) -> tuple[Grid, float]:
        """The links on duties with at most `reach` of slack, and that reach.

        If they are more than `most`, it is shortened. A plan with any other link costs more than
        the bound plus the reach.
        """
        links, slacks = np.empty(0, np.int64), np.empty(0)
        for layer in np.flatnonzero(self._values <= self._floors + reach + _NOISE).tolist():
            self.model.job.tick()
            new, through = self.model.paths.through(layer, self._offered)
            slack = through - self._floors[layer]
            near = slack <= reach + _NOISE
            links, slacks = np.append(links, new[near]), np.append(slacks, slack[near])
            if len(links) > most:
                reach = float(np.partition(slacks, most)[most]) - 3 * _NOISE
                links, slacks = links[slacks <= reach + _NOISE], slacks[slacks <= reach + _NOISE]
        return links, reach

    def likeliest(self, count: int, reach: float) -> list[Grid]:
        """Up to `count` duties that share no task, and have at most `reach` of slack each."""
        model, prices, routes = self.model, self._offered.copy(), list[Grid]()
        left = np.bincount(model.kind_of, self.supply.counts)
        while len(routes) < min(count, self.supply.total):
            model.job.tick()
            slacks = model.paths.cheapest(prices, left[model.layer_kinds] > 0) - self._floors
            if not len(slacks) or slacks[layer := int(slacks.argmin())] > min(reach, _FAR):
                break
            routes.append(model.paths.best(layer, prices))
            prices[model.tasks(routes[-1])] = -np.inf
            left[model.layer_kinds[layer]] -= 1
        return routes
