"""The restricted master problem at one node of a dive: its columns, rows and current solution."""

import copy
from collections.abc import Sequence

import numpy as np

from solver.crew.search.column_generation.columns import Columns, join, pack, select, unseen
from solver.crew.search.column_generation.matrix import better_slots
from solver.crew.search.column_generation.problem import Duals, Problem, dual_scale
from solver.engine.compiled import Flags, Floats
from solver.engine.first_order import Effort, Matrix, Rows, activity, descend, reduced_costs

# Duals that creep price far better columns than duals that jump to each optimum.
_SWEEPS = 16
_PENALTY, _HURRIED_PENALTY = 0.008, 0.018
_PACE = 0.06
# A row that stays short, or over, by this much has its dual hurried, up to `_MOST_BOOST` times.
_DRIFT = 0.005
_MOST_BOOST = 30
_IDLE_PER_ROW = 4
_COUNT_PENALTY = 3.0


class Master:
    """Tasks that are chained together share the row of the first, and its prices."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.columns = pack([])
        self.values = np.zeros(0)
        self.has_row = problem.needed.copy()
        self.uncovered = problem.uncovered * problem.needed
        self.overlap = problem.overlap * problem.needed
        self.duals = np.zeros(problem.rows)
        self.duals[: problem.tasks] = np.clip(problem.guess, -self.overlap, self.uncovered)
        self.value = np.inf
        counting = np.isinf(problem.limits)
        self.limits = np.where(counting, 0.0, problem.limits)
        self.excess = np.where(counting, 0.0, np.inf)
        self.shortfall = problem.shortfall.copy()
        # How far inside each sum's target to aim, so that rounding does not break a hard one.
        self.margins = np.zeros(len(problem.sums))
        self.scale = problem.unit
        # How far each row is from being met, unless its dual is already paying for that.
        self.unmet = np.zeros(problem.rows)
        self._boost = np.ones(problem.rows)
        self._matrix: Matrix | None = None

    def copy(self) -> "Master":
        other = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                setattr(other, name, value.copy())
        return other

    @property
    def matrix(self) -> Matrix:
        if self._matrix is None:
            self._matrix = self.problem.matrix(self.columns, self.has_row)
        return self._matrix

    @property
    def target(self) -> Floats:
        sums = self.problem.sums["target"] - self.margins
        return np.concatenate([self.has_row, np.ones(self.problem.slots), self.limits, sums])

    def prices(self) -> Duals:
        return self.problem.split(self.duals.copy())

    def solve(self, rng: np.random.Generator, hurried: bool = False) -> None:
        """Move the values and duals some way towards an optimum."""
        rows, matrix = self.rows(_HURRIED_PENALTY if hurried else _PENALTY), self.matrix
        effort = Effort(_SWEEPS, _PACE, 0.02 * self.scale)
        unmet = descend(matrix, rows, self.values, self.duals, effort, rng)
        residual = rows.target - activity(matrix, self.values, self.problem.rows)
        self.value = float((matrix.costs * self.values).sum() + (self.duals * residual).sum())
        persists = (unmet * self.unmet > 0) & (np.abs(unmet) > _DRIFT)
        self._boost = np.clip(self._boost * np.where(persists, 1.5, 0.75), 1, _MOST_BOOST)
        self.unmet = unmet

    def merge(self, head: int, others: Sequence[int]) -> None:
        """Fold the rows of tasks that will now always go with `head` into its row."""
        for task in others:
            if self.has_row[task]:
                self.has_row[task] = False
                for values in (self.duals, self.uncovered, self.overlap):
                    values[head] += values[task]
                    values[task] = 0
        self._matrix = None

    def narrow(self, problem: Problem) -> None:
        dropped = np.flatnonzero(self.problem.needed & ~problem.needed)
        self.problem, self._matrix = problem, None
        for values in (self.has_row, self.duals, self.uncovered, self.overlap, self.unmet):
            values[dropped] = 0

    def counts(self, among: Flags | bool = True) -> Floats:
        """How much of each limit the values of these columns use."""
        used = activity(self.matrix, self.values * among, self.problem.rows)
        return self.problem.split(used).limits

    def bound_count(self, limit: int, count: int, at_least: bool) -> None:
        """Price a family's count for being under, or else over, a whole number."""
        self.limits[limit] = count
        (self.shortfall if at_least else self.excess)[limit] = _COUNT_PENALTY * self.scale

    def levy(self, toll: float) -> None:
        """Charge every column a toll, through its family's row. The tasks' duals rise to pay it."""
        problem, families = self.problem, np.isinf(self.problem.limits)
        self.limits[families], self.shortfall[families], self.excess[families] = 0, 0, toll
        duals, shares = problem.split(self.duals), np.maximum(problem.guess, 0) * self.has_row
        duals.limits[families] = -toll
        duals.tasks[:] += toll * self.values.sum() * shares / max(1e-9, shares.sum())
        np.minimum(duals.tasks, self.uncovered, out=duals.tasks)

    def keep(self, which: Flags) -> None:
        self.columns, self.values = select(self.columns, which), self.values[which]
        self._matrix = None

    def add(self, fresh: Columns, value: float = 0.0) -> int:
        """Add the columns that are not yet known, and say how many those are."""
        fresh = select(fresh, unseen(self.columns.heads, fresh.heads))
        self.columns = join([self.columns, fresh])
        self.values = np.concatenate([self.values, np.full(len(fresh.heads), value)])
        self._matrix = None
        return len(fresh.heads)

    def renew(self, fresh: Sequence[Columns]) -> int:
        """Add columns, try the known ones in cheaper slots, and drop the least promising."""
        reduced = reduced_costs(self.matrix, self.duals)
        slot_duals = self.problem.split(self.duals).slots
        slots = better_slots(self.columns, slot_duals, reduced, 2e-3 * self.problem.unit)
        moved = select(self.columns, slots >= 0)
        moved.heads["slot"] = slots[slots >= 0]
        idle, room = np.flatnonzero(self.values == 0), _IDLE_PER_ROW * int(self.has_row.sum()) + 50
        if len(idle) > room:
            kept = np.ones(len(reduced), np.bool_)
            kept[idle[np.argpartition(reduced[idle], room)[room:]]] = False
            self.keep(kept)
        return self.add(join([*fresh, moved]))

    def rows(self, step: float = _PENALTY) -> Rows:
        problem = self.problem
        others = problem.rows - problem.tasks
        self.scale = dual_scale(self.duals[: problem.tasks][self.has_row], problem.unit)
        penalty = step * self._boost * np.maximum(self.scale, np.abs(self.duals))
        # Every column of a depot meets in a limit's row, which would otherwise hold them all back.
        parts = problem.split(penalty)
        parts.limits[:] /= np.sqrt(np.maximum(self.limits, 1))
        parts.sums[:] /= np.sqrt(max(1.0, self.values.sum()))
        slots, sums = np.zeros(problem.slots), problem.sums["price"]
        active = np.concatenate([self.has_row, np.ones(others, np.bool_)])
        return Rows(
            active=np.flatnonzero(active).astype(np.uint32),
            target=self.target,
            low=np.concatenate([-self.overlap, slots - np.inf, -self.excess, -sums]),
            high=np.concatenate([self.uncovered, slots, self.shortfall, 0 * sums]),
            penalty=penalty,
        )
