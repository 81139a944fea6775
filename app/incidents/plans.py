"""Which of a phase's plans stands for it."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from app.incidents.models import Phase
from app.incidents.service import latest_plans
from app.plans.models import StoredPlan
from app.publishing.service import published_plans


def leading_plans(session: Session, phases: Sequence[Phase]) -> dict[int, StoredPlan]:
    """By phase: the published plan, or else the newest."""
    return latest_plans(session, phases) | published_plans(session, [p.id for p in phases])


def has_other_rules(stored: StoredPlan, phase: Phase, rule_version: int | None) -> bool:
    """Whether the plan was checked under other labour rules than the phase has now."""
    then = stored.case.rule_version, stored.case.relaxed_rules
    return then != (rule_version, phase.relaxed_rules)
