"""Branch and price, for the least shortfall and then the least cost.

A node's LP may leave only the shortfall proven for it so far. If it cannot keep to that, the
shortfall is raised and the node waits its turn. Nodes are ranked by shortfall and then by bound,
so no price has to be found that outweighs every cost.
"""

import heapq
import itertools
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.locos.search.branch_and_price.branching import split
from solver.locos.search.branch_and_price.dive import dive
from solver.locos.search.branch_and_price.exact_generation import ExactGeneration
from solver.locos.search.branch_and_price.greedy import complete
from solver.locos.search.branch_and_price.inexact_generation import InexactGeneration
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.program import Pricing, Program
from solver.locos.search.branch_and_price.routes import Routes

# A search gives up its proof after this many nodes in a row with no better solution. Above so many
# rows it does so sooner, as a node takes about their square in time.
_PATIENCE, _USUAL_ROWS = 1000, 1500
# With fewer rows, the tree's first plunge is as quick as a dive on the inexact LP.
_DIVE_ROWS = 6000
# In units: how far behind the best waiting node a plunge may fall.
_PLUNGE = 0.3


class Tree:
    """`given` routes make a first solution. `report` is called before each round of pricing."""

    def __init__(
        self,
        program: Program,
        pricing: Pricing,
        given: Routes,
        seed: int,
        clock: Clock,
        report: Callable[["Tree"], None] = lambda tree: None,
    ) -> None:
        self.program, self.pricing, self.clock, self._report = program, pricing, clock, report
        self.best = complete(program, pricing, given, np.zeros(len(given)))
        self.root = Node.root(program, pricing, given)
        self.nodes = self.rounds = self._improved_at = 0
        self._rng, self._order = np.random.default_rng(seed), itertools.count()
        self._waiting: list[tuple[tuple[float, float], int, Node]] = []
        self._current: Node | None = self.root
        # Whole, yet not proven best: only rounding error can bring that about.
        self._undecided: list[Node] = []

    @property
    def least_shortfall(self) -> int:
        """No solution has less."""
        return round(min([self.best.shortfall, *(node.shortfall for node in self._open())]))

    @property
    def bound(self) -> float:
        """On the cost of every solution with no more shortfall than the best one."""
        bounds = (node.bound_for(self.best.shortfall) for node in self._open())
        return min([self.best.cost, *bounds])

    def run(self, enough: Callable[["Tree"], bool] = lambda tree: False) -> None:
        """Search until the best solution is proven, it is `enough`, or the time is up."""
        patience = 10 + _PATIENCE * min(1.0, _USUAL_ROWS / self.program.rows) ** 2
        with suppress(TimeUpError):
            while (node := self._next()) and not enough(self):
                if self.nodes - self._improved_at >= patience:
                    break
                self._visit(node)
        if node := self._next():
            self._round(node)

    def _open(self) -> list[Node]:
        current = [self._current] if self._current else []
        return [*current, *self._undecided, *(entry[-1] for entry in self._waiting)]

    def _next(self) -> Node | None:
        while not self._current or self._current.rank >= self.best.rank:
            if not self._waiting:
                self._current = None
                break
            self._current = heapq.heappop(self._waiting)[-1]
        return self._current

    def _visit(self, node: Node) -> None:
        self.nodes += 1
        shortfall = node.shortfall
        inexact = InexactGeneration(node, self._rng, self._tick)
        inexact.converge(self._cutoff(node))
        if self.nodes == 1 and self.program.rows > _DIVE_ROWS:
            self._dive(node)
        cutoff = self._cutoff(node)
        inexact.finish(cutoff)
        if node.shortfall == shortfall and node.bound < cutoff:
            ExactGeneration(node, self._rng, self._tick).solve(cutoff, self.clock)
        children = [node]
        if node.shortfall == shortfall and node.bound < cutoff:
            children = self._children(node, cutoff)
        self._current = children.pop(0) if len(children) > 1 and self._plunges(node) else None
        for child in children:
            if child.rank < self.best.rank:
                heapq.heappush(self._waiting, (child.rank, -next(self._order), child))

    def _cutoff(self, node: Node) -> float:
        return self.best.cost if node.shortfall == self.best.shortfall else math.inf

    def _dive(self, root: Node) -> None:
        deepest = root
        try:
            for node in dive(root, self._rng, self._tick):
                deepest = node
        finally:
            self._round(deepest)

    def _plunges(self, node: Node) -> bool:
        """Going on down finds solutions, which cut other nodes short. The first matters most."""
        if node.shortfall < self.best.shortfall or not self._waiting:
            return True
        return node.bound <= self._waiting[0][-1].bound + _PLUNGE * self.program.unit

    def _children(self, node: Node, cutoff: float) -> list[Node]:
        branches = split(node)
        if not branches:
            self._round(node)
        if not branches and node.rank < self.best.rank:
            ExactGeneration(node, self._rng, self._tick, perturb=False).solve(cutoff, self.clock)
            self._round(node)
            branches = split(node, whole=1e-6)
            if not branches:
                self._undecided.append(node)
        return [node.child(branch) for branch in branches]

    def _round(self, node: Node) -> None:
        used = np.flatnonzero(node.values > 0.01)
        found = complete(self.program, self.pricing, node.routes[used], node.values[used])
        if found.rank < self.best.rank:
            self.best = found
            self._improved_at = self.nodes

    def _tick(self) -> None:
        self.rounds += 1
        self._report(self)
        self.clock.check()
