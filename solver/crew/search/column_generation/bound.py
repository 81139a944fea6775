"""A proven lower bound from any duals and exact pricing.

A solution costs the duals' objective, plus its columns' reduced costs, plus terms that cannot be
negative while the duals keep to their signs and to the prices of a shortfall.

The first-order method leaves a few columns too cheap. Charging every column of a solution for the
worst of them would lose much, so HiGHS finishes the duals: it lowers them just enough to put those
columns right. No column gets cheaper by that, and only what was in doubt is priced again.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import highspy
import numpy as np

from solver.crew.search.column_generation.columns import Columns, join, select
from solver.crew.search.column_generation.master import Master
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Aim, Proof
from solver.engine.clock import Clock
from solver.engine.compiled import Floats
from solver.engine.first_order import reduced_costs
from solver.engine.highs import solve_lp
from solver.engine.simplex import Entries

# Each round moves the mean of the duals this far towards the latest, which evens out their noise.
_MEAN = 0.15
_FINISHES = 6
# In units: a reduced cost that is not worth putting right.
_SLIGHT = 1e-4


class Certificate(NamedTuple):
    bound: float
    duals: Floats
    proof: Proof


def lagrangian_bound(master: Master, duals: Floats, proof: Proof) -> float:
    objective = float(duals @ master.target)
    # The columns cost no more than the solution, so cost >= objective + ratio * cost.
    by_ratio = objective / (1 - proof.ratio) if math.isfinite(proof.ratio) else -math.inf
    return max(objective + proof.total, by_ratio)


def mean_duals(node: Node, rounds: int) -> Floats:
    """Generate with exact pricing, and return the mean of the last duals. Leave time to prove."""
    mean, clock = node.master.duals.copy(), node.clock().share(0.45)
    for _ in range(rounds):
        if not clock.left:
            break
        node.generate(Aim.EXACT)
        mean += _MEAN * (node.master.duals - mean)
    return mean


def certify(
    node: Node, duals: Floats, worthwhile: float, keen: bool = False
) -> Iterator[Certificate]:
    """Bounds for a node that has made no links, as its duals are finished.

    That goes on while a step could still gain `worthwhile`.
    """
    master, proof = node.master, None
    for _ in range(_FINISHES):
        node.tick()
        first = proof is None
        proof = node.pricing.prove(node.problem.split(duals.copy()), node.clock(), proof, keen)
        bound = lagrangian_bound(master, duals, proof)
        yield Certificate(bound, duals, proof)
        cheap = join([master.columns, proof.columns]) if first else proof.columns
        master.add(proof.columns)
        if not len(proof.columns.heads) or duals @ master.target - bound < worthwhile:
            return
        duals = _lowered(master, duals, cheap, node.clock())


def _lowered(master: Master, duals: Floats, columns: Columns, clock: Clock) -> Floats:
    """The best duals, nowhere above these, at which none of the columns is too cheap.

    They are central among the best, since a vertex would only make the next columns too cheap.
    """
    problem, rows = master.problem, master.problem.tasks + master.problem.slots
    reduced = reduced_costs(problem.matrix(columns, master.has_row), duals) / problem.unit
    cheap = reduced < -_SLIGHT
    matrix, count = problem.matrix(select(columns, cheap), master.has_row), int(cheap.sum())
    owners, own = np.repeat(np.arange(count), np.diff(matrix.starts)), matrix.rows < rows
    entries = Entries.counted(matrix.rows[own].astype(np.int64), owners[own], max(1, count), rows)
    model: Any = highspy.HighsLp()
    model.num_col_, model.num_row_, model.col_cost_ = rows, count, np.ones(rows)
    model.col_lower_, model.col_upper_ = np.zeros(rows), np.full(rows, np.inf)
    model.row_lower_, model.row_upper_ = -reduced[cheap] / _SLIGHT, np.full(count, np.inf)
    model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = entries
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"solver": "ipx", "run_crossover": "off", "ipm_optimality_tolerance": 1e-2}
    for name, value in {"output_flag": False, "presolve": "off", **options}.items():
        highs.setOptionValue(name, value)
    highs.passModel(model)
    solve_lp(highs, clock, reused=False)
    # Any duals give a true bound, so a poor answer can only weaken it.
    solution, lowered = highs.getSolution(), duals.copy()
    if solution.value_valid:
        lowered[:rows] -= np.maximum(solution.col_value, 0) * _SLIGHT * problem.unit
    return lowered
