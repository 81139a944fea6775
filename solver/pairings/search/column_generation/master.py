"""The LP over the columns found so far, and a dive from it to a whole solution."""

import numpy as np

from solver.engine.compiled import Floats
from solver.engine.simplex import LinearProgram
from solver.pairings.search.column_generation.program import Columns, Incumbent, Indices

_WHOLE = 1e-6
# A dive prices this often between fixings, and fixes this share of the columns left at once.
_ROUNDS_IN_A_DIVE, _STRIDE = 4, 0.02
# How far pricing leans towards the duals that gave the best bound, which steadies them.
_SMOOTHING = 0.7


class _Fixable(LinearProgram):
    def fix(self, columns: Indices) -> None:
        count = len(columns)
        limits = np.ones(count), np.full(count, np.inf)
        self._highs.changeColsBounds(count, columns.astype(np.int32), *limits)
        self._strategy = 1  # Dual simplex, since the basis is no longer feasible.


class Master:
    """`duals` are those that prove the most, which is `bound`."""

    def __init__(self, incumbent: Incumbent, *seeds: Columns) -> None:
        self.incumbent, self.program = incumbent, incumbent.program
        self._lp = _Fixable(self.program.low, self.program.high)
        self._known: set[tuple[bytes, float]] = set()
        self.columns, self.values = Columns(), np.zeros(0)
        self.duals, self.bound, self.value = np.zeros(self.program.rows), -np.inf, np.inf
        self._add(Columns.joined(self.program.artificials, incumbent.best, *seeds))

    def relax(self, rounds: int) -> None:
        """Generate columns until none pays, or until more of them could not raise the bound."""
        program, incumbent = self.program, self.incumbent
        for _ in range(rounds):
            duals = self._solve()
            steady = _SMOOTHING * self.duals + (1 - _SMOOTHING) * duals
            trials = (steady, duals) if self.bound > -np.inf else (duals,)
            if not sum(self._price(trial, duals) for trial in trials) or incumbent.proven:
                return
            coarse = program.granularity > program.unit / 10
            if coarse and program.rounded(self.value) <= incumbent.bound:
                return

    def dive(self, steps: int | None = None) -> None:
        """Fix the LP's favourites until it is whole, within `steps`. That spends the master."""
        program, incumbent = self.program, self.incumbent
        fixed, load = np.zeros(0, np.intp), np.zeros(program.rows)
        for _ in range(steps or program.rows + 1):
            if incumbent.proven:
                return
            for _ in range(_ROUNDS_IN_A_DIVE):
                duals = np.where(load >= program.high, -np.inf, self._solve())
                if not self._add_paying(program.pricing.cheapest(duals).columns, duals):
                    break
            else:
                self._solve()
            if program.rounded(self.value) >= incumbent.cost:
                return
            if np.abs(self.values - np.rint(self.values)).max() < _WHOLE:
                incumbent.offer(self.columns[np.flatnonzero(self.values > 0.5)])
                return
            if not len(fresh := self._favourites(fixed, load)):
                return
            self._lp.fix(fresh)
            fixed = np.append(fixed, fresh)

    def _favourites(self, fixed: Indices, load: Floats) -> Indices:
        """Those near 1, and the best of the others. They are added to `load`."""
        values = self.values.copy()
        values[fixed] = 0
        order = np.argsort(-values, kind="stable")[: int((values > _WHOLE).sum())]
        fractions, whole = 1 + int(_STRIDE * values.sum()), values > 1 - _WHOLE
        chosen: list[int] = []
        for index, rows in zip(order, self.columns[order].lists(), strict=True):
            if not whole[index]:
                if not fractions or (values[index] <= 0.5 and not whole[chosen].all()):
                    break
                fractions -= 1
            if (load[rows] < self.program.high[rows]).all():
                load[rows] += 1
                chosen.append(index)
        return np.array(chosen, np.intp)

    def _solve(self) -> Floats:
        self.incumbent.tick()
        self.value, self.values, duals = self._lp.solve(self.incumbent.clock)
        return self.program.signed(duals)

    def _price(self, trial: Floats, duals: Floats) -> int:
        priced = self.program.pricing.cheapest(trial)
        if (bound := self.program.bound(trial, priced.least)) > self.bound:
            self.duals, self.bound = trial, bound
            self.incumbent.prove(bound)
        return self._add_paying(priced.columns, duals)

    def _add_paying(self, columns: Columns, duals: Floats) -> int:
        return self._add(columns[columns.costs - columns.total(duals) < -1e-8 * self.program.unit])

    def _add(self, columns: Columns) -> int:
        fresh = columns.new_to(self._known)
        if len(fresh):
            self._lp.add_columns(fresh.costs, fresh.entries())
            self.columns = Columns.joined(self.columns, fresh)
        return len(fresh)
