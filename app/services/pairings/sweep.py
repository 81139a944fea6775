"""The plans of a sweep, in order of what was swept."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import object_session, undefer

from app.models import StoredPlan
from app.services.plans.store import read_frozen_case, read_stored_plan
from solver.pairings.rules import PARTITIONING, PENALTY_SWEEP, Rules
from solver.pairings.sweeps import case_of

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
class Sweep:
    """`rules` are the run's own."""

    by_penalty: bool
    points: list[Point]
    figures: Sequence[str]
    rules: Rules


def sweep_of(plans: Sequence[StoredPlan]) -> Sweep:
    """Of all the plans of one run."""
    _load_tables(plans)
    case = read_frozen_case(plans[0])
    ruled = [(plan, case_of(case, read_stored_plan(plan)).rules) for plan in plans]
    ruled.sort(key=lambda pair: _order(pair[1]))
    points = [Point(plan, rules, mark) for mark, (plan, rules) in enumerate(ruled, 1)]
    if case.rules.sweep == PENALTY_SWEEP:
        return Sweep(True, points, _BY_PENALTY, case.rules)
    return Sweep(False, points, _BY_WORKLOAD, case.rules)


def _order(rules: Rules) -> tuple[float, ...]:
    return rules.model == PARTITIONING, rules.penalty, rules.max_workload, rules.min_workload


def _load_tables(plans: Sequence[StoredPlan]) -> None:
    """In one query, however long the sweep."""
    query = select(StoredPlan).filter_by(run_id=plans[0].run_id).options(undefer(StoredPlan.tables))
    if session := object_session(plans[0]):
        session.scalars(query).all()
