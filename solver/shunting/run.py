"""The way into the two searches."""

from functools import cache

from solver.engine.progress import Listener, start_clock
from solver.planner import Stop
from solver.shunting.case import Case
from solver.shunting.job import Job
from solver.shunting.plan import Plan
from solver.shunting.reading import read_case
from solver.tables.table import tables_of_lines

_TINY_CASE = {
    "walkways": ("from,to,metres", "lounge,A,1"),
    "tasks": (
        "task,train,kind,from,start,to,end",
        "10,10,shunt,A,2026-01-01T12:00,A,2026-01-01T12:10",
        "20,20,shunt,A,2026-01-01T12:00,A,2026-01-01T12:20",
    ),
}


def solve(case: Case, seed: int, stop: Stop, on_progress: Listener[Plan]) -> Plan:
    def compile_searches() -> None:
        warm_up(case.objective)
        if case.cancel_dependents and case.staffing:
            warm_up("cost")

    clock = start_clock(stop, on_progress, compile_searches)
    job = Job(case, seed, clock, on_progress)
    if case.balanced:
        from solver.shunting.balance.search import search
    else:
        from solver.shunting.cost.search import search
    return search(job)


@cache
def warm_up(objective: str) -> None:
    if objective == "balance":
        from solver.shunting.balance.search import compile_kernels
    else:
        from solver.shunting.cost.search import compile_kernels
    compile_kernels(read_case(tables_of_lines(_TINY_CASE), {"objective": objective}))
