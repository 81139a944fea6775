"""A covering LP on the engine's first-order method: rough, but quick at any size."""

from contextlib import suppress
from copy import copy

import numpy as np

from solver.engine import first_order
from solver.engine.clock import TimeUpError
from solver.engine.compiled import Flags, Floats
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.column_generation.program import Columns, Incumbent, Priced

_SWEEPS, _PACE = 40, 0.1
# The penalty in a dive. A step fixes at least these shares of the columns left, and of all.
_DIVING, _STRIDE, _SHORTEST_STRIDE = 0.25, 0.07, 0.002
# In units: sweeps mostly skip a column with more reduced cost than the one, and those with more
# than the other are forgotten once there are so many for each row.
_IDLE, _FAR, _CROWD = 0.05, 0.15, 6
# Quick pricing is used where it is so many times quicker.
_QUICKER = 3


class FirstOrderMaster:
    """`duals` are those that prove the most, which is `bound`."""

    def __init__(self, incumbent: Incumbent, network: Network, rng: np.random.Generator) -> None:
        self._network, start = network, network.costs
        self.incumbent, self.program, self._rng = incumbent, incumbent.program, rng
        self.columns, self.values = incumbent.best, np.ones(len(incumbent.best))
        self._known = set(self.columns.keys())
        self._need, self._duals = self.program.low.copy(), start.copy()
        self.duals, self.bound = start, -np.inf

    def relax(self, penalties: Floats) -> None:
        """A round for each of `penalties`, which should fall so that the duals settle."""
        for done, penalty in enumerate(penalties, 1):
            if self.incumbent.proven:
                return
            sharing = int(self._network.sharing)
            least = self._price(exactly=done % sharing == 0 or done == len(penalties))
            if (bound := self.program.bound(self._duals, least)) > self.bound:
                self.duals, self.bound = self._duals.copy(), bound
                self.incumbent.prove(bound)
            self._descend(penalty)

    def near(self, reach: float) -> Columns:
        """The columns in use, and those within some units of paying."""
        reduced = self.columns.costs - self.columns.total(self._duals)
        return self.columns[(self.values > 0) | (reduced < reach * self.program.unit)]

    def favourites(self) -> Columns:
        """The columns in use, the most used first."""
        return self.columns[np.argsort(-self.values, kind="stable")[: int((self.values > 0).sum())]]

    def dive(self, kept: Columns, rng: np.random.Generator) -> Columns:
        """A cover with the columns `kept`, which differs each time. A step fixes the favourites.

        If the time runs out, it is what was fixed and then the favourites, which may miss a row.
        """
        own, fixed = copy(self), [kept]
        own.values, own._known, own._rng = self.values.copy(), set(self._known), rng
        own._need, own._duals = self._need.copy(), self._duals.copy()
        own._close(kept.load(self.program.rows) > 0)
        fewest = 1 + int(self.values.sum() * _SHORTEST_STRIDE)
        with suppress(TimeUpError):
            while own._need.any():
                for _ in range(2 if len(fixed) > 1 or not len(kept) else 6):
                    own._price()
                    own._descend(_DIVING)
                fixed.append(own._fix(max(fewest, int(own.values.sum() * _STRIDE))))
        return Columns.joined(*fixed, own.favourites())

    def _fix(self, least: int) -> Columns:
        order = np.argsort(-self.values, kind="stable")
        order = order[: max(least, int((self.values > 0.95).sum()))]
        chosen, taken = [], np.zeros(self.program.rows, np.bool_)
        for index, rows in zip(order, self.columns[order].lists(), strict=True):
            if self._need[rows].any() and not taken[rows].any():
                taken[rows] = self._need[rows] > 0
                chosen.append(index)
        fixed = self.columns[np.array(chosen, np.intp)]
        self._close(taken)
        return fixed

    def _close(self, covered: Flags) -> None:
        self._need[covered] = self._duals[covered] = 0
        self._keep(self.columns.total(self._need) > 0)

    def _price(self, exactly: bool = False) -> float:
        self.incumbent.tick()
        if exactly or self._network.sharing < _QUICKER:
            priced = self._network.cheapest(self._duals)
        else:
            priced = Priced(self._network.promising(self._duals, self._rng.random()), -np.inf)
        if len(self.columns) > _CROWD * self.program.rows:
            reduced = self.columns.costs - self.columns.total(self._duals)
            kept = (self.values > 0) | (reduced < _FAR * self.program.unit)
            kept |= self.columns.total(self.columns[kept].load(self.program.rows) == 0) > 0
            self._known.difference_update(self.columns[~kept].keys())
            self._keep(kept)
        fresh = priced.columns.new_to(self._known)
        self.columns = Columns.joined(self.columns, fresh)
        self.values = np.append(self.values, np.zeros(len(fresh)))
        return priced.least

    def _keep(self, kept: Flags) -> None:
        self.columns, self.values = self.columns[kept], self.values[kept]

    def _descend(self, penalty: float) -> None:
        size, unit = self.program.rows, self.program.unit
        live = np.append(self._need > 0, False)[self.columns.rows]
        starts = np.append(0, np.cumsum(live.sum(axis=1))).astype(np.uint32)
        entries = self.columns.rows[live].astype(np.uint32)
        matrix = first_order.Matrix(starts, entries, self.columns.costs)
        limits = np.zeros(size), np.full(size, np.inf), np.full(size, penalty * unit)
        rows = first_order.Rows(np.flatnonzero(self._need).astype(np.uint32), self._need, *limits)
        effort = first_order.Effort(_SWEEPS, _PACE, _IDLE * unit)
        first_order.descend(matrix, rows, self.values, self._duals, effort, self._rng)
