"""Crew duties for a temporary timetable, or a basic plan from scratch."""

from collections.abc import Callable

from solver.crew.case import (
    BasicDuty,
    Call,
    Case,
    Depot,
    Knowledge,
    Lock,
    Place,
    Station,
    Train,
    Transfer,
    Trip,
)
from solver.crew.check import check, standings, summary
from solver.crew.checking.duty import DutyReview, measure_duty, review_duty
from solver.crew.checking.limits import Standing
from solver.crew.checking.measures import MEASURES
from solver.crew.checking.timeline import Span
from solver.crew.limits import Condition, Limit
from solver.crew.plan import Duty, Leg, Plan, Uncovered
from solver.crew.plan_tables import outline, plan_tables, previous_tables, read_plan, worked_tables
from solver.crew.reading.case import read_case
from solver.crew.rules import RULES, CaseRules, DepotRules
from solver.planner import Progress, Stop

__all__ = [
    "MEASURES",
    "RULES",
    "BasicDuty",
    "Call",
    "Case",
    "CaseRules",
    "Condition",
    "Depot",
    "DepotRules",
    "Duty",
    "DutyReview",
    "Knowledge",
    "Leg",
    "Limit",
    "Lock",
    "Place",
    "Plan",
    "Span",
    "Standing",
    "Station",
    "Train",
    "Transfer",
    "Trip",
    "Uncovered",
    "check",
    "measure_duty",
    "outline",
    "plan_tables",
    "previous_tables",
    "read_case",
    "read_plan",
    "review_duty",
    "solve",
    "standings",
    "summary",
    "warm_up",
    "worked_tables",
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
