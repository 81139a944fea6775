"""Routes as a table with a row of steps for each, so that NumPy can work on all at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.engine.compiled import Flags, Floats, Ints

END = -1
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Routes:
    """A row of `steps` is filled up with `END`."""

    slots: Ints
    costs: Floats
    steps: Ints

    @classmethod
    def from_lists(cls, slots: Ints, costs: Floats, lengths: Ints, steps: Ints) -> "Routes":
        """`steps` holds those of one route after another."""
        table = np.full((len(slots), lengths.max(initial=0)), END, np.int32)
        table[np.arange(table.shape[1]) < lengths[:, None]] = steps
        return cls(slots, costs, table)

    @classmethod
    def joined(cls, parts: Sequence["Routes"]) -> "Routes":
        width = max((part.steps.shape[1] for part in parts), default=0)
        table, at = np.full((sum(map(len, parts)), width), END, np.int32), 0
        for part in parts:
            table[at : at + len(part), : part.steps.shape[1]] = part.steps
            at += len(part)
        slots = np.concatenate([np.zeros(0, np.int32), *(part.slots for part in parts)])
        return cls(slots, np.concatenate([np.zeros(0), *(part.costs for part in parts)]), table)

    def __len__(self) -> int:
        return len(self.slots)

    def __getitem__(self, which: NDArray[Any]) -> "Routes":
        return Routes(self.slots[which], self.costs[which], self.steps[which])

    def steps_of(self, route: int) -> Ints:
        steps: Ints = self.steps[route][self.steps[route] != END]
        return steps

    def entries(self) -> tuple[Indices, Ints]:
        """Each step taken, beside the number of its route."""
        taken = self.steps != END
        return np.nonzero(taken)[0], self.steps[taken]

    def total(self, prices: Floats) -> Floats:
        """The sum of a value for each step, by route."""
        sums: Floats = np.append(prices, 0.0)[self.steps].sum(axis=1)
        return sums

    def narrowed(self, slots: Flags, steps: Flags) -> "Routes":
        """Numbered among just these slots and steps, to which they must keep."""
        return self._renumbered(numbers(slots), numbers(steps))

    def widened(self, slots: Flags, steps: Flags) -> "Routes":
        """The reverse of `narrowed`."""
        return self._renumbered(np.flatnonzero(slots), np.flatnonzero(steps))

    def _renumbered(self, slots: NDArray[Any], steps: NDArray[Any]) -> "Routes":
        table = np.append(steps, END).astype(np.int32)[self.steps]
        return Routes(slots[self.slots].astype(np.int32), self.costs, table)

    def keys(self) -> NDArray[np.uint64]:
        """A hash of each route's slot and steps."""
        marks = _mixed(self.steps.astype(np.int64) + 1).sum(axis=1, dtype=np.uint64)
        keys: NDArray[np.uint64] = marks + _mixed(-1 - self.slots.astype(np.int64))
        return keys


def numbers(kept: Flags) -> Ints:
    """Each kept item's number among those kept."""
    return (np.cumsum(kept) - 1).astype(np.int32)


def _mixed(numbers: NDArray[np.int64]) -> NDArray[np.uint64]:
    """The finaliser of SplitMix64, which keeps 0 as 0."""
    bits: NDArray[np.uint64] = numbers.view(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


class Known:
    """The routes that a master has been given."""

    def __init__(self) -> None:
        self._keys: set[int] = set()

    def add(self, routes: Routes) -> Indices:
        """Which of them are new."""
        fresh = []
        for index, key in enumerate(routes.keys().tolist()):
            if key not in self._keys:
                self._keys.add(key)
                fresh.append(index)
        return np.array(fresh, np.intp)
