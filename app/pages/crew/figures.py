"""A plan's figures, and those of the plans that it is best judged against."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import StoredPlan
from app.services.incidents.lookup import phase_before
from app.services.plans.of_phases import newest_plans
from app.services.plans.states import published_plan
from app.services.railways.lookup import stored_plan_of
from solver.crew import Case
from solver.planner import Figures


@dataclass(frozen=True)
class Yardstick:
    """Without a `plan`, only what the basic duties' hours can tell is known."""

    name: str
    figures: Figures
    plan: StoredPlan | None = None
    hint: str = ""


def yardsticks(session: Session, stored: StoredPlan, case: Case) -> list[Yardstick]:
    found = [_basic(session, stored, case), _phase_before(session, stored)]
    return [each for each in found if each and each.plan != stored]


def _basic(session: Session, stored: StoredPlan, case: Case) -> Yardstick | None:
    basic = stored.case.basic_plan
    if basic and (plan := stored_plan_of(session, basic)):
        return Yardstick(_("Basic plan"), plan.summary, plan)
    duties = case.basic_duties.values()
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
    return Yardstick(_("Previous phase"), plan.summary, plan, phase.name) if plan else None
