"""Improving a solution: keep most of it, and solve the rest again by a dive.

The root LP says where to look. Columns that it finds wasteful, and uncovered tasks, are the seeds;
the columns freed along with them are those that the LP's own columns cut across.
"""

import numpy as np

from solver.crew.search.column_generation.columns import Columns, pack
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.solution import Solution
from solver.engine.compiled import Floats, Ints, kernel
from solver.engine.first_order import reduced_costs


class Neighbourhoods:
    def __init__(self, root: Node) -> None:
        self.root = root
        master = root.master
        self.ties = _ties(master.columns, master.values, root.problem.tasks)

    def around(self, solution: Solution, size: int) -> Node:
        """A node in which all but `size` related columns of the solution are fixed."""
        free = self._choose(solution, size)
        node = self.root.child()
        node.fix(column for at, column in enumerate(solution.columns) if at not in free)
        node.master.add(pack(solution.columns[at] for at in sorted(free)))
        node.apply()
        return node

    def agreed(self, solution: Solution, share: float) -> Node:
        """A node that keeps a share of the solution's links: those that the LP uses most."""
        tasks, node = self.root.problem.tasks, self.root.child()
        links = np.array(
            [
                before * tasks + task
                for column in solution.columns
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
        node.master.add(pack(solution.columns))
        node.apply()
        return node

    def _choose(self, solution: Solution, size: int) -> set[int]:
        rng, count = self.root.rng, len(solution.columns)
        holder = self._holders(solution)
        one, other, weight = holder[self.ties[0]], holder[self.ties[1]], self.ties[2]
        crossing = (one != other) & (one >= 0) & (other >= 0)
        one, other, weight = one[crossing], other[crossing], weight[crossing]
        one, other = np.concatenate([one, other]), np.concatenate([other, one])
        weight = np.concatenate([weight, weight])
        waste = self._waste(solution)
        pull, taken = np.zeros(len(waste)), np.zeros(len(waste), np.bool_)
        odds = waste
        while taken[:count].sum() < min(size, count):
            pick = int(np.argmax(np.where(taken, -1, odds / rng.exponential(size=len(odds)))))
            taken[pick] = True
            pull += np.bincount(other[one == pick], weight[one == pick], len(pull))
            odds = (pull + 1e-3) ** 2 * waste**0.5
        return set(np.flatnonzero(taken[:count]).tolist())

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
