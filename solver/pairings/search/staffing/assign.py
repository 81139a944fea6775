"""The search for one depot's crews: annealing, and columns where a simple bound leaves a gap."""

from collections.abc import Callable

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Ints
from solver.pairings.search.column_generation.enumeration import close_gap
from solver.pairings.search.column_generation.master import Master
from solver.pairings.search.column_generation.program import Incumbent
from solver.pairings.search.staffing.annealing import Annealing
from solver.pairings.search.staffing.depot import NOBODY, Depot
from solver.pairings.search.staffing.rosters import Rosters

_ROUNDS, _COLUMNS, _NODES = 300, 4500, 100


class Staffing:
    """It always holds a legal assignment, `owners`. All pairings need `fewest` crews or more."""

    def __init__(self, depot: Depot, seed: int, clock: Clock, report: Callable[[], None]) -> None:
        self.depot, self.clock, self._report = depot, clock, report
        self._annealing = Annealing(depot, np.random.default_rng(seed), self._tick)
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

    def anneal(self) -> None:
        for lines in self._annealing.fewer(self._lines, self.fewest):
            self._take(lines)
        self._polish()

    def prove(self) -> None:
        """First the number of crews, since knowing it makes the bound on cost far stronger."""
        if (before := int(self._lines.max()) + 1) > self.fewest:
            counting = self.depot.counting()
            self._by_columns(counting, self._lines, self.fewest, self._take, self._need)
            if self._lines.max() + 1 < before:
                self._polish()
        if not self.proven and len(self.depot.kinds):
            self._by_columns(self.depot, self.owners, self.bound, self._offer, self._raise)

    def _by_columns(
        self,
        depot: Depot,
        owners: Ints,
        bound: float,
        offer: Callable[[Ints], None],
        prove: Callable[[float], None],
    ) -> None:
        rosters = Rosters(depot)
        if not rosters.affordable:
            return
        program = rosters.program(self.fewest)
        first = rosters.solution(program, owners)
        incumbent = Incumbent(program, first, self.clock, bound, lambda _: self._report())
        try:
            master = Master(incumbent)
            master.relax(_ROUNDS)
            master.dive()
            close_gap(incumbent, master.duals, master.bound, _COLUMNS, _NODES)
        finally:
            offer(rosters.owners(incumbent.best))
            prove(incumbent.cost if incumbent.proven else incumbent.bound)

    def _polish(self) -> None:
        if len(self.depot.kinds):
            for owners in self._annealing.cheaper(self.owners, self.bound):
                self._offer(owners)

    def _take(self, lines: Ints) -> None:
        if lines.max() < self._lines.max():
            self._lines = lines
            self._offer(self.depot.assigned(lines))

    def _offer(self, owners: Ints) -> None:
        """Of two at one cost, that with fewer pairings unassigned, and then with fewer crews."""
        cost = self.depot.cost(owners)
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


def _sizes(owners: Ints) -> tuple[int, int]:
    return int((owners == NOBODY).sum()), len(np.unique(owners))
