"""HiGHS finishes the duals that the first-order method has brought near.

It takes the interior point method, without crossover. A vertex's duals would suit the known columns
and no others.
"""

from typing import Any

import highspy
import numpy as np

from solver.crew.search.column_generation.columns import Columns, select
from solver.crew.search.column_generation.master import Master
from solver.engine.clock import Clock
from solver.engine.compiled import Floats
from solver.engine.first_order import reduced_costs
from solver.engine.highs import solve_lp
from solver.engine.simplex import Entries

# In units: a reduced cost that is not worth putting right.
_SLIGHT = 1e-4


def settle(master: Master, clock: Clock) -> None:
    """Solve the master outright, for duals that have far to go and would take long to creep."""
    rows, matrix, count = master.rows(), master.matrix, len(master.values)
    short = rows.active[np.isfinite(rows.high[rows.active])]
    over = rows.active[np.isfinite(rows.low[rows.active])]
    slacks = np.concatenate([short, over])
    owners = np.repeat(np.arange(count), np.diff(matrix.starts))
    weights = matrix.weights if len(matrix.weights) else np.ones(len(owners))
    entries = Entries.counted(
        np.concatenate([owners, count + np.arange(len(slacks))]),
        np.concatenate([matrix.rows, slacks]),
        len(rows.target),
        count + len(slacks),
        np.concatenate([weights, np.ones(len(short)), -np.ones(len(over))]),
    )
    costs = np.concatenate([matrix.costs, rows.high[short], -rows.low[over]])
    found = _central(costs, entries, (rows.target, rows.target), 1e-6, clock)
    if found.value_valid and found.dual_valid:
        values = np.array(found.col_value[:count])
        master.values = np.where(values > 1e-6, values, 0.0)
        master.duals = np.clip(found.row_dual, rows.low, rows.high)


def lowered(master: Master, duals: Floats, columns: Columns, clock: Clock) -> Floats:
    """The best duals, nowhere above these, at which none of the columns is too cheap."""
    problem, rows = master.problem, master.problem.tasks + master.problem.slots
    reduced = reduced_costs(problem.matrix(columns, master.has_row), duals) / problem.unit
    cheap = reduced < -_SLIGHT
    matrix, count = problem.matrix(select(columns, cheap), master.has_row), int(cheap.sum())
    owners, own = np.repeat(np.arange(count), np.diff(matrix.starts)), matrix.rows < rows
    entries = Entries.counted(matrix.rows[own].astype(np.int64), owners[own], max(1, count), rows)
    sides = -reduced[cheap] / _SLIGHT, np.full(count, np.inf)
    found, duals = _central(np.ones(rows), entries, sides, 1e-2, clock), duals.copy()
    # Any duals give a true bound, so a poor answer can only weaken it.
    if found.value_valid:
        duals[:rows] -= np.maximum(found.col_value, 0) * _SLIGHT * problem.unit
    return duals


def _central(
    costs: Floats, entries: Entries, sides: tuple[Floats, Floats], tolerance: float, clock: Clock
) -> Any:
    """HiGHS's solution of a program whose columns are never negative."""
    model: Any = highspy.HighsLp()
    model.num_col_, model.num_row_, model.col_cost_ = len(costs), len(sides[0]), costs
    model.col_lower_, model.col_upper_ = np.zeros(len(costs)), np.full(len(costs), np.inf)
    model.row_lower_, model.row_upper_ = sides
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = entries
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"solver": "ipx", "run_crossover": "off", "ipm_optimality_tolerance": tolerance}
    for name, value in {"output_flag": False, "presolve": "off", **options}.items():
        highs.setOptionValue(name, value)
    highs.passModel(model)
    solve_lp(highs, clock, reused=False)
    return highs.getSolution()
