"""Branch and price, for the least shortfall and then the least cost.

A node's LP may leave only the shortfall proven for it so far. If it cannot keep to that, the
shortfall is raised and the node waits its turn. Nodes are ranked by shortfall and then by bound,
so no price has to be found that outweighs every cost.

Several nodes are solved side by side. How many depends only on how far the search has come, so a
seed gives the same solution on any number of cores.
"""

import heapq
import itertools
import math
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.threads import cores, together
from solver.locos.search.branch_and_price.branching import split
from solver.locos.search.branch_and_price.exact_generation import ExactGeneration
from solver.locos.search.branch_and_price.incumbent import Incumbent
from solver.locos.search.branch_and_price.inexact_generation import InexactGeneration
from solver.locos.search.branch_and_price.neighbourhoods import SIZE, improve
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.program import Pricing, Program, Solution
from solver.locos.search.branch_and_price.routes import Routes

# With no time limit, a search gives up its proof after this many nodes in a row with no better
# solution. Above so many rows it does so sooner, as a node takes about their square in time.
_PATIENCE, _USUAL_ROWS = 1000, 1500
# One more node is solved beside the others for each so many that have been, up to the most.
_WIDENING, _WIDEST = 8, 16
# The rounds of pricing that a part may have.
_PART_ROUNDS = 200
# In units: how far behind the best waiting node a plunge may fall.
_PLUNGE = 0.3


class Tree:
    """`given` routes make a first solution. `report` is called often, on the caller's thread."""

    def __init__(
        self,
        program: Program,
        pricing: Pricing,
        given: Routes,
        seed: int,
        clock: Clock,
        report: Callable[["Tree"], None] = lambda tree: None,
    ) -> None:
        self.program, self.clock, self._report = program, clock, report
        self.root = Node.root(program, pricing, given, clock)
        self._incumbent, self.cut_short = Incumbent(self.root), False
        self.nodes = self.rounds = 0
        self._rng, self._order = np.random.default_rng(seed), itertools.count()
        self._waiting: list[tuple[tuple[float, float], int, Node]] = []
        # The nodes in hand, or copies of them while other threads change them. The first plunges.
        self._current = [self.root]
        # Whole, yet not proven best: only rounding error can bring that about.
        self._undecided: list[Node] = []
        self._caller, self._improved = threading.get_ident(), False
        self._enough: Callable[[Tree], bool] = lambda tree: False

    @property
    def best(self) -> Solution:
        return self._incumbent.best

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
        best, improved_at, self._enough = self.best, 0, enough
        with suppress(TimeUpError):
            while self._next():
                if best is not self.best:
                    best, improved_at = self.best, self.nodes
                if self.nodes - improved_at >= patience and math.isinf(self.clock.ends):
                    break
                self._visit(self._current)
        if self._next():
            self._incumbent.round(self._current[0])
        self.cut_short = bool(self._next()) and not self.clock.left

    def _open(self) -> list[Node]:
        return [*self._current, *self._undecided, *(entry[-1] for entry in self._waiting)]

    def _next(self) -> list[Node]:
        self._current = current = [node for node in self._current if node.rank < self.best.rank]
        while self._waiting and (not current or len(current) < self._width(current[0])):
            if (node := heapq.heappop(self._waiting)[-1]).rank < self.best.rank:
                current.append(node)
        return current

    def _width(self, first: Node) -> int:
        """Until a solution can cut them short, other nodes would only hold up the plunge."""
        if first.hasty or first.shortfall < self.best.shortfall:
            return 1
        return min(_WIDEST, 1 + self.nodes // _WIDENING)

    def _visit(self, nodes: list[Node]) -> None:
        self.nodes += len(nodes)
        if len(nodes) > 1:
            self._current = [replace(node) for node in nodes]
        jobs = [partial(self._solve, node, *self._rng.spawn(1)) for node in nodes]
        solved = together(jobs, cores())
        families = [self._children(n) if ok else [n] for n, ok in zip(nodes, solved, strict=True)]
        plunges = len(families[0]) > 1 and self._plunges(nodes[0], nodes[1:])
        self._current = [families[0].pop(0)] if plunges else []
        for child in itertools.chain(*families):
            if child.rank < self.best.rank:
                heapq.heappush(self._waiting, (child.rank, -next(self._order), child))

    def _solve(self, node: Node, rng: np.random.Generator) -> bool:
        """Say whether the node has its LP's optimum, and may still hold a better solution."""
        shortfall, is_root = node.shortfall, node is self.root
        inexact = InexactGeneration(node, rng, self._tick, warm=not is_root)
        inexact.converge(self._cutoff(node))
        if is_root and not node.hasty:
            self._incumbent.round(node)
            if self.program.slots > 3 * SIZE and not self._improved:
                self._improve(inexact, rng)
        cutoff = self._cutoff(node)
        # The exact LP is slow to move the duals far, so it first hands that back to the other.
        for moves in (1, math.inf):
            inexact.finish(cutoff)
            if node.shortfall > shortfall or node.bound >= cutoff:
                break
            if ExactGeneration(node, rng, self._tick).solve(cutoff, self.clock, moves):
                break
            inexact.refine(cutoff)
        return node.shortfall == shortfall and node.bound < cutoff

    def _improve(self, inexact: InexactGeneration, rng: np.random.Generator) -> None:
        """Rough duals are enough to mend a solution, but not to polish it."""
        self._improved, incumbent = True, self._incumbent
        if self.best.shortfall:
            improve(incumbent, self.root, rng, self._search_part, self._tick, once=True)
        inexact.press(self._cutoff(self.root))
        incumbent.round(self.root)
        improve(incumbent, self.root, rng, self._search_part, self._tick)

    def _search_part(self, start: Node, given: Routes, seed: int) -> Routes:
        tree = Tree(start.program, start.pricing, given, seed, self.clock, lambda _: self._pulse())
        tree.root, tree._current = start, [start]
        tree.run(enough=lambda tree: tree.rounds > _PART_ROUNDS)
        return tree.best.routes

    def _cutoff(self, node: Node) -> float:
        return self.best.cost if node.shortfall == self.best.shortfall else math.inf

    def _plunges(self, node: Node, others: list[Node]) -> bool:
        """Going on down finds solutions, which cut other nodes short. The first matters most."""
        rivals = [*others, *(entry[-1] for entry in self._waiting[:1])]
        if node.shortfall < self.best.shortfall or not rivals:
            return True
        return node.bound <= min(one.bound for one in rivals) + _PLUNGE * self.program.unit

    def _children(self, node: Node) -> list[Node]:
        branches = split(node)
        if not branches or node.shortfall < self.best.shortfall:
            self._incumbent.round(node)
        if not branches and node.rank < self.best.rank:
            exact = ExactGeneration(node, self._rng, self._tick, perturb=False)
            exact.solve(self._cutoff(node), self.clock)
            self._incumbent.round(node)
            branches = split(node, whole=1e-6)
            if not branches:
                self._undecided.append(node)
        return [node.child(branch) for branch in branches]

    def _tick(self) -> None:
        self.rounds += 1
        self._pulse()
        if not self.clock.left or self._enough(self):
            raise TimeUpError

    def _pulse(self) -> None:
        if threading.get_ident() == self._caller:
            self._report(self)
