"""A choice of columns, each taken once or not at all, that keeps every row within its limits."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.engine.clock import Clock
from solver.engine.compiled import Floats, Ints
from solver.engine.simplex import Entries

END = -1
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Columns:
    """A line of `rows` for each column, filled up with `END`."""

    rows: Ints = field(default_factory=lambda: np.zeros((0, 1), np.int32))
    costs: Floats = field(default_factory=lambda: np.zeros(0))

    @classmethod
    def joined(cls, *parts: "Columns") -> "Columns":
        width = max(part.rows.shape[1] for part in parts)
        rows, at = np.full((sum(map(len, parts)), width), END, np.int32), 0
        for part in parts:
            rows[at : at + len(part), : part.rows.shape[1]] = part.rows
            at += len(part)
        return cls(rows, np.concatenate([part.costs for part in parts]))

    def __len__(self) -> int:
        return len(self.costs)

    def __getitem__(self, which: NDArray[Any] | slice) -> "Columns":
        return Columns(self.rows[which], self.costs[which])

    def lists(self) -> list[list[int]]:
        return [[row for row in line if row != END] for line in self.rows.tolist()]

    def entries(self) -> Entries:
        used = self.rows != END
        starts = np.append(0, np.cumsum(used.sum(axis=1))).astype(np.int32)
        return Entries(starts, self.rows[used], np.ones(used.sum()))

    def total(self, by_row: NDArray[Any]) -> Floats:
        sums: Floats = np.append(by_row, 0.0)[self.rows].sum(axis=1)
        return sums

    def load(self, rows: int, values: Floats | None = None) -> Floats:
        """How much of the columns is in each row."""
        weights = None if values is None else np.repeat(values, self.rows.shape[1])
        return np.bincount(self.rows.ravel() + 1, weights, rows + 1)[1:].astype(np.float64)

    def keys(self) -> list[tuple[bytes, float]]:
        lines = (line.tobytes().rstrip(b"\xff") for line in np.sort(self.rows.view(np.uint32)))
        return list(zip(lines, self.costs.tolist(), strict=True))

    def new_to(self, known: set[tuple[bytes, float]]) -> "Columns":
        """Those that are not yet `known`, which they then are."""
        fresh = []
        for index, key in enumerate(self.keys()):
            if key not in known:
                known.add(key)
                fresh.append(index)
        return self[np.array(fresh, np.intp)]


class Priced(NamedTuple):
    """The reduced costs of a best solution add up to no less than `least`."""

    columns: Columns
    least: float


class Pricing(Protocol):
    """All the columns that there are. A row whose dual is minus infinity is closed."""

    def cheapest(self, duals: Floats) -> Priced: ...

    def within(self, duals: Floats, reach: float, most: int) -> Columns | None:
        """Every column with no more reduced cost than `reach`, unless there are over `most`."""


@dataclass(frozen=True)
class Program:
    """Every cost is a multiple of `granularity`, unless that is 0. `unit` is a typical dual.

    `artificials` are columns that pricing does not know, which can fill any row.
    """

    low: Floats
    high: Floats
    pricing: Pricing
    unit: float
    granularity: float = 0.0
    artificials: Columns = field(default_factory=Columns)

    @property
    def rows(self) -> int:
        return len(self.low)

    def signed(self, duals: Floats) -> Floats:
        """A row with no upper limit has no negative dual."""
        return np.where(np.isinf(self.high), np.maximum(duals, 0), duals)

    def bound(self, duals: Floats, least: float) -> float:
        """What signed duals prove, before rounding."""
        artificial = np.minimum(self.artificials.costs - self.artificials.total(duals), 0).sum()
        return float(duals @ np.where(duals < 0, self.high, self.low) + least + artificial)

    def rounded(self, bound: float) -> float:
        """The least that a solution can cost, given a bound with some rounding error."""
        if not self.granularity or not math.isfinite(bound):
            return bound
        return math.ceil((bound - self.error(bound)) / self.granularity) * self.granularity

    def error(self, cost: float) -> float:
        return 1e-9 * abs(cost) + 1e-6 * self.unit


@dataclass
class Incumbent:
    """The best solution so far, and a bound on all. `report` hears of any work done."""

    program: Program
    best: Columns
    clock: Clock
    bound: float = 0.0
    report: Callable[["Incumbent"], None] = lambda incumbent: None

    @property
    def cost(self) -> float:
        return float(self.best.costs.sum())

    @property
    def proven(self) -> bool:
        return self.cost <= self.bound + self.program.error(self.cost)

    def offer(self, solution: Columns) -> None:
        if solution.costs.sum() < self.cost - self.program.error(self.cost):
            self.best = solution
            self.report(self)

    def prove(self, bound: float) -> None:
        self.bound = min(self.cost, max(self.bound, self.program.rounded(bound)))

    def tick(self) -> None:
        self.report(self)
        self.clock.check()


def granularity_of(amounts: Sequence[ArrayLike]) -> float:
    """The greatest amount of which all these are multiples, or 0 if it is too small to matter."""
    scale = 6000  # Hundredths, and the sixtieths that seconds bring.
    parts = np.concatenate([np.ravel(part) for part in amounts]) * float(scale)
    whole = np.rint(parts)
    if np.abs(parts - whole).max(initial=0) > 1e-5 or np.abs(whole).max(initial=0) > 2**52:
        return 0.0
    return int(np.gcd.reduce(whole.astype(np.int64))) / scale
