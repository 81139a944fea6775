"""Pricing crew duties for the engine: which passes to run, and how hard."""

import math

import numpy as np

from solver.crew.search.passes import Catalogue, Runner
from solver.crew.search.records import NEVER, Effort
from solver.engine.clock import Clock
from solver.engine.columns import Columns
from solver.engine.compiled import Floats, Records
from solver.engine.problem import Duals, Proof, Restriction, dual_scale
from solver.engine.knobs import K

# A reduced cost nearer to zero than this many units is not worth a column.
_CUTOFF = -1e-3
# Of all shifts, the share that a round prices while every trip is open.
_SHARE = 0.3
_FEWEST_PASSES = 8
QUICK = Effort(0.0, width=3, beam=8, columns=6, proof=False, dear=math.inf, salt=0, damping=0.85)
THOROUGH = QUICK._replace(width=8, beam=32)
EXACT = QUICK._replace(width=512, beam=0, columns=2, proof=True, damping=1.0)


class CrewPricing:
    """A round prices one random window of each of some shifts, favouring those that paid lately."""

    def __init__(
        self, catalogue: Catalogue, restriction: Restriction, promise: Floats | None = None
    ) -> None:
        self.catalogue, self.runner = catalogue, Runner(catalogue, restriction)
        self._promise = np.full(len(catalogue.shifts), 0.1) if promise is None else promise.copy()
        room = restriction.room
        fits = [all(c.limits.count(n) <= room[n] for n in c.limits) for c in catalogue.crews]
        self._open = np.flatnonzero([fits[shift.crew] for shift in catalogue.shifts])

    def restricted(self, restriction: Restriction) -> "CrewPricing":
        return CrewPricing(self.catalogue, restriction, self._promise)

    def price(self, duals: Duals, thorough: bool, rng: np.random.Generator) -> Columns:
        catalogue = self.catalogue
        scale = dual_scale(duals.tasks[self.runner.restriction.first], catalogue.unit)
        effort = (THOROUGH if thorough else QUICK)._replace(
            cutoff=_CUTOFF * catalogue.unit, dear=scale, salt=int(rng.integers(1 << 29))
        )
        shifts = rng.permutation(self._open if thorough else self._draw(rng))
        lo, hi = catalogue.first_window[shifts], catalogue.first_window[shifts + 1]
        picks = catalogue.windows.take(lo + (rng.random(len(lo)) * (hi - lo)).astype(np.int64))
        picks["last"] = NEVER
        found = self.runner.run(picks, duals, effort, per_job=16)
        gain = (effort.cutoff - found.least) / scale
        self._promise[shifts] += 0.4 * (gain - self._promise[shifts])
        return found.columns

    def prove(self, duals: Duals, clock: Clock) -> Proof:
        catalogue = self.catalogue
        picks = catalogue.windows[np.isin(catalogue.windows["shift"], self._open)]
        effort = EXACT._replace(cutoff=_CUTOFF * catalogue.unit / 2)
        found = self.runner.run(picks, duals, effort, per_job=4, clock=clock)
        # Labels add up in single precision.
        noise = 2e-5 * max(catalogue.unit, *(np.abs(part).max(initial=0) for part in duals))
        costs = np.array([shift.base_cost for shift in catalogue.shifts])[picks["shift"]]
        ratio = -math.inf if (costs <= 0).any() else ((found.floors - noise) / costs).min(initial=0)
        seated = all(crew.slots for crew in catalogue.crews)
        total = (found.slot_floors - noise).sum() if seated else -math.inf
        return Proof(found.columns, float(total), float(ratio))

    def _draw(self, rng: np.random.Generator) -> Records:
        left = self.runner.driving / max(1.0, self.catalogue.durations.sum())
        count = max(_FEWEST_PASSES, 2 * math.ceil(K("share", _SHARE) * left**0.5 * len(self._open) / 2))
        promise = self._promise[self._open]
        odds = promise + 0.1 * promise.sum() / max(1, len(promise)) + 1e-9
        return self._open[np.argsort(rng.exponential(size=len(odds)) / odds)[:count]]
