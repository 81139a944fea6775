"""What a planner can ask for, and what comes of it.

A `trip` indexes `Case.trips`, and a duty is given by its key.
"""

from dataclasses import dataclass, field

from solver.crew.limits import Limit
from solver.crew.plan import Duty
from solver.planner import Violation


@dataclass(frozen=True)
class Move:
    """`target` takes a trip from whoever drives it. With no target, `source` only gives it up."""

    trip: int
    source: str | None
    target: str | None


@dataclass(frozen=True)
class Swap:
    """`source` hands `target` a trip and all that follow it, and takes `target`'s from then on.

    Between duties of different kinds or dates, only the rest of that day changes hands.
    """

    trip: int
    source: str
    target: str


@dataclass(frozen=True)
class Mend:
    """`source` keeps its trips, and gets the rides, transfers and hours that suit them best.

    A stranded crew is so sent home.
    """

    source: str


@dataclass(frozen=True)
class Suspend:
    """`source` gives up all its trips. If it has begun, it goes home, or else is stranded."""

    source: str


Edit = Move | Swap | Mend | Suspend


@dataclass(frozen=True)
class Outcome:
    """`duties` are those that the edit changes, as they would be; None is no longer worked.

    An edit with `refusals` cannot be made. `cost` is what the changed duties, and their depots'
    soft limits, cost more than before, with the price of changing them. `penalties` is the part of
    that which each limit takes.
    """

    edit: Edit
    duties: dict[str, Duty | None] = field(default_factory=dict)
    refusals: tuple[Violation, ...] = ()
    warnings: tuple[str, ...] = ()
    cost: float = 0.0
    penalties: dict[Limit, float] = field(default_factory=dict)
