"""The track, as the trains show it.

A timetable lists only calls, so an express's hop between two of them may span several sections.
A hop is taken for an express's when shorter hops join the same two stations in not much more time.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from solver.crew.case import Case, Train

Pair = tuple[str, str]
Graph = Mapping[str, Mapping[str, int]]

# A stopping train may take this many times as long as an express, and this many seconds more.
_SLOWER, _ROUNDING = 1.75, 60
# Or this many times, if one train is seen to make all of several calls between the two.
_MUCH_SLOWER = 2.25
_ON_TRACK = ("train", "task")


def pair(one: str, other: str) -> Pair:
    return (one, other) if one <= other else (other, one)


class Track:
    """`seconds[a][b]` is the running time of a section. Rides and standby are not on it."""

    def __init__(self, trains: Iterable[Train]) -> None:
        times: dict[Pair, list[int]] = defaultdict(list)
        self._patterns: Counter[tuple[str, ...]] = Counter()
        for train in trains:
            if train.type in _ON_TRACK:
                self._patterns[tuple(call.station for call in train.calls)] += 1
                for a, b in pairwise(train.calls):
                    if a.station != b.station:
                        times[pair(a.station, b.station)].append(b.arrival - a.departure)
        self.seconds: dict[str, dict[str, int]] = {}
        for (one, other), runs in sorted(times.items()):
            # The lower quartile leaves out recovery time, and the odd hop that rounding shortened.
            run = max(sorted(runs)[len(runs) // 4], 1)
            self.seconds.setdefault(one, {})[other] = self.seconds.setdefault(other, {})[one] = run
        self._ways: dict[Pair, list[str]] = {}
        self._remove_express_hops({hop: len(runs) for hop, runs in times.items()})

    @property
    def sections(self) -> list[Pair]:
        return sorted((a, b) for a, near in self.seconds.items() for b in near if a < b)

    def way(self, origin: str, destination: str) -> list[str]:
        """Every station from one call to the next. Just the two, if no track joins them."""
        if destination in self.seconds.get(origin, ()) or origin == destination:
            return [origin, destination]
        hop = pair(origin, destination)
        if hop not in self._ways:
            self._ways[hop] = _quickest(self.seconds, *hop, math.inf, math.inf) or list(hop)
        stations = self._ways[hop] if hop[0] == origin else self._ways[hop][::-1]
        return stations if len(stations) == 2 else self.through(stations)

    def through(self, calls: Iterable[str]) -> list[str]:
        """These stations, with those that a train passes between them."""
        stations: list[str] = []
        for call in calls:
            stations += self.way(stations[-1], call)[1:] if stations else [call]
        return stations

    def used_by(self, trains: Iterable[Train]) -> set[Pair]:
        patterns = {tuple(c.station for c in t.calls) for t in trains if t.type in _ON_TRACK}
        return {pair(*hop) for calls in patterns for hop in pairwise(self.through(calls))}

    def traffic(self) -> Counter[Pair]:
        """How many trains run over each section."""
        counts: Counter[Pair] = Counter()
        for calls, trains in self._patterns.items():
            for hop in pairwise(self.through(calls)):
                counts[pair(*hop)] += trains
        return counts

    def through_runs(self) -> set[tuple[str, ...]]:
        """Three stations in a row that some train runs through, in either direction."""
        ways = (self.through(calls) for calls in self._patterns)
        runs = {tuple(way[place : place + 3]) for way in ways for place in range(len(way) - 2)}
        return runs | {run[::-1] for run in runs}

    def _remove_express_hops(self, counts: Mapping[Pair, int]) -> None:
        called: dict[Pair, set[str]] = defaultdict(set)
        for calls in self._patterns:
            if len(set(calls)) < len(calls):
                for hop in pairwise(calls):
                    called[pair(*hop)].update(calls)
        for a, b in sorted(counts, key=lambda h: (-self.seconds[h[0]][h[1]], counts[h], h)):
            run = self.seconds[a].pop(b)
            del self.seconds[b][a]
            way = self._slow_way(a, b, run)
            # A train that makes the hop and also calls along the other way is going round a loop.
            if way and not called[a, b].issuperset(way):
                self._ways[a, b] = way
            else:
                self.seconds[a][b] = self.seconds[b][a] = run

    def _slow_way(self, a: str, b: str, run: int) -> list[str] | None:
        if way := _quickest(self.seconds, a, b, _SLOWER * run + _ROUNDING, run):
            return way
        way = _quickest(self.seconds, a, b, _MUCH_SLOWER * run, run)
        return way if way and len(way) > 3 and any(map(set(way).issubset, self._patterns)) else None


def spread(
    graph: Graph, origins: Iterable[str], longest_step: float = math.inf
) -> Iterator[tuple[int, str, str]]:
    """Stations in order of their time from the nearest origin, each with the station before it."""
    queue = sorted((0, origin, origin) for origin in origins)
    seen = set()
    while queue:
        time, station, before = heapq.heappop(queue)
        if station not in seen:
            seen.add(station)
            yield time, station, before
            for other, run in graph.get(station, {}).items():
                if other not in seen and run <= longest_step:
                    heapq.heappush(queue, (time + run, other, station))


def _quickest(graph: Graph, origin: str, goal: str, within: float, step: float) -> list[str] | None:
    came_from = {}
    for time, station, before in spread(graph, [origin], step):
        if time > within:
            break
        came_from[station] = before
        if station == goal:
            way = [goal]
            while way[-1] != origin:
                way.append(came_from[way[-1]])
            return way[::-1]
    return None


def sections(trains: Iterable[Train]) -> list[Pair]:
    """The pairs of neighbouring stations."""
    return Track(trains).sections


def closed_sections(basic: Iterable[Train], temporary: Iterable[Train]) -> list[Pair]:
    """The sections of the basic timetable that no temporary train runs over."""
    track = Track(basic)
    used = track.used_by(temporary)
    return [section for section in track.sections if section not in used]


def parts(trains: Iterable[Train]) -> list[set[str]]:
    """The groups of stations that the railway's own trains join."""
    graph: dict[str, dict[str, int]] = defaultdict(dict)
    for calls in {tuple(c.station for c in t.calls) for t in trains if t.type in _ON_TRACK}:
        for a, b in pairwise(calls):
            graph[a][b] = graph[b][a] = 1
    found: list[set[str]] = []
    left = set(graph)
    while left:
        found.append({station for _, station, _ in spread(graph, [min(left)])})
        left -= found[-1]
    return found


def isolated_sections(case: Case) -> list[tuple[str, ...]]:
    """The groups of stations that have trains, but none of the railway's own to a depot."""
    homes = {station for depot in case.depots.values() for station in depot.homes}
    cut_off = (part for part in parts(case.trains.values()) if homes.isdisjoint(part))
    return [tuple(station for station in case.stations if station in part) for part in cut_off]
