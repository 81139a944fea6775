"""The prices that the eight elements of a completion bound try on each limited measure.

They are kept as multiples of a usual price, so that they follow the duals. Where only labour is
scarce, eight fixed ones span all that matter. Where more measures are, no eight can: they are drawn
about a centre, which moves towards the one that gave the best bound.
"""

from collections.abc import Sequence

import numpy as np

from solver.crew.case import Case
from solver.crew.search.pricing.records import CHANGES, LABOUR, METRES, PRICED, Tariff
from solver.engine.compiled import Flags, Ints, Singles
from solver.engine.simd import WIDTH

_LABOUR = (0, 0.2, 0.4, 0.55, 0.7, 0.85, 1.05, 1.6)
# How far each element is drawn from the centre. A label that has used much, or little, of a measure
# is best bounded by a far one.
_SPREAD = np.array((0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4), np.float32)
# The usual price of a count, in units.
_COUNT = 0.2


class TrialRates:
    """`tariffs` has one for each subproblem."""

    def __init__(self, case: Case, unit: float, tariffs: Sequence[Tariff]) -> None:
        seconds = sum(trip.end - trip.start for trip in case.trips)
        self._pace, self._unit = seconds / max(1, sum(filter(None, case.metres))), unit
        self._ends = np.array([tariff.tried for tariff in tariffs]).reshape(-1, 2, len(PRICED), 1)
        loose = self._ends[:, 0] < self._ends[:, 1]
        self.drawn: Flags = loose[:, LABOUR + 1 :].sum(axis=(1, 2)) > 0
        self.fixed = np.zeros((len(PRICED), WIDTH), np.float32)
        self.fixed[LABOUR] = _LABOUR

    def first_centres(self) -> Singles:
        return np.full((len(self.drawn), len(PRICED)), 0.2, np.float32)

    def about(
        self, centres: Singles, subproblems: Ints, rng: np.random.Generator, spread: float = 1.0
    ) -> Singles:
        """For a pass over each of these subproblems, with a centre each."""
        steps = rng.standard_normal((*centres.shape, WIDTH), np.float32) * (spread * _SPREAD)
        return np.where(self.drawn[subproblems, None, None], centres[..., None] + steps, self.fixed)

    def usual(self, worth: float) -> Singles:
        """Each measure's usual price, where the mean dual is `worth` a second of driving."""
        prices = np.full((len(PRICED), 1), worth, np.float32)
        prices[METRES], prices[CHANGES:] = worth * self._pace, _COUNT * self._unit
        return prices

    def within_ends(self, rates: Singles, subproblems: Ints) -> Singles:
        ends = self._ends[subproblems]
        within: Singles = np.minimum(np.maximum(rates, ends[:, 0]), ends[:, 1])
        return within
