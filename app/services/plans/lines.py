"""A railway as lines of stations: by `line` and `km` where given, else from how trains run."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations, pairwise
from statistics import median

from solver.crew import Case, Station, Train
from solver.crew.closure import sections

Link = frozenset[str]


@dataclass(frozen=True)
class RailLine:
    """`places` are its stations in order, each at its km or else at its running time."""

    name: str
    places: dict[str, float]
    in_km: bool


class Lines:
    def __init__(self, case: Case, closed: Iterable[Sequence[str]] = ()) -> None:
        self._stations, self._transfers = case.stations, case.transfers_at
        # Trains that stop alike say the same of the network.
        running = (train for train in case.trains.values() if train.type == "train")
        self._patterns = {tuple(call.station for call in train.calls): train for train in running}
        self.closed = {Link(pair) for pair in closed if set(pair) <= case.stations.keys()}
        links = {Link(pair) for pair in sections(self._patterns.values())} | self.closed
        self._links = {link for link in links if len(link) == 2}
        self._neighbours = _neighbours(self._links)
        self._ways: dict[tuple[str, str], list[str]] = {}

    @cached_property
    def all(self) -> list[RailLine]:
        free = set(self._links)
        measured = self._measured(free)
        return measured + sorted(self._traced(free), key=lambda line: -len(line.places))

    @cached_property
    def order(self) -> dict[str, int]:
        """A rank for each station, which keeps each line's stations together and in order.

        One that only transfers reach is beyond the nearer end, by how many it takes to get there.
        """
        along = list(dict.fromkeys(station for line in self.all for station in line.places))
        early = {station: 2 * n < len(along) for n, station in enumerate(along)}
        ranked, queue = deque(along), deque(along)
        while queue and len(ranked) < len(self._stations):
            here = queue.popleft()
            for transfer in self._transfers.get(here, ()):
                there = transfer.destination if transfer.origin == here else transfer.origin
                if there not in early:
                    early[there] = early[here]
                    (ranked.appendleft if early[here] else ranked.append)(there)
                    queue.append(there)
        return {station: n for n, station in enumerate(dict.fromkeys([*ranked, *self._stations]))}

    def way(self, origin: str, destination: str) -> list[str]:
        """The stations that a train passes between two calls, with both ends."""
        if (origin, destination) not in self._ways:
            self._ways[origin, destination] = _shortest(self._neighbours, origin, destination)
        return self._ways[origin, destination]

    def _measured(self, free: set[Link]) -> list[RailLine]:
        """The lines that the stations table describes. They take their links out of `free`."""
        groups: dict[str, list[Station]] = {}
        for station in self._stations.values():
            if station.line:
                groups.setdefault(station.line, []).append(station)
        known = {
            name: dict(sorted(((s.id, s.km or 0.0) for s in group), key=lambda place: place[1]))
            for name, group in groups.items()
            if all(station.km is not None for station in group)
        }
        for places in known.values():
            free -= {link for link in free if link <= places.keys()}
        # A station has one line, so a branch lacks its junction. Short lines claim theirs first.
        for name in sorted(known, key=lambda name: len(known[name])):
            known[name] = self._with_junctions(known[name], free)
        return [RailLine(name, places, True) for name, places in known.items() if len(places) > 1]

    def _with_junctions(self, places: dict[str, float], free: set[Link]) -> dict[str, float]:
        def claim(end: str) -> str | None:
            for other in self._neighbours.get(end, ()):
                if Link((end, other)) in free and other not in places:
                    free.remove(Link((end, other)))
                    return other
            return None

        (first, low), (last, high) = next(iter(places.items())), next(reversed(places.items()))
        step = median([b - a for a, b in pairwise(places.values())] or [low]) or 1
        if before := claim(first):
            # A branch's kilometres are usually counted from its junction.
            places = {before: 0 if 0 < low <= 4 * step else low - step} | places
        if after := claim(last):
            places = places | {after: high + step}
        return places

    def _traced(self, free: set[Link]) -> Iterator[RailLine]:
        times = _running_times(self._patterns.values())
        usual = median(times.values()) if times else 1
        for path in _paths(free, self._patterns):
            places = accumulate((times.get(Link(hop), usual) for hop in pairwise(path)), initial=0)
            yield RailLine(self._name(path), dict(zip(path, places, strict=True)), False)

    def _name(self, path: Sequence[str]) -> str:
        first, last = (self._stations[end] for end in (path[0], path[-1]))
        ends = f"{first.name or first.id} – {last.name or last.id}"
        line, count = Counter(self._stations[station].line for station in path).most_common(1)[0]
        return f"{line} ({ends})" if line and 2 * count > len(path) else ends


def _neighbours(links: Iterable[Link]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for one, other in sorted(map(sorted, links)):
        found.setdefault(one, []).append(other)
        found.setdefault(other, []).append(one)
    return found


def _shortest(neighbours: dict[str, list[str]], origin: str, destination: str) -> list[str]:
    ways, queue = {origin: [origin]}, deque([origin])
    while queue and destination not in ways:
        here = queue.popleft()
        for there in neighbours.get(here, ()):
            if there not in ways:
                ways[there] = [*ways[here], there]
                queue.append(there)
    return ways[destination] if destination in ways.keys() - {origin} else [origin, destination]


def _running_times(trains: Iterable[Train]) -> dict[Link, float]:
    times: dict[Link, float] = {}
    for train in trains:
        for one, other in pairwise(train.calls):
            link, time = Link((one.station, other.station)), max(other.arrival - one.departure, 1)
            times[link] = min(time, times.get(link, time))
    return times


def _paths(links: set[Link], patterns: Iterable[Sequence[str]]) -> Iterator[list[str]]:
    """Cut a network into paths. At a junction, a path goes on the way that most trains do."""
    onward = _onward(links, patterns)
    left = set(links)
    for start in sorted(map(sorted, links)):
        if Link(start) not in left:
            continue
        left.remove(Link(start))
        path = start
        for _ in range(2):
            while (
                (beyond := onward.get((path[-2], path[-1]))) is not None
                and Link((path[-1], beyond)) in left
                and beyond not in path
            ):
                left.remove(Link((path[-1], beyond)))
                path.append(beyond)
            path.reverse()
        yield path


def _onward(links: set[Link], patterns: Iterable[Sequence[str]]) -> dict[tuple[str, str], str]:
    through = Counter(
        (calls[n], Link((calls[n - 1], calls[n + 1])))
        for calls in patterns
        for n in range(1, len(calls) - 1)
    )
    onward: dict[tuple[str, str], str] = {}
    for here, around in _neighbours(links).items():
        uses = {pair: through[here, Link(pair)] for pair in combinations(around, 2)}
        for one, other in sorted(uses, key=uses.__getitem__, reverse=True):
            used = uses[one, other] or len(around) == 2
            if used and (one, here) not in onward and (other, here) not in onward:
                onward[one, here], onward[other, here] = other, one
    return onward
