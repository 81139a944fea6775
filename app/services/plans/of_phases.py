"""Which of a phase's plans stands for it."""

from collections.abc import Iterable, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.models import Phase, StoredCase, StoredPlan
from app.services.plans.states import published_plans


def leading_plans(session: Session, phases: Sequence[Phase]) -> dict[int, StoredPlan]:
    """By phase: the published plan, or else the newest."""
    return newest_plans(session, phases) | published_plans(session, [p.id for p in phases])


def has_other_rules(stored: StoredPlan, phase: Phase, rule_version: int | None) -> bool:
    """Whether the plan was checked under other labour rules than the phase has now."""
    then = stored.case.rule_version, stored.case.relaxed_rules
    return then != (rule_version, phase.relaxed_rules)


def newest_plans(session: Session, phases: Iterable[Phase]) -> dict[int, StoredPlan]:
    """By phase."""
    newest = (
        select(func.max(StoredPlan.id))
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .where(StoredCase.phase_id.in_([phase.id for phase in phases]))
        .group_by(StoredCase.phase_id)
    )
    plans = session.scalars(select(StoredPlan).where(StoredPlan.id.in_(newest)))
    return {plan.case.phase_id: plan for plan in plans if plan.case.phase_id}
