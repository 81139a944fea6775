"""The way into the two searches."""

from functools import cache

from solver.engine.clock import Clock
from solver.messages import msg
from solver.planner import Progress, Stop
from solver.shunting.case import Case
from solver.shunting.job import Job, Listener
from solver.shunting.layouts import TASKS, WALKWAYS
from solver.shunting.plan import Plan
from solver.shunting.reading import read_case
from solver.tables import make_table


def solve(case: Case, seed: int, stop: Stop, on_progress: Listener) -> Plan:
    if on_progress:
        on_progress(Progress(msg("compiling"), 0.0))
    # Compiling is not charged to the time limit.
    warm_up(case.objective)
    job = Job(case, seed, Clock.start(stop), on_progress)
    if case.balanced:
        from solver.shunting.balance.search import search
    else:
        from solver.shunting.cost.search import search
    return job.checked(search(job))


@cache
def warm_up(objective: str) -> None:
    if objective == "balance":
        from solver.shunting.balance.search import compile_kernels
    else:
        from solver.shunting.cost.search import compile_kernels
    compile_kernels(_tiny_case(objective))


def _tiny_case(objective: str) -> Case:
    tasks = [
        (name, name, "shunt", "A", "2026-01-01 12:00", "A", f"2026-01-01 12:{name}")
        for name in ("10", "20")
    ]
    tables = {
        WALKWAYS.name: make_table("", WALKWAYS.columns, [("lounge", "A", "1")]),
        TASKS.name: make_table("", TASKS.columns, tasks),
    }
    return read_case(tables, {"objective": objective})
