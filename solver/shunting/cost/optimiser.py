"""The least cost for one supply of drivers, with its proof.

A small network goes to HiGHS whole. A large one is priced first, and only the links of low reduced
cost go. The flows are usually whole numbers. If not, a dive gives a plan, and HiGHS branches over
the links whose reduced cost is within the gap, since no better plan can use another.

Where cancelled moves take other tasks with them, every program has the rows of `Dependence`, and
their duals turn into tolls on the penalties, so that the same bounds and reduced costs hold.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats
from solver.shunting.cost.model import Model, Solution, Supply
from solver.shunting.cost.program import NO_LIMIT, Program
from solver.shunting.cost.remainder import Remainder
from solver.shunting.cost.rounding import decompose, dive
from solver.shunting.cost.smoothing import first_prices
from solver.shunting.walkways import Grid

# The most links for a program that takes the whole network, and for one that takes the best.
WHOLE_LINKS, CHOSEN_LINKS = 30_000, 14_000
WHOLE_PIVOTS = 8000
# The whole network's limits are for each so many tasks: a long horizon does not slow HiGHS much.
_USUAL_TASKS = 300
# Shares of `Model.unit`: the softness of the prices, and the slack of tight and of loose links.
_ROUGH, _FINE = (0.5, 0.15, 0.05, 0.015, 0.005), (0.0015, 0.0005, 0.00015)
_SLACKS = (0.06, 0.4)
_COLD_STEPS, _WARM_STEPS = 200, 40
_LEANING = 0.05
_FREED, _PATIENCE = 90, 30
_TOLL_ROUNDS, _NEW_LINKS = 30, 2000


class Effort(NamedTuple):
    """Limits on a branch and bound, and on the rounds that plan some duties afresh.

    It does not branch if the gap is above the share `gap` of the bound.
    """

    nodes: int
    links: int
    rounds: int
    gap: float = np.inf


@dataclass
class Incumbent:
    """It holds the best plan and bound at every moment, for a search that is cut short."""

    supply: Supply
    best: Solution
    bound: float = 0.0
    on_change: Callable[["Incumbent"], None] = field(default=lambda _: None)

    @property
    def proven(self) -> bool:
        return self.best.cost - self.bound <= 1e-6 + 1e-12 * self.bound


class Optimiser:
    """Each supply starts from the basis, or the prices, of the one before."""

    def __init__(self, model: Model) -> None:
        self.model, self._tick = model, model.job.tick
        self._random = np.random.default_rng(model.job.seed % 2**64)
        self._prices, self._whole = first_prices(model), None
        layers = model.network.layers
        self._scale = max(1, len(model.penalties) // _USUAL_TASKS)
        if model.links <= WHOLE_LINKS * self._scale:
            self._whole = Program(model)
            numbers = model.job.clock.heeding(range(len(layers)))
            found = (model.paths.through(layer, self._prices) for layer in numbers)
            usable = [links[np.isfinite(values)] for links, values in found]
            self._whole.add(np.concatenate([self._whole.links, *usable]))

    @property
    def is_whole(self) -> bool:
        """Whether HiGHS gets the whole network, which is the quicker way."""
        return bool(self._whole)

    def improve(self, incumbent: Incumbent, effort: Effort) -> None:
        """Raise `TimeUpError` if the run must end."""
        priced = self._by_program(incumbent) or self._by_prices(incumbent, effort)
        self._prices = priced.prices
        if not incumbent.proven:
            self._replan(incumbent, priced, effort.rounds)
        for share in (0.25, 1.0):
            gap = incumbent.best.cost - priced.bound
            if not incumbent.proven and gap / effort.gap <= max(priced.bound, 0.0):
                self._branch(incumbent, priced, share * gap, effort)

    def start(self, incumbent: Incumbent) -> None:
        """A rough bound and a greedy plan, before any program or any climb."""
        self._raise(incumbent, Remainder(self.model, incumbent.supply, self._prices).bound)
        self._guess(incumbent, self.model.penalties)

    def _guess(self, incumbent: Incumbent, prices: Floats) -> None:
        """A greedy plan, with prices that lean a little towards the penalties."""
        leaning = prices + _LEANING * (self.model.penalties - prices)
        self.offer(incumbent, list(self.model.greedy(incumbent.supply, leaning)))

    def _by_program(self, incumbent: Incumbent) -> Remainder | None:
        """None if the network is too large, or proves too slow, to be taken whole."""
        if not self._whole:
            return None
        self._whole.limit(incumbent.supply)
        if self._whole.relax(min(WHOLE_PIVOTS * self._scale, NO_LIMIT)) is None:
            self._whole = None
            return None
        priced = self._priced_by(self._whole, incumbent)
        self.offer(incumbent, dive(self._whole))
        return priced

    def _priced_by(self, program: Program, incumbent: Incumbent) -> Remainder:
        priced = Remainder(self.model, incumbent.supply, program.prices(), (), program.penalties())
        self._raise(incumbent, priced.bound)
        return priced

    def _by_prices(self, incumbent: Incumbent, effort: Effort) -> Remainder:
        priced = Remainder(self.model, incumbent.supply, self._prices)
        for stages in (_ROUGH, _FINE):
            for softness in stages:
                priced.sharpen(softness, _COLD_STEPS)
                self._raise(incumbent, priced.bound)
                if effort.rounds:
                    self._guess(incumbent, priced.prices)
            self._complete(incumbent, priced)
            if incumbent.proven:
                break
            if self.model.dependence and incumbent.best.cancelled.any():
                return self._by_tolls(incumbent, priced)
        return priced

    def _by_tolls(self, incumbent: Incumbent, best: Remainder) -> Remainder:
        """Prices alone know nothing of dependence. Grow a program by the links that it prices."""
        program, loose = Program(self.model), _SLACKS[1] * self.model.unit
        program.add(np.concatenate([program.links, *incumbent.best.routes]))
        program.limit(incumbent.supply)
        wanted = [best]
        for _ in range(_TOLL_ROUNDS):
            for priced in wanted:
                program.add(priced.links_within(priced.least_slack + loose, _NEW_LINKS)[0])
                program.add(np.concatenate([program.links[:0], *priced.likeliest(_FREED, np.inf)]))
            if (value := program.relax()) is None:
                return best
            exact = self._priced_by(program, incumbent)
            smooth = Remainder(self.model, incumbent.supply, wanted[-1].prices, (), exact.penalties)
            for softness in _ROUGH[2:]:
                smooth.sharpen(softness, _WARM_STEPS)
            self._raise(incumbent, smooth.bound)
            wanted = [exact, smooth]
            best = max(best, *wanted, key=lambda priced: priced.bound)
            if value - best.bound < _SLACKS[0] * self.model.unit:
                break
        self.offer(incumbent, dive(program))
        return best

    def _complete(self, incumbent: Incumbent, part: Remainder) -> None:
        """Fix the likeliest duties until the rest suits a linear program, and dive in that."""
        while True:
            tight, loose = (part.least_slack + share * self.model.unit for share in _SLACKS)
            links, reach = part.links_within(loose, CHOSEN_LINKS)
            batch = 1 + int(part.open.sum()) // 200
            if reach >= tight or not (routes := part.likeliest(batch, tight)):
                break
            part = self._remainder(incumbent, part, part.fixed + routes)
        program = Program(self.model)
        program.add(links)
        program.limit(part.supply)
        if self.model.dependence:
            program.take_as_driven(np.flatnonzero(~part.open))
        if (value := program.relax()) is None:
            return
        if not part.fixed:
            self._raise(incumbent, min(value, part.bound + reach))
        self.offer(incumbent, part.fixed + dive(program))

    def _remainder(self, incumbent: Incumbent, near: Remainder, fixed: Sequence[Grid]) -> Remainder:
        part = Remainder(self.model, incumbent.supply, near.prices, fixed, near.penalties)
        for softness in _ROUGH[2:]:
            part.sharpen(softness, _WARM_STEPS)
        return part

    def _replan(self, incumbent: Incumbent, priced: Remainder, rounds: int) -> None:
        """Free a few duties of about the same hours, and plan their tasks afresh."""
        model, idle = self.model, 0
        for _ in range(rounds):
            routes, before = incumbent.best.routes, incumbent.best
            tasks = [model.tasks(route) for route in routes]
            if incumbent.proven or idle == _PATIENCE or sum(map(len, tasks)) <= _FREED:
                return
            starts = model.job.starts[[own[len(own) // 2] for own in tasks]]
            blur = self._random.normal(0, model.job.case.max_work / 3 + 1, len(routes))
            order = np.argsort(abs(starts - self._random.choice(starts) + blur))
            sizes = np.cumsum([len(tasks[place]) for place in order])
            freed = max(_FREED, sizes[-1] / 8) * self._random.uniform(0.7, 1.6)
            kept = [routes[place] for place in order[max(3, np.searchsorted(sizes, freed)) :]]
            self._complete(incumbent, self._remainder(incumbent, priced, kept))
            idle = idle + 1 if incumbent.best is before else 0

    def _branch(
        self, incumbent: Incumbent, priced: Remainder, reach: float, effort: Effort
    ) -> None:
        links, within_reach = priced.links_within(reach, effort.links)
        if within_reach < reach:
            return
        program = Program(self.model)
        program.add(np.concatenate([links, *incumbent.best.routes]))
        program.limit(incumbent.supply)
        start = np.zeros(len(program.links))
        for route in incumbent.best.routes:
            start[np.searchsorted(program.links, route)] += 1
        flows, bound = program.solve_whole(start, effort.nodes)
        if flows is not None:
            self.offer(incumbent, [program.links[path] for _, path in decompose(program, flows)])
        self._raise(incumbent, min(bound, priced.bound + reach))
        if not incumbent.proven:
            self._tick()

    def offer(self, incumbent: Incumbent, routes: list[Grid]) -> None:
        found = self.model.workable(routes, incumbent.supply)
        if found.cost < incumbent.best.cost - 1e-7:
            incumbent.best = found
            incumbent.on_change(incumbent)

    def _raise(self, incumbent: Incumbent, bound: float) -> None:
        if bound > incumbent.bound:
            incumbent.bound = max(incumbent.bound, self.model.rounded_up(bound))
            incumbent.on_change(incumbent)
