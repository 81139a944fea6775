"""A plan's figures, and those of the plans that it is best judged against."""

from collections.abc import Container
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n import _
from app.core.i18n.formats import on_date
from app.models import StoredPlan
from app.services.incidents.lookup import phase_before
from app.services.plans.crew_plan import crew_plan
from app.services.plans.of_phases import newest_plans
from app.services.plans.plan_dates import PlanDate, own_figures, plan_on
from app.services.plans.states import published_plan
from app.services.plans.store import is_dated, plan_key
from app.services.railways.lookup import stored_plan_of
from solver.planner import Figures

_changes: Recent[int] = Recent(1000)
_own: Recent[Figures] = Recent(1000)


@dataclass(frozen=True)
class Yardstick:
    """Without a `plan`, only what the basic duties' hours can tell is known."""

    name: str
    figures: Figures
    plan: StoredPlan | None = None
    hint: str = ""
    dates: Container[date | None] = ()


def figures_of(stored: StoredPlan) -> Figures:
    """Its summary, and its vehicle changes, which no summary holds.

    A span's summary counts the dates around it too, so its figures are worked out.
    """
    if stored.case.own_dates:
        return stored.summary | _own.get(plan_key(stored), lambda: own_figures(crew_plan(stored)))
    count = _changes.get(plan_key(stored), lambda: sum(crew_plan(stored).changes.values()))
    return stored.summary | {"changes": count}


def yardsticks(session: Session, stored: StoredPlan, day: PlanDate, brief: bool) -> list[Yardstick]:
    """`brief` ones have only what is stored, so that no other case need be read."""
    both = _basic(session, stored, day), _phase_before(session, stored)
    found = [each for each in both if each and each.plan != stored]
    return [_for_a_day(each, brief) for each in found]


def _for_a_day(yardstick: Yardstick, brief: bool) -> Yardstick:
    """A dated plan's totals would be no yardstick, so it gives its last planned date."""
    if (plan := yardstick.plan) is None:
        return yardstick
    if not is_dated(plan):
        return yardstick if brief else replace(yardstick, figures=figures_of(plan))
    if brief:
        return replace(yardstick, figures={})
    shown = crew_plan(plan)
    # It may reach into later phases.
    days = [day for day in shown.frozen.planned if day in yardstick.dates] or shown.frozen.planned
    last = plan_on(shown, (None, *days)[-1])
    return replace(yardstick, name=on_date(yardstick.name, last.date), figures=last.figures)


def _basic(session: Session, stored: StoredPlan, day: PlanDate) -> Yardstick | None:
    basic, case = stored.case.basic_plan, day.shown.case
    if basic and (plan := stored_plan_of(session, basic)):
        return Yardstick(_("Basic plan"), plan.summary, plan)
    duties = [duty for duty in case.basic_duties.values() if duty.date == day.date]
    figures: Figures = {
        "duties": len(duties),
        "working_days": sum(2 if duty.kind == "overnight" else 1 for duty in duties),
        "early_clock_ins": sum(duty.clock_in < case.rules.early_before for duty in duties),
    }
    return Yardstick(_("Basic plan"), figures) if duties else None


def _phase_before(session: Session, stored: StoredPlan) -> Yardstick | None:
    """Its published plan, or else its latest."""
    phase = phase_before(session, stored.case.phase) if stored.case.phase else None
    if phase is None:
        return None
    plan = published_plan(session, phase.id) or newest_plans(session, [phase]).get(phase.id)
    if plan is None:
        return None
    return Yardstick(_("Previous phase"), plan.summary, plan, phase.name, phase.dates)
