"""A set of columns that go together, and what it costs."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from solver.crew.search.column_generation.columns import Column
from solver.crew.search.column_generation.problem import Problem


@dataclass(frozen=True)
class Solution:
    """`cost` includes the price of the `uncovered` tasks, and of limits not reached."""

    columns: tuple[Column, ...]
    uncovered: tuple[int, ...]
    cost: float


def solution_of(problem: Problem, columns: Iterable[Column]) -> Solution:
    chosen = tuple(columns)
    undone, spare = problem.needed.copy(), np.nan_to_num(problem.limits, posinf=0.0)
    for column in chosen:
        undone[list(column.tasks)] = False
        for limit in column.limits:
            spare[limit] -= 1
    cost = sum(column.cost for column in chosen) + problem.uncovered[undone].sum()
    uncovered = tuple(np.flatnonzero(undone).tolist())
    if not problem.required.isdisjoint(uncovered):
        cost = np.inf
    return Solution(chosen, uncovered, float(cost + problem.shortfall @ spare))
