"""The track as strands: a trunk, its branches, their branches, and so on.

The busiest sections that close no loop form a tree. Each of the others hangs from one of its two
stations, and leads to a second mention of the other.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from solver.crew.case import Station
from solver.crew.closure.track import Pair, Track, pair, spread

_Tree = dict[str, dict[str, int]]


@dataclass(frozen=True)
class Strand:
    """A branch begins with its junction, which is on the strand numbered `parent`.

    If it `rejoins`, its last station has its proper place elsewhere.
    """

    stations: tuple[str, ...]
    parent: int | None
    rejoins: bool


def strands(track: Track, stations: Mapping[str, Station]) -> list[Strand]:
    """Each strand comes before its branches, and those nearest its far end come first."""
    traffic = track.traffic()
    tree, loops = _spanning_tree(track, traffic)
    through = track.through_runs()
    found: list[Strand] = []
    left = {name: None for name in stations if name in tree}
    while left:
        part = [station for _, station, _ in spread(tree, [next(iter(left))])]
        root = _root(tree, part, loops, stations, traffic)
        _Part(tree, root, loops, stations, through).divide(found)
        for station in part:
            del left[station]
    return found


def _spanning_tree(track: Track, traffic: Counter[Pair]) -> tuple[_Tree, dict[str, list[str]]]:
    tree: _Tree = {station: {} for station in track.seconds}
    groups = {station: {station} for station in tree}
    spare: list[Pair] = []
    for a, b in sorted(track.sections, key=lambda section: -traffic[section]):
        if groups[a] is groups[b]:
            spare.append((a, b))
            continue
        tree[a][b] = tree[b][a] = 1
        small, large = sorted((groups[a], groups[b]), key=len)
        large |= small
        groups.update(dict.fromkeys(small, large))
    loops: dict[str, list[str]] = {}
    for section in spare:
        near, far = sorted(section, key=lambda station: len(tree[station]))
        loops.setdefault(near, []).append(far)
    return tree, loops


def _root(
    tree: _Tree,
    part: list[str],
    loops: Collection[str],
    stations: Mapping[str, Station],
    traffic: Counter[Pair],
) -> str:
    """The start of the longest named line, or else the busiest end of the track."""
    lines = Counter(stations[name].line for name in part if stations[name].km is not None)
    for line, _ in lines.most_common(1):
        on_it = (name for name in part if stations[name].line == line)
        start = min(on_it, key=lambda name: stations[name].km or 0.0)
        if len(tree[start]) == 1 and start not in loops:
            return start
    ends = (name for name in stations if name in part and len(tree[name]) == 1)
    return max(ends, key=lambda end: (end not in loops, traffic[pair(end, *tree[end])]))


class _Part:
    def __init__(
        self,
        tree: _Tree,
        root: str,
        loops: Mapping[str, list[str]],
        stations: Mapping[str, Station],
        through: set[tuple[str, ...]],
    ) -> None:
        self._loops, self._stations, self._through = loops, stations, through
        self._root = root
        order = [(station, before) for _, station, before in spread(tree, [root])]
        self._children: dict[str, list[str]] = {station: [] for station, _ in order}
        self._height = dict.fromkeys(self._children, 0)
        for station, before in reversed(order[1:]):
            self._children[before].append(station)
            self._height[before] = max(self._height[before], self._height[station] + 1)

    def divide(self, found: list[Strand]) -> None:
        waiting = [Strand((self._root,), None, False)]
        while waiting:
            start = waiting.pop()
            strand = start if start.rejoins else self._grown(start)
            found.append(strand)
            waiting += self._branches(strand, len(found) - 1)

    def _grown(self, start: Strand) -> Strand:
        way = list(start.stations)
        while children := self._children[way[-1]]:
            way.append(max(children, key=lambda child: self._fitness(way, child)))
        closing = self._loops.get(way[-1], [])[:1]
        return Strand((*way, *closing), start.parent, bool(closing))

    def _fitness(self, way: list[str], child: str) -> tuple[bool, bool, int]:
        """A strand keeps to its line, then to where trains run through, then to the longer way."""
        same_line = self._stations[child].line == self._stations[way[-1]].line
        return same_line, (*way[-2:], child) in self._through, self._height[child]

    def _branches(self, strand: Strand, number: int) -> Iterator[Strand]:
        way = strand.stations
        for place in range(strand.parent is not None, len(way) - strand.rejoins):
            station, onward = way[place], way[place + 1 : place + 2]
            for child in sorted(self._children[station], key=self._height.__getitem__):
                if child not in onward:
                    yield Strand((station, child), number, False)
            for other in self._loops.get(station, ()):
                if other not in onward:
                    yield Strand((station, other), number, True)
