"""The master LP of Kato et al., kept in HiGHS so that each solve starts from the last basis."""

from collections.abc import Sequence

import highspy
import numpy as np

from solver.crew.search.column_generation.columns import Column
from solver.crew.search.column_generation.problem import Duals
from solver.engine.compiled import Floats

_DUAL, _PRIMAL = 1, 4


class SimplexMaster:
    """A trip is covered once, plus any rides; or else left uncovered, which makes a first basis."""

    def __init__(self, uncovered: Floats, ride_cost: float, slots: int) -> None:
        self.trips = len(uncovered)
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("solver", "simplex")
        lower = np.concatenate([np.ones(self.trips), np.full(slots, -np.inf)])
        self.highs.addRows(len(lower), lower, np.ones(len(lower)), 0, [], [], [])
        own = [[trip] for trip in range(self.trips)]
        self._append(uncovered.tolist(), own, 1.0)
        self._append([ride_cost] * self.trips, own, -1.0)
        self.columns: list[Column] = []
        self._known: set[Column] = set()
        self._barred: set[int] = set()
        self._fixed: set[Column] = set()
        self.value = np.inf

    def add(self, columns: Sequence[Column]) -> int:
        """Add those that are new, and say how many they are."""
        new = [column for column in dict.fromkeys(columns) if column not in self._known]
        if new:
            self._drop_barred()
            rows = [[*column.tasks, self.trips + column.slot] for column in new]
            self._append([column.cost for column in new], rows, 1.0)
            self.columns += new
            self._known.update(new)
            # New columns leave the basis primal feasible, and new bounds leave it dual feasible.
            self.highs.setOptionValue("simplex_strategy", _PRIMAL)
        return len(new)

    def fix(self, column: Column) -> None:
        """Hold a column at 1, and at 0 those that share its basic duty or any of its trips."""
        tasks = set(column.tasks)
        self._fixed.add(column)
        for at, other in enumerate(self.columns):
            if other == column:
                self.highs.changeColBounds(2 * self.trips + at, 1, 1)
            elif other.slot == column.slot or not tasks.isdisjoint(other.tasks):
                self.highs.changeColBounds(2 * self.trips + at, 0, 0)
                self._barred.add(at)
        self.highs.setOptionValue("simplex_strategy", _DUAL)

    def solve(self) -> None:
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            # Primal simplex can give up on a degenerate basis that dual simplex gets past.
            self.highs.setOptionValue("simplex_strategy", _DUAL)
            self.highs.run()
        if (status := self.highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"the master LP ended as {status}")
        self.value = self.highs.getObjectiveValue()

    def duals(self) -> Duals:
        duals = np.array(self.highs.getSolution().row_dual)
        return Duals(duals[: self.trips], duals[self.trips :], np.zeros(0))

    def in_use(self) -> list[tuple[Column, float]]:
        """The unfixed columns that have a value, largest first."""
        pairs = zip(self.columns, self.highs.getSolution().col_value[2 * self.trips :], strict=True)
        used = [(c, value) for c, value in pairs if value > 1e-5 and c not in self._fixed]
        return sorted(used, key=lambda pair: -pair[1])

    def _drop_barred(self) -> None:
        """Barred columns would slow every pivot. Those in the basis stay, to keep it whole."""
        if not self._barred:
            return
        status = self.highs.getBasis().col_status[2 * self.trips :]
        gone = {at for at in self._barred if status[at] != highspy.HighsBasisStatus.kBasic}
        self.highs.deleteCols(len(gone), np.array(sorted(gone), np.int32) + 2 * self.trips)
        kept = [at for at in range(len(self.columns)) if at not in gone]
        self.columns = [self.columns[at] for at in kept]
        self._barred = {new for new, old in enumerate(kept) if old in self._barred}

    def _append(self, costs: list[float], rows: Sequence[Sequence[int]], sign: float) -> None:
        count, entries = len(costs), np.concatenate(rows)
        starts = np.cumsum([0, *map(len, rows[:-1])])
        bounds, values = (np.zeros(count), np.full(count, np.inf)), np.full(len(entries), sign)
        status = self.highs.addCols(count, costs, *bounds, len(entries), starts, entries, values)
        if status != highspy.HighsStatus.kOk:
            raise RuntimeError("HiGHS refused the columns")
