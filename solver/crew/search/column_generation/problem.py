"""What the search is given: the rows of the master problem, and a way to price columns."""

from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from solver.crew.search.column_generation.columns import Column, Columns
from solver.crew.search.column_generation.matrix import assemble
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Ints, Records, record
from solver.engine.first_order import Matrix

# A column that has an amount for a sum adds `weight` times that amount less `base`. Each unit by
# which the sum passes `target` costs `price`. If it is `hard`, only the relaxation may pay that.
SUM = record(weight=np.float64, base=np.float64, target=np.float64, price=np.float64, hard=np.bool_)


class Duals(NamedTuple):
    tasks: Floats
    slots: Floats
    limits: Floats
    sums: Floats = np.zeros(0)


@dataclass(frozen=True)
class Problem:
    """Do each `needed` task once, use each slot at most once, and keep within limits and sums.

    `uncovered` is the price of leaving a task undone. `overlap` is roughly what it would cost to
    turn a second cover of a task into something legal; the relaxation may pay it, a solution may
    not. `shortfall` is the price of each unit by which a limit is not reached. A limit of
    infinity only counts a family of columns, so that a dive can make their number whole.

    `unit` is the order of a column's cost, and sets the scale of every tolerance. `granularity`
    divides the cost of every solution, or is 0. `guess` is a first guess at the tasks' duals. The
    `pool` is always on offer, whether or not pricing could find its columns. A solution that leaves
    a `required` task undone is never taken, so a search must start from one that does them all.
    A `spare` task costs nothing to leave, and no search looks for a way to do it. Of two
    solutions that cost the same, the better has more columns whose tasks are `favourites`.
    """

    needed: Flags
    uncovered: Floats
    overlap: Floats
    guess: Floats
    unit: float
    granularity: float = 0.0
    slots: int = 0
    limits: Floats = field(default_factory=lambda: np.zeros(0))
    shortfall: Floats = field(default_factory=lambda: np.zeros(0))
    required: frozenset[int] = frozenset()
    pool: tuple[Column, ...] = ()
    sums: Records = field(default_factory=lambda: np.zeros(0, SUM))
    spare: Ints = field(default_factory=lambda: np.zeros(0, np.int32))
    favourites: frozenset[tuple[int, ...]] = frozenset()

    @cached_property
    def wanted(self) -> Flags:
        wanted = self.needed.copy()
        wanted[self.spare] = False
        return wanted

    @property
    def tasks(self) -> int:
        return len(self.uncovered)

    @property
    def rows(self) -> int:
        return self.tasks + self.slots + len(self.limits) + len(self.sums)

    def matrix(self, columns: Columns, has_row: Flags) -> Matrix:
        return assemble(columns, has_row, self.slots, len(self.limits), self.sums)

    def split(self, values: Floats) -> Duals:
        """Views of a vector that has an entry for each row."""
        slots, limits, sums = self.tasks, self.tasks + self.slots, self.rows - len(self.sums)
        return Duals(values[:slots], values[slots:limits], values[limits:sums], values[sums:])


class Restriction(NamedTuple):
    """New columns are made of whole chains, and need no more of each limit than its `room`.

    A chain starts at a task marked `first`, and goes straight on to each `follower` until that
    is -1. A task in no chain is closed. The slots in `taken` are of no more use.
    """

    first: Flags
    follower: Ints
    room: Floats
    taken: frozenset[int] = frozenset()


class Proof(NamedTuple):
    """What exact pricing shows. Neither number is positive, and either may be minus infinity.

    The reduced costs of the columns of any solution add up to `total` or more, and no column's
    reduced cost is below `ratio` times its cost. `floors` mean something only to the pricing.
    Some columns may be left out of both, if their reduced costs add up to `besides` or more.
    """

    columns: Columns
    total: float
    ratio: float
    floors: Floats = np.zeros(0)
    besides: float = 0.0


class Aim(Enum):
    """What a round of pricing is for.

    Columns that are `APART` should share few tasks. `EXACT` rounds find those that a proof would,
    which may do a task twice.
    """

    HURRIED, QUICK, THOROUGH, APART, EXACT = range(5)


class Pricing(Protocol):
    """Finds columns. It keeps to a restriction, and sees the duals of chains at their heads."""

    def restricted(self, restriction: Restriction) -> "Pricing":
        """Pricing under another restriction. This one is left as it is."""

    def price(self, duals: Duals, aim: Aim, rng: np.random.Generator, clock: Clock) -> Columns:
        """Some columns of negative reduced cost. Finding none proves nothing."""

    def prove(
        self, duals: Duals, clock: Clock, since: Proof | None = None, keen: bool = False
    ) -> Proof:
        """Price exactly. No column has become cheaper `since` that proof, which may save work.

        A `keen` proof takes longer, and lets less pass for zero.
        """

    def listing(self, duals: Duals, gap: float, clock: Clock) -> tuple[Columns, bool]:
        """Columns whose reduced cost is at most `gap`, and whether those are all that there are."""


def dual_scale(duals: Floats, unit: float) -> float:
    """`unit`, unless columns are so scarce that many duals near the price of an uncovered task."""
    if not len(duals):
        return unit
    high = len(duals) * 9 // 10
    return max(unit, float(np.partition(duals, high)[high]) / 2)
