"""A solution at once: greedily, from nothing or from what the LP likes best."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from solver.crew.search.column_generation.columns import Column, Columns, unpack
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.dive import in_use
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Aim, Duals
from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Floats
from solver.planner import Stop

# What a search that is stopped in its first dive may still take.
_SECONDS = 0.3
# Tasks are worth these multiples of their duals in turn, so that full columns are taken first.
_KEENNESS = (1.0, 1.3, 2.0)
# A last share of the tasks that is worth a hard look.
_FEW = 0.02


def round_off(node: Node) -> list[Column]:
    """Take the LP's favourite columns, and fill in the rest."""
    indices, totals = in_use(node)
    favourites = (unpack(node.master.columns, index) for index in indices[: (totals > 0.2).sum()])
    return fill(node, favourites, Clock.start(Stop(_SECONDS)), keenness=())


def fill(
    node: Node, start: Iterable[Column], clock: Clock, keenness: Iterable[float] = _KEENNESS
) -> list[Column]:
    """The node's fixed columns, those of `start` that fit, and more for as long as any helps."""
    decisions, duals = node.decisions.copy(), np.maximum(node.master.prices().tasks, 0)
    for column in start:
        decisions.fix(column)
    with suppress(TimeUpError):
        for times in keenness:
            _take(node, decisions, times * duals, clock)
        worth, few = 3 * (node.problem.unit + duals), _FEW * node.problem.wanted.sum()
        while _take(node, decisions, worth, clock) or (
            decisions.open_rows < few and _take(node, decisions, worth, clock, Aim.THOROUGH)
        ):
            pass
    return decisions.assigned()


def _take(
    node: Node, decisions: Decisions, worth: Floats, clock: Clock, aim: Aim = Aim.APART
) -> int:
    problem, restriction = node.problem, decisions.restriction()
    if not restriction.first.any():
        return 0
    worth, slots = np.minimum(node.master.uncovered, worth), np.zeros(problem.slots)
    slots[[column.slot for column in decisions.assigned() if column.slots]] = -worth.sum()
    duals = Duals(worth, slots, np.zeros(len(problem.limits)))
    fresh = node.pricing.restricted(restriction).price(duals, aim, node.rng, clock)
    return sum(decisions.fix(column) for column in _longest_first(fresh))


def _longest_first(columns: Columns) -> list[Column]:
    order = np.argsort(-columns.heads["tasks"], kind="stable")
    return [unpack(columns, index) for index in order.tolist()]
