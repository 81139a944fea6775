"""Asking the search which trips a changed case lets a duty drive."""

import math
from collections.abc import Collection
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from solver.crew.case import DAY, BasicDuty, Case, Depot, Trip
from solver.crew.plan import Duty
from solver.crew.rostering.hours import allowed_hours
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock

# A trial's work is the calls in its timetable, and this many more for setting it up.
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
        self, case: Case, trips: Collection[int], closed: Collection[int] = ()
    ) -> dict[int, Duty]:
        """A duty for each trip that has one which drives no `closed` trip."""
        self.clock.check()
        crews, heeding = _crews(case), self.clock.heeding
        trips = [t for t in heeding(trips) if any(crew.might_drive(case, t) for crew in crews)]
        if not trips:
            return {}
        crews = [crew for crew in heeding(crews) if any(crew.might_drive(case, t) for t in trips)]
        kept = tuple(limit for limit in case.limits if limit.hard and limit.scope == "duty")
        small, numbers = _cut_down(replace(case, limits=kept), crews)
        calls = sum(len(train.calls) for train in small.trains.values())
        self.work += calls + _OVERHEAD
        scope = Scope(small, self.clock)
        scope.open[[numbers[trip] for trip in closed if trip in numbers]] = False
        found = scope.duties_for(numbers[trip] for trip in trips)
        return {trip: found[numbers[trip]] for trip in trips if numbers[trip] in found}


def holds(depot: Depot, trip: Trip) -> bool:
    return not depot.zone or trip.stations <= depot.zone


class _Crew(NamedTuple):
    """A basic duty, or from scratch a depot, and when its legs may run on day 1's clock."""

    depot: Depot
    basic: BasicDuty | None
    opens: float = -math.inf
    closes: float = math.inf

    @property
    def two_days(self) -> bool:
        return (
            self.basic is None or self.basic.kind == "overnight" or self.depot.rules.cross_midnight
        )

    def might_drive(self, case: Case, number: int) -> bool:
        trip, nights = case.trips[number], (0, DAY) if self.two_days else (0,)
        if self.basic and case.lacking(trip, self.depot.name, self.basic.name):
            return False
        in_hours = any(self.opens <= trip.start + n and trip.end + n <= self.closes for n in nights)
        short = trip.standby or trip.end - trip.start <= self.depot.rules.max_continuous
        return in_hours and short and holds(self.depot, trip)


def _crews(case: Case) -> list[_Crew]:
    depots = {name: depot for name, depot in case.depots.items() if depot.available}
    if not case.basic_duties:
        return [_Crew(depot, None) for depot in depots.values()]
    return [
        _Crew(depots[basic.depot], basic, *_hours(depots[basic.depot], basic))
        for basic in case.basic_duties.values()
        if basic.available and basic.depot in depots
    ]


def _hours(depot: Depot, basic: BasicDuty) -> tuple[int, int]:
    rules, night = depot.rules, DAY * (basic.kind == "overnight")
    earliest, latest = allowed_hours(basic, rules)
    opens = max(earliest, rules.earliest_clock_in)
    closes = min(latest, rules.latest_clock_out + night)
    sign_on, sign_off = (min(map(time, depot.homes)) for time in (depot.sign_on, depot.sign_off))
    return opens + sign_on, closes - sign_off


def _cut_down(case: Case, crews: list[_Crew]) -> tuple[Case, dict[int, int]]:
    """The case less what these crews cannot use, and the new number of each trip."""
    names = {crew.basic.name for crew in crews if crew.basic}
    names |= {lock.duty for lock in case.locks if lock.duty and lock.action != "forbid"}
    basics = {name: basic for name, basic in case.basic_duties.items() if name in names}
    used = {crew.depot.name for crew in crews}
    depots = {name: replace(d, available=name in used) for name, d in case.depots.items()}
    case = replace(case, basic_duties=basics, depots=depots)
    bound = any(lock.action != "forbid" for lock in case.locks)
    if bound or any(crew.two_days for crew in crews):
        return case, {number: number for number in range(len(case.trips))}
    return _between(case, min(crew.opens for crew in crews), max(crew.closes for crew in crews))


def _between(case: Case, opens: float, closes: float) -> tuple[Case, dict[int, int]]:
    kept = [n for n, trip in enumerate(case.trips) if opens <= trip.start and trip.end <= closes]
    numbers = {old: new for new, old in enumerate(kept)}
    trains = {
        name: train
        for name, train in case.trains.items()
        if train.calls[0].departure <= closes and train.calls[-1].arrival >= opens
    }
    # Rides start and end where any trip does, so the stations of dropped trips need a flag.
    ends = {end for trip in case.trips for end in (trip.origin, trip.destination)}
    stations = case.stations | {end: replace(case.stations[end], relief=True) for end in ends}
    locks = tuple(replace(k, trip=numbers[k.trip]) for k in case.locks if k.trip in numbers)
    trips = tuple(case.trips[number] for number in kept)
    return replace(case, stations=stations, trains=trains, trips=trips, locks=locks), numbers
