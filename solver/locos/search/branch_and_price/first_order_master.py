"""A node's LP on the engine's first-order method."""

import numpy as np

from solver.engine import first_order
from solver.engine.compiled import Floats
from solver.locos.search.branch_and_price.bound import Duals
from solver.locos.search.branch_and_price.master_rows import Lists, Rows
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.program import dot
from solver.locos.search.branch_and_price.routes import Known, Routes

_SWEEPS = 24
_PACE = 0.2
# In units: sweeps mostly skip a route with more reduced cost than the one, and a node forgets
# those with more than the other.
_IDLE, _FAR = 0.1, 0.5
# The method takes whole coefficients, so a larger allowance is counted in this many parts.
_PARTS = 256


class FirstOrderMaster:
    """The columns leave a group within the allowance, are artificial, or are routes.

    An artificial column leaves a group at `big_m` for each unit of weight, and `excess` is the
    weight so left. `unmet` is how far the worst row is from being met.
    """

    def __init__(self, node: Node, rng: np.random.Generator) -> None:
        self.node, self._rng, self.rows = node, rng, Rows(node)
        rows, weights = self.rows, node.program.weights
        self._scales = np.ones(rows.count)
        self._scales[-1] = max(1.0, rows.targets[-1] / _PARTS)
        self.vector = rows.vector(node.duals) * self._scales
        self._targets = rows.targets / self._scales
        self._matrix = first_order.Matrix(
            np.zeros(1, np.uint32), np.zeros(0, np.uint32), np.zeros(0)
        )
        self._values, self.unmet = np.zeros(0), np.inf
        self._append(self._leaving(), np.zeros(len(rows.leavable)), node.left[rows.leavable])
        self._weights = np.maximum(weights[rows.open], 1)
        self._artificial = slice(len(rows.leavable), len(rows.leavable) + len(rows.open))
        self._append(rows.of_groups(rows.open), 0 * self._weights, 0 * self._weights)
        self._ceiling = rows.ceiling.copy()
        self.set_big_m(node.big_m)
        self._known, self._routes = Known(), [Routes.joined([])]
        self.add(node.routes, node.values)

    @property
    def excess(self) -> float:
        forced = np.maximum(self._residual()[self.rows.forced], 0)
        return dot(self._values[self._artificial], self._weights) + float(forced.sum())

    def duals(self, vector: Floats) -> Duals:
        return self.rows.duals(vector / self._scales)

    def set_big_m(self, big_m: float) -> None:
        self.big_m = self._ceiling[self.rows.forced] = big_m
        self._matrix.costs[self._artificial] = big_m * self._weights

    def move_to(self, vector: Floats) -> None:
        self.vector = np.clip(vector, self.rows.floor, self._ceiling)

    def add(self, routes: Routes, values: Floats | None = None) -> None:
        fresh = self._known.add(routes)
        self._routes.append(routes[fresh])
        used = np.zeros(len(fresh)) if values is None else values[fresh]
        self._append(self.rows.of_routes(routes[fresh]), routes.costs[fresh], used)

    def descend(self, penalty: float) -> Floats:
        """Take some sweeps, and say how far each dual moved."""
        before = self.vector.copy()
        penalties = np.full(self.rows.count, penalty)
        # Every group meets in the allowance's row, which would otherwise hold them all back.
        penalties[-1] /= max(1, self._targets[-1])
        active = np.arange(self.rows.count, dtype=np.uint32)
        rows = first_order.Rows(active, self._targets, self.rows.floor, self._ceiling, penalties)
        effort = first_order.Effort(_SWEEPS, _PACE, _IDLE * self.node.program.unit)
        unmet = first_order.descend(
            self._matrix, rows, self._values, self.vector, effort, self._rng
        )
        self.unmet = float(np.abs(unmet[:-1]).max())
        return np.abs(self.vector - before)

    def store(self) -> None:
        """Make this the node's LP solution."""
        node, first = self.node, self._artificial.stop
        reduced = first_order.reduced_costs(self._matrix, self.vector)
        near = ((self._values > 0) | (reduced < _FAR * node.program.unit))[first:]
        node.routes, node.values = Routes.joined(self._routes)[near], self._values[first:][near]
        node.left = self.rows.left(self._values[: self._artificial.start])
        node.duals, node.big_m = self.duals(self.vector), self.big_m

    def _leaving(self) -> Lists:
        rows = self.rows
        tasks = rows.of_groups(rows.leavable)
        parts = np.ceil(rows.program.weights[rows.leavable] / self._scales[-1]).astype(np.intp)
        places = np.insert(tasks.rows, np.repeat(np.cumsum(tasks.sizes), parts), rows.allowance)
        return Lists(tasks.sizes + parts, places)

    def _residual(self) -> Floats:
        return self._targets - first_order.activity(self._matrix, self._values, self.rows.count)

    def _append(self, columns: Lists, costs: Floats, values: Floats) -> None:
        old = self._matrix
        self._matrix = first_order.Matrix(
            np.append(old.starts, (old.starts[-1] + np.cumsum(columns.sizes)).astype(np.uint32)),
            np.append(old.rows, columns.rows.astype(np.uint32)),
            np.append(old.costs, costs),
        )
        self._values = np.append(self._values, values)
