"""A linear program on HiGHS that gains columns and changes costs, keeping its basis."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.engine.clock import Clock
from solver.engine.compiled import Floats
from solver.engine.highs import solve_lp

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4


class SimplexError(RuntimeError):
    """HiGHS found no optimum. The message is its status."""


class Entries(NamedTuple):
    """Some columns: the entries of number `n` are from `starts[n]` to `starts[n + 1]`."""

    starts: ArrayLike
    rows: ArrayLike
    values: ArrayLike

    @classmethod
    def counted(
        cls,
        columns: NDArray[Any],
        rows: NDArray[Any],
        height: int,
        width: int,
        weights: Floats | None = None,
    ) -> "Entries":
        """From a column and a row for each unit of a coefficient, or for each of `weights`."""
        cells, which = np.unique(columns * height + rows, return_inverse=True)
        counts = np.bincount(which, weights, len(cells))
        return cls(np.searchsorted(cells // height, np.arange(width + 1)), cells % height, counts)


class Optimum(NamedTuple):
    value: float
    values: Floats
    duals: Floats


class LinearProgram:
    """Minimises, over columns that are never negative. It must be feasible and bounded.

    `low` and `high` bound the rows, and `options` are HiGHS's.
    """

    def __init__(self, low: Floats, high: Floats, **options: str) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        usual: dict[str, str | int]
        usual = {"output_flag": False, "presolve": "off"}
        for name, value in (usual | options).items():
            _must(self._highs.setOptionValue(name, value))
        starts = np.zeros(len(low), np.int32)
        _must(self._highs.addRows(len(low), low, high, 0, starts, _ints(()), _floats(())))
        self._strategy = _DUAL_SIMPLEX

    def add_columns(self, costs: ArrayLike, entries: Entries, most: float = np.inf) -> None:
        count, rows = len(_floats(costs)), _ints(entries.rows)
        bounds = np.zeros(count), np.full(count, most)
        sparse = len(rows), _ints(entries.starts)[:-1], rows, _floats(entries.values)
        _must(self._highs.addCols(count, _floats(costs), *bounds, *sparse))

    def set_costs(self, columns: ArrayLike, costs: ArrayLike) -> None:
        _must(self._highs.changeColsCost(len(_ints(columns)), _ints(columns), _floats(costs)))

    def solve(self, clock: Clock) -> Optimum:
        """New columns and costs leave the basis feasible, so primal simplex goes on from it."""
        highs = self._highs
        if not self._run(self._strategy, clock):
            highs.clearSolver()  # The basis may have gone bad numerically.
            if not self._run(_DUAL_SIMPLEX, clock):
                raise SimplexError(highs.getModelStatus().name)
        self._strategy, found = _PRIMAL_SIMPLEX, highs.getSolution()
        return Optimum(highs.getObjectiveValue(), _floats(found.col_value), _floats(found.row_dual))

    def _run(self, strategy: int, clock: Clock) -> bool:
        highs = self._highs
        highs.setOptionValue("simplex_strategy", strategy)
        return bool(solve_lp(highs, clock) == highspy.HighsModelStatus.kOptimal)


def _must(status: Any) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to the program")


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, np.float64)


def _ints(values: ArrayLike) -> Any:
    return np.asarray(values, np.int32)
