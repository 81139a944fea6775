"""A solution at once, for a search that is stopped before its first dive ends."""

import time

import numpy as np

from solver.crew.search.column_generation.columns import Column, Columns, unpack
from solver.crew.search.column_generation.dive import in_use
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Duals

_SECONDS = 0.4


def round_off(node: Node) -> list[Column]:
    """Take the LP's favourite columns, then greedily those that do the most of what is left."""
    ends, decisions, problem = time.monotonic() + _SECONDS, node.decisions.copy(), node.problem
    indices, totals = in_use(node)
    for index in indices[: int((totals > 0.2).sum())]:
        decisions.fix(unpack(node.master.columns, index))
    worth = np.minimum(node.master.uncovered, 3 * problem.unit + node.master.prices().tasks)
    while time.monotonic() < ends and (restriction := decisions.restriction()).first.any():
        slots = np.zeros(problem.slots)
        slots[[column.slot for column in decisions.assigned() if column.slots]] = -worth.sum()
        duals = Duals(worth, slots, np.zeros(len(problem.limits)))
        fresh = node.pricing.restricted(restriction).price(duals, False, node.rng)
        if not sum(decisions.fix(column) for column in _longest_first(fresh)):
            break
    return decisions.assigned()


def _longest_first(columns: Columns) -> list[Column]:
    order = np.argsort(-columns.heads["tasks"], kind="stable")
    return [unpack(columns, index) for index in order.tolist()]
