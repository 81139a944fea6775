"""Locomotives reassigned to an adjusted timetable, and the trains to give up if some must be."""

from collections.abc import Callable

from solver.engine.progress import start_clock
from solver.errors import KouroError
from solver.locos.case import Case, Loco
from solver.locos.check import check, summary
from solver.locos.forecast import missed_trains
from solver.locos.plan import Inspection, Plan, Uncovered, outline
from solver.locos.plan_tables import plan_tables, read_plan
from solver.locos.reading import read_case
from solver.locos.rules import RULES
from solver.locos.trains import Task
from solver.messages import msg
from solver.planner import Progress, Stop
from solver.tables import Tables

__all__ = [
    "RULES",
    "Case",
    "Inspection",
    "Loco",
    "Plan",
    "Task",
    "Uncovered",
    "check",
    "missed_trains",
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
    """Return the best plan found, which has passed `check`."""
    from solver.locos.search.run import Job

    return Job(case, seed, start_clock(stop or Stop(), on_progress, warm_up), on_progress).run()


def warm_up() -> None:
    """Compile the search, so that a first run need not."""
    from solver.locos.search.run import warm_up as compile_search

    compile_search()


def previous_tables(plan: Plan) -> Tables:
    message = msg(
        "The locomotive planner takes no previous plan: it stays close to the planned sequences."
    )
    raise KouroError(message)
