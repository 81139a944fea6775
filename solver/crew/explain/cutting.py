"""Cutting a case down to the crews that might drive some trips, so that a trial is quick."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from solver.crew.case import DAY, BasicDuty, Case, Depot, Station
from solver.crew.checking.duty import review_duty
from solver.crew.dates import Date, later
from solver.crew.explain.depots import holds
from solver.crew.plan import Duty
from solver.crew.rostering.hours import allowed_hours


class Crew(NamedTuple):
    """A basic duty, or from scratch a depot or a duty that is `worked` in part.

    Its further legs may run between `opens` and `closes`, on the clock of its date.
    """

    depot: Depot
    date: Date
    basic: BasicDuty | None
    worked: Duty | None
    opens: float
    closes: float

    @property
    def two_days(self) -> bool:
        return (
            self.basic is None or self.basic.kind == "overnight" or self.depot.rules.cross_midnight
        )

    def might_drive(self, case: Case, number: int) -> bool:
        trip = case.trips[number]
        if self.basic and case.lacking(trip, self.depot.name, self.basic.name, self.basic.date):
            return False
        in_hours = any(
            self.opens <= trip.start + DAY * days and trip.end + DAY * days <= self.closes
            for days in range(1 + self.two_days)
            if later(self.date, days) == trip.date
        )
        short = trip.standby or trip.end - trip.start <= self.depot.rules.max_continuous
        return in_hours and short and holds(self.depot, trip)


class CutDown(NamedTuple):
    """`numbers` has each trip's new number. Those `taken` are kept duties' that it leaves out."""

    case: Case
    numbers: dict[int, int]
    taken: frozenset[int] = frozenset()


def crews_on(case: Case, day: Date) -> list[Crew]:
    """Those that are available."""
    return [crew for crew in _crews(case, day) if crew.depot.available]


def _crews(case: Case, day: Date) -> Iterator[Crew]:
    for basic in case.basic_duties.values():
        if basic.date == day and basic.available:
            yield _crew(case, case.depot_of(basic), day, basic, case.worked.get(basic.key))
    if not case.basic_duties:
        yield from (_crew(case, case.depot(name, day), day) for name in case.depots)
        begun = (duty for duty in case.worked.values() if duty.date == day)
        yield from (_crew(case, case.depot_of(duty), day, None, duty) for duty in begun)


def _crew(
    case: Case, depot: Depot, day: Date, basic: BasicDuty | None = None, worked: Duty | None = None
) -> Crew:
    rules, opens, closes = depot.rules, depot.rules.earliest_clock_in, math.inf
    sign_on, sign_off = (min(map(time, depot.homes)) for time in (depot.sign_on, depot.sign_off))
    if basic:
        earliest, latest = allowed_hours(basic, rules)
        opens = max(earliest, opens)
        closes = min(latest, rules.latest_clock_out + DAY * (basic.kind == "overnight"))
    opens += sign_on
    if worked:
        opens = worked.legs[-1].end + DAY * (worked.legs[-1].day - 1)
    return Crew(depot, day, basic, worked, max(opens, case.now_on(day)), closes - sign_off)


def cut_down(case: Case, crews: list[Crew]) -> CutDown:
    """The case less what these crews, which are of one date, cannot use."""
    day, two_days = crews[0].date, any(crew.two_days for crew in crews)
    keys = {own.key for crew in crews for own in (crew.basic, crew.worked) if own}
    keys |= {lock.duty for lock in case.locks if lock.duty and lock.action != "forbid"}
    basics = {key: b for key, b in case.basic_duties.items() if key in keys and b.date == day}
    used = {crew.depot.name for crew in crews}
    depots = {n: replace(case.depot(n, day), available=n in used) for n in case.depots}
    whole, case = case, replace(case, basic_duties=basics, depots=depots, depots_on={})
    cut = CutDown(case, {number: number for number in range(len(case.trips))})
    if day:
        cut = _to_dates(whole, case, day, two_days, keys)
    if two_days or cut.case.worked or any(lock.action != "forbid" for lock in cut.case.locks):
        return cut
    return _between(cut, min(crew.opens for crew in crews), max(crew.closes for crew in crews))


def _to_dates(whole: Case, case: Case, day: date, two_days: bool, keys: set[str]) -> CutDown:
    """Only duties of this date are left, with the next date's trains if they need them."""
    kept = [whole.previous_by_key[k.duty] for k in case.locks if k.duty and k.action == "keep"]
    previous = tuple(duty for duty in case.previous if duty.date == day and duty.key in keys)
    worked = {key: d for key, d in case.worked.items() if d.date == day and key in keys}
    two_days |= any(duty.legs[-1].day == 2 for duty in (*previous, *worked.values()) if duty.legs)
    dates = tuple(own for own in case.dates if day <= own <= day + timedelta(two_days))
    numbers = {
        old: new for new, old in enumerate(n for n, t in enumerate(case.trips) if t.date in dates)
    }
    own = {duty.key for duty in previous}
    locks = (k for k in case.locks if k.trip in numbers or (k.trip is None and k.duty in own))
    small = replace(
        case,
        dates=dates,
        stations=_with_every_end(case),
        trains={key: train for key, train in case.trains.items() if train.date in dates},
        trips=tuple(case.trips[number] for number in numbers),
        depots_on={
            (n, on): replace(d, available=False) for on in dates[1:] for n, d in case.depots.items()
        },
        rules=replace(case.rules, cost_changed_duty=0.0),
        locks=tuple(k if k.trip is None else replace(k, trip=numbers[k.trip]) for k in locks),
        previous=previous,
        worked=worked,
    )
    others = (review_duty(whole, duty).trips for duty in kept if duty.date != day)
    return CutDown(small, numbers, frozenset[int]().union(*others))


def _between(cut: CutDown, opens: float, closes: float) -> CutDown:
    case = cut.case
    kept = [n for n, trip in enumerate(case.trips) if opens <= trip.start and trip.end <= closes]
    numbers = {old: new for new, old in enumerate(kept)}
    trains = {
        name: train
        for name, train in case.trains.items()
        if train.calls[0].departure <= closes and train.calls[-1].arrival >= opens
    }
    locks = tuple(replace(k, trip=numbers[k.trip]) for k in case.locks if k.trip in numbers)
    trips = tuple(case.trips[number] for number in kept)
    small = replace(case, stations=_with_every_end(case), trains=trains, trips=trips, locks=locks)
    renumbered = {first: numbers[n] for first, n in cut.numbers.items() if n in numbers}
    return CutDown(small, renumbered, cut.taken)


def _with_every_end(case: Case) -> dict[str, Station]:
    """Rides start and end where any trip does, so the stations of dropped trips need a flag."""
    ends = {end for trip in case.trips for end in (trip.origin, trip.destination)}
    return case.stations | {end: replace(case.stations[end], relief=True) for end in ends}
