"""The plans of a sweep, in order of what was swept, and the plots of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import object_session, undefer

from app.diagrams.plots import Scatter, scatter
from app.i18n import _
from app.plans.models import StoredPlan
from app.plans.service import read_frozen_case, read_stored_plan
from app.web.formats import number
from app.web.templating import templates
from solver.pairings.rules import PARTITIONING, PENALTY_SWEEP, Rules
from solver.pairings.sweeps import case_of

_HOUR = 3600
_BY_PENALTY = (
    "cost",
    "cost_before_penalty",
    "pairings",
    "transitions",
    "repeated_trips",
    "pairings_with_repeated_trips",
    "crews",
)
_BY_WORKLOAD = ("crews", "crews_lower_bound", "short_crews", "unassigned", "assignment_cost")


@dataclass(frozen=True)
class Point:
    """`mark` is what its dot says."""

    plan: StoredPlan
    rules: Rules
    mark: int

    def figure(self, key: str) -> float:
        return float(self.plan.summary[key] or 0)


@dataclass(frozen=True)
class Plot:
    title: str
    across: str
    points: list[Point]
    drawn: Scatter


@dataclass(frozen=True)
class Sweep:
    by_penalty: bool
    points: list[Point]
    figures: Sequence[str]
    plots: list[Plot]


def sweep_of(plans: Sequence[StoredPlan]) -> Sweep:
    """Of all the plans of one run."""
    _load_tables(plans)
    case = read_frozen_case(plans[0])
    ruled = [(plan, case_of(case, read_stored_plan(plan)).rules) for plan in plans]
    ruled.sort(key=lambda pair: _order(pair[1]))
    points = [Point(plan, rules, mark) for mark, (plan, rules) in enumerate(ruled, 1)]
    if case.rules.sweep == PENALTY_SWEEP:
        return Sweep(True, points, _BY_PENALTY, _penalty_plots(points))
    return Sweep(False, points, _BY_WORKLOAD, _workload_plots(points, case.rules))


def _order(rules: Rules) -> tuple[float, ...]:
    return rules.model == PARTITIONING, rules.penalty, rules.max_workload, rules.min_workload


def _penalty_plots(points: list[Point]) -> list[Plot]:
    return [
        _plot(title, key, _("Repeated trips"), lambda p: p.figure("repeated_trips"), points)
        for title, key in (
            (_("Cost"), "cost"),
            (_("Cost before the penalty"), "cost_before_penalty"),
        )
    ]


def _workload_plots(points: list[Point], own: Rules) -> list[Plot]:
    lows = [p for p in points if p.rules.max_workload == own.max_workload]
    highs = [p for p in points if p not in lows or p.rules.min_workload == own.min_workload]
    upper, lower = _("Upper limit in hours"), _("Lower limit in hours")
    plots = (
        _plot(_("Crews"), "crews", upper, lambda p: p.rules.max_workload / _HOUR, highs),
        _plot(_("Short crews"), "short_crews", lower, lambda p: p.rules.min_workload / _HOUR, lows),
    )
    return [plot for plot in plots if len(plot.points) > 1]


def _plot(
    title: str, key: str, across: str, x: Callable[[Point], float], points: list[Point]
) -> Plot:
    return Plot(title, across, points, scatter([(x(p), p.figure(key)) for p in points], number))


def _load_tables(plans: Sequence[StoredPlan]) -> None:
    """In one query, however long the sweep."""
    query = select(StoredPlan).filter_by(run_id=plans[0].run_id).options(undefer(StoredPlan.tables))
    if session := object_session(plans[0]):
        session.scalars(query).all()


templates.filters.update(pairing_sweep=sweep_of)
