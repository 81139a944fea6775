"""The best whole solution among a few known columns, from HiGHS."""

from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np

from solver.engine.columns import Column, Columns, pack, select, unpack
from solver.engine.compiled import Flags, Floats
from solver.engine.decisions import Decisions
from solver.engine.node import Node
from solver.engine.problem import Problem
from solver.engine.relaxation import assemble
from solver.engine.solution import Solution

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
    return decisions.seated()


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
    entries, coefficients = np.unique(owner * rows + matrix.rows, return_counts=True)
    saves = np.concatenate([uncovered, np.zeros(problem.slots), problem.shortfall])
    model: Any = highspy.HighsLp()
    model.num_col_, model.num_row_ = count, rows
    model.col_cost_ = matrix.costs - np.bincount(owner, saves[matrix.rows], count)
    model.col_lower_, model.col_upper_ = np.zeros(count), np.ones(count)
    model.row_lower_ = np.zeros(rows)
    model.row_upper_ = np.concatenate([has_row, np.ones(problem.slots), problem.limits])
    model.integrality_ = [highspy.HighsVarType.kInteger] * count
    model.a_matrix_.start_ = np.searchsorted(entries // rows, np.arange(count + 1))
    model.a_matrix_.index_, model.a_matrix_.value_ = entries % rows, coefficients
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_abs_gap", 1e-4 * problem.unit)
    highs.setOptionValue("mip_max_nodes", _MOST_NODES)
    highs.passModel(model)
    highs.run()
    solution = highs.getSolution()
    chosen: list[int] = np.flatnonzero(np.array(solution.col_value) > 0.5).tolist()
    return chosen if solution.value_valid else []
