"""A traced run of the crew planner, confirmed by the outside checker, and its cells in a table."""

import math
import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarks.data import check_outside
from benchmarks.harness import number, seconds
from benchmarks.trees import TODAY, Trace, trace
from solver import crew
from solver.tables import Tables

# Costs are reported to four decimals.
ROUNDING = 1e-4
BEGINNING = ("First plan", "It leaves", "Full plan")
ENDING = ("Cost", "Uncovered", "Lower bound", "Gap", "Whole run", "Peak memory")


@dataclass(frozen=True)
class Run(Trace):
    """`driven` has the numbers of the plan's trips, and `unserved` is its cost for the others."""

    driven: frozenset[int] = frozenset()
    unserved: float = 0.0

    @property
    def whole(self) -> crew.Plan:
        """With the notes and alternatives that its tables lack. Only today's can be loaded."""
        if not self.pickled:
            raise SystemExit("The run found no plan.")
        plan: crew.Plan = pickle.loads(self.pickled)
        return plan

    @property
    def net_cost(self) -> float:
        """With the uncovered trips left out."""
        return float(self.summary.get("cost", math.inf)) - self.unserved

    @property
    def gap(self) -> float:
        """A trip that is left, and that the bound does not allow for, widens it by its price."""
        if (bound := self.figure("lower_bound")) is None or not self.net_cost:
            return math.inf
        return max(0.0, float(self.figure("cost") - bound)) / self.net_cost

    @property
    def left_at_first(self) -> float:
        plans = (point.uncovered for point in self.points if point.cost is not None)
        left = next(plans, self.figure("uncovered"))
        return math.inf if left is None else left


def measure(
    tables: Tables,
    seed: int,
    limit: float | None,
    goal: str = "",
    *,
    tree: Path = TODAY,
    enough: float | None = None,
) -> Run:
    """The search is stopped at a cost of `enough`. Each of today's plans is checked outside."""
    overrides = {"goal": goal} if goal else {}
    traced = trace(tree, "crew", tables, seed, limit, overrides=overrides, enough=enough)
    if traced.plan is None:
        return Run((), traced.megabytes, traced.seconds)
    case, duties = crew.read_case(tables), crew.read_plan(traced.plan).duties
    driven = frozenset(trip for duty in duties for trip in crew.review_duty(case, duty).trips)
    left = sum(
        trip.importance for at, trip in enumerate(case.trips) if at in case.due and at not in driven
    )
    run = Run(**vars(traced), driven=driven, unserved=left * case.rules.cost_uncovered)
    if tree == TODAY:
        check_outside("crew", tables, traced.plan, run.summary)
        for plan in run.whole.alternatives:
            check_outside("crew", tables, crew.plan_tables(plan), crew.summary(case, plan))
    return run


def middle(runs: Sequence[Run], figure: str | Callable[[Run], float]) -> float:
    """A run without the figure counts as the worst."""
    values = (run.figure(figure) if isinstance(figure, str) else figure(run) for run in runs)
    worst = -math.inf if figure == "lower_bound" else math.inf
    return median(worst if value is None else value for value in values)


def time_to_full_plan(runs: Sequence[Run], uncovered: float | None = None) -> float:
    """A full plan leaves at most `uncovered` trips, or else no more than the run's last plan."""
    most = [run.figure("uncovered") if uncovered is None else uncovered for run in runs]
    return median(run.time_to(uncovered=n) for run, n in zip(runs, most, strict=True))


def beginning(runs: Sequence[Run], uncovered: float | None = None) -> list[str]:
    """The cells under `BEGINNING`."""
    return [
        seconds(middle(runs, lambda run: run.first_plan)),
        number(middle(runs, lambda run: run.left_at_first), 0),
        seconds(time_to_full_plan(runs, uncovered)),
    ]


def ending(runs: Sequence[Run]) -> list[str]:
    """The cells under `ENDING`."""
    proven = all(run.gap * run.net_cost < 1.5 * ROUNDING for run in runs)
    return [
        number(middle(runs, "cost")),
        number(middle(runs, "uncovered"), 0),
        number(middle(runs, "lower_bound"), 2),
        "optimal" if proven else number(100 * middle(runs, lambda run: run.gap), 2, "%"),
        seconds(middle(runs, lambda run: run.seconds)),
        number(middle(runs, lambda run: run.megabytes), 0, " MB"),
    ]
