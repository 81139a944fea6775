"""Depots and station flags, which no feed has, such that the default rules can cover the trains."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.crew.case import Call, Train
from solver.crew.closure.stamina import Stamina
from solver.crew.closure.track import Graph, Pair, pair, spread
from solver.crew.closure.vehicles import arrival, departure
from solver.crew.rules import RULES
from solver.crew.trips import workings

# A terminus is where at least this share of the calls begin or end a train.
_TERMINUS = 0.1
# A service is regular if it makes this share of the calls at the quieter of its two stations.
_REGULAR = 0.1
# No terminus is further than this from a depot, in running time.
_DEPOT_REACH = 60 * 60
_NIGHT = 150 * 60


@dataclass(frozen=True)
class Proposal:
    """Stations. Each of `depots` has a depot, which is named after it."""

    depots: frozenset[str]
    relief: frozenset[str]
    rest: frozenset[str]
    sleep: frozenset[str]


def ends_of(trains: Collection[Train]) -> Counter[str]:
    """How many trains that need a crew begin or end at each station."""
    crewed = (train for train in trains if train.type != "ride")
    return Counter(train.calls[end].station for train in crewed for end in (0, -1))


def propose(trains: Collection[Train]) -> Proposal:
    crewed = [train for train in trains if train.type != "ride"]
    ends = ends_of(crewed)
    calls = Counter(call.station for train in crewed for call in train.calls)
    termini = {station for station in ends if ends[station] >= _TERMINUS * calls[station]}
    for train in crewed:
        if termini.isdisjoint(call.station for call in train.calls):
            termini.add(train.calls[0].station)
    depots = _depots(_between_termini(crewed, termini, calls), ends, termini)
    depots |= termini & _dead_ends(crewed)
    relief = set(termini)
    _add_relief(relief, crewed)
    sleep = depots | _beds(crewed)
    return Proposal(*map(frozenset, (depots, relief, relief, sleep)))


def _between_termini(trains: Sequence[Train], termini: set[str], calls: Counter[str]) -> Graph:
    """Running times on regular services. Lines that only share track give crews no way across."""
    times: dict[Pair, list[int]] = defaultdict(list)
    for train in trains:
        for a, b in pairwise(call for call in train.calls if call.station in termini):
            times[pair(a.station, b.station)].append(b.arrival - a.departure)
    graph: dict[str, dict[str, int]] = defaultdict(dict)
    for (one, other), runs in times.items():
        if len(runs) >= _REGULAR * min(calls[one], calls[other]):
            graph[one][other] = graph[other][one] = min(runs)
    return graph


def _depots(graph: Graph, ends: Counter[str], termini: set[str]) -> set[str]:
    """The busiest terminus, then the busiest that is far from those chosen, and so on."""
    depots: set[str] = set()
    near: set[str] = set()
    for station in sorted(termini, key=lambda station: (-ends[station], station)):
        if station not in near:
            depots.add(station)
            near = {other for time, other, _ in spread(graph, depots) if time <= _DEPOT_REACH}
    return depots


def _dead_ends(trains: Sequence[Train]) -> set[str]:
    """Where most trains that end leave their crew too long a wait, as on a peak-only service."""
    leaving: dict[str, list[int]] = defaultdict(list)
    for time, station in sorted((c.departure, c.station) for t in trains for c in t.calls[:-1]):
        leaving[station].append(time)
    longest, stranded = _default("max_gap"), Counter[str]()
    for train in trains:
        station = train.calls[-1].station
        place = bisect_left(leaving[station], arrival(train))
        soon = any(time - arrival(train) <= longest for time in leaving[station][place : place + 1])
        stranded[station] += -1 if soon else 1
    return {station for station, excess in stranded.items() if excess > 0}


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
