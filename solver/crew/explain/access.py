"""Where a depot's crews can be and when, if only connections and the day's ends held them back.

The way home is the way out with time running backwards, so one scan serves both. In doubt it
lets a crew through, for it only has to show where none can get.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from heapq import heappop, heappush
from itertools import pairwise
from typing import TypeVar

from solver.crew.case import DAY, Case, Depot, Trip
from solver.crew.dates import Date, later
from solver.crew.explain.depots import duty_dates, with_rules
from solver.engine.clock import Clock

_Key = TypeVar("_Key")
_Vehicle = tuple[str, str]
_Hop = tuple[int, int, str, str, _Vehicle]
_MILDER = dict.fromkeys(("latest_clock_out", "cross_midnight"), max) | dict.fromkeys(
    ("earliest_clock_in", "sign_on", "sign_off", "min_connection", "transfer_margin", "min_sleep"),
    min,
)


class Access:
    def __init__(self, case: Case, clock: Clock) -> None:
        self.case, self._clock = case, clock
        self._scans: dict[tuple[str, bool, Date], list[_Scan]] = {}
        self._hops: dict[tuple[Date, bool], list[_Hop]] = {}

    def there(self, depot: Depot, trip: Trip) -> bool:
        days = self._days(depot.name, True, trip.date)
        return any(day.boards(trip.vehicle, trip.origin, trip.start) for day in days)

    def back(self, depot: Depot, trip: Trip) -> bool:
        days = self._days(depot.name, False, trip.date)
        return any(day.boards(trip.vehicle, trip.destination, -trip.end) for day in days)

    @cached_property
    def before_now(self) -> "Access":
        """As it was while no crew had set out."""
        case = replace(self.case, rules=replace(self.case.rules, now=None), worked={})
        return Access(case, self._clock)

    def _hops_on(self, date: Date, outward: bool) -> list[_Hop]:
        if (date, outward) not in self._hops:
            hops = [
                (a.departure, b.arrival, a.station, b.station, train.vehicle)
                for train in self.case.trains.values()
                if train.date == date
                for a, b in pairwise(train.calls)
            ]
            mirrored = ((-end, -start, b, a, vehicle) for start, end, a, b, vehicle in hops)
            self._hops[date, outward] = sorted(hops if outward else mirrored)
        return self._hops[date, outward]

    def _days(self, name: str, outward: bool, date: Date) -> list["_Scan"]:
        if (key := (name, outward, date)) not in self._scans:
            self._scans[key] = list(self._scan(loosest(self.case, name, date), outward, date))
        return self._scans[key]

    def _scan(self, depot: Depot, outward: bool, date: Date) -> Iterator["_Scan"]:
        """The date as a duty's only day, and then with its other day."""
        case, rules, beside = self.case, depot.rules, later(date, -1 if outward else 1)
        day = self._from_home(depot, outward, date)
        yield day
        if beside not in case.days:
            return
        day = self._from_home(depot, outward, beside) if date else day
        basics = (b for b in case.basic_duties.values() if b.date == (beside if outward else date))
        kinds = {basic.kind for basic in basics if basic.depot == depot.name}
        if rules.cross_midnight:
            starts = {station: time - DAY for station, time in day.arrived.items()}
        elif "overnight" in kinds or not case.basic_duties:
            night = rules.sign_off + rules.min_sleep + rules.sign_on - DAY
            starts = {s: time + night for s, time in day.arrived.items() if case.stations[s].sleep}
        else:
            return
        other = _Scan(case, depot, outward, date, self._clock)
        other.run(starts, self._hops_on(date, outward))
        yield other

    def _from_home(self, depot: Depot, outward: bool, date: Date) -> "_Scan":
        """Outward, also from where the duties that have begun are."""
        first, last = depot.rules.earliest_clock_in, depot.rules.latest_clock_out
        starts: dict[str, float] = {
            home: first + depot.sign_on(home) if outward else depot.sign_off(home) - last
            for home in depot.homes
        }
        day = _Scan(self.case, depot, outward, date, self._clock)
        for duty in self.case.worked.values() if outward else ():
            leg = duty.legs[-1]
            if duty.depot == depot.name and later(duty.date, leg.day - 1) == date:
                _lower(starts, leg.destination, leg.end)
                _lower(day.arrived, leg.destination, leg.end)
        day.run(starts, self._hops_on(date, outward))
        return day


def loosest(case: Case, name: str, date: Date) -> Depot:
    """With the mildest of the rules that the duties which work on a date may have."""
    depot, *others = (case.depot(name, day) for day in duty_dates(case, date))
    for other in (other for other in others if other != depot):
        both = {rule: (getattr(depot.rules, rule), getattr(other.rules, rule)) for rule in _MILDER}
        depot = with_rules(depot, **{rule: _MILDER[rule](values) for rule, values in both.items()})
    return depot


class _Scan:
    """One day. `arrived` is the soonest that a leg can end at each station."""

    def __init__(self, case: Case, depot: Depot, outward: bool, date: Date, clock: Clock) -> None:
        self._date, self._now = date, case.now_on(date) if outward else -math.inf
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
            _lower(self._ready, station, max(time, self._now))
            self._transfer(station, max(time, self._now))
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
                end = time + way.duration
                if way.serves(self._date) and _lower(self._carried, other, end):
                    _lower(self.arrived, other, end)
                    wait = self._margin if self._outward else self._change[other]
                    _lower(self._ready, other, end + wait)
                    heappush(queue, (end + self._margin, other))


def _lower(times: dict[_Key, float], key: _Key, time: float) -> bool:
    if sooner := time < times.get(key, math.inf):
        times[key] = time
    return sooner
