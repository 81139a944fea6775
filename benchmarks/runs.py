"""One timed call of the crew solver."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import median
from typing import NamedTuple

from benchmarks.data import check_outside
from benchmarks.harness import fresh, number, peak_megabytes, seconds
from solver import crew
from solver.planner import Figures, Progress, Stop
from solver.tables import Tables

# Costs are reported to four decimals.
_ROUNDING = 1e-4
ENDING = ("Cost", "Uncovered", "Lower bound", "Gap", "Whole run", "Peak memory")


class Mark(NamedTuple):
    """A checked plan that the search announced."""

    seconds: float
    cost: float
    uncovered: float


@dataclass(frozen=True)
class Run:
    """`duty_cost` is the plan's cost without the penalty for uncovered trips."""

    plan: crew.Plan
    summary: Figures
    duty_cost: float
    marks: tuple[Mark, ...]
    seconds: float
    megabytes: float

    def figure(self, name: str) -> float:
        value = self.summary[name]
        return -math.inf if value is None else value

    def time_to(self, cost: float = math.inf, uncovered: float = math.inf) -> float:
        good = (m for m in self.marks if m.cost <= cost + _ROUNDING and m.uncovered <= uncovered)
        return min((mark.seconds for mark in good), default=math.inf)

    @property
    def gap(self) -> float:
        return (self.figure("cost") - self.figure("lower_bound")) / (self.duty_cost or math.nan)


def measure(
    tables: Tables, seed: int, limit: float | None, goal: str = "", enough: float = -math.inf
) -> Run:
    """Solve in a fresh process, and have the outside checker confirm every plan returned."""
    _compile()
    run = fresh(timed_solve, tables, seed, limit, goal, enough)
    check_outside("crew", tables, crew.plan_tables(run.plan), run.summary)
    for plan in run.plan.alternatives:
        check_outside(
            "crew", tables, crew.plan_tables(plan), crew.summary(crew.read_case(tables), plan)
        )
    return run


def timed_solve(
    tables: Tables, seed: int, limit: float | None, goal: str = "", enough: float = -math.inf
) -> Run:
    """The time includes building the graph. The search is stopped at a cost of `enough`."""
    case = crew.read_case(tables, {"goal": goal} if goal else None)
    crew.warm_up()
    marks, stop, started = list[Mark](), Stop(limit), time.perf_counter()

    def note(progress: Progress[crew.Plan]) -> None:
        if progress.plan and progress.cost is not None:
            elapsed = time.perf_counter() - started
            marks.append(Mark(elapsed, progress.cost, len(progress.plan.uncovered)))
            if progress.cost <= enough + _ROUNDING:
                stop.requested.set()

    plan = crew.solve(case, seed=seed, stop=stop, on_progress=note)
    elapsed, summary = time.perf_counter() - started, crew.summary(case, plan)
    marks.append(Mark(elapsed, summary["cost"] or 0.0, len(plan.uncovered)))
    duty_cost = sum(crew.review_duty(case, duty).cost for duty in plan.duties)
    return Run(plan, summary, duty_cost, tuple(marks), elapsed, peak_megabytes())


def middle(runs: Sequence[Run], figure: str | Callable[[Run], float]) -> float:
    return median(run.figure(figure) if isinstance(figure, str) else figure(run) for run in runs)


def time_to_full_plan(runs: Sequence[Run], uncovered: int | None = None) -> str:
    """A full plan leaves at most `uncovered` trips, or else no more than the run's last plan."""
    most = [run.figure("uncovered") if uncovered is None else uncovered for run in runs]
    return seconds(median(run.time_to(uncovered=n) for run, n in zip(runs, most, strict=True)))


def ending(runs: Sequence[Run]) -> list[str]:
    """The cells under `ENDING`."""
    return [
        number(middle(runs, "cost")),
        f"{middle(runs, 'uncovered'):g}",
        number(middle(runs, "lower_bound")),
        number(100 * middle(runs, lambda run: run.gap), 1, "%"),
        seconds(middle(runs, lambda run: run.seconds)),
        number(middle(runs, lambda run: run.megabytes), 0, " MB"),
    ]


@cache
def _compile() -> None:
    """Fill the kernel cache first, so that the compiler's memory counts against no run."""
    fresh(crew.warm_up)
