"""A crew plan, row for row as its tables hold it. Times are seconds on their own day's clock."""

from dataclasses import dataclass, replace
from typing import Literal

from solver.crew.dates import Date, dated

Kind = Literal["day", "overnight"]
LegActivity = Literal["drive", "ride", "transfer", "standby"]


@dataclass(frozen=True)
class Leg:
    """A row of the legs table: one train at the timetable's times, a transfer or a standby.

    For the last two, `train` holds the mode or the name.
    """

    day: int
    activity: LegActivity
    train: str
    origin: str
    destination: str
    start: int
    end: int


@dataclass(frozen=True)
class Duty:
    """`date` is that of its first day."""

    name: str
    depot: str
    kind: Kind
    clock_in: int
    clock_out: int
    legs: tuple[Leg, ...]
    date: Date = None

    @property
    def key(self) -> str:
        """What tells it from the plan's other duties: its name, and any date."""
        return dated(self.name, self.date)


@dataclass(frozen=True)
class Uncovered:
    """A trip that nobody drives, why, and a change that would cover it if one is known."""

    train: str
    origin: str
    destination: str
    start: int
    end: int
    reason: str = ""
    advice: str = ""
    date: Date = None


@dataclass(frozen=True)
class Plan:
    """`label` tells a plan from its `alternatives`; `notes` are sentences for the user.

    It is `cut_short` if a stop or a time limit ended its search.
    """

    duties: tuple[Duty, ...]
    uncovered: tuple[Uncovered, ...]
    lower_bound: float | None = None
    seconds: float = 0.0
    label: str = ""
    notes: tuple[str, ...] = ()
    alternatives: tuple["Plan", ...] = ()
    cut_short: bool = False


def undated(plan: Plan) -> Plan:
    """Where every day is alike, a column of dates in a plan's tables means nothing."""
    if not any(duty.date for duty in plan.duties):
        return plan
    duties = tuple(replace(duty, date=None) for duty in plan.duties)
    uncovered = tuple(replace(trip, date=None) for trip in plan.uncovered)
    return replace(plan, duties=duties, uncovered=uncovered)
