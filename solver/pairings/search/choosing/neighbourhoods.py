"""Improving a cover that is too large for one integer program, a part at a time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.engine.compiled import Flags, Floats
from solver.pairings.search.column_generation.enumeration import nearest
from solver.pairings.search.column_generation.integer import choose
from solver.pairings.search.column_generation.program import END, Columns, Incumbent

# The trips in a part, and the columns listed for each trip of the case and kept for each of a part.
_PART, _LISTED, _KEPT = 350, 12, 4
_NODES = 30
# The search gives up when each trip has been in so many parts: in all, or since the last gain.
_VISITS, _PATIENCE = 12, 4


def improve(
    incumbent: Incumbent, duals: Floats, enough: Callable[[], bool], rng: np.random.Generator
) -> None:
    program = incumbent.program
    if enough():
        return
    listed, _ = nearest(incumbent, duals, incumbent.cost - incumbent.bound, _LISTED * program.rows)
    if listed is None:
        return
    reduced, visits = np.maximum(listed.costs - listed.total(duals), 0), np.zeros(program.rows)
    ties = np.exp(-reduced / (reduced.mean() / 2 + 1e-9 * program.unit))
    parts, gained = 1 + program.rows // _PART, 0
    for tried in range(_VISITS * parts if parts > 1 else 1):
        if enough() or tried - gained > _PATIENCE * parts:
            return
        incumbent.tick()
        best = incumbent.best
        shares = duals * (1 - 1 / np.maximum(best.load(program.rows), 1))
        waste = np.maximum(best.costs - best.total(duals - shares), 0) + 1e-9 * program.unit
        centre = np.argmax(waste * rng.random(len(best)) / (1 + best.total(visits)))
        freed = _around(best, int(centre), listed, ties, program.rows, rng)
        visits += best[freed].load(program.rows)
        _solve_part(incumbent, freed, listed, duals)
        gained = gained if incumbent.best is best else tried


def _around(
    best: Columns, centre: int, listed: Columns, ties: Floats, rows: int, rng: np.random.Generator
) -> Flags:
    """Grow a set of pairings by those that share most of the cheap columns with it."""
    freed: Flags = np.arange(len(best)) == centre
    legs = (listed.rows != END).sum(axis=1)
    while (inside := best[freed].load(rows) > 0).sum() < _PART and not freed.all():
        share = listed.total(inside) / legs
        near = np.flatnonzero(share)
        pull = best.total(listed[near].load(rows, ties[near] * share[near] ** 2)) + 1e-9
        pull = np.where(freed, 0, pull * rng.uniform(0.5, 1, len(best)))
        freed[np.argsort(-pull)[: 1 + freed.sum() // 5]] = True
    return freed


def _solve_part(incumbent: Incumbent, freed: Flags, listed: Columns, duals: Floats) -> None:
    program, kept, old = incumbent.program, incumbent.best[~freed], incumbent.best[freed]
    load = kept.load(program.rows)
    needed = load == 0
    own = np.where(needed, duals, np.where(load < program.high, 0, -np.inf))
    reduced = listed.costs - listed.total(own)
    useful = (reduced < old.costs.sum() - own[needed].sum()) & (listed.total(needed) > 0)
    order = np.flatnonzero(useful)[np.argsort(reduced[useful], kind="stable")]
    part = replace(program, low=needed.astype(np.float64), artificials=Columns())
    local = Incumbent(part, old, incumbent.clock, report=lambda _: incumbent.report(incumbent))
    choose(local, listed[order[: _KEPT * _PART]], _NODES)
    incumbent.offer(Columns.joined(kept, local.best))
