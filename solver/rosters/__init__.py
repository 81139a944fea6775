"""Cyclic rosters: the fewest people, and then even hours, early starts, nights and weekends."""

from collections.abc import Callable

from solver.errors import KouroError
from solver.messages import msg
from solver.planner import Progress, Stop
from solver.rosters.case import Case, Duty, Spell
from solver.rosters.check import check, summary
from solver.rosters.plan import Day, Plan, outline, plan_tables, read_plan
from solver.rosters.reading import read_case
from solver.rosters.rules import RULES
from solver.tables import Tables

__all__ = [
    "RULES",
    "Case",
    "Day",
    "Duty",
    "Plan",
    "Spell",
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


def solve(
    case: Case,
    *,
    seed: int = 0,
    stop: Stop | None = None,
    on_progress: Callable[[Progress[Plan]], None] | None = None,
) -> Plan:
    """Return the best roster found, which has passed `check`.

    Raise `NoPlanError`, with the reasons, if no roster can keep the rules.
    """
    from solver.rosters.search import run  # Only a search may load numba.

    return run.solve(case, seed, stop or Stop(), on_progress)


def warm_up() -> None:
    """Compile the search, so that a first run need not."""
    from solver.rosters.search import run

    run.warm_up()


def previous_tables(plan: Plan) -> Tables:
    raise KouroError(msg("The roster planner takes no previous plan."))
