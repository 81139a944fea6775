"""Pricing crew duties for the master: which passes to run, and how hard."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.crew.search.column_generation.columns import Columns, join
from solver.crew.search.column_generation.problem import Aim, Duals, Proof, Restriction, dual_scale
from solver.crew.search.graph.records import NEVER
from solver.crew.search.pricing.batch import WHOLE
from solver.crew.search.pricing.context import PricingContext
from solver.crew.search.pricing.efforts import APART, QUICK, THOROUGH
from solver.crew.search.pricing.passes import Runner, sample
from solver.crew.search.pricing.prover import Prover
from solver.crew.search.pricing.records import Effort
from solver.engine.clock import Clock
from solver.engine.compiled import Floats, Ints, Records, Singles

# A reduced cost nearer to zero than this many units is not worth a column.
_CUTOFF = -1e-3
_AIMED = 0.3
_FEWEST_PASSES, _PER_JOB = 8, 16
# How far a subproblem's rates move towards the best of a pass.
_DRIFT = 0.6
# With this share of the driving left, many subproblems have none of it.
_LITTLE = 0.05
# A trip whose dual passes this share of the usual cost of a duty would mislead if counted twice.
_DEAR = 0.4
_DITHER = 0.9
# A trip whose dual is this many times the usual is left behind, and worth going far for.
_STRANDED = 3.0


class _Round(NamedTuple):
    """It prices a `share` of the subproblems, while every trip is open.

    `parts` are the shares of its passes that are whole, and that are whole or near.
    """

    effort: Effort
    share: float
    parts: tuple[float, float]


_ROUNDS = {
    Aim.HURRIED: _Round(QUICK, 0.2, (0.03, 0.1)),
    Aim.QUICK: _Round(QUICK, 0.3, (0.05, 0.22)),
    Aim.THOROUGH: _Round(THOROUGH, 1.0, (1.0, 1.0)),
    Aim.APART: _Round(APART, 1.0, (0.05, 0.15)),
}


class CrewPricing:
    """A round prices only some windows, chosen at random.

    Most are of the subproblems that have paid lately. The rest are those that last gave a duty to a
    trip with a high dual, which matters when few crews can reach a trip that is left behind.
    Exact pricing is left to a `Prover`.
    """

    def __init__(
        self, context: PricingContext, restriction: Restriction, parent: "CrewPricing | None" = None
    ) -> None:
        self.context, self.runner = context, Runner(context, restriction)
        self._recent_gain: Floats = (
            parent._recent_gain.copy() if parent else np.full(len(context.subproblems), 0.1)
        )
        self._sources: Ints = parent._sources if parent else np.full(len(restriction.first), -1)
        self._centres: Singles = parent._centres.copy() if parent else context.rates.first_centres()
        self._gains: Floats = (
            parent._gains.copy() if parent else np.full(len(context.windows), np.nan)
        )
        self._all_driving = float(context.durations.sum())
        self._open = self.runner.can_work[context.crew_of]

    def suggest(self, trips: list[int], window: int) -> None:
        """Some trips fit only a window or two of hundreds, which sampling is slow to hit."""
        self._sources[trips] = window

    def restricted(self, restriction: Restriction) -> "CrewPricing":
        return CrewPricing(self.context, restriction, self)

    def price(self, duals: Duals, aim: Aim, rng: np.random.Generator, clock: Clock) -> Columns:
        if not self._open.any():
            return join([])
        if aim is Aim.EXACT:
            return self._prover.price(duals, rng, clock)
        context, kind, thorough = self.context, _ROUNDS[aim], aim is Aim.THOROUGH
        scale = dual_scale(duals.tasks[self.runner.restriction.first], context.unit)
        effort = kind.effort._replace(
            cutoff=_CUTOFF * context.unit,
            dear=_DEAR * scale,
            salt=int(rng.integers(1 << 29)),
            fine=thorough and context.limited,
            dither=0.0 if thorough else rng.uniform(0, _DITHER),
        )
        left = min(1.0, self.runner.driving / max(1.0, self._all_driving * self._open.mean()))
        count = max(_FEWEST_PASSES, math.ceil(kind.share * left**0.5 * self._open.sum()))
        aimed, stranded = self._aimed(duals.tasks, scale, int(count * _AIMED), rng)
        drawn = self._drawn(count - len(aimed) if kind.share < 1 else len(self._open), rng)
        picks = context.windows.take(rng.permutation(np.concatenate([aimed, drawn])))
        if kind.share == 1 and left < _LITTLE:
            picks = context.reaching(picks, self.runner.restriction.first)
        picks["last"] = NEVER
        picks["part"] = np.searchsorted(kind.parts, rng.random(len(picks)), side="right")
        picks["part"][np.isin(picks["number"], stranded)] = WHOLE
        subproblems, rates = picks["sub"], None
        if context.rates.drawn.any():
            rates = context.rates.about(self._centres[subproblems], subproblems, rng)
        found = self.runner.run(picks, duals, effort, _PER_JOB, clock, rates)
        self._centres[subproblems] += _DRIFT * (found.best_rates - self._centres[subproblems])
        gain = (effort.cutoff - found.least) / scale
        self._recent_gain[picks["sub"]] += 0.4 * (gain - self._recent_gain[picks["sub"]])
        self._sources = np.where(found.sources < 0, self._sources, found.sources)
        return found.columns

    def prove(
        self, duals: Duals, clock: Clock, since: Proof | None = None, keen: bool = False
    ) -> Proof:
        return self._prover.prove(duals, clock, since, keen)

    def listing(self, duals: Duals, gap: float, clock: Clock) -> tuple[Columns, bool]:
        return self._prover.listing(duals, gap, clock)

    @cached_property
    def _prover(self) -> Prover:
        return Prover(self.runner, self._centres, self._gains)

    def _aimed(
        self, duals: Floats, scale: float, count: int, rng: np.random.Generator
    ) -> tuple[Records, Records]:
        """Windows for some trips with high duals, and those for the trips that are left behind."""
        known = np.flatnonzero(self.runner.restriction.first & (self._sources >= 0) & (duals > 0))
        trips = known[sample(duals[known] ** 2, count, rng)]
        windows = np.unique(self._sources[trips])
        stranded = self._sources[trips[duals[trips] > _STRANDED * scale]]
        return windows[self._open[self.context.windows["sub"][windows]]], stranded

    def _drawn(self, count: int, rng: np.random.Generator) -> Records:
        recent_gain = self._recent_gain[self._open]
        odds = recent_gain + 0.1 * recent_gain.sum() / max(1, len(recent_gain)) + 1e-9
        subproblems = np.flatnonzero(self._open)[sample(odds, count, rng)]
        lo, hi = self.context.first_window[subproblems], self.context.first_window[subproblems + 1]
        return lo + (rng.random(len(lo)) * (hi - lo)).astype(np.int64)
