"""The trips that no pairing can contain, with as much of a reason as there is time for."""

from collections.abc import Sequence

from solver.engine.clock import Clock
from solver.messages import msg
from solver.pairings.case import Case, Trip
from solver.pairings.plan import Uncovered
from solver.pairings.reach import Reach
from solver.pairings.rules import RULES

# Trips between looks at the clock, and the seconds that they get even when there is no time.
_BATCH, _GRACE = 200, 0.1


class LeftOut:
    """`rows` have a general reason, which is true of them all, until each gets its own."""

    def __init__(self, case: Case, trips: Sequence[Trip]) -> None:
        self._reach, self._trips, self._explained = Reach(case), trips, 0
        reason = msg(
            "No round trip from a depot contains it within {rule}.",
            RULES["max_pairing"].at(case.rules.max_pairing),
        )
        self.rows = tuple(Uncovered(trip.train, trip.day, reason) for trip in trips)

    def explain(self, clock: Clock) -> None:
        rows, ends = list(self.rows), clock.seconds + _GRACE
        while self._explained < len(rows) and (clock.left or clock.seconds < ends):
            trips = self._trips[self._explained : self._explained + _BATCH]
            for trip, reason in zip(trips, self._reach.reasons(trips), strict=True):
                rows[self._explained] = Uncovered(trip.train, trip.day, reason)
                self._explained += 1
        self.rows = tuple(rows)
