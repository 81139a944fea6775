"""Where a depot's crews can be and when, if only connections and the day's ends held them back.

The way home is the way out with time running backwards, so one scan serves both. In doubt it
lets a crew through, for it only has to show where none can get.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from heapq import heappop, heappush
from itertools import pairwise
from typing import TypeVar

from solver.crew.case import DAY, Case, Depot, Trip
from solver.engine.clock import Clock

_Key = TypeVar("_Key")
_Vehicle = tuple[str, str]
_Hop = tuple[int, int, str, str, _Vehicle]


class Access:
    def __init__(self, case: Case, clock: Clock) -> None:
        self.case, self._clock = case, clock
        self._scans: dict[tuple[str, bool], list[_Scan]] = {}

    def there(self, depot: Depot, trip: Trip) -> bool:
        days = self._days(depot, outward=True)
        return any(day.boards(trip.vehicle, trip.origin, trip.start) for day in days)

    def back(self, depot: Depot, trip: Trip) -> bool:
        days = self._days(depot, outward=False)
        return any(day.boards(trip.vehicle, trip.destination, -trip.end) for day in days)

    @cached_property
    def _hops(self) -> dict[bool, list[_Hop]]:
        hops = [
            (a.departure, b.arrival, a.station, b.station, train.vehicle)
            for train in self.case.trains.values()
            for a, b in pairwise(train.calls)
        ]
        mirrored = [(-end, -start, b, a, vehicle) for start, end, a, b, vehicle in hops]
        return {True: sorted(hops), False: sorted(mirrored)}

    def _days(self, depot: Depot, outward: bool) -> list["_Scan"]:
        if (depot.name, outward) not in self._scans:
            self._scans[depot.name, outward] = list(self._scan(depot, outward))
        return self._scans[depot.name, outward]

    def _scan(self, depot: Depot, outward: bool) -> Iterator["_Scan"]:
        case, rules = self.case, depot.rules
        first, last = rules.earliest_clock_in, rules.latest_clock_out
        starts: dict[str, float] = {
            home: first + depot.sign_on(home) if outward else depot.sign_off(home) - last
            for home in depot.homes
        }
        day = _Scan(case, depot, outward, self._clock)
        day.run(starts, self._hops[outward])
        yield day
        kinds = {basic.kind for basic in case.basic_duties.values() if basic.depot == depot.name}
        if rules.cross_midnight:
            starts = {station: time - DAY for station, time in day.arrived.items()}
        elif "overnight" in kinds or not case.basic_duties:
            night = rules.sign_off + rules.min_sleep + rules.sign_on - DAY
            starts = {s: time + night for s, time in day.arrived.items() if case.stations[s].sleep}
        else:
            return
        other = _Scan(case, depot, outward, self._clock)
        other.run(starts, self._hops[outward])
        yield other


class _Scan:
    """One day. `arrived` is the soonest that a leg can end at each station."""

    def __init__(self, case: Case, depot: Depot, outward: bool, clock: Clock) -> None:
        rules, self._outward, self._clock = depot.rules, outward, clock
        self._margin = rules.transfer_margin
        # A station's longer time is left for a trial to name. A standby turn needs none.
        self._change = {
            s: min(rules.min_connection, case.connection(rules, s)) for s in case.stations
        }
        self._change |= {trip.origin: 0 for trip in case.trips if trip.standby}
        self._transfers = case.transfers_at
        self.arrived: dict[str, float] = {}
        self._ready: dict[str, float] = {}
        self._carried: dict[str, float] = {}
        self._alighted: dict[str, float] = {}
        self._aboard: dict[tuple[_Vehicle, str], float] = {}

    def boards(self, vehicle: _Vehicle, station: str, time: int) -> bool:
        return (
            self._ready.get(station, math.inf) <= time
            or self._aboard.get((vehicle, station), math.inf) <= time
        )

    def run(self, starts: dict[str, float], hops: list[_Hop]) -> None:
        for station, time in starts.items():
            _lower(self._ready, station, time)
            self._transfer(station, time)
        # Hops that take no time may be sorted out of their running order.
        instant = any(hop[0] == hop[1] for hop in hops)
        self._clock.check()
        while self._sweep(hops) and instant:
            self._clock.check()

    def _sweep(self, hops: list[_Hop]) -> bool:
        gained = False
        for start, end, origin, station, vehicle in hops:
            boards = self.boards(vehicle, origin, start)
            if boards and _lower(self._aboard, (vehicle, station), end):
                gained = True
                if _lower(self._alighted, station, end):
                    _lower(self.arrived, station, end)
                    _lower(self._ready, station, end + (change := self._change[station]))
                    self._transfer(station, end + (change if self._outward else self._margin))
        return gained

    def _transfer(self, station: str, leaves: float) -> None:
        """Any number in a row, the soonest first."""
        queue = [(leaves, station)]
        while queue:
            self._clock.check()
            time, here = heappop(queue)
            if time > self._carried.get(here, math.inf) + self._margin:
                continue
            for way in self._transfers[here]:
                other = way.destination if way.origin == here else way.origin
                if _lower(self._carried, other, end := time + way.duration):
                    _lower(self.arrived, other, end)
                    wait = self._margin if self._outward else self._change[other]
                    _lower(self._ready, other, end + wait)
                    heappush(queue, (end + self._margin, other))


def _lower(times: dict[_Key, float], key: _Key, time: float) -> bool:
    if sooner := time < times.get(key, math.inf):
        times[key] = time
    return sooner
