"""The shortest ways on foot between the points of a depot."""

from collections import deque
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
        return int(self.shortest[self.points[origin], self.points[target]])

    def between(self, origins: Sequence[str], targets: Sequence[str]) -> Grid:
        """The metres from each origin, a row, to each target."""
        rows, columns = ([self.points[name] for name in names] for names in (origins, targets))
        return self.shortest[np.ix_(rows, columns)]

    def route(self, origin: str, target: str) -> list[str]:
        """The points passed, with both ends. Of the shortest routes, one with the fewest."""
        came, waiting = {origin: origin}, deque([origin])
        while target not in came:
            left = self.metres(here := waiting.popleft(), target)
            for there, metres in self._next_to[here].items():
                if there not in came and metres + self.metres(there, target) == left:
                    came[there] = here
                    waiting.append(there)
        passed = [target]
        while passed[-1] != origin:
            passed.append(came[passed[-1]])
        return passed[::-1]

    @cached_property
    def shortest(self) -> Grid:
        """The metres between any two points, by their numbers.

        Points are taken out, that with fewest neighbours first, and their neighbours are joined
        directly. They are put back in reverse: from each, the way is by one of those neighbours.
        """
        count = len(self.points)
        direct = np.full((count, count), _APART, np.int64)
        for here, others in self._next_to.items():
            direct[self.points[here], [self.points[name] for name in others]] = [*others.values()]
        np.fill_diagonal(direct, 0)
        degrees, gone = (direct < _APART).sum(axis=1), np.zeros(count, np.bool_)
        steps: list[tuple[int, Grid]] = []
        for _ in range(count):
            gone[point := int(degrees.argmin())], degrees[point] = True, _APART
            near = np.flatnonzero((direct[point] < _APART) & ~gone)
            known, ways = direct[near[:, None], near], direct[point, near]
            degrees[near] += (known == _APART).sum(axis=1) - 1
            direct[near[:, None], near] = np.minimum(known, ways[:, None] + ways)
            steps.append((point, near))
        metres = np.full((count, count), _APART, np.int64)
        for point, near in reversed(steps):
            row = (metres[near] + direct[point, near, None]).min(axis=0, initial=_APART)
            row[point] = 0
            metres[point] = metres[:, point] = row
        return metres
