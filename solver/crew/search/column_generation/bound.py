"""A proven lower bound from any duals and exact pricing.

A solution costs the duals' objective, plus its columns' reduced costs, plus terms that cannot be
negative while the duals keep to their signs and to the prices of a shortfall.

The first-order method leaves a few columns too cheap. Charging every column of a solution for the
worst of them would lose much, so HiGHS finishes the duals: it lowers them just enough to put those
columns right. No column gets cheaper by that, and only what was in doubt is priced again.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.crew.search.column_generation.columns import join, select
from solver.crew.search.column_generation.finishing import lowered
from solver.crew.search.column_generation.master import Master
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Aim, Proof
from solver.engine.compiled import Floats
from solver.engine.first_order import reduced_costs

# Each round moves the mean of the duals this far towards the latest, which evens out their noise.
_MEAN = 0.15
_FINISHES = 6
# In units: a reduced cost that is taken for zero.
_SLIGHT = 2e-4


class Certificate(NamedTuple):
    bound: float
    duals: Floats
    proof: Proof


def lagrangian_bound(master: Master, duals: Floats, proof: Proof) -> float:
    objective = float(duals @ master.target) + proof.besides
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
        proof = _with_pool(node, duals, proof)
        bound = lagrangian_bound(master, duals, proof)
        yield Certificate(bound, duals, proof)
        cheap = join([master.columns, proof.columns]) if first else proof.columns
        master.add(proof.columns)
        if not len(proof.columns.heads) or duals @ master.target - bound < worthwhile:
            return
        duals = lowered(master, duals, cheap, node.clock())


def _with_pool(node: Node, duals: Floats, proof: Proof) -> Proof:
    """Pricing knows nothing of the pool, whose columns may even cost less than nothing."""
    if not len(node.pool.heads):
        return proof
    reduced = reduced_costs(node.problem.matrix(node.pool, node.master.has_row), duals)
    return proof._replace(
        columns=join([proof.columns, select(node.pool, reduced < -_SLIGHT * node.problem.unit)]),
        ratio=proof.ratio if node.pool.heads["cost"].min() >= 0 else -math.inf,
        besides=proof.besides + float(np.minimum(reduced, 0).sum()),
    )
