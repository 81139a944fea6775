"""The whole search: a quick solution, patient dives, a bound, and then neighbourhoods."""

import math
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

import numpy as np

from solver.crew.search.column_generation.columns import Column, pack
from solver.crew.search.column_generation.dive import BRISK, HURRIED, dive
from solver.crew.search.column_generation.dive_worker import DiveWorker
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Aim, Pricing, Problem
from solver.crew.search.column_generation.proving import Proving
from solver.crew.search.column_generation.rounding import fill, round_off
from solver.crew.search.column_generation.solution import Solution, mended, solution_of
from solver.crew.search.column_generation.teams import Outcome, in_districts, is_whole, on_the_whole
from solver.engine.clock import Clock, TimeUpError
from solver.messages import msg

# A gain or a gap below this share of the cost is not worth waiting for.
_NEGLIGIBLE = 1e-3
# Fixed, rather than one for each core, so that a seed gives the same result on any machine.
_WORKERS = 2
# From this many tasks a round is long enough to share between cores, and one dive is done sooner.
_LARGE = 1000
# The tasks that a search's patience is given for.
_USUAL = 600
# Rounds before the first dive, in the relaxation at least, and between the workers' meetings.
_FIRST_ROUNDS, _FEWEST_ROUNDS, _ROUNDS_APART = 22, 45, 80
# In units, the tolls of dives that are to recover lost tasks.
_TOLLS = (2.0, 6.0)
# Within this share of the LP there is less to gain, and the search has less patience.
_NEAR = 0.03
# The share by which favourites may raise the LP: about what a dive would lose anyway.
_FOR_LIKENESS = 0.01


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
        self.problem, self.clock, self._report, self._seed = problem, clock, report, seed
        self.stage = msg("first plan")
        self.best = mended(problem, solution_of(problem, start))
        self._is_large = problem.wanted.sum() > _LARGE
        self._bounding_was_cut = False
        self._thread = threading.get_ident()
        self.root = Node(
            problem, pricing, np.random.default_rng(abs(seed)), self._tick, lambda: self.clock
        )
        self.root.master.add(pack(self.best.columns))
        self._proving = Proving(self.root, lambda: self._report(self))

    @property
    def bound(self) -> float:
        return self._proving.bound

    @property
    def is_optimal(self) -> bool:
        return self.best.cost <= self.bound + 1e-6 * self.problem.unit

    def run(self, patience: int = 1000) -> Solution:
        self.fill()
        self.begin()
        self.relax()
        self.run_dives()
        self.raise_bound()
        self.close()
        self.improve(patience)
        return self.best

    def fill(self) -> None:
        """A solution at once, with no LP."""
        self._offer(fill(self.root, self.best.columns, self.clock))
        self.root.master.add(pack(self.best.columns))

    def begin(self) -> None:
        """Find a fair solution quickly, and try to mend it if it leaves tasks undone."""
        node = self.root
        try:
            if math.isinf(node.master.value):
                self._rough_lp()
            node = self.root.child()
            node.aim = Aim.HURRIED
            self._offer(dive(node, HURRIED, deadline=self.clock) or ())
        except TimeUpError:
            self._offer(round_off(node))
        self._explore(_ROUNDS_APART, is_whole)

    def _rough_lp(self) -> None:
        self.root.aim = Aim.HURRIED
        with self._share(0.25):
            self.root.converge(self._units(0.01), 5, _FIRST_ROUNDS)
        self.root.aim = Aim.QUICK

    def relax(self) -> None:
        """Solve the root LP properly."""
        self.stage = msg("relaxation")
        with self._share(0.35):
            # Early on the value swings, and may stand still for a while at a turn.
            for _ in range(min(_FEWEST_ROUNDS, self.problem.tasks // 6)):
                self.root.generate()
            self.root.converge(max(0.03, self._units(4e-4)), 10, 200)

    def run_dives(self) -> None:
        """Dive with care, and then make the improvements that come easily."""
        for toll in _TOLLS:
            self._recover(toll)
        if not self.problem.favourites:
            self._dive()
        self._recover(2 * _TOLLS[-1])
        self.stage = msg("improving")
        with self._share(0.4):
            self._explore(_ROUNDS_APART, self._meets_lp, most=3 * _ROUNDS_APART)

    def _recover(self, toll: float) -> None:
        """Dive again if the best solution has lost tasks that the LP does.

        Where columns are cheap and slots few, the LP takes every slot, and rounding then needs one
        more. A toll on each column makes it keep some back.
        """
        loss = self.problem.uncovered[list(self.best.lost)].min(initial=math.inf)
        if self.best.cost - self.root.master.value > loss / 2:
            self.stage = msg("diving")
            with self._share(0.7):
                node = self.root.child()
                node.master.levy(toll * self.problem.unit)
                node.converge(self._units(1e-3), 10, _FEWEST_ROUNDS)
                self._offer(dive(node, BRISK, deadline=self.clock) or ())
                self._explore(2 * _ROUNDS_APART, is_whole)

    def _dive(self) -> None:
        if not self._meets_lp(self.best):
            self.stage = msg("diving")
            count = 1 if self.root.decisions.open_rows > _LARGE else _WORKERS
            job = partial(DiveWorker.dive_from_root, deadline=self.clock.share(0.6))
            self._take(on_the_whole(self.root, self.best, count, job, self._meets_lp))

    def follow(self, columns: Sequence[Column], waste: float) -> bool:
        """Dive with these columns fixed, unless that costs the LP much more than their own `waste`.

        They are then the favourites, and the root gets no dive, which would keep none of them.
        """
        other = Search(self.problem, self.root.pricing, self._seed, self.clock, self._nudge)
        other.root.fix(columns)
        other.root.apply()
        other._rough_lp()
        other.relax()
        dearest = self.root.master.value + waste + self._units(_FOR_LIKENESS) * self.problem.unit
        if other.root.master.value > dearest:
            return False
        other.begin()
        other._dive()
        if other.best.cost > dearest + self._units(_NEAR) * self.problem.unit:
            return False
        self.prefer(columns)
        self._offer(other.best.columns)
        return True

    def prefer(self, columns: Sequence[Column]) -> None:
        self.problem = replace(self.problem, favourites=frozenset(one.tasks for one in columns))
        self.root.narrow(self.problem)
        self.best = solution_of(self.problem, self.best.columns)

    def _nudge(self, _: "Search") -> None:
        self._report(self)

    def raise_bound(self, share: float = 0.5) -> None:
        """Raise `bound` until it is as near to the LP, or to the best solution, as matters."""
        self.stage = msg("bounding")
        with self._share(share):
            self._bounding_was_cut = True
            self._proving.at_root(self.best.cost)
            self._bounding_was_cut = False

    def close(self) -> None:
        """Try to prove the best solution, or to find the one that is better."""
        if not self._is_large and not self.is_optimal:
            self.stage = msg("bounding")
            self._list()
            with self._share(0.3):
                self._proving.by_counts(self.best.cost)

    def improve(self, patience: int) -> None:
        """Search neighbourhoods until `patience` rounds in a row gain next to nothing."""
        self.stage = msg("improving")
        near = self.best.cost - self.root.master.value < self._units(_NEAR) * self.problem.unit
        # More tasks have more neighbourhoods, up to a district's.
        size = 1.0 if self._is_large else self.problem.wanted.sum() / _USUAL
        before, patience = self.best.cost, int(patience * max(0.5, size))
        self._explore(patience // 7 if near else patience, self.is_proven)
        if self.best.cost < before:
            self._list()
        if self._bounding_was_cut and self.clock.left:
            self.raise_bound(share=1.0)

    def _list(self) -> None:
        with self._share(0.3):
            if not self.is_optimal:
                self._offer(self._proving.by_listing(self.best))

    def _explore(
        self, patience: int, enough: Callable[[Solution], bool], most: float = math.inf
    ) -> None:
        # A handful of tasks has few solutions to try.
        patience = min(patience, 5 * int(self.problem.wanted.sum()))
        mark, idle, misses = self.best.cost, 0, 0
        while idle < patience and most > 0 and self.clock.left and not enough(self.best):
            before = self.best.cost
            rounds = min(patience, _ROUNDS_APART)
            if self._is_large:
                outcome = in_districts(self.root, self.best, rounds, misses, enough is is_whole)
            else:
                job = partial(DiveWorker.explore, rounds=rounds, misses=misses)
                outcome = on_the_whole(self.root, self.best, _WORKERS, job, enough)
            rounds = self._take(outcome)
            idle, most = idle + rounds, most - rounds
            misses = 0 if self.best.cost < before - 1e-9 else misses + 1
            if self.best.cost < mark - self._units(_NEGLIGIBLE) * self.problem.unit:
                mark, idle = self.best.cost, 0

    def _take(self, outcome: Outcome) -> int:
        for columns in outcome.found:
            self._offer(columns)
        return outcome.rounds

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
