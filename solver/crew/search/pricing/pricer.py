"""Pricing crew duties for the master: which passes to run, and how hard."""

import math

import numpy as np

from solver.crew.search.column_generation.columns import Columns
from solver.crew.search.column_generation.problem import Duals, Proof, Restriction, dual_scale
from solver.crew.search.graph.records import NEVER
from solver.crew.search.pricing.context import PricingContext
from solver.crew.search.pricing.passes import Runner
from solver.crew.search.pricing.records import BARRED, Effort
from solver.crew.search.pricing.subgraphs import Crew
from solver.engine.clock import Clock
from solver.engine.compiled import Floats, Ints, Records, Singles

# A reduced cost nearer to zero than this many units is not worth a column.
_CUTOFF = -1e-3
# Of all subproblems, the share that a round prices while every trip is open.
_SHARE = 0.22
_AIMED = 0.3
_FEWEST_PASSES = 8
# How far a subproblem's rates move towards the best of a pass, and the sweeps that fit a proof's.
_DRIFT = 0.6
_FITTINGS = 4
# With more windows than this a proof keeps a beam, which is much quicker and a little weaker.
_MOST_EXACT, _MOST_EXACT_LIMITED = 1200, 60
_MOST_LISTED = 1000
QUICK = Effort(0.0, width=3, beam=8, columns=6, proof=False, dear=math.inf, salt=0, damping=0.85)
THOROUGH = QUICK._replace(width=8, beam=32)
EXACT = QUICK._replace(width=512, beam=0, columns=2, proof=True, damping=1.0)
NARROW = EXACT._replace(width=16, beam=64)
BOUNDED = EXACT._replace(width=128, beam=192, columns=6)


class CrewPricing:
    """A round prices only some windows, chosen at random.

    Most are of the subproblems that have paid lately. The rest are those that last gave a duty to a
    trip with a high dual, which matters when few crews can reach a trip that is left behind.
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
        fits = [_can_work(crew, restriction) for crew in context.crews]
        self._open = np.array([fits[sub.crew] for sub in context.subproblems], np.bool_)

    def suggest(self, trips: list[int], window: int) -> None:
        """Some trips fit only a window or two of hundreds, which sampling is slow to hit."""
        self._sources[trips] = window

    def restricted(self, restriction: Restriction) -> "CrewPricing":
        return CrewPricing(self.context, restriction, self)

    def price(self, duals: Duals, thorough: bool, rng: np.random.Generator) -> Columns:
        context = self.context
        scale = dual_scale(duals.tasks[self.runner.restriction.first], context.unit)
        effort = (THOROUGH if thorough else QUICK)._replace(
            cutoff=_CUTOFF * context.unit,
            dear=scale,
            salt=int(rng.integers(1 << 29)),
            fine=thorough and context.limited,
        )
        left = self.runner.driving / max(1.0, context.durations.sum())
        count = max(_FEWEST_PASSES, math.ceil(_SHARE * left**0.5 * self._open.sum()))
        aimed = self._aimed(duals.tasks, int(count * _AIMED), rng)
        drawn = self._drawn(len(self._open) if thorough else count - len(aimed), rng)
        picks = context.windows.take(rng.permutation(np.concatenate([aimed, drawn])))
        picks["last"] = NEVER
        subproblems, rates = picks["sub"], None
        if context.rates.drawn.any():
            rates = context.rates.about(self._centres[subproblems], subproblems, rng)
        found = self.runner.run(picks, duals, effort, 48, rates=rates)
        self._centres[subproblems] += _DRIFT * (found.best_rates - self._centres[subproblems])
        gain = (effort.cutoff - found.least) / scale
        self._recent_gain[picks["sub"]] += 0.4 * (gain - self._recent_gain[picks["sub"]])
        self._sources = np.where(found.sources < 0, self._sources, found.sources)
        return found.columns

    def price_exactly(self, duals: Duals, clock: Clock, rough: bool = False) -> Proof:
        context = self.context
        picks = context.windows[self._open[context.windows["sub"]]]
        effort = EXACT
        if len(picks) > _MOST_EXACT or (context.limited and len(picks) > _MOST_EXACT_LIMITED):
            effort = NARROW if len(picks) > _MOST_EXACT else BOUNDED
        elif rough and len(picks) > _MOST_EXACT_LIMITED:
            effort = NARROW._replace(columns=4)
        effort = effort._replace(cutoff=_CUTOFF * context.unit / 2, fine=True)
        found = self.runner.run(picks, duals, effort, 4, clock, self._fitted(picks, duals, clock))
        # Labels add up in single precision.
        noise = 2e-5 * max(context.unit, *(np.abs(part).max(initial=0) for part in duals))
        costs = np.array([sub.base_cost for sub in context.subproblems])[picks["sub"]]
        ratio = -math.inf if (costs <= 0).any() else ((found.floors - noise) / costs).min(initial=0)
        total = self._most_duties() * (found.floors.min(initial=0) - noise)
        if all(crew.slots for crew in context.crews):
            total = max(total, (found.slot_floors - noise).sum())
        return Proof(found.columns, float(total), float(ratio))

    def listing(self, duals: Duals, gap: float, clock: Clock) -> Columns:
        """The columns whose reduced cost is at most `gap`, up to a number for each window."""
        picks = self.context.windows[self._open[self.context.windows["sub"]]]
        cutoff = min(gap + 1e-3 * self.context.unit, BARRED / 1e3)
        effort = EXACT._replace(cutoff=cutoff, columns=_MOST_LISTED, proof=False, listing=True)
        return self.runner.run(picks, duals, effort, per_job=4, clock=clock).columns

    def _fitted(self, picks: Records, duals: Duals, clock: Clock) -> Singles | None:
        """Rates for each of these windows, from a few sweeps that find only bounds."""
        trials, subproblems = self.context.rates, picks["sub"]
        if not trials.drawn.any():
            return None
        centres, rng = self._centres[subproblems], np.random.default_rng(0)
        effort = EXACT._replace(cutoff=-BARRED, columns=0)
        for _ in range(_FITTINGS):
            rates = trials.about(centres, subproblems, rng, spread=0.5)
            centres = self.runner.run(picks, duals, effort, 16, clock, rates).best_rates
        return trials.about(centres, subproblems, rng)

    def _most_duties(self) -> float:
        """Each takes a day of its depot's cap, if any. Unless sums pay it, it drives a trip."""
        first, room = self.runner.restriction.first, self.runner.restriction.room
        caps = {c.depot.name: min(room[list(c.limits)], default=np.inf) for c in self.context.crews}
        return float(min(np.inf if self.context.sums else first.sum(), sum(caps.values())))

    def _aimed(self, duals: Floats, count: int, rng: np.random.Generator) -> Records:
        known = self.runner.restriction.first & (self._sources >= 0) & (duals > 0)
        windows = np.unique(self._sources[known][_sample(duals[known] ** 2, count, rng)])
        return windows[self._open[self.context.windows["sub"][windows]]]

    def _drawn(self, count: int, rng: np.random.Generator) -> Records:
        recent_gain = self._recent_gain[self._open]
        odds = recent_gain + 0.1 * recent_gain.sum() / max(1, len(recent_gain)) + 1e-9
        subproblems = np.flatnonzero(self._open)[_sample(odds, count, rng)]
        lo, hi = self.context.first_window[subproblems], self.context.first_window[subproblems + 1]
        return lo + (rng.random(len(lo)) * (hi - lo)).astype(np.int64)


def _can_work(crew: Crew, restriction: Restriction) -> bool:
    has_days = all(crew.limits.count(limit) <= restriction.room[limit] for limit in crew.limits)
    return has_days and not (crew.slots and crew.slots.keys() <= restriction.taken)


def _sample(odds: Floats, count: int, rng: np.random.Generator) -> Records:
    """Weighted sampling without replacement."""
    return np.argsort(rng.exponential(size=len(odds)) / (odds + 1e-30))[:count]
