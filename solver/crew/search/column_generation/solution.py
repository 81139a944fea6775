"""A set of columns that go together, and what it costs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.crew.search.column_generation.columns import Column
from solver.crew.search.column_generation.problem import Problem
from solver.engine.compiled import Floats

# So that any solution that keeps the hard sums is better than one that does not.
_BROKEN = 1e11
# A hard sum may seem passed by this much through rounding alone.
ROUNDING = 1e-10
# In units.
_DEAR = 5.0


@dataclass(frozen=True)
class Solution:
    """`cost` includes the price of the `uncovered` tasks, of limits not reached and of sums passed.

    `overshoot` has how far each hard sum is passed, and is empty if none is. Such a solution is
    not legal, and would otherwise cost `plain_cost`. So many of its columns are `liked`. The
    `lost` tasks are the uncovered ones that cost far more than a column.
    """

    columns: tuple[Column, ...]
    uncovered: tuple[int, ...]
    plain_cost: float
    overshoot: tuple[float, ...] = ()
    liked: int = 0
    lost: tuple[int, ...] = ()

    @property
    def cost(self) -> float:
        return self.plain_cost + _BROKEN * (bool(self.overshoot) + sum(self.overshoot))

    def matches(self, other: "Solution", liking: float = 1e-7) -> bool:
        """Whether it is no worse, if each favourite that it loses costs `liking`."""
        return self.cost + liking * max(0, other.liked - self.liked) < other.cost + 1e-9


def solution_of(problem: Problem, columns: Iterable[Column]) -> Solution:
    chosen = tuple(columns)
    undone, spare = problem.needed.copy(), np.nan_to_num(problem.limits, posinf=0.0)
    for column in chosen:
        undone[list(column.tasks)] = False
        for limit in column.limits:
            spare[limit] -= 1
    cost = sum(column.cost for column in chosen) + problem.uncovered[undone].sum()
    uncovered = tuple(np.flatnonzero(undone & problem.wanted).tolist())
    if not problem.required.isdisjoint(uncovered):
        cost = np.inf
    over, hard = _excess(problem, _shares(problem, chosen).sum(axis=0)), problem.sums["hard"]
    cost += problem.shortfall @ spare + (over * problem.sums["price"])[~hard].sum()
    overshoot = tuple((over * hard).tolist()) if over[hard].any() else ()
    liked = sum(column.tasks in problem.favourites for column in chosen if problem.favourites)
    lost = tuple(task for task in uncovered if problem.uncovered[task] > _DEAR * problem.unit)
    return Solution(chosen, uncovered, float(cost), overshoot, liked, lost)


def mended(problem: Problem, solution: Solution) -> Solution:
    """Give up columns until the hard sums hold, as far as that helps."""
    while solution.overshoot and solution.columns:
        columns, hard = solution.columns, problem.sums["hard"]
        shares = _shares(problem, columns)
        gains = sum(solution.overshoot) - _excess(problem, shares.sum(axis=0) - shares) @ hard
        losses = np.array([problem.uncovered[list(column.tasks)].sum() for column in columns])
        drop = int(np.argmax(gains / (losses + problem.unit)))
        other = solution_of(problem, columns[:drop] + columns[drop + 1 :])
        if gains[drop] <= 0 or other.cost > solution.cost:
            break
        solution = other
    return solution


def _shares(problem: Problem, columns: Sequence[Column]) -> Floats:
    """What each column adds to each sum."""
    sums, shares = problem.sums, np.zeros((len(columns), len(problem.sums)))
    for number, column in enumerate(columns if len(sums) else ()):
        rows = list(column.amounts[::2])
        shares[number, rows] = sums["weight"][rows] * (column.amounts[1::2] - sums["base"][rows])
    return shares


def _excess(problem: Problem, totals: Floats) -> Floats:
    over = totals - problem.sums["target"]
    return np.where(over > ROUNDING, over, 0.0)
