"""What branch and price is given: the rows, and exact pricing of routes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Ints
from solver.locos.search.branch_and_price.routes import Routes


@dataclass(frozen=True)
class Program:
    """Give each slot at most one route, so that no task is done twice and no limit is passed.

    A route is a set of steps, and a step counts once in its row: `step_rows` numbers the tasks
    first and then the limits. Step `n` is the only one that does task `n`.

    The tasks of one of the `groups` are all done or all left. The shortfall, which is the sum of
    the `weights` of the groups left, is minimised first, and then the routes' cost. Of each pair
    of groups in `needs`, the first may be done only if the second is.

    Slots of one of the `families` are alike, so a branch tries to treat them as one. `unit` is the
    order of a small change in cost. Every cost is a multiple of `granularity`, and not negative.
    """

    step_rows: Ints
    groups: Ints
    weights: Floats
    limits: Floats
    families: Ints
    unit: float
    granularity: float
    needs: tuple[tuple[int, int], ...] = ()

    @property
    def tasks(self) -> int:
        return len(self.groups)

    @property
    def rows(self) -> int:
        return self.tasks + len(self.limits)

    @property
    def steps(self) -> int:
        return len(self.step_rows)

    @property
    def slots(self) -> int:
        return len(self.families)

    @cached_property
    def room(self) -> Floats:
        return np.concatenate([np.ones(self.tasks), self.limits])

    @cached_property
    def needed(self) -> dict[int, list[int]]:
        """The other groups that are done wherever a group is."""
        return _closure(self.needs)

    @cached_property
    def needing(self) -> dict[int, list[int]]:
        """The other groups that are left wherever a group is."""
        return _closure((other, group) for group, other in self.needs)

    def stakes(self, left: Sequence[int]) -> Floats:
        """What leaving each group adds to the shortfall at least, once these are left."""
        groups, others = self._needing_pairs
        weights = self.weights.copy()
        weights[list(left)] = 0
        return self.weights + np.bincount(groups, weights[others], len(weights))

    def unmet(self, left: Flags) -> list[tuple[int, int]]:
        """The `needs` that are broken if just these groups are left."""
        return [(group, other) for group, other in self.needs if left[other] and not left[group]]

    def spoilt(self, load: Floats) -> Flags:
        """The groups that are half done, or done without one that they need."""
        done = self.by_group(load)
        spoilt: Flags = (done > 0) & (done < self.by_group(self.room))
        spoilt[[group for group, _ in self.unmet(done == 0)]] = True
        return spoilt

    @cached_property
    def _needing_pairs(self) -> Ints:
        pairs = [(group, other) for group, others in self.needing.items() for other in others]
        return np.array(pairs, np.int32).reshape(-1, 2).T

    def by_group(self, values: Floats | Flags) -> Floats:
        """The sum over each group's tasks."""
        return np.bincount(self.groups, values[: self.tasks], len(self.weights)).astype(np.float64)

    def load(self, routes: Routes) -> Floats:
        rows = self.step_rows[routes.entries()[1]]
        return np.bincount(rows, minlength=self.rows).astype(np.float64)


def dot(first: Floats, second: Floats) -> float:
    """Not by BLAS, whose threads cost more than they save and change the order of the sum."""
    return float((first * second).sum())


def _closure(pairs: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    """All else that a chain of pairs leads to, from each first member."""
    onward: dict[int, set[int]] = {}
    for first, second in pairs:
        onward.setdefault(first, set()).add(second)
    for reached in onward.values():
        while more := {n for one in reached for n in onward.get(one, ())} - reached:
            reached.update(more)
    return {first: sorted(reached - {first}) for first, reached in onward.items()}


class Prices(NamedTuple):
    """A route's price is `scale` times its cost, plus the prices of its steps.

    Only a task's entry in `steps` may be negative. Step `special[n]` costs a slot
    `extra[n, slot]` more. Infinity closes a step. Routes are wanted only below their slot's
    ceiling, which is never positive.
    """

    steps: Floats
    ceilings: Floats
    special: Ints
    extra: Floats
    scale: float = 1.0


class Priced(NamedTuple):
    """No route of a slot has a price below its entry in `least`."""

    routes: Routes
    least: Floats


class Pricing(Protocol):
    def price(self, prices: Prices, most: int, clock: Clock) -> Priced:
        """Up to `most` routes for each slot, its cheapest first. It may raise `TimeUpError`."""

    def part(self, slots: Flags, steps: Flags) -> "Pricing":
        """For just these, numbered anew in the same order."""


def plain_prices(steps: Floats, ceilings: Floats) -> Prices:
    """Prices that are the same for every slot."""
    return Prices(steps, ceilings, np.zeros(0, np.int32), np.zeros((0, len(ceilings))))


@dataclass(frozen=True)
class Solution:
    """Routes that go together."""

    routes: Routes
    shortfall: int
    cost: float

    @classmethod
    def of(cls, program: Program, routes: Routes) -> "Solution":
        left = program.by_group(program.load(routes)) == 0
        return cls(routes, round(program.weights[left].sum()), float(routes.costs.sum()))

    @property
    def rank(self) -> tuple[float, float]:
        return self.shortfall, self.cost
