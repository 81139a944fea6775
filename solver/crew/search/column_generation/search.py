"""The whole search: a quick solution, patient dives, a bound, and then neighbourhoods."""

import math
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

import numpy as np

from solver.crew.search.column_generation.bound import lagrangian_bound
from solver.crew.search.column_generation.columns import Column, Columns, pack, unpack_all
from solver.crew.search.column_generation.dive import HURRIED, dive
from solver.crew.search.column_generation.dive_worker import DiveWorker, EarlyStop
from solver.crew.search.column_generation.integer import best_of, recombine
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Duals, Pricing, Problem
from solver.crew.search.column_generation.rounding import round_off
from solver.crew.search.column_generation.solution import Solution, mended, solution_of
from solver.engine.clock import Clock, TimeUpError
from solver.engine.granularity import round_up
from solver.engine.threads import cores, together
from solver.messages import msg

# A gain or a gap below this share of the cost is not worth waiting for.
_NEGLIGIBLE = 1e-3
# Fixed, rather than one for each core, so that a seed gives the same result on any machine.
_WORKERS = 2
# From this many tasks a round is long enough to share between cores, and one dive is done sooner.
_LARGE = 1000
_ROUNDS_APART = 80
# The first proofs are far from the LP however exact they are, and serve mostly to find columns.
_ROUGH_PROOFS = 2
# Within this share of the bound there is less to gain, and the search has a sixth of the patience.
_NEAR = 0.03
# The most tasks, columns and nodes with which HiGHS closes a search in a moment.
_SMALL, _MOST_LISTED, _CLOSING_NODES = 30, 4000, 500


class Search:
    """Each step returns early when the clock runs out, leaving `best` and `bound` valid.

    `report` is called often, on the caller's thread. Effort is counted in rounds of column
    generation, so that without a time limit a seed fixes the result.
    """

    def __init__(
        self,
        problem: Problem,
        pricing: Pricing,
        seed: int,
        clock: Clock,
        report: Callable[["Search"], None] = lambda _: None,
        start: Iterable[Column] = (),
    ) -> None:
        self.problem, self.clock, self._report = problem, clock, report
        self.stage = msg("first plan")
        self.best = mended(problem, solution_of(problem, start))
        self.bound = -math.inf
        self._is_large = problem.needed.sum() > _LARGE
        self._thread = threading.get_ident()
        self.root = Node(
            problem, pricing, np.random.default_rng(abs(seed)), self._tick, lambda: self.clock
        )
        self.root.master.add(pack(self.best.columns))

    def run(self, patience: int = 1000) -> Solution:
        self.begin()
        self.run_dives()
        self.raise_bound()
        self.improve(patience)
        return self.best

    def begin(self) -> None:
        """Find a first solution, and try to mend it if it leaves tasks undone."""
        node = self.root
        try:
            with self._share(0.3):
                node.converge(self._units(0.01), 5, 110 if self._is_large else 40)
            node = self.root.child()
            self._offer(dive(node, HURRIED, deadline=self.clock) or ())
        except TimeUpError:
            self._offer(round_off(node))
        self._explore(_ROUNDS_APART, lambda found: not (found.uncovered or found.overshoot))

    def relax(self) -> None:
        """Solve the root LP properly."""
        self.stage = msg("relaxation")
        with self._share(0.35):
            self.root.converge(max(0.03, self._units(4e-4)), 10, 250)

    def run_dives(self) -> None:
        """Dive with care, and then make the improvements that come easily."""
        self.relax()
        if not self._meets_lp(self.best):
            self.stage = msg("diving")
            count = 1 if self._is_large else _WORKERS
            job = partial(DiveWorker.dive_from_root, deadline=self.clock.share(0.6))
            self._in_parallel(count, job, self._meets_lp)
        self.stage = msg("improving")
        # On a large problem this would keep the bound waiting for minutes.
        if not self._is_large:
            with self._share(0.4):
                self._explore(2 * _ROUNDS_APART, self._meets_lp, most=8 * _ROUNDS_APART)

    def raise_bound(self) -> None:
        """Raise `bound` until it is as near to the LP, or to the best solution, as matters."""
        self.stage = msg("bounding")
        master = self.root.master
        with self._share(0.6):
            for attempt in range(min(10, 3 + 8000 // max(1, self.problem.tasks))):
                if attempt:
                    for round_ in range(15):
                        self.root.generate(thorough=round_ % 5 == 2)
                rough = attempt < _ROUGH_PROOFS
                proof = self.root.pricing.price_exactly(master.prices(), self.clock, rough)
                bound = lagrangian_bound(self.problem, master.duals, proof)
                self.bound = max(self.bound, round_up(bound, self.problem.granularity))
                master.add(proof.columns)
                self._report(self)
                near = master.value - bound < self._units(2 * _NEGLIGIBLE) * self.problem.unit
                feasible = np.abs(master.unmet).max(initial=0) < 0.05
                if self.is_proven(self.best) or (near and feasible):
                    return

    def improve(self, patience: int) -> None:
        """Search neighbourhoods until `patience` rounds in a row gain next to nothing."""
        self.stage = msg("improving")
        near = self.best.cost - self.bound < self._units(_NEAR) * self.problem.unit
        self._explore(patience // 6 if near else patience, self.is_proven)

    def close(self, listing: Callable[[Duals, float, Clock], Columns]) -> None:
        """On a small problem, let HiGHS choose among all columns that a better solution could have.

        Under sums, the best solution may need one that no LP would ever ask for.
        """
        if self.problem.needed.sum() > _SMALL or self.is_proven(self.best):
            return
        master = self.root.master
        with suppress(TimeUpError):
            proof = self.root.pricing.price_exactly(master.prices(), self.clock)
            gap = self.best.cost - lagrangian_bound(self.problem, master.duals, proof)
            listed = unpack_all(listing(master.prices(), gap, self.clock))
            placed = [one._replace(slot=slot) for one in listed for slot in one.slots or [one.slot]]
            if len(placed) <= _MOST_LISTED:
                offered = [*self.best.columns, *placed]
                self._offer(best_of(self.problem, offered, _CLOSING_NODES, self.clock))

    def _explore(
        self, patience: int, enough: Callable[[Solution], bool], most: float = math.inf
    ) -> None:
        # A handful of tasks has few solutions to try.
        patience = min(patience, 5 * int(self.problem.needed.sum()))
        mark, idle, misses = self.best.cost, 0, 0
        while idle < patience and most > 0 and self.clock.left and not enough(self.best):
            before = self.best.cost
            job = partial(DiveWorker.explore, rounds=min(patience, _ROUNDS_APART), misses=misses)
            rounds = self._in_parallel(_WORKERS, job, enough)
            idle, most = idle + rounds, most - rounds
            misses = 0 if self.best.cost < before - 1e-9 else misses + 1
            if self.best.cost < mark - self._units(_NEGLIGIBLE) * self.problem.unit:
                mark, idle = self.best.cost, 0

    def _in_parallel(
        self, count: int, job: Callable[[DiveWorker], None], enough: Callable[[Solution], bool]
    ) -> int:
        """Run a job on several workers, take what they find, and return the rounds that it took."""
        start, stop = self.best, EarlyStop(enough)
        workers = [DiveWorker(self.root, start, stop, self._tick) for _ in range(count)]
        together([partial(job, worker) for worker in workers], cores())
        # How far an overtaken worker got depends on timing, so nothing of it may count.
        workers = [w for w in workers if not stop.finishes or enough(w.best)]
        workers = [w for w in workers if not stop.is_overtaken(w.rounds)]
        found = sorted((worker.best for worker in workers), key=lambda solution: -solution.cost)
        for solution in found:
            self._offer(solution.columns)
        # Gains in different parts of the solution add up.
        if len(found) > 1 and found[0].cost < start.cost - 1e-9 and self.clock.left:
            self._offer(recombine(self.problem, [start, *found], self.clock))
        return max(1, *(worker.rounds for worker in workers))

    def _offer(self, columns: Iterable[Column]) -> None:
        found = mended(self.problem, solution_of(self.problem, columns))
        if found.cost < self.best.cost + 1e-9:
            self.best = found
            self._report(self)

    def _units(self, share: float) -> float:
        """A share of the cost, in units: of the number of columns, which leaves penalties out."""
        return share * max(1.0, float(self.root.master.values.sum()))

    def is_proven(self, solution: Solution) -> bool:
        return solution.cost - self.bound <= self._units(_NEGLIGIBLE) * self.problem.unit

    def _meets_lp(self, solution: Solution) -> bool:
        gap = solution.cost - self.root.master.value
        return gap <= self._units(5 * _NEGLIGIBLE) * self.problem.unit

    @contextmanager
    def _share(self, fraction: float) -> Iterator[None]:
        """Give a step this fraction of the time left, and go on when that is up."""
        whole, self.clock = self.clock, self.clock.share(fraction)
        try:
            with suppress(TimeUpError):
                yield
        finally:
            self.clock = whole

    def _tick(self) -> None:
        if threading.get_ident() == self._thread:
            self._report(self)
        self.clock.check()
