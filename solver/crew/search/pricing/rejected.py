"""Keeping rejected duties out of pricing.

Dropping their columns is not enough: a rejected duty dominates the labels of its near neighbours,
and those are what its trips need now. So a pass that finds one is run again without one of its
trips and, if it may come back with more, with a bonus on other trips. Bounds come from the first
pass, which allows more duties, and so they still hold.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver.crew.case import Case
from solver.crew.search.column_generation.columns import Columns, join, select, unpack_all
from solver.crew.search.pricing.crews import Crew
from solver.engine.compiled import Flags, Floats, Ints

# How many of a rejected duty's trips are left out in turn. Later rounds take others.
_RETRIES = 3
# The most that another trip is raised by, as a share of the highest dual among the duty's own.
_BONUS = 0.3


class Rejections:
    def __init__(self, case: Case, crews: Sequence[Crew]) -> None:
        numbers = {trip: number for number, trip in enumerate(case.trips)} if case.rejected else {}
        self._depots, self._trips = [crew.depot.name for crew in crews], len(case.trips)
        self._worked = [frozenset(crew.past.review.trips if crew.past else ()) for crew in crews]
        self._duties = [
            (duty.depot, frozenset(numbers[trip] for trip in duty.trips), duty.with_more)
            for duty in case.rejected
            if duty.trips <= numbers.keys()
        ]

    def __bool__(self) -> bool:
        return bool(self._duties)

    def screen(
        self,
        columns: Columns,
        duals: Floats,
        follower: Ints,
        price_again: Callable[[Flags, Floats], Columns],
    ) -> Columns:
        """The columns less the rejected ones, and with what pricing finds in their place.

        `price_again` is given the crews to price, as a mask, and the trips' duals.
        """
        allowed, met = self._split(columns)
        if not met:
            return columns
        crews = np.isin(self._depots, [self._duties[number][0] for number in met])
        retries = (price_again(crews, other) for other in self._other_duals(met, duals, follower))
        return join([allowed, *(self._split(found)[0] for found in retries)])

    def _other_duals(self, met: set[int], duals: Floats, follower: Ints) -> Iterator[Floats]:
        # Seeded by the duals, so that each round differs but a run can be repeated.
        rng = np.random.default_rng(np.frombuffer(duals.tobytes(), np.uint64).sum())
        orders = [rng.permutation(sorted(self._duties[number][1])) for number in sorted(met)]
        for turn in range(min(_RETRIES, max(map(len, orders)))):
            barred = duals.copy()
            heads = [_head(follower, int(order[turn % len(order)])) for order in orders]
            barred[heads] = -2 * np.abs(duals).sum() - 1
            yield barred
        if not all(self._duties[number][2] for number in met):
            own = [_head(follower, int(trip)) for order in orders for trip in order]
            bonus = rng.uniform(0, _BONUS * max(duals[own].max(), 0), len(duals))
            bonus[own] = 0
            yield duals + bonus

    def _split(self, columns: Columns) -> tuple[Columns, set[int]]:
        """The columns that are allowed, and the numbers of the rejected duties among the rest."""
        keep, met = np.ones(len(columns.heads), np.bool_), set[int]()
        for index, column in enumerate(unpack_all(columns)):
            own, worked = self._depots[column.route[0]], self._worked[column.route[0]]
            driven = worked.union(task for task in column.tasks if task < self._trips)
            for number, (depot, trips, with_more) in enumerate(self._duties):
                if depot == own and (trips <= driven if with_more else trips == driven):
                    keep[index] = False
                    met.add(number)
        return select(columns, keep), met


def _head(follower: Ints, trip: int) -> int:
    """Trips that a dive has linked are priced as one, by the dual of the first."""
    while len(before := np.flatnonzero(follower == trip)):
        trip = int(before[0])
    return trip
