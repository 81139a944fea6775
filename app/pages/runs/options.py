"""What the crew planner's run form offers."""

import math
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.text import whole_number
from app.models import Phase, Run, StoredCase, StoredPlan
from app.services.cases.store import Target
from app.services.incidents.lookup import phase_before
from app.services.plans.of_phases import leading_plans
from app.services.plans.renamed import plan_as_named_today
from app.services.plans.store import is_latest, plans_of
from app.services.runs.crew_input import earlier_plan, form_of_plan, next_row_number
from app.services.runs.feedback import Feedback, feedback_for
from app.services.runs.form import BASIC, GOALS, TYPED_RULES, RunForm, form_of_run
from app.services.runs.targets import basic_plan_of
from solver import crew
from solver.crew.checking.duty import days_by_date
from solver.crew.reading.locks import LOCKS
from solver.errors import BadInputError
from solver.tables import Tables

_MOST_PLANS = 100
_STILL_ASKED = ("locks", "unavailable_duties", "unavailable_depots")

Choice = tuple[str, str]


@dataclass(frozen=True)
class CapAdvice:
    """A depot's working days in a fewest-crews plan, and with the spare days added."""

    least: int
    suggested: int


@dataclass(frozen=True)
class FormOptions:
    """`obvious` are the earlier plans that least change is usually held to, the likeliest first.

    `trains` and `crews` have each name once.
    """

    form: RunForm
    feedback: Feedback
    goals: dict[str, tuple[str, str]]
    obvious: list[Choice]
    others: dict[str, list[Choice]]
    keepable: list[str]
    caps: dict[str, CapAdvice]
    first_lock_row: int
    trains: list[str]
    crews: list[crew.BasicDuty]


def starting_form(session: Session, run_id: int | None, plan_id: int | None) -> RunForm:
    """As it was for a run, or set to stay close to a plan with that one's locks and absences."""
    if run_id:
        form = form_of_run(found(session.get(Run, run_id)))
        reviewed = {name: form.rules[name] for name in TYPED_RULES if name in form.rules}
        return form.model_copy(update=reviewed)
    if not plan_id:
        return RunForm()
    stored = session.get(StoredPlan, plan_id)
    had = form_of_plan(stored) if stored else RunForm()
    kept = {name: getattr(had, name) for name in _STILL_ASKED}
    return RunForm(goal="least_change", previous=str(plan_id), **kept)


def form_options(
    session: Session, target: Target, case: crew.Case, tables: Tables, form: RunForm
) -> FormOptions:
    obvious = _obvious_plans(session, target)
    feedback = feedback_for(session, target, case, form.previous)
    return FormOptions(
        form=form.with_defaults(case, feedback.rules),
        feedback=feedback,
        goals=GOALS,
        obvious=obvious,
        others=_other_plans(session, target, form, [value for value, _text in obvious]),
        keepable=keepable_duties(session, target, case, form),
        caps=_cap_advice(session, target, case),
        first_lock_row=next_row_number(tables, LOCKS),
        trains=_names(case.trains[key] for key in case.trips_of_train),
        crews=_crews(case),
    )


def keepable_duties(session: Session, target: Target, case: crew.Case, form: RunForm) -> list[str]:
    """The earlier plan's duties. Until its files have been read, any basic duty might be one.

    A name stands for all its dates.
    """
    with suppress(BadInputError):
        plan = earlier_plan(session, form, basic_plan_of(target))
        return _names(plan.duties if plan else case.previous)
    return _names(case.basic_duties.values())


def _names(things: Iterable[crew.Duty | crew.BasicDuty | crew.Train]) -> list[str]:
    return list(dict.fromkeys(each.name for each in things))


def _crews(case: crew.Case) -> list[crew.BasicDuty]:
    """Each is available if it is on any of its dates."""
    found: dict[str, crew.BasicDuty] = {}
    for basic in case.basic_duties.values():
        if basic.available or basic.name not in found:
            found[basic.name] = basic
    return list(found.values())


def _obvious_plans(session: Session, target: Target) -> list[Choice]:
    choices = []
    if isinstance(target, Phase):
        before = phase_before(session, target)
        plans = leading_plans(session, [target, before] if before else [target])
        if plan := plans.get(target.id):
            choices.append((str(plan.id), _("This phase’s plan %(id)s", id=plan.id)))
        if before and (plan := plans.get(before.id)):
            text = _("The previous phase: %(name)s, plan %(id)s", name=before.name, id=plan.id)
            choices.append((str(plan.id), text))
    if (basic := basic_plan_of(target)) and basic.counts.get("legs"):
        choices.append((BASIC, _("The basic plan: %(name)s", name=basic.name)))
    return choices


def _other_plans(
    session: Session, target: Target, form: RunForm, listed: list[str]
) -> dict[str, list[Choice]]:
    """The newest plans for the same crews, by what they are for, and the chosen one however old."""
    basic = basic_plan_of(target)
    cases = select(StoredCase.id).filter_by(planner="crew", archived_at=None)
    cases = cases.filter_by(basic_plan_id=basic.id) if basic else cases
    newest = select(StoredPlan).where(StoredPlan.case_id.in_(cases), is_latest())
    plans = list(session.scalars(newest.order_by(StoredPlan.id.desc()).limit(_MOST_PLANS)))
    if chosen := whole_number(form.previous):
        plans += filter(None, [session.get(StoredPlan, chosen)])
    groups: dict[str, list[Choice]] = {}
    for plan in dict.fromkeys(plans):
        if str(plan.id) not in listed:
            title, name = plan.title, plan.case.name
            text = _("Plan %(id)s: %(title)s (%(name)s)", id=plan.id, title=title, name=name)
            groups.setdefault(name, []).append((str(plan.id), text))
    return groups


def _cap_advice(session: Session, target: Target, case: crew.Case) -> dict[str, CapAdvice]:
    runs = select(Run.id).where(Run.overrides["goal"].astext == "fewest_crews")
    plans = plans_of(target).where(StoredPlan.run_id.in_(runs))
    fewest = session.scalar(plans.order_by(StoredPlan.id.desc()).limit(1))
    if fewest is None:
        return {}
    days: Counter[str] = Counter()
    for (depot, _day), count in days_by_date(plan_as_named_today(fewest).duties).items():
        # A cap holds for each date.
        days[depot] = max(days[depot], count)
    share = 1 + case.rules.spare_days_percent / 100
    return {
        depot: CapAdvice(days[depot], math.ceil(round(days[depot] * share, 6)))
        for depot in case.depots
    }
