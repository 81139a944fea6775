"""Improving a solution: keep most of it, and solve the rest again by a dive.

The root LP says where to look. Columns that it finds wasteful, and uncovered tasks, are the seeds;
the columns freed along with them are those that the LP's own columns cut across.
"""

from typing import Any, NamedTuple

import numpy as np

from solver.crew.search.column_generation.columns import Column, Columns, pack
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.solution import Solution
from solver.engine.compiled import Floats, Ints, kernel
from solver.engine.first_order import reduced_costs
from solver.engine.simplex import Entries


class _Kin(NamedTuple):
    """For each holder of tasks, the others that the LP's columns tie it to, and how strongly."""

    starts: Any
    others: Any
    weights: Any

    def draw(self, holder: int, pull: Floats) -> None:
        own = slice(self.starts[holder], self.starts[holder + 1])
        pull[self.others[own]] += self.weights[own]


class Neighbourhoods:
    """Columns that the root has fixed stay."""

    def __init__(self, root: Node) -> None:
        self.root = root
        master = root.master
        self.ties = _ties(master.columns, master.values, root.problem.tasks)

    def around(self, solution: Solution, size: int) -> Node:
        """A node in which all but `size` related columns of the solution are fixed."""
        free = self._choose(solution, size)
        node = self.root.child()
        node.fix(one for at, one in self._open(solution).items() if at not in free)
        node.master.add(pack(solution.columns[at] for at in sorted(free)))
        node.apply()
        return node

    def agreed(self, solution: Solution, share: float) -> Node:
        """A node that keeps a share of the solution's links: those that the LP uses most."""
        tasks, node = self.root.problem.tasks, self.root.child()
        links = np.array(
            [
                before * tasks + task
                for column in self._open(solution).values()
                for before, task, straight in zip(
                    column.tasks, column.tasks[1:], column.straight[1:], strict=False
                )
                if straight
            ],
            np.int64,
        )
        one, other, weight = self.ties
        known, which = np.unique(
            np.append(one.astype(np.int64) * tasks + other, links), return_inverse=True
        )
        flow = np.bincount(which[: len(one)], weight, len(known))[which[len(one) :]]
        order = np.argsort(-flow - 0.3 * node.rng.random(len(links)))
        node.link(divmod(link, tasks) for link in links[order[: int(share * len(links))]].tolist())
        node.master.add(pack(self._open(solution).values()))
        node.apply()
        return node

    def districts(self, solution: Solution, count: int) -> list[set[int]]:
        """All the holders, in groups of about as many tasks that are closely tied within."""
        kin, rng = self._kin(solution), self.root.rng
        sizes = np.array(
            [*map(len, (c.tasks for c in solution.columns)), *[1] * len(solution.uncovered)]
        )
        left, groups = np.ones(len(sizes), np.bool_), list[set[int]]()
        noise, pull = rng.uniform(0.5, 1.5, len(sizes)), 1e-6 * rng.random(len(sizes))
        while left.any():
            room, group = sizes[left].sum() / max(1, count - len(groups)), set[int]()
            # The last group's ties choose where this one starts, so that no scraps are left over.
            pull *= 1e-3
            while room > 0 and left.any():
                pick = int(np.argmax(np.where(left, pull * noise, -1)))
                left[pick], room = False, room - sizes[pick]
                kin.draw(pick, pull)
                group.add(pick)
            groups.append(group)
        return groups

    def _open(self, solution: Solution) -> dict[int, Column]:
        owner = self.root.decisions.owner
        return {at: one for at, one in enumerate(solution.columns) if not owner[one.tasks[0]]}

    def _choose(self, solution: Solution, size: int) -> set[int]:
        rng, count, kin = self.root.rng, len(solution.columns), self._kin(solution)
        waste, firsts = self._waste(solution), [column.tasks[0] for column in solution.columns]
        taken = self.root.decisions.owner[[*firsts, *solution.uncovered]] != 0
        pull, odds, chosen = np.zeros(len(waste)), waste, set[int]()
        while len(chosen) < size and not taken[:count].all():
            pick = int(np.argmax(np.where(taken, -1, odds / rng.exponential(size=len(odds)))))
            taken[pick] = True
            chosen |= {pick} if pick < count else set()
            kin.draw(pick, pull)
            odds = (pull + 1e-3) ** 2 * waste**0.5
        return chosen

    def _kin(self, solution: Solution) -> "_Kin":
        holder, count = self._holders(solution), len(solution.columns) + len(solution.uncovered)
        one, other, weight = holder[self.ties[0]], holder[self.ties[1]], self.ties[2]
        crossing = (one != other) & (one >= 0) & (other >= 0)
        one, other = one[crossing].astype(np.int64), other[crossing].astype(np.int64)
        both = np.append(one, other), np.append(other, one)
        return _Kin(*Entries.counted(*both, max(1, count), count, np.tile(weight[crossing], 2)))

    def _holders(self, solution: Solution) -> Ints:
        """Who has each task and slot. The uncovered tasks are numbered after the columns."""
        problem = self.root.problem
        holder = np.full(problem.tasks + problem.slots, -1, np.int32)
        for number, column in enumerate(solution.columns):
            holder[list(column.tasks)] = number
            if column.slots:
                holder[problem.tasks + column.slot] = number
        holder[list(solution.uncovered)] = len(solution.columns) + np.arange(
            len(solution.uncovered)
        )
        return holder

    def _waste(self, solution: Solution) -> Floats:
        master, uncovered = self.root.master, list(solution.uncovered)
        matrix = master.problem.matrix(pack(solution.columns), master.has_row)
        forgone = master.uncovered[uncovered] - master.duals[uncovered]
        waste = np.concatenate([reduced_costs(matrix, master.duals), forgone])
        odds: Floats = np.maximum(waste, 0) + 0.02 * master.problem.unit
        return odds


@kernel
def _ties(columns: Columns, values: Floats, tasks: int) -> tuple[Ints, Ints, Floats]:
    """Pairs of rows that the LP's columns join: a task and the next, or the first and the slot."""
    room, count = len(columns.data), 0
    one, other, weight = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room)
    for index, head in enumerate(columns.heads):
        before = tasks + head.slot if head.slot >= 0 else -1
        for task in columns.data[head.at : head.at + head.tasks]:
            if before >= 0 and values[index] > 0:
                one[count], other[count], weight[count] = before, task, values[index] + 0.01
                count += 1
            before = task
    return one[:count], other[:count], weight[:count]
