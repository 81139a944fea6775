"""Improving a cover that is too large for one integer program, some parts at a time.

The parts of a round are solved side by side. How many there are depends on the case alone.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from solver.engine.compiled import Flags, Floats
from solver.engine.threads import cores, together
from solver.pairings.search.column_generation.enumeration import nearest
from solver.pairings.search.column_generation.integer import choose
from solver.pairings.search.column_generation.program import END, Columns, Incumbent, Indices

# The trips in a part, and the columns listed for each trip of the case and kept for each of a part.
_PART, _LISTED, _KEPT = 350, 12, 4
_NODES = 30
# The search gives up when each trip has been in so many parts: in all, or since the last gain.
_VISITS, _PATIENCE = 12, 4
# A round covers about this share of the trips.
_ROUND = 0.2


def improve(
    incumbent: Incumbent, duals: Floats, enough: Callable[[], bool], rng: np.random.Generator
) -> None:
    program = incumbent.program
    if enough():
        return
    listed, _ = nearest(incumbent, duals, incumbent.cost - incumbent.bound, _LISTED * program.rows)
    if listed is None:
        return
    search, parts, gained = _Parts(incumbent, listed, duals, rng), 1 + program.rows // _PART, 0
    size = min(parts, max(2, round(_ROUND * parts)))
    for tried in range(0, _VISITS * parts if parts > 1 else 1, size):
        if enough() or tried - gained > _PATIENCE * parts:
            return
        best = incumbent.best
        search.round(size)
        gained = gained if incumbent.best is best else tried


class _Indexed:
    """Columns, and for each row those that have it."""

    def __init__(self, columns: Columns, rows: int) -> None:
        self.columns, flat = columns, columns.rows.ravel()
        places = np.flatnonzero(flat != END)
        self._having = places[np.argsort(flat[places], kind="stable")] // columns.rows.shape[1]
        self._sizes = np.bincount(flat[places], minlength=rows)
        self._ends = np.cumsum(self._sizes)

    def touching(self, rows: Indices) -> tuple[Indices, Indices]:
        """The columns with any of these rows, and how many of them each has."""
        sizes = self._sizes[rows]
        places = np.repeat(self._ends[rows] - np.cumsum(sizes), sizes) + np.arange(sizes.sum())
        return np.unique(self._having[places], return_counts=True)


class _Parts:
    def __init__(
        self, incumbent: Incumbent, listed: Columns, duals: Floats, rng: np.random.Generator
    ) -> None:
        self._incumbent, self._duals, self._rng = incumbent, duals, rng
        self._program = program = incumbent.program
        self._listed, self._legs = _Indexed(listed, program.rows), (listed.rows != END).sum(axis=1)
        reduced = np.maximum(listed.costs - listed.total(duals), 0)
        self._ties = np.exp(-reduced / (reduced.mean() / 2 + 1e-9 * program.unit))
        self._visits = np.zeros(program.rows)

    def round(self, size: int) -> None:
        incumbent, program, duals = self._incumbent, self._program, self._duals
        best, busy = incumbent.best, np.zeros(len(incumbent.best), np.bool_)
        load, parts = best.load(program.rows), []
        shares = duals * (1 - 1 / np.maximum(load, 1))
        waste = np.maximum(best.costs - best.total(duals - shares), 0) + 1e-9 * program.unit
        waste *= self._rng.random(len(best)) / (1 + best.total(self._visits))
        for _ in range(size):
            incumbent.tick()
            parts.append(freed := self._around(best, int(np.where(busy, 0, waste).argmax())))
            self._visits += best[freed].load(program.rows)
            busy |= freed
        jobs = [partial(self._solve, best[freed], load) for freed in parts]
        self._merge(best, parts, together(jobs, cores()))

    def _around(self, best: Columns, centre: int) -> Flags:
        """Grow a set of pairings by those that share most of the cheap columns with it."""
        freed: Flags = np.arange(len(best)) == centre
        rows, listed = self._program.rows, self._listed
        while len(inside := np.flatnonzero(best[freed].load(rows))) < _PART and not freed.all():
            near, shared = listed.touching(inside)
            weights = self._ties[near] * (shared / self._legs[near]) ** 2
            pull = best.total(listed.columns[near].load(rows, weights)) + 1e-9
            pull = np.where(freed, 0, pull * self._rng.uniform(0.5, 1, len(best)))
            more = min(1 + int(freed.sum()) // 5, len(best) - 1)
            freed[np.argpartition(-pull, more)[:more]] = True
        return freed

    def _solve(self, old: Columns, load: Floats) -> Columns:
        incumbent, program = self._incumbent, self._program
        load = load - old.load(program.rows)
        needed = np.flatnonzero(load == 0)
        listed = self._listed.columns[self._listed.touching(needed)[0]]
        own = np.where(load == 0, self._duals, np.where(load < program.high, 0, -np.inf))
        reduced = listed.costs - listed.total(own)
        useful = np.flatnonzero(reduced < old.costs.sum() - own[needed].sum())
        order = useful[np.argsort(reduced[useful], kind="stable")]
        part = replace(program, low=(load == 0).astype(np.float64), artificials=Columns())
        local = Incumbent(part, old, incumbent.clock)
        choose(local, listed[order[: _KEPT * _PART]], _NODES)
        return local.best

    def _merge(self, best: Columns, parts: list[Flags], found: list[Columns]) -> None:
        """The greatest gain first. A change that an earlier one has spoilt is left out."""
        program, kept, added = self._program, np.ones(len(best), np.bool_), Columns()
        pairs = zip(parts, found, strict=True)
        changes = [(new.costs.sum() - best.costs[old].sum(), old, new) for old, new in pairs]
        load = best.load(program.rows)
        for loss, old, new in sorted(changes, key=lambda change: change[0]):
            if loss > -program.error(self._incumbent.cost):
                break
            gone, keys = old.copy(), set(new.keys())
            gone[old] = [key not in keys for key in best[old].keys()]  # noqa: SIM118
            fresh = new.new_to(set(best[old].keys()))
            after = load - best[gone].load(program.rows) + fresh.load(program.rows)
            if kept[gone].all() and ((program.low <= after) & (after <= program.high)).all():
                kept, added, load = kept & ~gone, Columns.joined(added, fresh), after
        self._incumbent.offer(Columns.joined(best[kept], added))
