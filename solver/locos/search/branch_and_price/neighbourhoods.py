"""Parts of a large program, to be solved while the rest of a solution stays as it is.

A tree has to close the gaps of all a large program's regions at once, so it takes their product in
nodes. One part at a time takes their sum. The root's LP says where a solution is poor, by its
routes' reduced costs, and which slots belong together: those that want each other's rows.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from solver.engine.compiled import Flags, Floats, Ints
from solver.engine.threads import cores, together
from solver.locos.search.branch_and_price.incumbent import Incumbent
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.part import Part
from solver.locos.search.branch_and_price.program import Solution
from solver.locos.search.branch_and_price.routes import END, Indices, Routes

# The slots of a part. The first half of them get no part of their own in the same pass.
SIZE = 60
_MOST_AT_ONCE = 16
# In units: a route with less reduced cost is not worth a part of its own.
_SOUND = 0.2
# What a route that the LP does not use counts for, beside one that it uses whole.
_UNUSED = 0.02
_Ties = tuple[Indices, Indices, Floats]


def improve(
    incumbent: Incumbent,
    root: Node,
    rng: np.random.Generator,
    search: Callable[[Node, Routes, int], Routes],
    tick: Callable[[], None],
    once: bool = False,
) -> None:
    """Pass over the parts, `once` or until that finds nothing better.

    `search` gives the best routes that it finds, from a root, some routes and a seed.
    """

    def solve(slots: Flags, rows: Flags, seed: int) -> tuple[Part, Routes] | None:
        if not root.clock.left:
            return None
        part = Part(root, incumbent.best.routes, slots, rows)
        return (part, search(part.start, part.given, seed)) if part.start.program.tasks else None

    while root.rank < (before := incumbent.best).rank:
        tick()
        chooser = _Chooser(root, rng)
        while jobs := [
            partial(solve, slots, rows, int(rng.integers(1 << 62)))
            for slots, rows in chooser.parts(incumbent.best)
        ]:
            for part, routes in filter(None, together(jobs, cores())):
                incumbent.offer(part.merged(incumbent.best, routes))
            tick()
        if once or incumbent.best is before:
            return


class _Chooser:
    """One pass of parts, each around a slot that is poorly used."""

    def __init__(self, root: Node, rng: np.random.Generator) -> None:
        self._root, self._rng, program = root, rng, root.program
        route, steps = root.routes.entries()
        cells = root.routes.slots[route].astype(np.intp) * program.rows + program.step_rows[steps]
        cells, place = np.unique(cells, return_inverse=True)
        # How much each slot wants each row.
        self._slots, self._rows = np.divmod(cells, program.rows)
        self._wants = np.bincount(place, root.values[route] + _UNUSED, len(cells))
        self._tried = np.zeros(program.slots, np.bool_)

    def parts(self, solution: Solution) -> Iterator[tuple[Flags, Flags]]:
        """The slots and rows of some that share no slot, or of none if all are tried."""
        program, routes = self._root.program, solution.routes
        holders, waste = self._holders(routes), self._waste(routes)
        ties, busy = self._ties(holders), np.zeros(program.slots, np.bool_)
        for _ in range(min(_MOST_AT_ONCE, 1 + program.slots // (3 * SIZE))):
            waste[self._tried | busy] = 0
            if waste.max() <= _SOUND * program.unit:
                return
            members = self._grown(int(waste.argmax()), ties, busy)
            slots, rows = np.zeros_like(busy), np.zeros(program.rows, np.bool_)
            slots[members] = busy[members] = self._tried[members[: SIZE // 2]] = True
            rows[self._rows[slots[self._slots]]] = True
            yield slots, rows

    def _holders(self, routes: Routes) -> Ints:
        """A slot that has each full row, or that wants an undone task most. Otherwise `END`."""
        program, load = self._root.program, self._root.program.load(routes)
        holders, order = np.full(program.rows, END, np.int32), np.argsort(self._wants)
        holders[self._rows[order]] = self._slots[order]
        route, steps = routes.entries()
        order = self._rng.permutation(len(steps))
        holders[program.step_rows[steps[order]]] = routes.slots[route[order]]
        holders[program.tasks :][(load < program.room)[program.tasks :]] = END
        return holders

    def _waste(self, routes: Routes) -> Floats:
        """By slot: its route's reduced cost, and the price of the undone tasks that it wants."""
        root, program = self._root, self._root.program
        waste = -root.duals.slots
        waste[routes.slots] += routes.costs - routes.total(root.duals.rows[program.step_rows])
        undone = np.zeros(program.rows)
        undone[: program.tasks] = program.weights[program.groups]
        undone[program.load(routes) > 0] = 0
        lost = np.bincount(self._slots, self._wants * undone[self._rows], program.slots)
        return np.asarray(waste + root.big_m * lost)

    def _ties(self, holders: Ints) -> _Ties:
        """Where each slot's list starts, and the other slots with the strength of each tie."""
        others = holders[self._rows]
        tied = (others != END) & (others != self._slots)
        first, second = self._slots[tied], others[tied]
        strengths = self._wants[tied] * self._rng.uniform(0.3, 1, len(first))
        order = np.argsort(ends := np.append(first, second), kind="stable")
        starts = np.searchsorted(ends[order], np.arange(self._root.program.slots + 1))
        return starts, np.append(second, first)[order], np.tile(strengths, 2)[order]

    def _grown(self, seed: int, ties: _Ties, busy: Flags) -> list[int]:
        """Each next slot is the one most tied to those before."""
        starts, others, strengths = ties
        pull, members = np.where(busy, -np.inf, 0.0), [seed]
        while len(members) < SIZE:
            pull[last := members[-1]] = -np.inf
            own = slice(starts[last], starts[last + 1])
            np.add.at(pull, others[own], strengths[own])
            if pull.max() <= 0:
                break
            members.append(int(pull.argmax()))
        return members
