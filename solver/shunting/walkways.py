"""The shortest ways on foot between the points of a depot."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Grid = NDArray[np.int64]
_APART = 1 << 40


class Walkways:
    def __init__(self, paths: Iterable[tuple[str, str, int]]) -> None:
        self._next_to: dict[str, dict[str, int]] = {}
        for one, other, metres in paths:
            for here, there in ((one, other), (other, one)):
                known = self._next_to.setdefault(here, {})
                known[there] = min(metres, known.get(there, metres))
        self.points = {name: number for number, name in enumerate(self._next_to)}

    def joined_to(self, point: str) -> set[str]:
        found, waiting = {point}, [point]
        while waiting:
            new = self._next_to.get(waiting.pop(), {}).keys() - found
            found |= new
            waiting += new
        return found

    def metres(self, origin: str, target: str) -> int:
        return int(self._shortest[0][self.points[origin], self.points[target]])

    def between(self, origins: Sequence[str], targets: Sequence[str]) -> Grid:
        """The metres from each origin, a row, to each target."""
        rows, columns = ([self.points[name] for name in names] for names in (origins, targets))
        return self._shortest[0][np.ix_(rows, columns)]

    def route(self, origin: str, target: str) -> list[str]:
        """The points passed, with both ends."""
        names, last = list(self.points), self.points[target]
        passed = [self.points[origin]]
        while passed[-1] != last:
            passed.append(int(self._shortest[1][passed[-1], last]))
        return [names[number] for number in passed]

    @cached_property
    def _shortest(self) -> tuple[Grid, Grid]:
        """Floyd and Warshall's method: the metres, and the first point on the way."""
        count = len(self.points)
        metres = np.full((count, count), _APART, np.int64)
        for here, others in self._next_to.items():
            metres[self.points[here], [self.points[name] for name in others]] = [*others.values()]
        np.fill_diagonal(metres, 0)
        first = np.tile(np.arange(count, dtype=np.int64), (count, 1))
        for via in range(count):
            through = metres[:, via, None] + metres[via]
            shorter = through < metres
            np.copyto(metres, through, where=shorter)
            np.copyto(first, first[:, via, None].copy(), where=shorter)
        return metres, first
