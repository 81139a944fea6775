"""The search for one depot's crews: annealing, and columns where a simple bound leaves a gap."""

import threading
from collections.abc import Callable

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Ints
from solver.pairings.search.column_generation.enumeration import close_gap
from solver.pairings.search.column_generation.master import Master
from solver.pairings.search.column_generation.program import Incumbent
from solver.pairings.search.staffing.annealing import Annealing
from solver.pairings.search.staffing.depot import NOBODY, Depot
from solver.pairings.search.staffing.packing import bounds_by_work
from solver.pairings.search.staffing.rosters import Rosters

_ROUNDS, _COLUMNS, _NODES = 300, 4500, 100
_MOST_PAIRINGS = 600
# The most columns times rows for a dive. An LP that took more has so many optima that it is slow.
_DIVEABLE = 3_000_000
# With the fewest crews, a cost within this share of its bound is not worth all the time there is.
_CLOSE = 1e-3


class Staffing:
    """It always holds a legal assignment, `owners`. All pairings need `fewest` crews or more.

    Several threads may anneal at once, each with its own `chain`.
    """

    def __init__(self, depot: Depot, seed: int, clock: Clock, report: Callable[[], None]) -> None:
        self.depot, self.clock, self._report = depot, clock, report
        self._seed, self._lock = seed % 2**64, threading.RLock()
        self._lines, self.fewest = depot.first_fit(), depot.fewest()
        self.owners = np.full(depot.count, NOBODY, np.int32)
        self.bound = depot.cheapest(self.fewest)
        self.cost = depot.cost(self.owners)
        self._offer(depot.assigned(self._lines))

    @property
    def proven(self) -> bool:
        return self.cost <= self.bound + 1e-6 + 1e-9 * self.cost

    @property
    def crews_bound(self) -> int:
        """For any assignment that leaves no more pairings unassigned than this one."""
        return max(0, self.fewest - int((self.owners == NOBODY).sum()))

    @property
    def is_open(self) -> bool:
        """Whether a crew, or as much as matters of the cost, might still be saved."""
        loose = self.cost - self.bound > _CLOSE * self.cost
        spare = self.fewest <= min(self._lines.max(), len(self.depot.kinds))
        return not self.proven and (loose or spare)

    @property
    def is_packed(self) -> bool:
        """Whether the limits on work may be what costs crews, or makes some short."""
        depot, busiest = self.depot, int(self.depot.busy().max())
        short = depot.least > 0 and self.cost > depot.cheapest(busiest)
        return short or int(self._lines.max()) >= busiest

    def anneal(self, effort: float = 1.0, chain: int = 0) -> None:
        annealing = self._annealing(effort, chain)
        for lines in annealing.fewer(self._lines, self.fewest):
            self._take(lines)
        if 0 < len(self.depot.kinds) <= self._lines.max():
            for lines in annealing.fuller(self._lines, len(self.depot.kinds)):
                self._offer(self.depot.assigned(lines))
        self._polish(annealing)

    def weigh(self) -> None:
        """A quick bound, for a depot where columns are slow."""
        if self._lines.max() >= self.fewest and self.depot.count > _MOST_PAIRINGS // 3:
            for crews in bounds_by_work(self.depot, self.fewest, self.clock):
                self._need(crews)
                self._tick()

    def prove(self, effort: int = 1) -> None:
        """First the number of crews, since knowing it makes the bound on cost far stronger."""
        if (before := int(self._lines.max()) + 1) > self.fewest:
            counting = self.depot.counting()
            self._by_columns(counting, effort, self._lines, self.fewest, self._take, self._need)
            if self._lines.max() + 1 < before:
                self._polish(self._annealing(1.0, 0))
        depot = self.depot
        counted = not depot.listed and self.cost <= depot.fixed[0] * (self._lines.max() + 1)
        if not self.proven and len(depot.kinds) and not counted:
            self._by_columns(self.depot, effort, self.owners, self.bound, self._offer, self._raise)

    def _annealing(self, effort: float, chain: int) -> Annealing:
        rng = np.random.default_rng([self._seed, round(100 * effort), chain])
        return Annealing(self.depot, effort, rng, self._is_settled)

    def _by_columns(
        self,
        depot: Depot,
        effort: int,
        owners: Ints,
        bound: float,
        offer: Callable[[Ints], None],
        prove: Callable[[float], None],
    ) -> None:
        self._tick()
        if depot.count > _MOST_PAIRINGS * effort:
            return
        rosters = Rosters(depot, effort, self._tick)
        if not rosters.affordable:
            return
        program = rosters.program(self.fewest)
        first = rosters.solution(program, owners)
        incumbent = Incumbent(program, first, self.clock, bound, lambda _: self._report())
        try:
            master = Master(incumbent)
            master.relax(_ROUNDS * effort)
            prove(incumbent.bound)
            if len(master.columns) * program.rows <= _DIVEABLE * effort:
                master.dive()
                close_gap(incumbent, master.duals, master.bound, _COLUMNS * effort, _NODES * effort)
        finally:
            offer(rosters.owners(incumbent.best))
            prove(incumbent.cost if incumbent.proven else incumbent.bound)

    def _polish(self, annealing: Annealing) -> None:
        """Where crews are alike and none can be short, only their number costs anything."""
        if len(self.depot.kinds) and (self.depot.listed or self.depot.least):
            for owners in annealing.cheaper(self.owners, self.bound):
                self._offer(owners)

    def _take(self, lines: Ints) -> None:
        with self._lock:
            if lines.max() < self._lines.max():
                self._lines = lines
                self._offer(self.depot.assigned(lines))

    def _offer(self, owners: Ints) -> None:
        """Of two at one cost, that with fewer pairings unassigned, and then with fewer crews."""
        cost = self.depot.cost(owners)
        with self._lock:
            if (round(cost, 6), *_sizes(owners)) < (round(self.cost, 6), *_sizes(self.owners)):
                self.owners, self.cost = owners, cost

    def _need(self, crews: float) -> None:
        self.fewest = max(self.fewest, round(crews))
        self._raise(self.depot.cheapest(self.fewest))

    def _raise(self, bound: float) -> None:
        self.bound = max(self.bound, bound)

    def _tick(self) -> None:
        self._report()
        self.clock.check()

    def _is_settled(self) -> bool:
        self._tick()
        return self.proven and int(self._lines.max()) < self.fewest


def _sizes(owners: Ints) -> tuple[int, int]:
    return int((owners == NOBODY).sum()), len(np.unique(owners))
