"""A large solution in districts, each of which is improved as a problem of its own.

The work on a district does not grow with the rest, and any number can be worked on side by side.
They are drawn afresh each time, so that the seams move.
"""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solver.crew.search.column_generation.columns import Column, pack
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.neighbourhood import Neighbourhoods
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Problem
from solver.crew.search.column_generation.solution import Solution, solution_of

# The tasks of a district, at most about.
_TASKS = 800
# A family that has none of a district's columns is priced there if the LP gives it this many.
_WANTED = 0.3


def draw(root: Node, solution: Solution) -> list[set[int]]:
    """Each has some columns, and some uncovered tasks numbered after them. The count is even."""
    count = 2 * math.ceil(root.problem.wanted.sum() / (2 * _TASKS))
    return Neighbourhoods(root).districts(solution, count)


def district_root(root: Node, solution: Solution, members: set[int]) -> Node:
    """A root of its own, with every other column fixed and no other task to cover."""
    count, needed = len(solution.columns), root.problem.needed.copy()
    others = [task for at, task in enumerate(solution.uncovered, count) if at not in members]
    needed[others] = False
    node = root.child()
    node.narrow(replace(root.problem, needed=needed))
    node.fix(column for at, column in enumerate(solution.columns) if at not in members)
    master, own = node.master, [solution.columns[at] for at in sorted(members) if at < count]
    master.keep(node.decisions.allows(master.columns))
    fixed = node.decisions.owner[master.columns.data[master.columns.heads["at"]]] != 0
    absent = np.isinf(root.problem.limits) & (master.counts(~fixed) < _WANTED)
    absent[[limit for column in own for limit in column.limits]] = False
    node.decisions.room[absent] = 0
    master.add(pack(own))
    node.apply()
    return node


def merged(problem: Problem, start: Solution, results: Iterable[Solution]) -> Solution:
    """Each result changes `start` in a district. Take those that go together, and cost no more.

    Two can clash over a spare slot, over the room in a limit, or in a sum.
    """
    best, before = start, _by_work(start)
    for result in results:
        if (after := _by_work(result)).keys() == before.keys():
            continue
        gone, decisions = before.keys() - after.keys(), Decisions(problem)
        columns = [column for work, column in _by_work(best).items() if work not in gone]
        columns += [column for work, column in after.items() if work not in before]
        if len(decisions.fix_all(columns)) == len(columns):
            found = solution_of(problem, decisions.assigned())
            best = found if found.matches(best) else best
    return best


def _by_work(solution: Solution) -> dict[object, Column]:
    """A column is the same in any slot."""
    return {(column.tasks, column.route): column for column in solution.columns}
