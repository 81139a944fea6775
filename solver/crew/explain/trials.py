"""Asking the search which trips a changed case lets a duty drive."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.dates import Date, later
from solver.crew.explain.cutting import CutDown, crews_on, cut_down
from solver.crew.plan import Duty
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock

# A trial's work is the calls in a day of its timetable, and this many more for setting it up.
_OVERHEAD = 150


class BudgetError(Exception):
    """The advice has had all the trials that it is allowed."""


class Trials:
    """`work` counts what has been tried, in a measure that does not depend on the machine."""

    def __init__(self, scope: Scope, clock: Clock) -> None:
        self.case, self.clock, self._scope = scope.case, clock, scope
        self.work = 0

    def ruled_out(self, trip: int) -> bool:
        """Whether the search has already proven that no duty can drive the trip."""
        return not self._scope.needed[trip]

    def as_given(self, trips: Collection[int], closed: Collection[int] = ()) -> dict[int, Duty]:
        """`run` for the unchanged case, on the graph that the search has built."""
        if not trips:
            return {}
        self.clock.check()
        scope = copy(self._scope)
        scope.clock, scope.open = self.clock, scope.open.copy()
        scope.open[list(closed)] = False
        found = fresh = scope.duties_for(trips)
        # One duty may have stood for many trips and then been thrown out, so ask again.
        while fresh and not closed and (left := [trip for trip in trips if trip not in found]):
            found = found | (fresh := scope.duties_for(left))
        return found

    def run(
        self,
        case: Case,
        trips: Collection[int],
        closed: Collection[int] = (),
        full: Collection[tuple[str, Date]] = (),
    ) -> dict[int, Duty]:
        """A duty for each trip that has one which drives no `closed` trip.

        Nor does it sleep at a station on a night that is `full`. Each date's duties are tried
        apart, on just the trains that they can use, and a trip's own date before its eve.
        """
        self.clock.check()
        hard = tuple(limit for limit in case.limits if limit.hard and limit.scope == "duty")
        found: dict[int, Duty] = {}
        dates = {case.trips[trip].date for trip in trips}
        for day in (day for day in reversed(case.days) if dates & {day, later(day)}):
            crews, heeding = crews_on(case, day), self.clock.heeding
            left = (trip for trip in heeding(trips) if trip not in found)
            if not (own := [t for t in left if any(crew.might_drive(case, t) for crew in crews)]):
                continue
            crews = [crew for crew in heeding(crews) if any(crew.might_drive(case, t) for t in own)]
            beds = {night: 0 for night in full if night[1] == day}
            cut = cut_down(replace(case, limits=hard, lodgings=case.lodgings | beds), crews)
            found |= self._search(cut, own, closed)
        return found

    def _search(self, cut: CutDown, trips: list[int], closed: Collection[int]) -> dict[int, Duty]:
        small, numbers = cut.case, cut.numbers
        calls = sum(len(train.calls) for train in small.trains.values())
        self.work += calls // len(small.days) + _OVERHEAD
        scope = Scope(small, self.clock)
        scope.open[[numbers[trip] for trip in (*closed, *cut.taken) if trip in numbers]] = False
        found = scope.duties_for(numbers[trip] for trip in trips)
        return {trip: found[numbers[trip]] for trip in trips if numbers[trip] in found}
