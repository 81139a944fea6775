"""Every legal duty of a small case, by trying every chain of legs on the product's check.

The duties are those that the search may keep to: rides run between useful stations; a transfer
leaves as early as the leg before allows or as late as the leg after allows; and each day has a leg
that is not a transfer, and no two transfers in a row. Duties that drive nothing are left out.
"""

from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import combinations, islice, tee

from solver import crew
from solver.crew.checking.duty import review_duty
from solver.crew.trips import drive_legs

# No further leg can mend these, so a chain that breaks one is not extended.
_BEYOND_REPAIR = {"min_connection", "transfer_margin", "max_gap", "max_continuous", "zone"}
_LEGAL = {}


@dataclass(frozen=True)
class Candidate:
    """`trips` index `Case.trips`, in the order driven."""

    duty: crew.Duty
    trips: tuple[int, ...]
    cost: float


@dataclass(frozen=True)
class _Chain:
    """Legs that follow on in place and time. `start` and `end` hold any pull-out and pull-in."""

    legs: tuple[crew.Leg, ...]
    start: int
    end: int
    trips: frozenset[int] = frozenset()

    @property
    def origin(self):
        return self.legs[0].origin

    @property
    def destination(self):
        return self.legs[-1].destination

    @cached_property
    def on_day_2(self):
        return tuple(replace(leg, day=2) for leg in self.legs)

    def then(self, other):
        return _Chain(self.legs + other.legs, self.start, other.end, self.trips | other.trips)


@dataclass(frozen=True)
class _Bare:
    """A case without its basic duties and locks. Cases that differ only in those share the work."""

    text: str
    case: crew.Case = field(compare=False)

    @classmethod
    def of(cls, case):
        bare = replace(case, basic_duties={}, locks=())
        return cls(repr(bare), bare)


def legal_duties(case, depot):
    """A depot's legal duties, each once for every available basic duty that it fits.

    Without basic duties, each is named after the depot. Locks and caps on days play no part.
    """
    if not case.depots[depot].available:
        return []
    bare, home = _Bare.of(case), case.depots[depot]
    if (key := (bare.text, depot, _may_sleep(case, home))) not in _LEGAL:
        reviewed, days = _walk(bare, depot)
        tried = (_review(reviewed, home, each) for each in _round_trips(case, home, copy(days)))
        _LEGAL[key] = [Candidate(duty, r.trips, r.cost) for duty, r in tried if not r.violations]
    found = _LEGAL[key]
    if not case.basic_duties:
        return list(found)
    names = [b.name for b in case.basic_duties.values() if b.depot == depot and b.available]
    named = (replace(c, duty=replace(c.duty, name=name)) for name in names for c in found)
    return [c for c in named if not review_duty(case, c.duty).violations]


def effort(case, limit):
    """How many duties `legal_duties` would try at all depots, or `limit` if it is that many."""
    total, bare = 0, _Bare.of(case)
    for depot in case.depots.values():
        days = list(islice(copy(_walk(bare, depot.name)[1]), limit // 2))
        if len(days) == limit // 2:
            return limit
        total += sum(1 for _ in islice(_round_trips(case, depot, days), limit))
    return min(total, limit)


@lru_cache(8)
def _walk(bare, depot):
    """The case that holds the reviews so far, and its days, which each `copy` goes through anew."""
    return bare.case, tee(_days(bare.case, bare.case.depots[depot]))[0]


def _may_sleep(case, depot):
    kinds = {basic.kind for basic in case.basic_duties.values() if basic.depot == depot.name}
    return not case.basic_duties or "overnight" in kinds


def _round_trips(case, depot, days):
    """One day, or two, from the depot and back, driving something and nothing twice."""
    days = list(dict.fromkeys(days))
    homeward = [day for day in days if day.destination == depot.station]
    yield from ((day,) for day in homeward if day.origin == depot.station and day.trips)
    if not _may_sleep(case, depot):
        return
    for first in days:
        if first.origin == depot.station and case.stations[first.destination].sleep:
            for second in homeward:
                drives = first.trips.isdisjoint(second.trips) and (first.trips or second.trips)
                if second.origin == first.destination and drives:
                    yield first, second


def _review(case, depot, days):
    legs = days[0].legs + (days[1].on_day_2 if days[1:] else ())
    hours = days[0].start - depot.rules.sign_on, days[-1].end + depot.rules.sign_off
    duty = crew.Duty(depot.name, depot.name, ("day", "overnight")[len(days) - 1], *hours, legs)
    return duty, crew.review_duty(case, duty)


def _days(case, depot):
    """Every chain that could be one day of a duty."""
    rules = depot.rules
    moves = [*_drives(case), *_rides(case)]
    chains = list(moves)
    for move in moves:
        for transfer, station in _transfers_at(case, move.origin):
            latest = move.start - rules.transfer_margin - transfer.duration
            # The plan's tables cannot hold a time before midnight.
            if latest >= 0:
                chains.append(_transfer(transfer, station, move.origin, latest).then(move))
    while chains:
        chain = chains.pop()
        if chain.origin != depot.station and not case.stations[chain.origin].sleep:
            continue
        if any(v.rule in _BEYOND_REPAIR for v in _review(case, depot, [chain])[1].violations):
            continue
        yield chain
        for transfer, station in _transfers_at(case, chain.destination):
            earliest = chain.end + rules.min_connection
            yield chain.then(_transfer(transfer, chain.destination, station, earliest))
        for move in moves:
            if move.start >= chain.end and move.trips.isdisjoint(chain.trips):
                chains += _joined(case, rules, chain, move)


def _joined(case, rules, chain, move):
    if move.origin == chain.destination:
        yield chain.then(move)
    for transfer, station in _transfers_at(case, chain.destination):
        earliest = chain.end + rules.min_connection
        latest = move.start - rules.transfer_margin - transfer.duration
        if station == move.origin and earliest <= latest:
            for start in sorted({earliest, latest}):
                yield chain.then(_transfer(transfer, chain.destination, station, start)).then(move)


def _drives(case):
    for index, trip in enumerate(case.trips):
        yield _Chain(tuple(drive_legs(case, trip, 1)), trip.start, trip.end, frozenset({index}))


def useful_stations(case):
    return {
        *(s.id for s in case.stations.values() if s.relief or s.rest or s.sleep),
        *(depot.station for depot in case.depots.values()),
        *(end for way in (*case.transfers, *case.trips) for end in (way.origin, way.destination)),
    }


def _rides(case):
    useful = useful_stations(case)
    for train in case.trains.values():
        calls = [call for call in train.calls if call.station in useful and train.type != "task"]
        for on, off in combinations(calls, 2):
            leg = crew.Leg(
                1, "ride", train.name, on.station, off.station, on.departure, off.arrival
            )
            yield _Chain((leg,), leg.start, leg.end)


def _transfers_at(case, station):
    """Each transfer that serves a station, with its other end."""
    for transfer in case.transfers:
        if station in (transfer.origin, transfer.destination):
            yield transfer, transfer.destination if station == transfer.origin else transfer.origin


def _transfer(transfer, origin, destination, start):
    end = start + transfer.duration
    leg = crew.Leg(1, "transfer", transfer.mode, origin, destination, start, end)
    return _Chain((leg,), start, end)
