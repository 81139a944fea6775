"""The flow of drivers over some of the network's links, as a program for HiGHS.

A row for each task has it driven or cancelled once. A row for each kind matches its sign-ins with
the drivers hired, one more limits their total, and those of `Dependence` follow. The rest keep the
flow through each node.
"""

from typing import Any

import highspy
import numpy as np

from solver.engine.compiled import Floats
from solver.engine.highs import solve_lp, solve_mip
from solver.shunting.cost.dependence import NONE, SIGNS
from solver.shunting.cost.model import Model, Supply
from solver.shunting.cost.network import SINK, SOURCE
from solver.shunting.walkways import Grid

_STATUS = highspy.HighsModelStatus
NO_LIMIT = 2**31 - 1


class Program:
    """The columns are the cancellations, those of `Dependence`, the drivers, and `links`."""

    def __init__(self, model: Model) -> None:
        self.model, self.links = model, np.empty(0, np.int64)
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._set(output_flag=False, random_seed=model.job.seed % 2**31)
        self._tasks, grades = len(model.penalties), len(model.grades)
        self._total = self._tasks + len(model.kinds)
        self._hired = self._tasks + model.dependence.extra
        self._first = self._hired + grades
        self._nodes = self._total + 1 + len(model.dependence.rows)
        self._rows: dict[int, int] = {}
        self._add_rows(np.arange(self._total + 1) < self._tasks)
        self._add_columns(model.penalties, np.arange(self._tasks)[:, None], [1.0])
        self._add_dependence()
        hiring = np.column_stack([self._tasks + model.kind_of, np.full(grades, self._total)])
        self._add_columns(model.fixed, hiring, [-1.0, 1.0])

    def add(self, links: Grid) -> None:
        links = np.setdiff1d(links, self.links)
        arcs, layers = self.model.arcs(links), links // self.model.paths.stride
        tails, heads = np.full((2, len(links)), -1)
        opening, inner, known = arcs["tail"] == SOURCE, arcs["head"] != SINK, len(self._rows)
        tails[opening] = self._tasks + self.model.layer_kinds[layers[opening]]
        tails[~opening] = self._node_rows(layers[~opening], arcs["tail"][~opening])
        heads[inner] = self._node_rows(layers[inner], arcs["head"][inner])
        self._add_rows(np.zeros(len(self._rows) - known))
        self._add_columns(arcs["cost"], np.column_stack([arcs["task"], tails, heads]), [1, 1, -1])
        self.links = np.concatenate([self.links, links])

    def limit(self, supply: Supply) -> None:
        self._bound(
            np.arange(self._hired, self._first), np.zeros(len(supply.counts)), supply.counts
        )
        self._highs.changeRowBounds(self._total, 0.0, float(supply.total))

    def require(self, places: Grid, flows: Floats) -> None:
        """At least these flows, on the links at these places of `links`."""
        self._bound(self._first + places, flows, np.full(len(places), np.inf))

    def settle(self, tasks: Grid, least: float, most: float) -> None:
        """Bound these tasks' cancellations."""
        self._bound(tasks, np.full(len(tasks), least), np.full(len(tasks), most))

    def take_as_driven(self, tasks: Grid) -> None:
        """Tasks of duties outside the program. One that must go after all costs its penalty."""
        for task in tasks.tolist():
            self._highs.changeRowBounds(task, 0.0, 1.0)

    def relax(self, pivots: int = NO_LIMIT) -> float | None:
        """The linear program's value, from its last basis, or None if HiGHS gives up."""
        self.model.job.tick()
        self._set(simplex_iteration_limit=pivots)
        if solve_lp(self._highs, self.model.job.clock, self.model.job.pulse) == _STATUS.kOptimal:
            return float(self._highs.getObjectiveValue())
        self.model.job.tick()
        return None

    def flows(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)[self._first :]

    def prices(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual[: self._tasks])

    def cancellations(self) -> Floats:
        return np.array(self._highs.getSolution().col_value[: self._tasks])

    def penalties(self) -> Floats:
        """Those that go with `prices`, once the rows of `Dependence` are priced too."""
        duals = np.array(self._highs.getSolution().row_dual[self._total + 1 : self._nodes])
        return np.asarray(self.model.penalties + self.model.dependence.tolls(-duals))

    def solve_whole(self, start: Floats, nodes: int) -> tuple[Floats | None, float]:
        """The best whole flows found from these, and a bound for any plan made of `links`."""
        highs, job, count = self._highs, self.model.job, self._first + len(self.links)
        columns = np.arange(count, dtype=np.int32)
        highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
        highs.setSolution(len(start), columns[self._first :], start)
        gap = float(self.model.granularity) / 2
        self._set(mip_rel_gap=0.0, mip_abs_gap=gap, mip_max_nodes=nodes)
        values, bound, _ = solve_mip(highs, job.clock, job.pulse)
        flows = None if values is None else np.round(values[self._first :])
        return flows, bound if bound < np.inf else -np.inf

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _node_rows(self, layers: Grid, nodes: Grid) -> list[int]:
        keys, rows = layers * self.model.network.nodes + nodes, self._rows
        return [self._nodes + rows.setdefault(key, len(rows)) for key in keys.tolist()]

    def _bound(self, columns: Grid, low: Any, high: Any) -> None:
        limits = np.asarray(low, np.float64), np.asarray(high, np.float64)
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), *limits)

    def _add_rows(self, equal_to: Any) -> None:
        sides, none = np.asarray(equal_to, np.float64), np.empty(0, np.int32)
        starts = np.zeros(len(sides), np.int32)
        self._highs.addRows(len(sides), sides, sides, 0, starts, none, np.empty(0))

    def _add_dependence(self) -> None:
        rows, extra = self.model.dependence.rows, self.model.dependence.extra
        self._add_columns(np.zeros(extra), np.full((extra, 1), NONE), [0.0])
        sides = np.full(len(rows), -np.inf), np.zeros(len(rows))
        self._highs.addRows(len(rows), *sides, *_sparse(rows, SIGNS))

    def _add_columns(self, costs: Floats, rows: Grid, values: list[float]) -> None:
        """Each line of `rows` has a row, or -1, for each of `values`."""
        count, matrix = len(costs), _sparse(rows, values)
        self._highs.addCols(count, costs.copy(), np.zeros(count), np.full(count, np.inf), *matrix)


def _sparse(places: Grid, values: list[float]) -> tuple[int, Any, Any, Floats]:
    present = places >= 0
    sizes = present.sum(axis=1)
    starts = (np.cumsum(sizes) - sizes).astype(np.int32)
    entries = np.broadcast_to(np.array(values, np.float64), places.shape)[present]
    return len(entries), starts, places[present].astype(np.int32), entries
