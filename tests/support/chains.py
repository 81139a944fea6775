"""Every chain of legs that could be a day of a duty, for the brute force to put to the check."""

from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from solver import crew
from solver.crew.case import DAY, LONG_AGO
from solver.crew.dates import later
from solver.crew.trips import drive_legs


@dataclass(frozen=True)
class _Chain:
    """Legs that follow on in place and time.

    `start` and `end` hold any pull-out and pull-in, and are on day 1's clock. `moves` are
    the trips, rides and transfers that it was joined from, if more than one. A move on a train has
    its `vehicle`. One that is `worked` is all that a duty did before `now`.
    """

    legs: tuple[crew.Leg, ...]
    start: int
    end: int
    trips: frozenset[int] = frozenset()
    moves: tuple["_Chain", ...] = field(default=(), compare=False)
    vehicle: tuple[str, str] | None = field(default=None, compare=False)
    worked: bool = field(default=False, compare=False)
    now: int = field(default=LONG_AGO, compare=False)

    @property
    def origin(self):
        return self.legs[0].origin

    @property
    def destination(self):
        return self.legs[-1].destination

    @property
    def last_day(self):
        return self.legs[-1].day

    @cached_property
    def on_day_2(self):
        return tuple(replace(leg, day=2) for leg in self.legs)

    def tomorrow(self):
        return replace(self, legs=self.on_day_2, start=self.start + DAY, end=self.end + DAY)

    def then(self, other):
        trips, moves = self.trips | other.trips, (*(self.moves or [self]), other)
        return _Chain(self.legs + other.legs, self.start, other.end, trips, moves)


def day_chains(case, depot, date=None):
    """Every chain that could be one day of a duty, or all of a duty through the night."""
    moves = _moves(case, date)
    next_day = [m.tomorrow() for m in _moves(case, later(date)) if depot.rules.cross_midnight]
    rows = _rows(case)
    chains = list(moves)
    for move in moves:
        for row in filter(_is_direct, rows[move.origin]):
            # The plan's tables cannot hold a time before midnight.
            if (way := _late(depot.rules, row, move)).start >= max(case.now_on(date), 0):
                chains.append(way.then(move))
    chains = [c for c in chains if c.origin in depot.homes or case.stations[c.origin].sleep]
    return _grown(case, depot, chains, rows, lambda c: moves + next_day * (c.origin in depot.homes))


def onward_chains(case, worked):
    """A begun duty as it is, and every way to go on with the shift that it is in."""
    depot, last = case.depot_of(worked), crew.review_duty(case, worked).steps[-1]
    past = _Chain(
        worked.legs,
        worked.clock_in,
        last.end,
        vehicle=last.vehicle,
        worked=True,
        now=case.now_on(worked.date),
    )
    moves = _moves(case, worked.date)
    if depot.rules.cross_midnight or last.day == 2:
        moves += (move.tomorrow() for move in _moves(case, later(worked.date)))
    return _grown(case, depot, [past], _rows(case), lambda _: moves)


def mornings_by_road(case, depot, evening, date):
    """Second days of nothing but transfers, which leave as soon as the sleep and `now` allow."""
    rules = depot.rules
    rested = evening.end + rules.sign_off + rules.min_sleep + rules.sign_on
    first = max(rested - DAY, case.now_on(later(date)), 0)
    for row in filter(_is_direct, _rows_from(case, evening.destination)):
        starts = _early_starts(rules, row, first)
        yield reduce(_Chain.then, (_transfer(*h, s) for h, s in zip(row, starts, strict=True)))


def _rows(case):
    return {station: list(_rows_from(case, station)) for station in case.stations}


def _grown(case, depot, chains, rows, moves_after):
    """These chains, and all that they grow into."""
    rules = depot.rules
    while chains:
        chain = chains.pop()
        if _beyond_repair(case, depot, chain.moves or [chain]):
            continue
        yield chain
        for row in filter(_is_direct, rows[chain.destination]):
            ends = _and_transfers(chain, row, _early_starts(rules, row, _free(case, rules, chain)))
            if not _beyond_repair(case, depot, ends.moves):
                yield ends
        for move in moves_after(chain):
            if move.last_day < chain.last_day:
                continue
            if move.start >= chain.end and move.trips.isdisjoint(chain.trips):
                chains += _joined(case, rules, chain, move, rows[chain.destination])


def _beyond_repair(case, depot, moves):
    """Whether they break a rule that no further leg can mend. It only spares the check work."""
    rules, driven = depot.rules, 0
    for before, move in pairwise([None, *moves]):
        if before:
            gap = move.start - before.end
            wait = move.start - max(before.end, before.now)
            if gap < _least_gap(case, rules, before, move) or not 0 <= wait <= rules.max_gap:
                return True
            if gap >= rules.min_break and case.stations[move.origin].rest:
                driven = 0
        if move.legs[0].activity == "drive" and not move.worked:
            driven += move.end - move.start
            outside = depot.zone and case.trips[min(move.trips)].stations - depot.zone
            if outside or driven > rules.max_continuous:
                return True
    return False


def _least_gap(case, rules, before, move):
    last, first = before.legs[-1], move.legs[0]
    if last.activity == "transfer":
        return rules.transfer_margin
    if "standby" in (last.activity, first.activity):
        return 0
    same_day = first.activity != "transfer" and last.day == first.day
    aboard = same_day and before.vehicle == move.vehicle
    return 0 if aboard else case.connection(rules, move.origin)


def _joined(case, rules, chain, move, rows):
    if move.origin == chain.destination:
        yield chain.then(move)
    for row in (row for row in rows if row[-1].destination == move.origin):
        starts = _early_starts(rules, row, _free(case, rules, chain))
        slack = move.start - rules.transfer_margin - row[-1].transfer.duration - starts[-1]
        for early in range(len(row) + 1 if slack > 0 else slack == 0):
            timed = starts[:early] + [start + slack for start in starts[early:]]
            yield _and_transfers(chain, row, timed).then(move)


def _early_starts(rules, row, first):
    lengths = (hop.transfer.duration + rules.transfer_margin for hop in row[:-1])
    return list(accumulate(lengths, initial=first))


def _late(rules, row, move):
    """The row the other way round, just in time for the move."""
    end, legs = move.start, []
    for transfer, station, other in row:
        end -= rules.transfer_margin + transfer.duration
        legs.insert(0, _transfer(transfer, other, station, end))
    return reduce(_Chain.then, legs)


def _free(case, rules, chain):
    """The soonest that a transfer may leave after the chain."""
    waits = {"standby": 0, "transfer": rules.transfer_margin}
    wait = waits.get(chain.legs[-1].activity, case.connection(rules, chain.destination))
    return max(chain.end + wait, chain.now)


def _and_transfers(chain, row, starts):
    """They are on the day of the leg before them."""
    for hop, start in zip(row, starts, strict=True):
        today = chain.last_day == 1
        leg = _transfer(*hop, start if today else start - DAY)
        chain = chain.then(leg if today else leg.tomorrow())
    return chain


def _moves(case, date):
    """The trips and rides of a date that are still to come."""
    moves = *_drives(case, date), *_rides(case, date)
    return [move for move in moves if move.start >= case.now_on(date)]


def _drives(case, date):
    for index, trip in enumerate(case.trips):
        if trip.date == date:
            legs = tuple(drive_legs(case, trip, 1))
            yield _Chain(legs, trip.start, trip.end, frozenset({index}), vehicle=trip.vehicle)


def useful_stations(case):
    return {
        *(s.id for s in case.stations.values() if s.relief or s.rest or s.sleep),
        *(station for depot in case.depots.values() for station in depot.homes),
        *(end for way in (*case.transfers, *case.trips) for end in (way.origin, way.destination)),
    }


def _rides(case, date):
    useful = useful_stations(case)
    for train in case.trains.values():
        carries = train.type not in ("task", "standby") and train.date == date
        calls = [call for call in train.calls if call.station in useful and carries]
        for on, off in combinations(calls, 2):
            leg = crew.Leg(
                1, "ride", train.name, on.station, off.station, on.departure, off.arrival
            )
            yield _Chain((leg,), leg.start, leg.end, vehicle=train.vehicle)


class _Hop(NamedTuple):
    transfer: crew.Transfer
    origin: str
    destination: str


def _rows_from(case, station, row=()):
    """Any one transfer or two, and any more that pass no station twice but to turn for a break."""
    for transfer in case.transfers:
        if station in (ends := (transfer.origin, transfer.destination)):
            longer = (*row, _Hop(transfer, station, ends[station == ends[0]]))
            turns = (n for n, hop in enumerate(longer) if not n or case.stations[hop.origin].rest)
            if any(_is_direct(longer[:n]) and _is_direct(longer[n:]) for n in turns):
                yield longer
                yield from _rows_from(case, longer[-1].destination, longer)
            elif len(longer) == 2:
                yield longer


def _is_direct(row):
    return not row or len({row[0].origin, *(hop.destination for hop in row)}) > len(row)


def _transfer(transfer, origin, destination, start):
    end = start + transfer.duration
    leg = crew.Leg(1, "transfer", transfer.mode, origin, destination, start, end)
    return _Chain((leg,), start, end)
