"""Column generation at a node on an exact LP, solved by HiGHS.

The LP has a vast face of optimal duals, and those at its corners price useless routes. So costs
are measured from the node's central duals, and each row is perturbed slightly. That puts a
slight charge on each dual's distance from the centre, and few of them move. They are also held in
a box, which moves and widens until it holds none back.
"""

import math
from collections.abc import Callable

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats
from solver.engine.granularity import round_up
from solver.engine.simplex import Entries, LinearProgram, SimplexError
from solver.locos.search.branch_and_price.master_rows import Rows
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.routes import Known, Routes

_PERTURBATION = 1e-5
_TOLERANCE = 1e-6
# In units: the reduced cost of the routes to start with, and the box's first width. Beyond the
# next width, the node may have no solution. Beyond the last, nothing more can be told.
_NEAR, _FIRST_WIDTH, _SUSPECT_WIDTH, _MOST_WIDTH = 0.1, 0.2, 3.0, 1e8
# The box moves once pricing gains less than this many widths.
_SETTLED = 5


class ExactGeneration:
    """The columns are the sides of the box, then leave a group, and then are routes."""

    def __init__(
        self, node: Node, rng: np.random.Generator, tick: Callable[[], None], perturb: bool = True
    ) -> None:
        self.node, self.tick, self.rows = node, tick, Rows(node)
        rows, self._anchor = self.rows, self.rows.vector(node.duals)
        below, above = perturb * _PERTURBATION * rng.uniform(0.5, 1, (2, rows.count))
        self._lp = LinearProgram(rows.targets - below, rows.targets + above)
        # No slot is overfilled, and no group left twice, so the LP is bounded wherever the box is.
        self._floored = np.ones(rows.count, np.bool_)
        self._floored[node.program.rows : rows.forced.start] = False
        self._sides = rows.count + int(self._floored.sum())
        self._add_sides()
        self._add_groups()
        self._known, self._routes = Known(), [Routes.joined([])]
        reduced = node.routes.costs - rows.of_routes(node.routes).total(self._anchor)
        near = (node.values > 0) | (reduced < _NEAR * node.program.unit)
        self._spare = node.routes[~near]
        self._add(node.routes[near])

    def solve(self, cutoff: float, clock: Clock, moves: float = math.inf) -> bool:
        """Stop early if the bound reaches `cutoff`, or the node's shortfall has to rise.

        Give up, and say False, rather than move the box more than so many times.
        """
        node, rows, unit = self.node, self.rows, self.node.program.unit
        centre, width, shortfall = self._anchor, _FIRST_WIDTH * unit, node.shortfall
        binding = self._box(centre, width)
        while True:
            self.tick()
            try:
                optimum = self._lp.solve(clock)
            except SimplexError:
                return True  # Vast duals can defeat it. The node's bound and solution still hold.
            vector = optimum.duals + self._anchor
            found = node.price(rows.duals(vector), 1e-7 * unit)
            boxed = (optimum.values[: self._sides][binding] > _TOLERANCE).any()
            proven = round_up(found.bound + found.gain, node.program.granularity) <= node.bound
            added = (boxed or not proven) and self._add(found.routes)
            if node.bound >= cutoff or not (boxed or added) or width > _MOST_WIDTH * unit:
                self._store(optimum.values, vector)
                return True
            if boxed and (not added or found.gain < _SETTLED * width):
                if width > _SUSPECT_WIDTH * unit:
                    node.price_ray(rows.duals(vector - centre))
                    node.need(shortfall + node.hasty)
                if node.shortfall > shortfall:
                    return True
                if (moves := moves - 1) < 0:
                    return False
                centre, width = vector, 2 * width
                binding = self._box(centre, width)

    def _store(self, values: Floats, vector: Floats) -> None:
        node, first = self.node, self._sides + len(self.rows.leavable)
        node.routes = Routes.joined([*self._routes, self._spare])
        node.values = np.pad(values[first:], (0, len(node.routes) + first - len(values)))
        node.left, node.duals = self.rows.left(values[self._sides : first]), self.rows.duals(vector)

    def _box(self, centre: Floats, width: float) -> Flags:
        """Say which sides are the box's own, and not a limit that the dual has anyway."""
        rows = self.rows
        high, low = np.minimum(centre + width, rows.ceiling), np.maximum(centre - width, rows.floor)
        costs = np.concatenate([high - self._anchor, (self._anchor - low)[self._floored]])
        self._lp.set_costs(np.arange(self._sides), costs)
        return np.concatenate([high < rows.ceiling, (low > rows.floor)[self._floored]])

    def _add_sides(self) -> None:
        places = np.append(np.arange(self.rows.count), np.flatnonzero(self._floored))
        signs = np.where(np.arange(self._sides) < self.rows.count, 1, -1)
        self._lp.add_columns(0 * places, Entries(np.arange(self._sides + 1), places, signs))

    def _add_groups(self) -> None:
        rows, tasks = self.rows, self.rows.of_groups(self.rows.leavable)
        weights, ends = self.node.program.weights[rows.leavable], np.cumsum(tasks.sizes)
        starts = np.append(0, ends + np.arange(1, len(ends) + 1))
        places = np.insert(tasks.rows, ends, rows.allowance)
        values = np.insert(np.ones(len(tasks.rows)), ends, weights)
        costs = -tasks.total(self._anchor) - weights * self._anchor[-1]
        self._lp.add_columns(costs, Entries(starts, places, values), most=1)

    def _add(self, routes: Routes) -> bool:
        routes = routes[self._known.add(routes)]
        if len(routes):
            columns = self.rows.of_routes(routes)
            costs = routes.costs - columns.total(self._anchor)
            self._lp.add_columns(costs, columns.entries(self.rows.count))
            self._routes.append(routes)
        return bool(len(routes))
