"""Crew duties for a temporary timetable, or a basic plan from scratch."""

from collections.abc import Callable

from solver.crew.case import BasicDuty, Call, Case, Depot, Lock, Station, Train, Transfer, Trip
from solver.crew.check import check, summary
from solver.crew.checking.duty import DutyReview, review_duty
from solver.crew.checking.timeline import Span
from solver.crew.plan import Duty, Leg, Plan, Uncovered
from solver.crew.plan_tables import outline, plan_tables, previous_tables, read_plan
from solver.crew.reading.case import read_case
from solver.crew.rules import RULES, CaseRules, DepotRules
from solver.planner import Progress, Stop

__all__ = [
    "RULES",
    "BasicDuty",
    "Call",
    "Case",
    "CaseRules",
    "Depot",
    "DepotRules",
    "Duty",
    "DutyReview",
    "Leg",
    "Lock",
    "Plan",
    "Span",
    "Station",
    "Train",
    "Transfer",
    "Trip",
    "Uncovered",
    "check",
    "outline",
    "plan_tables",
    "previous_tables",
    "read_case",
    "read_plan",
    "review_duty",
    "solve",
    "summary",
    "warm_up",
]


# The search is imported on first use, so that reading and checking never load numba.
def solve(
    case: Case,
    *,
    seed: int = 0,
    stop: Stop | None = None,
    on_progress: Callable[[Progress[Plan]], None] | None = None,
) -> Plan:
    """Return the best plan found, which has passed `check`."""
    from solver.crew.run import solve as search

    return search(case, seed, stop or Stop(), on_progress)


def warm_up() -> None:
    """Compile the search, so that a first run need not."""
    from solver.crew.search.warm_up import warm_up as compile_search

    compile_search()
