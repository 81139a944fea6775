"""Which of a phase's plans stands for it."""

from collections.abc import Iterable, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.models import Phase, StoredCase, StoredPlan
from app.services.plans.states import published_plans
from app.services.plans.store import is_latest


def leading_plans(session: Session, phases: Sequence[Phase]) -> dict[int, StoredPlan]:
    """By phase: the published plan, or else the newest."""
    return newest_plans(session, phases) | published_plans(session, [p.id for p in phases])


def newest_plans(session: Session, phases: Iterable[Phase]) -> dict[int, StoredPlan]:
    """By phase. A search that was cut short does not displace a better plan for the same input."""
    newest = (
        select(func.max(StoredPlan.id))
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .where(StoredCase.phase_id.in_([phase.id for phase in phases]))
        .group_by(StoredCase.phase_id)
    )
    plans = session.scalars(select(StoredPlan).where(StoredPlan.id.in_(newest))).all()
    cut_short = [plan.case.phase_id for plan in plans if not plan.finished]
    cases = select(StoredCase.id).where(StoredCase.phase_id.in_(cut_short))
    rivals = select(StoredPlan).where(StoredPlan.case_id.in_(cases), is_latest())
    earlier = session.scalars(rivals.order_by(StoredPlan.id.desc())).all()
    return {
        plan.case.phase_id: next((each for each in earlier if _beats(each, plan)), plan)
        for plan in plans
        if plan.case.phase_id
    }


def _beats(earlier: StoredPlan, plan: StoredPlan) -> bool:
    """Costs can be compared only under the same aim."""
    if (earlier.case.phase_id, earlier.case.digest) != (plan.case.phase_id, plan.case.digest):
        return False
    keys = ("uncovered", "cost") if earlier.title == plan.title else ("uncovered",)
    theirs, ours = ([each.summary[key] or 0 for key in keys] for each in (earlier, plan))
    return earlier.legal and theirs < ours
