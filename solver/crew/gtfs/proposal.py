"""Depots and station flags, which no feed has, such that the default rules can cover the trains."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.crew.case import Call, Train
from solver.crew.closure.stamina import Stamina
from solver.crew.closure.track import Track, spread
from solver.crew.closure.vehicles import arrival, departure
from solver.crew.rules import RULES
from solver.crew.trips import workings

# A terminus is where at least this share of the calls begin or end a train.
_TERMINUS = 0.1
# No terminus is further than this from a depot, in running time.
_DEPOT_REACH = 45 * 60
_NIGHT = 150 * 60


@dataclass(frozen=True)
class Proposal:
    """Stations. Each of `depots` has a depot of the same name."""

    depots: frozenset[str]
    relief: frozenset[str]
    rest: frozenset[str]
    sleep: frozenset[str]


def ends_of(trains: Collection[Train]) -> Counter[str]:
    """How many trains that need a crew begin or end at each station."""
    crewed = (train for train in trains if train.type != "ride")
    return Counter(train.calls[end].station for train in crewed for end in (0, -1))


def propose(trains: Collection[Train], track: Track) -> Proposal:
    crewed = [train for train in trains if train.type != "ride"]
    ends = ends_of(crewed)
    calls = Counter(call.station for train in crewed for call in train.calls)
    termini = {station for station in ends if ends[station] >= _TERMINUS * calls[station]}
    termini = termini or {max(ends, key=ends.__getitem__)}
    depots = _depots(track, ends, termini)
    relief = termini | depots
    _add_relief(relief, crewed)
    sleep = depots | _beds(crewed)
    return Proposal(*map(frozenset, (depots, relief, relief, sleep)))


def _depots(track: Track, ends: Counter[str], termini: set[str]) -> set[str]:
    """The busiest terminus, then the busiest that is far from those chosen, and so on."""
    depots: set[str] = set()
    reached: dict[str, int] = {}
    for station in sorted(
        ends, key=lambda station: (station not in termini, -ends[station], station)
    ):
        far = station in termini and reached.get(station, 0) > _DEPOT_REACH
        if far or station not in reached:
            depots.add(station)
            reached = {other: time for time, other, _ in spread(track.seconds, depots)}
    return depots


def _beds(trains: Sequence[Train]) -> set[str]:
    """Where a train begins before others could bring its crew, or ends too late to take it home."""
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    for train in trains:
        for call in train.calls:
            first[call.station] = min(first.get(call.station, call.arrival), call.arrival)
            last[call.station] = max(last.get(call.station, 0), call.departure)
    beds = set()
    for train in trains:
        origin, destination = train.calls[0].station, train.calls[-1].station
        if departure(train) < first[origin] + _NIGHT:
            beds.add(origin)
        if arrival(train) > last[destination] - _NIGHT:
            beds.add(destination)
    return beds


def _add_relief(relief: set[str], trains: Sequence[Train]) -> None:
    """Add the stations that best divide the stretches which leave no time for a break or a meal."""
    stamina, lookout = Stamina(_default), _default("max_lookout")
    stretches = [s for working in workings(trains) for s in _stretches(working, lookout)]
    while stretches := [
        piece
        for s in stretches
        for piece in _cut(s, relief)
        if len(piece) > 2 and stamina.exceeded(piece[0].departure, piece[-1].arrival)
    ]:
        votes: Counter[str] = Counter()
        for stretch in stretches:
            start, end = stretch[0].departure, stretch[-1].arrival
            for call in stretch[1:-1]:
                votes[call.station] += min(call.arrival - start, end - call.departure)
        relief.add(max(sorted(votes), key=votes.__getitem__))


def _stretches(working: Sequence[Train], lookout: int) -> Iterator[list[Call]]:
    """What a crew would have to stay aboard for, if there were no relief station."""
    calls = list(working[0].calls)
    for train in working[1:]:
        last, first = calls[-1], train.calls[0]
        if last.station == first.station and first.departure - last.arrival <= lookout:
            calls[-1:] = Call(last.station, last.arrival, first.departure), *train.calls[1:]
        else:
            yield calls
            calls = list(train.calls)
    yield calls


def _cut(calls: list[Call], relief: set[str]) -> Iterator[list[Call]]:
    cuts = [n for n in range(1, len(calls) - 1) if calls[n].station in relief]
    return (calls[first : last + 1] for first, last in pairwise([0, *cuts, len(calls) - 1]))


def _default(rule: str) -> int:
    return int(RULES[rule].parse(RULES[rule].default))
