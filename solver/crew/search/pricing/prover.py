"""Exact pricing: for the columns that a beam misses, for proofs, and for lists of all duties."""

import math

import numpy as np

from solver.crew.search.column_generation.columns import Columns
from solver.crew.search.column_generation.problem import Duals, Proof
from solver.crew.search.pricing.batch import NEAR, WHOLE
from solver.crew.search.pricing.efforts import BOUNDED, CLOSE, EXACT
from solver.crew.search.pricing.passes import Runner, sample
from solver.crew.search.pricing.records import BARRED
from solver.engine.clock import Clock
from solver.engine.compiled import Floats, Records, Singles

# In units: a reduced cost that is taken for zero, as a rule and in a keen proof.
_CUTOFF, _KEEN_CUTOFF = -5e-4, -1.5e-4
# The share of the windows that a round prices, and the fewest.
_SHARE, _FEWEST = 0.015, 16
# The share of a round's passes that go beyond the nodes near their crew's work.
_WHOLE = 0.25
# A window's gain before it is first priced, in units, and how its odds grow while it waits.
_UNKNOWN, _AGEING = 0.03, 0.02
# The sweeps that fit a proof's rates.
_FITTINGS = 4
# With no more windows than this, a proof under limits needs no beam.
_FEW = 60
_MOST_LISTED = 1000


class Prover:
    """`gains` has what each window paid when it was last priced, or NaN, and is kept up here."""

    def __init__(self, runner: Runner, centres: Singles, gains: Floats) -> None:
        self._runner, self._context = runner, (context := runner.context)
        self._centres, self._gains = centres, gains
        can_work = runner.can_work[context.crew_of[context.windows["sub"]]]
        self._windows = context.windows[can_work]
        tasks = np.array([sub.opening.task for sub in context.subproblems], np.int64)
        self._tasks = tasks[self._windows["sub"]]
        self._waits = np.zeros(len(self._windows))
        beam = context.limited and len(self._windows) > _FEW
        self._effort = (BOUNDED if beam else EXACT)._replace(fine=True)

    def price(self, duals: Duals, rng: np.random.Generator, clock: Clock) -> Columns:
        """A round over some windows, mostly those that paid when they were last priced."""
        context = self._context
        gains = np.nan_to_num(self._gains[self._windows["number"]], nan=_UNKNOWN * context.unit)
        count = max(_FEWEST, int(_SHARE * len(gains)))
        chosen = sample(gains + _AGEING * gains.mean() * self._waits, count, rng)
        self._waits += 1
        self._waits[chosen], picks, rates = 0, self._windows[chosen], None
        picks["part"] = np.where(rng.random(len(picks)) < _WHOLE, WHOLE, NEAR)
        if context.rates.drawn.any():
            rates = context.rates.about(self._centres[picks["sub"]], picks["sub"], rng)
        effort = CLOSE._replace(cutoff=_CUTOFF * context.unit)
        found = self._runner.run(picks, duals, effort, 4, clock, rates)
        before, now = self._gains[picks["number"]], effort.cutoff - found.least
        self._gains[picks["number"]] = 0.3 * np.nan_to_num(before) + 0.7 * now
        return found.columns

    def prove(self, duals: Duals, clock: Clock, since: Proof | None, keen: bool) -> Proof:
        context, cutoff = self._context, _KEEN_CUTOFF if keen else _CUTOFF
        effort = self._effort._replace(cutoff=cutoff * context.unit, columns=12)
        floors = since.floors.copy() if since else np.full(len(self._windows), -np.inf)
        # The kernel keeps its floors in single precision.
        doubtful = floors < 1.001 * effort.cutoff
        picks = self._windows[doubtful]
        found = self._runner.run(picks, duals, effort, 4, clock, self._fitted(picks, duals, clock))
        floors[doubtful] = found.floors
        if not since:
            self._gains[picks["number"]] = effort.cutoff - found.least
        noise = self._noise(duals)
        # A duty that has begun goes on in one way at most.
        begun, lowest = self._tasks >= 0, np.zeros(len(duals.tasks))
        np.minimum.at(lowest, self._tasks[begun], floors[begun] - noise)
        costs = np.array([sub.base_cost for sub in context.subproblems])[self._windows["sub"]]
        costs, others = costs[~begun], floors[~begun]
        ratio = -math.inf if (costs <= 0).any() else ((others - noise) / costs).min(initial=0)
        total = self._most_duties() * (others.min(initial=0) - noise)
        if all(crew.slots or crew.past for crew in context.crews):
            unpriced = floors[~doubtful & ~begun].min(initial=0)
            total = max(total, (np.minimum(found.slot_floors, unpriced) - noise).sum())
        return Proof(found.columns, float(total), float(ratio), floors, float(lowest.sum()))

    def listing(self, duals: Duals, gap: float, clock: Clock) -> tuple[Columns, bool]:
        context, gap = self._context, gap + self._noise(duals)
        cutoff = min(gap + 1e-3 * context.unit, BARRED / 1e3)
        effort = EXACT._replace(cutoff=cutoff, columns=_MOST_LISTED, proof=False, listing=True)
        found = self._runner.run(self._windows, duals, effort._replace(fine=True), 4, clock)
        # No list has a duty that only rides. Where one could pay, the floors allow for it.
        return found.columns, bool((found.floors > gap).all())

    def _noise(self, duals: Duals) -> float:
        """How far single precision may put out a label's reduced cost."""
        return 2e-5 * float(max(self._context.unit, *(np.abs(p).max(initial=0) for p in duals)))

    def _fitted(self, picks: Records, duals: Duals, clock: Clock) -> Singles | None:
        """Rates for each of these windows, from a few sweeps that find only bounds."""
        trials, subproblems = self._context.rates, picks["sub"]
        if not trials.drawn.any():
            return None
        centres, rng = self._centres[subproblems], np.random.default_rng(0)
        effort = EXACT._replace(cutoff=-BARRED, columns=0)
        for _ in range(_FITTINGS):
            rates = trials.about(centres, subproblems, rng, spread=0.5)
            centres = self._runner.run(picks, duals, effort, 16, clock, rates).best_rates
        return trials.about(centres, subproblems, rng)

    def _most_duties(self) -> float:
        """Each takes a day of its depot's cap, if any. Unless sums pay it, it drives a trip."""
        first, room = self._runner.restriction.first, self._runner.restriction.room
        caps: dict[object, float] = {}
        for crew in self._context.crews:
            if not crew.past:
                key = crew.depot.name, crew.family.date
                caps[key] = max(caps.get(key, 0), min(room[list(crew.limits)], default=np.inf))
        return float(min(np.inf if self._context.sums else first.sum(), sum(caps.values())))
