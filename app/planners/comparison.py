"""Plans of one case side by side: the rules in which they differ, and their figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.planners.desk import Desk, desk_of
from app.planners.run_form import label_of, own_values, unit_of
from app.plans.models import StoredPlan
from app.reviews.subjects import subjects_of
from solver.rules import Rule
from solver.tables import from_json


@dataclass(frozen=True)
class Comparison:
    """Each row has a value for each plan. `differing` names the subjects unlike the first's."""

    plans: Sequence[StoredPlan]
    rules: list[tuple[str, list[str]]]
    figures: list[tuple[str, list[float | None]]]
    differing: list[list[str]]


def compare(plans: Sequence[StoredPlan]) -> Comparison:
    desk = desk_of(plans[0].case.planner)
    cases = {plan.case_id: plan.case for plan in plans}
    own = {key: own_values(desk, from_json(case.tables)) for key, case in cases.items()}
    values = [
        own[plan.case_id] | (plan.run.overrides if plan.run else {}) | dict(desk.variant(plan))
        for plan in plans
    ]
    rules = [
        (label_of(desk, name), [_in_words(desk, rule, one[name]) for one in values])
        for name, rule in desk.rules.items()
        if len({one[name] for one in values}) > 1
    ]
    shown = [desk.figures(plan) for plan in plans]
    keys = dict.fromkeys(key for each in shown for key in each)
    figures = [
        (label_of(desk, key), [each.get(key) for each in shown])
        for key in keys
        if key in desk.labels and key not in desk.rules
    ]
    works = [{n: s.key for n, s in subjects_of(plan, desk.subject).items()} for plan in plans]
    differing = [
        [name for name in works[0] | work if works[0].get(name) != work.get(name)] for work in works
    ]
    return Comparison(plans, rules, figures, differing)


def _in_words(desk: Desk, rule: Rule, value: str) -> str:
    if value in rule.choices and value in desk.labels:
        return label_of(desk, value)
    return f"{value} {unit_of(rule)}".strip()
