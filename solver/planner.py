"""What every planner offers. The shell, the queue and the run page are written against this."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from solver.messages import msg
from solver.tables import Tables

CaseT = TypeVar("CaseT")
PlanT = TypeVar("PlanT")
Figures = dict[str, float | int | None]

# The key of a table with one column, `name`, that a caller may add to a case's own. It marks
# crews as unavailable, for a caller that cannot tell what kind of thing each name is.
UNAVAILABLE_NAMES = "--unavailable"


@dataclass(frozen=True)
class Stop:
    """When a search ends early: after `time_limit` seconds, or once `requested` is set.

    Either way it returns its best plan so far. With neither, it ends by itself.
    """

    time_limit: float | None = None
    requested: threading.Event = field(default_factory=threading.Event)


@dataclass(frozen=True)
class Progress(Generic[PlanT]):
    """The state of a search. `plan` is set only in the report that announces a better one."""

    stage: str
    seconds: float
    cost: float | None = None
    lower_bound: float | None = None
    uncovered: int | None = None
    plan: PlanT | None = None


@dataclass(frozen=True)
class Violation:
    """A broken rule. `subject` names the duty or depot that breaks it, if one does."""

    rule: str
    message: str
    subject: str | None = None

    def __str__(self) -> str:
        if not self.subject:
            return self.message
        return msg("{place}: {cause}", self.subject, self.message)


class LimitResult(Protocol):
    """How a plan stands against one of its case's own limits. A hard one has no `penalty`."""

    @property
    def title(self) -> str: ...

    @property
    def penalty(self) -> float | None: ...

    @property
    def outcome(self) -> tuple[str, ...]: ...


@dataclass(frozen=True)
class Verdict:
    """A plan's figures, worked out afresh from its tables, and what is wrong with it.

    `changed` names what differs from the case's previous plan, if it has one.
    """

    figures: Figures
    violations: tuple[Violation, ...] = ()
    warnings: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    limits: tuple[LimitResult, ...] = ()


@dataclass(frozen=True)
class Shortfall:
    """A piece of work that a plan leaves undone, why, and what would get it done."""

    work: str
    reason: str = ""
    advice: str = ""


@dataclass(frozen=True)
class Outline(Generic[PlanT]):
    """What there is to say of a plan besides its figures, and the plans offered beside it.

    It is `cut_short` if a stop or a time limit ended its search.
    """

    label: str = ""
    notes: tuple[str, ...] = ()
    uncovered: tuple[Shortfall, ...] = ()
    alternatives: tuple[PlanT, ...] = ()
    cut_short: bool = False


def ending(seconds: float, cut_short: bool) -> Figures:
    """What every summary says of how its search ended."""
    figures: Figures = {"seconds": round(seconds, 2)}
    return {**figures, "cut_short": True} if cut_short else figures


class Planner(Protocol[CaseT, PlanT]):
    """A planner's package has these functions."""

    def read_case(self, tables: Tables, overrides: Mapping[str, str] | None = None) -> CaseT:
        """Raise `BadInputError` with every fault. `overrides` replace rows of the rules table."""

    def warm_up(self) -> None:
        """Compile the search, so that a first run need not."""

    def solve(
        self,
        case: CaseT,
        *,
        seed: int = 0,
        stop: Stop | None = None,
        on_progress: Callable[[Progress[PlanT]], None] | None = None,
    ) -> PlanT:
        """Return the best plan found, which has passed `check`."""

    def check(self, case: CaseT, plan: PlanT) -> Verdict: ...

    def summary(self, case: CaseT, plan: PlanT) -> Figures:
        """The content of summary.json."""

    def plan_tables(self, plan: PlanT) -> Tables: ...

    def read_plan(self, tables: Tables) -> PlanT: ...

    def previous_tables(self, plan: PlanT) -> Tables:
        """The tables that make this plan the previous plan of a case."""

    def outline(self, plan: PlanT) -> Outline[PlanT]: ...
