"""The drivers, the network that they share out, and what a set of paths in it costs."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Flags, Floats, Records
from solver.shunting.case import Driver
from solver.shunting.cost.dependence import Dependence
from solver.shunting.cost.network import build
from solver.shunting.cost.paths import Paths
from solver.shunting.job import Job
from solver.shunting.obstacles import obstacles
from solver.shunting.walkways import Grid

_FINEST = Fraction(1, 10**6)
_DEAR, _SAMPLE = 1e7, 1_000_000


class Supply(NamedTuple):
    """How many drivers of each grade may work, and how many in all."""

    counts: Grid
    total: int


@dataclass(frozen=True)
class Solution:
    """Each route is the links of one duty, in order. `grades` says who works it."""

    routes: Sequence[Grid]
    grades: Sequence[int]
    cancelled: Flags
    cost: float


class Model:
    """Drivers who are alike form a grade. Grades that differ only in `fixed_cost` are of one kind.

    Every plan's cost is a multiple of `granularity`, unless that would be finer than a millionth.
    `unit` is the cost of a usual arc.
    """

    def __init__(self, job: Job) -> None:
        self.job, case = job, job.case
        counts = Counter({grade: len(names) for grade, names in job.grades.items()})
        self.grades = sorted(dict.fromkeys([*counts, case.usual]), key=lambda one: one.fixed_cost)
        self.counts = np.array([counts[grade] for grade in self.grades], np.int64)
        self.fixed = np.array([float(grade.fixed_cost) for grade in self.grades])
        plain = [replace(grade, fixed_cost=Fraction(0)) for grade in self.grades]
        self.kinds = list(dict.fromkeys(plain))
        numbers = {kind: number for number, kind in enumerate(self.kinds)}
        self.kind_of = np.array([numbers[one] for one in plain])
        self.penalties = job.penalties
        self.dependence = Dependence(case)
        self.network, self.hours = build(job, self.kinds)
        self.layer_kinds: Grid = self.network.layers["kind"].copy()
        self.links = int((self.network.layers["high"] - self.network.layers["low"]).sum())
        self.paths = Paths(self.network, job.heed)
        self.unit = max(
            float(np.median(self.network.arcs["cost"][:: 1 + self.paths.stride // _SAMPLE])), 1e-3
        )
        prices = [task.penalty for task in job.tasks]
        prices += (price for grade in self.grades for price in astuple(grade)[1:])
        denominator = math.lcm(*(price.denominator for price in prices))
        self.granularity = max(Fraction(1, denominator), _FINEST)

    def supply(self, total: int) -> Supply:
        """The best of the case's drivers; beyond those, more at the rules' own values."""
        counts = self.counts.copy()
        counts[self.grades.index(self.job.case.usual)] += max(0, total - counts.sum())
        return Supply(counts, total)

    def staffed(self, counts: Grid) -> Flags:
        """The layers that somebody could work."""
        return np.isin(self.layer_kinds, self.kind_of[counts > 0])

    def arcs(self, links: Grid) -> Records:
        return self.network.arcs[links % self.paths.stride]

    def kind(self, route: Grid) -> int:
        return int(self.layer_kinds[route[0] // self.paths.stride])

    def tasks(self, route: Grid) -> Grid:
        tasks: Grid = self.arcs(route)["task"]
        return tasks[tasks >= 0]

    def solution(self, routes: Sequence[Grid], supply: Supply) -> Solution:
        """Each route goes to the cheapest driver of its kind who is still free."""
        left, grades = supply.counts.copy(), []
        cancelled, cost = np.ones(len(self.penalties), np.bool_), 0.0
        for route in routes:
            grades.append(int(np.flatnonzero((self.kind_of == self.kind(route)) & (left > 0))[0]))
            left[grades[-1]] -= 1
            cancelled[self.tasks(route)] = False
            cost += self.arcs(route)["cost"].sum() + self.fixed[grades[-1]]
        return Solution(routes, grades, cancelled, float(cost + self.penalties[cancelled].sum()))

    def workable(self, routes: Sequence[Grid], supply: Supply) -> Solution:
        """As `solution`, less the tasks that must go with the cancelled ones."""
        tasks, found = self.job.tasks, self.solution(routes, supply)
        while self.dependence and found.cancelled.any():
            names = [tasks[number].name for number in np.flatnonzero(found.cancelled)]
            if not (blocked := obstacles(self.job.case, names).blocked):
                break
            lost = np.array([task.name in blocked for task in tasks])
            trimmed = (self._without(route, lost) for route in found.routes)
            found = self.solution([route for route in trimmed if len(route)], supply)
        return found

    def _without(self, route: Grid, lost: Flags) -> Grid:
        """A duty with as many of its other tasks as it can still reach. It may be empty."""
        own = self.tasks(route)
        kept = own[~lost[own]]
        if len(kept) in (0, len(own)):
            return route if len(kept) else route[:0]
        prices = np.full(len(lost), -np.inf)
        prices[kept] = self.penalties[kept] + _DEAR
        wanted = self.layer_kinds == self.kind(route)
        if kept[0] == own[0]:
            wanted = np.arange(len(wanted)) == route[0] // self.paths.stride
        values = self.paths.cheapest(prices, wanted)
        return self.paths.best(int(values.argmin()), prices) if values.min() < 0 else route[:0]

    def duties(self, solution: Solution) -> list[tuple[Driver, Grid]]:
        pairs = zip(solution.grades, solution.routes, strict=True)
        return [(self.grades[grade], self.tasks(route)) for grade, route in pairs]

    def route(self, driver: Driver, tasks: Sequence[int] | Grid) -> Grid:
        """The links of a legal duty. Its layer has the latest deadline that its sign-in allows."""
        kind = self.kind_of[self.grades.index(driver)]
        deadline = self.hours[kind].sign_in[tasks[0]] + self.job.case.max_work
        able = (self.layer_kinds == kind) & (self.network.layers["deadline"] <= deadline)
        return self.paths.route(int(np.flatnonzero(able)[-1]), np.array(tasks, np.int64))

    def greedy(self, supply: Supply, prices: Floats) -> Iterator[Grid]:
        """Duties one after another, each earning the most that it can at these prices.

        A layer's best duty only gets worse as tasks are taken, so most need no second look.
        """
        prices, left = prices.copy(), supply.counts.copy()
        values = self.paths.cheapest(prices, self.staffed(left))
        for _ in range(supply.total if len(values) else 0):
            self.job.tick()
            fixed = np.full(len(self.kinds), np.inf)
            np.minimum.at(fixed, self.kind_of[left > 0], self.fixed[left > 0])
            stale, batch = np.ones(len(values), np.bool_), 1
            while (gains := values + fixed[self.layer_kinds]).min() < 0 and stale[gains.argmin()]:
                due = np.zeros(len(values), np.bool_)
                due[np.argsort(np.where(stale, gains, np.inf), kind="stable")[:batch]] = True
                values[due] = self.paths.cheapest(prices, due)[due]
                stale, batch = stale & ~due, 2 * batch
            if gains[layer := int(gains.argmin())] >= 0:
                return
            route = self.paths.best(layer, prices)
            prices[self.tasks(route)] = -np.inf
            left[np.flatnonzero((self.kind_of == self.layer_kinds[layer]) & (left > 0))[0]] -= 1
            yield route

    def by_kind(self, values: Floats) -> Floats:
        """The least of the layers' values."""
        least = np.full(len(self.kinds), np.inf)
        np.minimum.at(least, self.layer_kinds, values)
        return least

    def rounded_up(self, bound: float) -> float:
        """A bound, raised to the next cost that a plan can have."""
        noise = min(1e-6 + 1e-11 * abs(bound), max(float(self.granularity) / 2, 1e-5))
        return float(math.ceil((bound - noise) / self.granularity) * self.granularity)
