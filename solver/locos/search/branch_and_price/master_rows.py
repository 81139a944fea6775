"""A node's LP, as both of its solvers see it.

The rows are the tasks, limits, slots and forced steps, and last the allowance: the shortfall that
the groups left may add up to. The columns leave a group, or are routes.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats
from solver.engine.simplex import Entries
from solver.locos.search.branch_and_price.bound import Duals
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.routes import END, Indices, Routes


class Lists(NamedTuple):
    """Columns as lists of rows, in order. A row is listed once for each unit."""

    sizes: Indices
    rows: Indices

    @property
    def owners(self) -> Indices:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def entries(self, height: int) -> Entries:
        return Entries.counted(self.owners, self.rows, height, len(self.sizes))

    def total(self, values: Floats) -> Floats:
        """The sum of a value for each row, by column."""
        return np.bincount(self.owners, values[self.rows], len(self.sizes)).astype(np.float64)


class Rows:
    """A row's dual lies between its `floor` and its `ceiling`.

    The `open` groups are those not left already; the `leavable` ones fit in the allowance.
    """

    def __init__(self, node: Node) -> None:
        self.program, self.branch = program, branch = node.program, node.branch
        self.forced = slice(program.rows + program.slots, -1)
        self.allowance = program.rows + program.slots + len(branch.forced)
        self.count = self.allowance + 1
        free = np.ones(len(program.weights), np.bool_)
        free[list(branch.left)] = False
        self.targets = np.ones(self.count)
        self.targets[: program.rows] = np.append(free[program.groups], program.limits)
        self.targets[-1] = node.shortfall - program.weights[~free].sum()
        self.open = np.flatnonzero(free)
        free[list(branch.done)] = False
        self.leavable = np.flatnonzero(free & (program.stakes(branch.left) <= self.targets[-1]))
        self.floor, self.ceiling = np.full(self.count, -np.inf), np.zeros(self.count)
        self.ceiling[: program.tasks] = np.inf
        self.floor[self.forced], self.ceiling[self.forced] = 0, np.inf
        self._step_rows = np.append(program.step_rows, END)

    def of_routes(self, routes: Routes) -> Lists:
        parts = [self._step_rows[routes.steps], self.program.rows + routes.slots[:, None]]
        for row, (slot, step) in enumerate(self.branch.forced, self.forced.start):
            takes = (routes.slots == slot) & (routes.steps == step).any(axis=1)
            parts.append(np.where(takes, row, END)[:, None])
        table = np.sort(np.hstack(parts), axis=1)
        return Lists((table != END).sum(axis=1), table[table != END])

    def of_groups(self, groups: Indices) -> Lists:
        """Their tasks, without the allowance."""
        owners = self.program.groups
        tasks, sizes = np.argsort(owners, kind="stable"), np.bincount(owners)
        firsts, sizes = (np.cumsum(sizes) - sizes)[groups], sizes[groups]
        offsets = np.arange(sizes.max(initial=0))
        return Lists(sizes, tasks[(firsts[:, None] + offsets)[offsets < sizes[:, None]]])

    def left(self, values: Floats) -> Floats:
        """How much of every group is left, given the values of the leavable ones."""
        left = np.zeros(len(self.program.weights))
        left[self.leavable], left[list(self.branch.left)] = values, 1
        return left

    def vector(self, duals: Duals) -> Floats:
        return np.concatenate([duals.rows, duals.slots, duals.forced, [duals.allowance]])

    def duals(self, vector: Floats) -> Duals:
        held = np.clip(vector, self.floor, self.ceiling)
        rows, slots, forced = np.split(held[:-1], [self.program.rows, self.forced.start])
        return Duals(rows, slots, forced, float(held[-1]))
