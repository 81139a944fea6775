"""Multi-day pairings with few transitions, and their assignment to the fewest crews."""

from collections.abc import Callable

from solver.engine.progress import start_clock
from solver.errors import KouroError
from solver.messages import msg
from solver.pairings.case import Case, Crew, Trip
from solver.pairings.check import check, summary
from solver.pairings.plan import Assignment, Leg, Plan, Uncovered, outline
from solver.pairings.plan_tables import plan_tables, read_plan
from solver.pairings.reading import read_case
from solver.pairings.rules import RULES
from solver.planner import Progress, Stop
from solver.tables import Tables

__all__ = [
    "RULES",
    "Assignment",
    "Case",
    "Crew",
    "Leg",
    "Plan",
    "Trip",
    "Uncovered",
    "check",
    "outline",
    "plan_tables",
    "previous_tables",
    "read_case",
    "read_plan",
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
    """Return the best plan found, which has passed `check`.

    Raise `NoPlanError` if the model is partitioning and that is impossible.
    """
    from solver.pairings.search.job import Job

    return Job(case, seed, start_clock(stop or Stop(), on_progress, warm_up), on_progress).run()


def warm_up() -> None:
    """Compile the search, so that a first run need not."""
    from solver.pairings.search.warm_up import warm_up as compile_search

    compile_search()


def previous_tables(plan: Plan) -> Tables:
    raise KouroError(msg("The pairing planner takes no previous plan."))
