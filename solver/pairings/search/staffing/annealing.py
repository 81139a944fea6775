"""Good assignments, quickly: first as few lines of work as can be found, then the least cost."""

from collections.abc import Callable, Iterator

import numpy as np

from solver.engine.compiled import Floats, Ints
from solver.pairings.search.staffing import moves
from solver.pairings.search.staffing.depot import NOBODY, Depot

# Tries for each pairing, spread over so many temperatures. A call is short enough to hear a stop.
_TRIES, _TEMPERATURES, _LONGEST_CALL = 4000, 20, 200_000


class Annealing:
    """Its searches give each better assignment as they find it. `tick` may interrupt them."""

    def __init__(self, depot: Depot, rng: np.random.Generator, tick: Callable[[], None]) -> None:
        self._depot, self._rng, self._tick = depot, rng, tick

    def fewer(self, lines: Ints, target: int) -> Iterator[Ints]:
        """Dissolve the lightest line and fit its pairings into the others, while that works."""
        depot = self._depot.counting()
        spans = depot.free - depot.start + depot.length
        while (count := int(lines.max())) >= target:
            lightest = np.argmin(np.bincount(lines, depot.length, count + 1))
            start = np.where(lines == lightest, NOBODY, lines - (lines > lightest))
            terms = _terms(depot, count, spans)._replace(fixed=np.zeros(1))
            temperatures = spans.mean() * np.geomspace(0.1, 0.01, _TEMPERATURES)
            cost = spans[start == NOBODY].sum()
            *_, lines = start, *self._run(terms, start, cost, temperatures, 0.0)
            if (lines == NOBODY).any():
                return
            lines = np.unique(lines, return_inverse=True)[1].astype(np.int32)
            yield lines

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
        state, tries = self._state(terms, owners, cost), _TRIES * len(owners) // _TEMPERATURES
        for temperature in np.repeat(temperatures, 1 + tries // _LONGEST_CALL):
            if cost <= target:
                return
            self._tick()
            moves.anneal(terms, state, min(tries, _LONGEST_CALL), temperature, target)
            if state.totals[moves.BEST] < cost:
                cost = state.totals[moves.BEST]
                yield state.best.copy()

    def _state(self, terms: moves.Terms, owners: Ints, cost: float) -> moves.State:
        lines = np.zeros((len(terms.kinds) + 4, 2 * self._depot.width + 2), np.int32)
        for pairing, crew in enumerate(owners.tolist()):
            if crew != NOBODY:
                lines[crew, 0] += 1
                lines[crew, lines[crew, 0]] = pairing
        waiting = np.argsort(owners != NOBODY, kind="stable").astype(np.int32)
        totals = np.array([cost, cost, (owners == NOBODY).sum()], np.float64)
        random = self._rng.integers(1 << 62, size=1, dtype=np.uint64)
        own, best = owners.astype(np.int32), owners.astype(np.int32)
        return moves.State(lines, own, best, waiting, totals, random)


def _terms(depot: Depot, crews: int, leave: Floats) -> moves.Terms:
    times = depot.start, depot.free, depot.length, depot.period, depot.least, depot.most
    return moves.Terms(*times, depot.kinds[:crews], depot.fixed, depot.short, depot.costs, leave)
