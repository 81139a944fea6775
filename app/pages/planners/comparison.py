"""Plans of one case side by side: the rules in which they differ, and their figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.models import StoredPlan
from app.pages.planners.frames import PlannerPages
from app.pages.rules.words import unit_of
from app.services.planners.profile import Profile
from app.services.planners.registry import PROFILES
from app.services.plans.subjects import changed_names
from solver.rules import Rule
from solver.tables import from_json


@dataclass(frozen=True)
class Comparison:
    """Each row has a value for each plan. `differing` names the subjects unlike the first's."""

    plans: Sequence[StoredPlan]
    rules: list[tuple[str, list[str]]]
    figures: list[tuple[str, list[float | None]]]
    differing: list[list[str]]


def compare(plans: Sequence[StoredPlan], pages: PlannerPages) -> Comparison:
    profile = PROFILES[plans[0].case.planner]
    cases = {plan.case_id: plan.case for plan in plans}
    own = {key: profile.own_rules(from_json(case.tables)) for key, case in cases.items()}
    values = [
        own[plan.case_id]
        | profile.spelt(plan.run.overrides if plan.run else {})
        | dict(pages.variant(plan))
        for plan in plans
    ]
    rules = [
        (profile.label(name), [_in_words(profile, rule, one[name]) for one in values])
        for name, rule in profile.rules.items()
        if len({one[name] for one in values}) > 1
    ]
    shown = [profile.figures(plan) for plan in plans]
    keys = dict.fromkeys(key for each in shown for key in each)
    figures = [
        (profile.label(key), [each.get(key) for each in shown])
        for key in keys
        if key in profile.labels
    ]
    works = [{n: s.key for n, s in pages.subjects(plan).items()} for plan in plans]
    differing = [changed_names(works[0], work) for work in works]
    return Comparison(plans, rules, figures, differing)


def _in_words(profile: Profile, rule: Rule, value: str) -> str:
    return f"{profile.worded(rule.name, value)} {unit_of(rule)}".strip() if value else ""
