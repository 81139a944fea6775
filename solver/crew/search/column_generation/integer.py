"""The best whole solution among a few known columns, from HiGHS."""

from collections.abc import Sequence

import numpy as np

from solver.crew.search.column_generation.columns import Column, Columns, pack, select, unpack
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.matrix import assemble
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Problem
from solver.crew.search.column_generation.solution import Solution
from solver.engine.compiled import Flags, Floats
from solver.engine.mip import binary_program
from solver.engine.simplex import Entries

# A limit on nodes rather than seconds keeps a run repeatable.
_MOST_NODES = 50
_MOST_COLUMNS = 500


def recombine(problem: Problem, solutions: Sequence[Solution]) -> list[Column]:
    """The best mix of the columns of several solutions."""
    columns = list(dict.fromkeys(column for one in solutions for column in one.columns))
    chosen = _choose(problem, pack(columns), problem.needed, problem.uncovered)
    decisions = Decisions(problem)
    for index in chosen:
        decisions.fix(columns[index])
    return decisions.assigned()


def best_remainder(node: Node) -> list[Column]:
    """Columns to fix next. Those fixed already take part, to choose their slots."""
    master = node.master
    columns = select(master.columns, node.decisions.allows(master.columns))
    free = node.decisions.owner[columns.data[columns.heads["at"]]] == 0
    columns = select(columns, ~free | (np.cumsum(free[::-1])[::-1] <= _MOST_COLUMNS))
    chosen = _choose(node.problem, columns, master.has_row, master.uncovered)
    return [unpack(columns, index) for index in chosen]


def _choose(problem: Problem, columns: Columns, has_row: Flags, uncovered: Floats) -> list[int]:
    """Every row is an upper limit, and a column earns the price of the shortfall that it saves."""
    count, rows = len(columns.heads), problem.rows
    if not count:
        return []
    matrix = assemble(columns, has_row, problem.slots)
    owner = np.repeat(np.arange(count), np.diff(matrix.starts))
    saves = np.concatenate([uncovered, np.zeros(problem.slots), problem.shortfall])
    costs = matrix.costs - np.bincount(owner, saves[matrix.rows], count)
    entries = Entries.counted(owner, matrix.rows, rows, count)
    high = np.concatenate([has_row, np.ones(problem.slots), problem.limits], dtype=np.float64)
    options = {"mip_abs_gap": 1e-4 * problem.unit, "mip_max_nodes": _MOST_NODES}
    highs = binary_program(costs, entries, np.zeros(rows), high, **options)
    highs.run()
    solution = highs.getSolution()
    chosen: list[int] = np.flatnonzero(np.array(solution.col_value) > 0.5).tolist()
    return chosen if solution.value_valid else []
