"""A master problem under some decisions, and column generation on it."""

import copy
from collections.abc import Callable, Iterable

import numpy as np

from solver.crew.search.column_generation.columns import Column, pack, select
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.master import Master
from solver.crew.search.column_generation.problem import Aim, Pricing, Problem
from solver.engine.clock import Clock

# A row this far from being met is still pulling its dual, so the value has not settled.
_FAR_FROM_MET = 0.3


class Node:
    """`tick` is called before each round, and may end the search by raising.

    `clock` gives the clock of the step in hand, for work that cannot tick.
    """

    def __init__(
        self,
        problem: Problem,
        pricing: Pricing,
        rng: np.random.Generator,
        tick: Callable[[], None],
        clock: Callable[[], Clock] = Clock,
    ) -> None:
        self.problem, self.rng, self.tick, self.clock = problem, rng, tick, clock
        self.master, self.decisions = Master(problem), Decisions(problem)
        self.pricing = pricing.restricted(self.decisions.restriction())
        self.aim, self.pool = Aim.QUICK, pack(problem.pool)

    def child(self) -> "Node":
        """A copy to make decisions in."""
        other = copy.copy(self)
        other.master, other.decisions = self.master.copy(), self.decisions.copy()
        return other

    def fork(self, tick: Callable[[], None]) -> "Node":
        """A copy that shares nothing that changes, for another thread."""
        other = self.child()
        other.rng, other.tick = self.rng.spawn(1)[0], tick
        other.pricing = self.pricing.restricted(self.decisions.restriction())
        return other

    def narrow(self, problem: Problem) -> None:
        """Go on with a problem that needs fewer tasks."""
        dropped = self.problem.needed & ~problem.needed
        self.problem, self.decisions.owner[dropped] = problem, 1
        self.master.narrow(problem)

    def split_count(self, least: float) -> list["Node"]:
        """A node for either way to round the most fractional count of a family.

        There are none if every count that is still free is within `least` of whole.
        """
        master = self.master
        counts, free = master.counts(), (master.excess == 0) & (master.shortfall == 0)
        distance = np.abs(counts - np.round(counts)) * free
        if distance.max(initial=0) < least:
            return []
        family, children = int(distance.argmax()), [self.child(), self.child()]
        for up, child in enumerate(children):
            child.master.bound_count(family, int(counts[family]) + up, at_least=bool(up))
        return children

    def generate(self, aim: Aim | None = None) -> int:
        """One round: price, then re-solve. Return the number of new columns."""
        self.tick()
        fresh = self.pricing.price(self.master.prices(), aim or self.aim, self.rng, self.clock())
        added = self.master.renew([fresh, self.pool])
        self.master.solve(self.rng, hurried=self.aim is Aim.HURRIED)
        return added

    def converge(self, tolerance: float, patience: int, most: int) -> None:
        """Generate until the value stays within `tolerance` units for `patience` rounds.

        That takes at most `most` rounds, or a few more while some task is left behind.
        """
        values = [self.master.value]
        for done in range(1, most + min(most, 10) + 1):
            self.generate()
            values.append(self.master.value)
            recent = values[-patience - 1 :]
            stalled = done >= patience and max(recent) - min(recent) < tolerance * self.master.scale
            if (stalled or done >= most) and not self._has_unmet_row():
                return

    def link(self, links: Iterable[tuple[int, int]]) -> None:
        for task, follower in links:
            self.master.merge(self.decisions.head(task), [follower])
            self.decisions.link(task, follower)

    def fix(self, columns: Iterable[Column]) -> int:
        """Fix as many of these columns as go together, in order. Return how many."""
        fixed = self.decisions.fix_all(list(columns))
        for column in fixed:
            self.master.merge(column.tasks[0], column.tasks[1:])
        self.master.add(pack(fixed), value=1.0)
        return len(fixed)

    def apply(self) -> None:
        """Bring the columns and the pricing into line with the decisions."""
        self.master.keep(self.decisions.allows(self.master.columns))
        self.pool = select(self.pool, self.decisions.allows(self.pool))
        self.pricing = self.pricing.restricted(self.decisions.restriction())
        self.master.solve(self.rng, hurried=self.aim is Aim.HURRIED)

    def _has_unmet_row(self) -> bool:
        return bool(self.master.unmet[: self.problem.tasks].max(initial=0) > _FAR_FROM_MET)
