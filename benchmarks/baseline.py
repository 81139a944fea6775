"""The method of Kato et al., on Kouro's own graph and pricing kernel.

Each round solves the master LP by warm-started simplex, and labels once for every basic duty.
At convergence, the duties at 1 are fixed, or else the largest fraction, and generation resumes.

The paper lets a later duty cover a fixed trip again, as a ride. Here rides are arcs of their own,
so a fixed trip is closed to drivers instead, and every plan is legal as it stands.
"""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.simplex import SimplexMaster
from solver import crew
from solver.crew.search.column_generation.columns import Column, unpack_all
from solver.crew.search.column_generation.problem import Restriction, dual_scale
from solver.crew.search.graph.records import NEVER
from solver.crew.search.past import Tasks
from solver.crew.search.pricing.context import PricingContext
from solver.crew.search.pricing.efforts import THOROUGH
from solver.crew.search.pricing.passes import Runner
from solver.crew.search.pricing.routes import route_duty
from solver.crew.search.pricing.subgraphs import GraphCache
from solver.crew.search.staff import Staff
from solver.crew.trips import uncovered_row
from solver.engine.clock import Clock
from solver.engine.compiled import Records

_COLUMNS = {"day": 10, "overnight": 30}
# In working days. Kouro's own search ignores the same reduced costs.
_CUTOFF = -1e-3
_WHOLE = 1 - 1e-6


@dataclass(frozen=True)
class Outcome:
    """`spent` holds the seconds of each activity, and `root` the value of the first LP."""

    plan: crew.Plan
    spent: dict[str, float]
    rounds: int
    root: float


class Baseline:
    def __init__(self, case: crew.Case, seed: int) -> None:
        capped = any(depot.rules.max_working_days is not None for depot in case.depots.values())
        if not case.basic_duties or case.locks or capped:
            raise ValueError("the paper's first model needs basic duties, and no locks or caps")
        self.case, self.rng, self.rounds = case, np.random.default_rng(seed), 0
        self.spent: dict[str, float] = defaultdict(float)
        self.unit = case.rules.cost_working_day or 1.0
        with self._timing("graph"):
            tasks = Tasks(case)
            self.graphs = GraphCache(case, tasks, Clock())
            self.staff = Staff(case, tasks, personal=True)
            self.crews = [
                replace(one, base_cost=case.rules.cost_working_day * (1 + (one.kind != "day")))
                for one in self.staff.crews()
            ]
            rides = np.full(self.graphs.rides, case.rules.cost_ride)
            self.context = PricingContext(self.graphs, self.crews, rides, self.unit, Clock())
        self.passes = _one_pass_each(self.context)
        uncovered = case.rules.cost_uncovered * np.array([trip.importance for trip in case.trips])
        self.master = SimplexMaster(uncovered, case.rules.cost_ride, len(self.staff.slots))
        self.open = np.ones(len(case.trips), np.bool_)
        self.fixed: dict[int, Column] = {}

    def solve(self, most_rounds: float = math.inf) -> Outcome:
        """After `most_rounds` in all, it fixes among the columns that it has: for trials only."""
        self._generate(most_rounds)
        root = self.master.value
        while self._fix() and self.open.any():
            self._generate(most_rounds)
        duties = tuple(self._duty(column) for _, column in sorted(self.fixed.items()))
        left = (uncovered_row(self.case, self.case.trips[t]) for t in np.flatnonzero(self.open))
        return Outcome(crew.Plan(duties, tuple(left)), dict(self.spent), self.rounds, root)

    def _generate(self, most_rounds: float) -> None:
        with self._timing("pricing"):
            unlinked = np.full(len(self.open), -1, np.int32)
            runner = Runner(self.context, Restriction(self.open.copy(), unlinked, np.zeros(0)))
        while True:
            with self._timing("simplex"):
                self.master.solve()
            if self.rounds >= most_rounds:
                return
            self.rounds += 1
            with self._timing("pricing"):
                columns = self._price(runner)
            if not self.master.add(columns):
                return

    def _price(self, runner: Runner) -> list[Column]:
        duals, columns = self.master.duals(), []
        effort = THOROUGH._replace(
            cutoff=_CUTOFF * self.unit,
            damping=1.0,
            labellings=1,
            dear=dual_scale(duals.tasks[self.open], self.unit),
            salt=int(self.rng.integers(1 << 29)),
        )
        crews = [self.crews[self.context.subproblems[number].crew] for number in self.passes["sub"]]
        for kind, count in _COLUMNS.items():
            wanted = [c.kind == kind and self.fixed.keys().isdisjoint(c.slots) for c in crews]
            passes = self.passes[np.array(wanted, np.bool_)]
            found = runner.run(passes, duals, effort._replace(columns=count), per_job=16)
            columns += unpack_all(found.columns)
        return columns

    def _fix(self) -> bool:
        """Two duties at 1 may share a trip. The second then has to be generated anew."""
        used = self.master.in_use()
        for column in [c for c, value in used if value > _WHOLE] or [c for c, _ in used[:1]]:
            if self.open[list(column.tasks)].all():
                self.open[list(column.tasks)] = False
                self.fixed[column.slot] = column
                self.master.fix(column)
        return bool(used)

    def _duty(self, column: Column) -> crew.Duty:
        owner, name = self.crews[column.route[0]], self.staff.slots[column.slot].name
        return route_duty(self.graphs, owner, column.route[1:], name)

    @contextmanager
    def _timing(self, activity: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.spent[activity] += time.perf_counter() - started


def _one_pass_each(context: PricingContext) -> Records:
    """For each basic duty, one window over all its hours, in which labels compare duty time."""
    firsts, windows = context.first_window[:-1], context.windows
    passes = windows[firsts]
    passes["anchor"] = np.maximum.reduceat(windows["last"], firsts)
    passes["deadline"] = np.maximum.reduceat(windows["deadline"], firsts)
    passes["last"] = NEVER
    return passes
