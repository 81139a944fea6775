"""The best whole solution among a few known columns, from HiGHS."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from solver.crew.search.column_generation.columns import Column, Columns, pack, select, unpack
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Problem
from solver.crew.search.column_generation.solution import Solution
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats
from solver.engine.highs import solve_mip
from solver.engine.mip import binary_program
from solver.engine.simplex import Entries

# A limit on nodes rather than seconds keeps a run repeatable.
_MOST_NODES = 50
_MOST_COLUMNS = 500
# No limit on nodes holds back strong branching, restarts or sub-programs, which can take seconds.
_HASTY = {"mip_pscost_minreliable": 0, "mip_allow_restart": False} | {
    f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")
}


def recombine(problem: Problem, solutions: Sequence[Solution], clock: Clock) -> list[Column]:
    """The best mix of the columns of several solutions."""
    offered = (column for one in solutions for column in one.columns)
    return best_of(problem, offered, _MOST_NODES, clock)[0]


def best_of(
    problem: Problem, offered: Iterable[Column], nodes: int, clock: Clock
) -> tuple[list[Column], float]:
    """The best choice found among these columns, and a bound on the cost of any."""
    columns = list(dict.fromkeys(offered))
    chosen, bound = _choose(problem, pack(columns), problem.needed, problem.uncovered, clock, nodes)
    decisions = Decisions(problem)
    decisions.fix_all([columns[index] for index in chosen])
    unused = problem.shortfall @ np.nan_to_num(problem.limits, posinf=0.0)
    return decisions.assigned(), float(bound + problem.uncovered[problem.needed].sum() + unused)


def best_remainder(node: Node) -> list[Column]:
    """Columns to fix next. Those fixed already take part, to choose their slots."""
    master = node.master
    columns = select(master.columns, node.decisions.allows(master.columns))
    free = node.decisions.owner[columns.data[columns.heads["at"]]] == 0
    columns = select(columns, ~free | (np.cumsum(free[::-1])[::-1] <= _MOST_COLUMNS))
    chosen, _ = _choose(
        node.problem, columns, master.has_row, master.uncovered, node.clock(), _MOST_NODES, **_HASTY
    )
    return [unpack(columns, index) for index in chosen]


def _choose(
    problem: Problem,
    columns: Columns,
    has_row: Flags,
    uncovered: Floats,
    clock: Clock,
    nodes: int,
    **options: float,
) -> tuple[list[int], float]:
    """Every row is an upper limit, and a column earns the price of the shortfall that it saves.

    Give the columns chosen, and a bound on that objective.
    """
    count, rows, sums = len(columns.heads), problem.rows, problem.sums
    if not count:
        return [], -np.inf if len(sums) else 0.0
    matrix = problem.matrix(columns, has_row)
    owner = np.repeat(np.arange(count), np.diff(matrix.starts))
    saves = np.concatenate(
        [uncovered, np.zeros(problem.slots), problem.shortfall, np.zeros(len(sums))]
    )
    costs = matrix.costs - np.bincount(owner, saves[matrix.rows], count)
    entries = Entries.counted(
        owner, matrix.rows, rows, count, matrix.weights if len(sums) else None
    )
    high = np.concatenate(
        [has_row, np.ones(problem.slots), problem.limits, sums["target"]], dtype=np.float64
    )
    low = np.where(np.arange(rows) < rows - len(sums), 0.0, -np.inf)
    options |= {"mip_abs_gap": 1e-4 * problem.unit, "mip_max_nodes": nodes}
    highs = binary_program(costs, entries, low, high, **options)
    slacks = [_add_slack(highs, rows - len(sums) + n, one["price"]) for n, one in enumerate(sums)]
    hard = [slack for slack, one in zip(slacks, sums, strict=True) if one["hard"]]
    # The hard sums are passed only if no choice keeps them.
    for most in (0.0, np.inf) if hard else (0.0,):
        for slack in hard:
            highs.changeColBounds(slack, 0.0, most)
        values, bound, _ = solve_mip(highs, clock)
        if values is not None:
            return np.flatnonzero(values[:count] > 0.5).tolist(), bound
        if not clock.left:
            break
    return [], -np.inf


def _add_slack(highs: Any, row: int, price: float) -> int:
    highs.addCol(price, 0.0, np.inf, 1, np.array([row], np.int32), np.array([-1.0]))
    return int(highs.getNumCol()) - 1
