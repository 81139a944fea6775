"""Raising the lower bound: at the root, by branching on counts, and by listing every column."""

import math
from collections import deque
from collections.abc import Callable

import numpy as np

from solver.crew.search.column_generation.bound import Certificate, certify, mean_duals
from solver.crew.search.column_generation.columns import Column, repeats, select, unpack_all
from solver.crew.search.column_generation.finishing import settle
from solver.crew.search.column_generation.integer import best_of
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.solution import Solution
from solver.engine.compiled import Floats
from solver.engine.granularity import round_up

# The fewest and most exact rounds before a proof, which costs more the more tasks there are.
_ROUNDS, _MOST_ROUNDS, _TASKS_A_ROUND = 20, 80, 20
_PROOFS = 8
# The bound is near enough to the LP within this share of the cost, or this share of the gap above.
_OF_COST, _OF_GAP = 5e-4, 0.1
# HiGHS solves a master of up to so many rows outright, if its value climbs by this share.
_MOST_ROWS, _CLIMBING = 2000, 0.005
# A count this far from whole is branched on, in up to so many nodes.
_FRACTIONAL, _BRANCHINGS = 0.05, 4
# The most tasks, columns and nodes with which HiGHS closes a search in a moment.
_SMALL, _MOST_LISTED, _CLOSING_NODES = 120, 4000, 500


class Proving:
    """`raised` is told of each better bound. Any step may raise `TimeUpError`."""

    def __init__(self, root: Node, raised: Callable[[], None]) -> None:
        self.bound, self._root, self._raised = -math.inf, root, raised
        self._node: Node | None = None
        self._certificate: Certificate | None = None

    def at_root(self, cost: float) -> None:
        """Go on until the bound meets this cost, or is as near to the LP as matters."""
        node = self._node = self._node or self._root.child()
        master, reached, keen = node.master, deque[float](maxlen=3), False
        usual = min(_MOST_ROUNDS, max(_ROUNDS, node.problem.tasks // _TASKS_A_ROUND))
        try:
            for attempt in range(_PROOFS):
                before, near = master.value, self._near(cost)
                rounds = usual if attempt or cost - before > near else 5
                duals = self._duals(node, rounds)
                for one in certify(node, duals, near / (16 if keen else 4), keen):
                    if not self._certificate or one.bound > self._certificate.bound:
                        self._certificate = one
                    if self._raise(one.bound) >= cost - self._rounding:
                        return
                reached.append(self._certificate.bound if self._certificate else -math.inf)
                if rounds == usual and master.value < before + near:
                    if keen or self._promise([node]) <= self.bound:
                        return
                    # One keen proof may yet reach the next possible cost.
                    if (keen := master.value - reached[-1] < near) and usual == _MOST_ROUNDS:
                        return
                if not keen and len(reached) > 2 and reached[-1] - reached[0] < near:
                    return
        finally:
            # The dives gain from the better LP, but have no use for a column that repeats a task.
            self._root.master = master.copy()
            self._root.master.keep(~repeats(master.columns))

    def by_counts(self, cost: float) -> None:
        """Every solution has a whole number of each family, where the LP need not."""
        enough = cost - self._rounding
        if not self._node or self.bound >= enough:
            return
        # Where proofs fall well short of the LP, a better LP would not help.
        if self._promise([self._node]) > self.bound + 2 * self._near(cost):
            return
        leaves = [self._node]
        for _ in range(_BRANCHINGS):
            leaves.sort(key=lambda leaf: leaf.master.value)
            children = [] if self._promise(leaves) >= enough else _split(leaves[0])
            if not children:
                break
            leaves[:1] = children
        goal = min(cost, self._promise(leaves))
        if len(leaves) > 1 and (goal >= enough or goal > self.bound + self._near(cost)):
            for leaf in sorted(leaves, key=lambda leaf: leaf.master.value):
                if (goal := min(goal, self._reach(leaf, goal))) <= self.bound:
                    return
            self._raise(goal)

    def by_listing(self, best: Solution) -> list[Column]:
        """Let HiGHS choose among all columns that a better solution could have, if they are few.

        Under sums, the best solution may need one that no LP would ever ask for.
        """
        node, known = self._node, self._certificate
        if not (node and known) or node.problem.wanted.sum() > _SMALL:
            return []
        problem, objective = node.problem, float(known.duals @ node.master.target)
        objective += known.proof.besides
        better = best.cost - problem.granularity
        # The other columns' reduced costs are at least what the proof allows them.
        gap = better - objective - max(known.proof.total, known.proof.ratio * abs(better))
        listed, whole = node.pricing.listing(problem.split(known.duals.copy()), gap, node.clock())
        if np.maximum(listed.heads["slots"], 1).sum() > _MOST_LISTED:
            return []
        columns = unpack_all(select(listed, ~repeats(listed)))
        placed = [one._replace(slot=slot) for one in columns for slot in one.slots or [one.slot]]
        chosen, bound = best_of(
            problem, [*best.columns, *problem.pool, *placed], _CLOSING_NODES, node.clock()
        )
        if whole:
            # This is often a cost itself, which the least error would round up by a whole step.
            self._raise(min(bound, best.cost) - problem.granularity / 100)
        return chosen

    @property
    def _rounding(self) -> float:
        return 1e-6 * self._root.problem.unit

    def _duals(self, node: Node, rounds: int) -> Floats:
        """An LP whose value still climbs has rows that its duals are slow to meet."""
        master, before = node.master, node.master.value
        duals = mean_duals(node, rounds)
        if master.value > before + _CLIMBING * abs(before) and master.has_row.sum() <= _MOST_ROWS:
            settle(master, node.clock())
            duals = mean_duals(node, rounds)
        return duals

    def _near(self, cost: float) -> float:
        master = (self._node or self._root).master
        size = max(1.0, float(master.values.sum())) * master.problem.unit
        return max(_OF_COST * size, min(_OF_GAP * (cost - master.value), 5 * _OF_COST * size))

    def _promise(self, leaves: list[Node]) -> float:
        """About the bound that proofs for these would give."""
        problem, least = self._root.problem, min(leaf.master.value for leaf in leaves)
        return round_up(least - 0.01 * problem.unit, problem.granularity)

    def _reach(self, leaf: Node, goal: float) -> float:
        """A bound for the leaf, with no more effort than the goal takes."""
        problem, bound = leaf.problem, self.bound
        for attempt in range(3):
            duals = mean_duals(leaf, _ROUNDS * (1 + attempt))
            for one in certify(leaf, duals, 0.003 * problem.unit, keen=True):
                bound = max(bound, round_up(one.bound, problem.granularity))
                if bound >= goal - self._rounding:
                    return bound
            if self._promise([leaf]) <= bound:
                break
        return bound

    def _raise(self, bound: float) -> float:
        self.bound = max(self.bound, round_up(bound, self._root.problem.granularity))
        self._raised()
        return self.bound


def _split(node: Node) -> list[Node]:
    """Two nodes that share out the node's solutions, or none if its counts are whole."""
    children = node.split_count(_FRACTIONAL)
    for child in children:
        child.converge(0.003, 10, 40)
    return children
