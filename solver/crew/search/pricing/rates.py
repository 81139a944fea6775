"""The prices that the eight elements of a completion bound try on each limited measure."""

import numpy as np

from solver.crew.case import Case
from solver.crew.search.pricing.records import CHANGES, DRIVING, LABOUR, METRES, PRICED
from solver.engine.compiled import Singles
from solver.engine.simd import WIDTH

# As multiples of the mean dual for a second of driving: on labour where that alone is scarce, and
# on labour and on driving where both are.
_LABOUR = (0, 0.2, 0.4, 0.55, 0.7, 0.85, 1.05, 1.6)
_BOTH = (0, 0.35, 0.6, 0.9, 0, 0.1, 0.25, 0.45), (0, 0, 0, 0, 0.9, 0.6, 0.35, 0.2)
# On a count, in units. A soft limit's own price is the most that is tried.
_COUNT = (0, 0.1, 0.3, 0.1, 0.1, 0.3, 0.1, 0.1)


class TrialRates:
    def __init__(self, case: Case, unit: float) -> None:
        capped = {one.measure for one in case.limits if one.scope == "duty" and not one.when}
        self._by_dual, self._fixed = np.zeros((2, len(PRICED), WIDTH), np.float32)
        self._by_dual[LABOUR] = _LABOUR
        if driven := capped & {"driving", "km"}:
            self._by_dual[LABOUR], self._by_dual[DRIVING] = _BOTH
            self._by_dual[DRIVING] /= len(driven)
        if "km" in capped:
            seconds = sum(trip.end - trip.start for trip in case.trips)
            metres = sum(filter(None, case.metres))
            self._by_dual[METRES] = self._by_dual[DRIVING] * seconds / max(1, metres)
        self._fixed[CHANGES:] = np.multiply(_COUNT, unit)

    def at(self, worth: float) -> Singles:
        """For a mean dual of `worth` a second."""
        rates: Singles = self._by_dual * np.float32(worth) + self._fixed
        return rates
