"""A plan, as its tables hold it. Under `cost` every `point` is blank."""

import math
from dataclasses import dataclass
from fractions import Fraction

from solver.planner import Outline, Shortfall


@dataclass(frozen=True)
class Duty:
    driver: str
    sign_in: int
    sign_out: int
    point: str = ""


@dataclass(frozen=True)
class Assignment:
    """With `lounge`, the wait before the task is spent there."""

    driver: str
    task: str
    lounge: bool
    point: str = ""


@dataclass(frozen=True)
class Cancelled:
    task: str
    reason: str = ""


@dataclass(frozen=True)
class Point:
    """A row of the frontier."""

    name: str
    drivers: int
    walking_metres: int
    imbalance: float


@dataclass(frozen=True)
class Level:
    """The best that was found with so many drivers `available`, and a proven bound on its cost."""

    available: int
    used: int
    cancelled: int
    cost: float
    lower_bound: float

    @property
    def proven(self) -> bool:
        return self.lower_bound >= self.cost


@dataclass(frozen=True)
class Plan:
    """`exact` says that no trade-off is missing from the frontier, and none can be bettered."""

    duties: tuple[Duty, ...] = ()
    assignments: tuple[Assignment, ...] = ()
    cancelled: tuple[Cancelled, ...] = ()
    frontier: tuple[Point, ...] = ()
    staffing: tuple[Level, ...] = ()
    lower_bound: float | None = None
    exact: bool = False
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    cut_short: bool = False


def outline(plan: Plan) -> Outline[Plan]:
    cancelled = tuple(Shortfall(row.task, row.reason) for row in plan.cancelled)
    return Outline(notes=plan.notes, uncovered=cancelled, cut_short=plan.cut_short)


def rounded(value: Fraction) -> float:
    """To two decimals, with halves going up."""
    return math.floor(100 * value + Fraction(1, 2)) / 100
