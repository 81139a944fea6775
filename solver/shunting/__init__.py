"""Drivers for the train movements in a depot: at least cost, or the fewest with fair shares."""

from collections.abc import Callable

from solver.errors import KouroError
from solver.messages import msg
from solver.planner import Progress, Stop
from solver.shunting.case import Case, Driver, Task
from solver.shunting.check import check, summary
from solver.shunting.plan import Assignment, Cancelled, Duty, Level, Plan, Point, outline
from solver.shunting.plan_tables import plan_tables, read_plan
from solver.shunting.reading import read_case
from solver.shunting.rules import RULES
from solver.tables import Tables

__all__ = [
    "RULES",
    "Assignment",
    "Cancelled",
    "Case",
    "Driver",
    "Duty",
    "Level",
    "Plan",
    "Point",
    "Task",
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
    """Return the best plan found, which has passed `check`.

    Raise `NoPlanError` if the objective is `balance` and too few drivers are available.
    """
    from solver.shunting import run  # Only a search may load numba.

    return run.solve(case, seed, stop or Stop(), on_progress)


def warm_up() -> None:
    """Compile both searches, so that a first run need not."""
    from solver.shunting import run

    for objective in RULES["objective"].choices:
        run.warm_up(objective)


def previous_tables(plan: Plan) -> Tables:
    raise KouroError(msg("The shunting planner takes no previous plan."))
