"""Pricing a depot's lines of work.

The rows are the pairings, then the kinds of crew, and last a count that the crews used and the
pairings left unassigned must reach together.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints
from solver.pairings.search.column_generation.program import (
    END,
    Columns,
    Indices,
    Priced,
    Program,
    granularity_of,
)
from solver.pairings.search.staffing import knapsack
from solver.pairings.search.staffing.depot import NEVER, NOBODY, Depot

# The cells of all tables in a round of pricing. Workloads are rounded down to keep within that.
_CELLS, _FEWEST_STEPS = 20_000_000, 100
# Any rounding weakens the bound badly, so this many times the cells are spent to avoid it.
_FOR_EXACT = 8


class _Window(NamedTuple):
    """What a crew can work besides `crossing`, its pairing over the cut in the cycle, if any."""

    crossing: int
    pairings: Indices
    after: Ints


class Rosters:
    def __init__(self, depot: Depot, effort: int, tick: Callable[[], None]) -> None:
        self.depot, self._width, self._tick = depot, depot.width, tick
        self._windows = list(self._cut())
        self._count_row = depot.count + len(depot.fixed)
        rows = len(depot.fixed) * sum(len(window.pairings) + 1 for window in self._windows)
        most = min(depot.most, np.sort(depot.length)[-self._width :].sum())
        exact = float(np.gcd.reduce(depot.length.astype(np.int64)))
        room = effort * _CELLS // rows
        room *= _FOR_EXACT if most // exact < _FOR_EXACT * room else 1
        self.affordable = room >= min(_FEWEST_STEPS, most / exact)
        self._step = max(exact, most // max(1, min(room, 20_000, _CELLS // depot.count)))
        self._steps = (depot.length // self._step).astype(np.int32)
        self._is_exact = self._step == exact
        # A line counts as short only if it is so whatever was rounded away.
        lost = 0 if self._is_exact else self._width * self._step
        self._is_short = np.arange(most // self._step + 1) * self._step + lost < depot.least

    def program(self, fewest: int) -> Program:
        depot, ones = self.depot, np.ones(self.depot.count)
        low = np.concatenate([ones, 0 * depot.fixed, [fewest]])
        high = np.concatenate([ones, np.bincount(depot.kinds), [np.inf]])
        alone = depot.fixed[0] + depot.short[0] * (depot.length < depot.least)
        rows = np.column_stack([np.arange(depot.count), ones * self._count_row]).astype(np.int32)
        artificials = Columns(rows, ones * depot.leave if depot.listed else alone)
        prices = depot.fixed, depot.short * bool(depot.least), depot.costs, artificials.costs
        unit = float(depot.fixed.mean() / self._width + depot.costs.mean()) or 1.0
        return Program(low, high, self, unit, granularity_of(prices), artificials)

    def cheapest(self, duals: Floats) -> Priced:
        parts, least = [Columns()], np.zeros(len(self.depot.fixed))
        most = max(3, 2 * self.depot.count // (len(self._windows) * len(least)))
        for kind, window in self._passes(duals):
            lines, prices = self._search(duals, kind, window, 0.0, None) or ((), np.zeros(0))
            if len(prices):
                least[kind] = min(least[kind], prices.min())
                parts.append(self._columns(kind, np.asarray(lines)[np.argsort(prices)[:most]]))
        return Priced(Columns.joined(*parts), float(least @ np.bincount(self.depot.kinds)))

    def within(self, duals: Floats, reach: float, most: int) -> Columns | None:
        parts = [Columns()]
        for kind, window in self._passes(duals):
            if (found := self._search(duals, kind, window, reach, most)) is None:
                return None
            parts.append(self._columns(kind, found[0]))
            most -= len(found[0])
        return Columns.joined(*parts)

    def solution(self, program: Program, owners: Ints) -> Columns:
        parts = [program.artificials[owners == NOBODY]]
        for crew in np.unique(owners[owners != NOBODY]):
            line = np.flatnonzero(owners == crew).astype(np.int32)
            parts.append(self._columns(int(self.depot.kinds[crew]), line[None]))
        return Columns.joined(*parts)

    def owners(self, solution: Columns) -> Ints:
        depot = self.depot
        idle = [np.flatnonzero(depot.kinds == k).tolist()[::-1] for k in range(len(depot.fixed))]
        owners = np.full(depot.count, NOBODY, np.int32)
        for line in solution.lists():
            kinds = [row - depot.count for row in line if depot.count <= row < self._count_row]
            if kinds or not depot.listed:
                owners[[row for row in line if row < depot.count]] = idle[sum(kinds)].pop()
        return owners

    def _passes(self, duals: Floats) -> Iterator[tuple[int, _Window]]:
        for kind in np.flatnonzero(duals[self.depot.count : self._count_row] > -np.inf):
            for window in self._windows:
                if window.crossing == END or duals[window.crossing] > -np.inf:
                    self._tick()
                    yield int(kind), window

    def _search(
        self, duals: Floats, kind: int, window: _Window, reach: float, most: int | None
    ) -> tuple[Ints, Floats] | None:
        """Lines and their prices: all up to `most`, or else the best for each first pairing."""
        depot, (crossing, pairings, after) = self.depot, window
        prices = depot.costs[kind] - duals[: depot.count]
        base, behind = depot.fixed[kind] - duals[depot.count + kind] - duals[self._count_row], 0
        if crossing != END:
            base, behind = base + prices[crossing], int(self._steps[crossing])
        table = np.empty((len(pairings) + 1, len(self._is_short)))
        table[-1] = base + depot.short[kind] * self._is_short
        choices = knapsack.Choices(prices[pairings], self._steps[pairings], after)
        knapsack.fill(choices, table, behind)
        room = len(table) if most is None else most
        # Rounding may let more pairings into a line than can really be there.
        depth = self._width if self._is_exact else len(pairings)
        lines, found = np.empty((room, depth), np.int32), np.empty(room)
        count = knapsack.listing(choices, table, behind, float(reach), most is None, lines, found)
        if count < 0:
            return None
        named = np.append(pairings, END).astype(np.int32)[lines[:count]]
        named = np.column_stack([np.full(count, crossing, np.int32), named])
        real = (named != END).any(axis=1)
        return named[real], found[:count][real]

    def _columns(self, kind: int, lines: Ints) -> Columns:
        """At their true costs, and without those that only rounding let in."""
        depot, plain = self.depot, Columns(lines, np.zeros(len(lines)))
        loads = plain.total(depot.length)
        costs = depot.fixed[kind] + plain.total(depot.costs[kind])
        costs += depot.short[kind] * (loads < depot.least)
        ends = np.full((len(lines), 2), (depot.count + kind, self._count_row), np.int32)
        rows = np.hstack([ends, lines[:, : self._width + 1]])
        return Columns(rows, costs)[loads <= depot.most]

    def _cut(self) -> Iterator[_Window]:
        """Cut the cycle where the fewest crews are busy. A line crosses that once at most."""
        depot = self.depot
        cut = depot.start[np.argmin(depot.busy())] if depot.period < NEVER else 0.0
        start = (depot.start - cut) % depot.period
        free, order = start + depot.free - depot.start, np.argsort(start, kind="stable")
        for crossing in (END, *np.flatnonzero(free > depot.period).tolist()):
            opens, closes = 0.0, depot.period
            if crossing != END:
                opens, closes = free[crossing] - depot.period, start[crossing]
            inside = order[(start[order] >= opens) & (free[order] <= closes)]
            after = np.searchsorted(start[inside], free[inside]).astype(np.int32)
            yield _Window(crossing, inside, after)
