"""A proven lower bound from any duals and exact pricing.

A solution costs the duals' objective, plus its columns' reduced costs, plus terms that cannot be
negative while the duals keep to their signs and to the prices of a shortfall.
"""

import math

import numpy as np

from solver.crew.search.column_generation.problem import Problem, Proof
from solver.engine.compiled import Floats


def lagrangian_bound(problem: Problem, duals: Floats, proof: Proof) -> float:
    limits = np.nan_to_num(problem.limits, posinf=0.0)
    target = np.concatenate(
        [problem.needed, np.ones(problem.slots), limits, problem.sums["target"]], dtype=np.float64
    )
    objective = float((duals * target).sum())
    # The columns cost no more than the solution, so cost >= objective + ratio * cost.
    by_ratio = objective / (1 - proof.ratio) if math.isfinite(proof.ratio) else -math.inf
    return max(objective + proof.total, by_ratio)
