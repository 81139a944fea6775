"""Good assignments, quickly: first as few lines of work as can be found, then the least cost."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints
from solver.pairings.search.staffing import fitting, moves
from solver.pairings.search.staffing.depot import NOBODY, Depot

# Tries for each pairing, spread over so many temperatures. A call's tries, times the pairings in a
# line, are few enough to hear a stop.
_TRIES, _TEMPERATURES, _LONGEST_CALL = 4000, 20, 2_000_000


class _Way(NamedTuple):
    """The price of a second too much work, and the temperatures, in prices of a mean pairing."""

    over: float
    hot: float
    cold: float


# The one suits depots where rest is what binds, and the other those packed to the minute.
_FIRM, _FINE = _Way(5.0, 0.03, 0.001), _Way(1.0, 0.02, 0.0001)


class Annealing:
    """Its searches give each better assignment as they find it.

    `is_settled` is asked often. It says that there is nothing left to find, or interrupts.
    """

    def __init__(
        self, depot: Depot, effort: float, rng: np.random.Generator, is_settled: Callable[[], bool]
    ) -> None:
        self._depot, self._effort, self._rng, self._is_settled = depot, effort, rng, is_settled

    def fewer(self, lines: Ints, target: int) -> Iterator[Ints]:
        """Dissolve lines and fit their pairings into the others: many at once, while that works."""
        depot, stride, way = self._depot, len(lines), _FIRM
        spans = depot.free - depot.start + depot.length
        while (count := int(lines.max()) + 1) > target:
            stride = min(stride, (count - target + 1) // 2)
            for found in map(depot.mended, self._squeeze(lines, count - stride, spans, way)):
                if found.max() < lines.max():
                    yield (lines := found)
            if lines.max() >= count - stride:
                if way is _FINE:
                    return
                stride, way = max(1, stride // 3), _FINE if stride == 1 else way

    def fuller(self, lines: Ints, count: int) -> Iterator[Ints]:
        """As many pairings as so many lines can hold. The longest are the first to be left out."""
        length = self._depot.length
        leave = 2 * length.mean() + (length.max() - length) / 8
        for found in self._squeeze(lines, count, leave, _FIRM):
            fitting.shed(length, self._depot.most, found)
            yield found

    def _squeeze(self, lines: Ints, count: int, leave: Floats, way: _Way) -> Iterator[Ints]:
        """Keep the fullest lines. They may pass the limit on work for a while, at a price."""
        depot = self._depot.counting()
        ranks = np.argsort(np.argsort(-np.bincount(lines, depot.length), kind="stable"))
        start = np.where(ranks[lines] < count, ranks[lines], NOBODY)
        terms = _terms(depot, count, leave)._replace(fixed=np.zeros(1), over=way.over)
        temperatures = leave.mean() * np.geomspace(way.hot, way.cold, _TEMPERATURES)
        return self._run(terms, start, leave[start == NOBODY].sum(), temperatures, 0.5)

    def cheaper(self, owners: Ints, target: float) -> Iterator[Ints]:
        depot = self._depot
        crews = len(depot.kinds) if depot.listed else int(owners.max()) + 1
        stakes = [depot.short.max() * bool(depot.least), np.ptp(depot.fixed)]
        stakes += [np.ptp(depot.costs, axis=0).mean()]
        if (owners == NOBODY).any():
            stakes.append(depot.leave)
        stakes = [stake for stake in stakes if stake > 0] or [depot.fixed.max() or 1.0]
        levels = _TEMPERATURES * (1 + 2 * (len(depot.fixed) > 1 or len(stakes) > 1))
        temperatures = np.geomspace(0.15 * max(stakes), 0.01 * min(stakes), levels)
        terms = _terms(depot, crews, np.full(depot.count, float(depot.leave)))
        return self._run(terms, owners, depot.cost(owners), temperatures, target + 1e-6)

    def _run(
        self, terms: moves.Terms, owners: Ints, cost: float, temperatures: Floats, target: float
    ) -> Iterator[Ints]:
        state = self._state(terms, owners, cost)
        tries = int(self._effort * _TRIES * len(owners) / _TEMPERATURES)
        calls = 1 + tries * self._depot.width // _LONGEST_CALL
        for temperature in (level for level in temperatures for _ in range(calls)):
            if cost <= target or self._is_settled():
                return
            moves.anneal(terms, state, tries // calls, temperature, target)
            if state.totals[moves.BEST] < cost:
                cost = state.totals[moves.BEST]
                yield state.best.copy()

    def _state(self, terms: moves.Terms, owners: Ints, cost: float) -> moves.State:
        lines = np.zeros((len(terms.kinds) + 4, 2 * self._depot.width + 2), np.int32)
        taken = np.argsort(owners, kind="stable")[(owners == NOBODY).sum() :]
        crews = owners[taken]
        lines[:, 0] = np.bincount(crews, minlength=len(lines))
        lines[crews, 1 + np.arange(len(crews)) - np.searchsorted(crews, crews)] = taken
        waiting = np.argsort(owners != NOBODY, kind="stable").astype(np.int32)
        totals = np.array([cost, cost, (owners == NOBODY).sum(), 0], np.float64)
        random = self._rng.integers(1 << 62, size=1, dtype=np.uint64)
        own, best = owners.astype(np.int32), owners.astype(np.int32)
        return moves.State(lines, own, best, waiting, np.empty_like(own), totals, random)


def _terms(depot: Depot, crews: int, leave: Floats) -> moves.Terms:
    times = depot.start, depot.free, depot.length, depot.period, depot.least, depot.most
    return moves.Terms(
        *times, depot.kinds[:crews], depot.fixed, depot.short, depot.costs, leave, np.inf
    )
