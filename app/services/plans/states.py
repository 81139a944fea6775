"""Where plans stand on their way to publication."""

from collections.abc import Iterable
from enum import StrEnum

from sqlalchemy import case, exists, func, select
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.models import Approval, Publication, ReviewRequest, StoredPlan
from app.services.cases.store import cases_by_phase


class State(StrEnum):
    DRAFT = "draft"
    IN_REVIEW = "in_review"
    APPROVED = "approved"
    PUBLISHED = "published"
    SUPERSEDED = "superseded"

    @property
    def label(self) -> str:
        return _(_LABELS[self])


_LABELS = {
    State.DRAFT: N_("Draft"),
    State.IN_REVIEW: N_("In review"),
    State.APPROVED: N_("Approved"),
    State.PUBLISHED: N_("Published"),
    State.SUPERSEDED: N_("Superseded"),
}
_IN_FORCE = Publication.superseded_at.is_(None)


def states(session: Session, plan_ids: Iterable[int]) -> dict[int, State]:
    """By plan, in one query."""
    issued = exists().where(Publication.plan_id == StoredPlan.id)
    approvals = select(func.count()).where(Approval.plan_id == StoredPlan.id).scalar_subquery()
    state = case(
        (issued.where(_IN_FORCE), State.PUBLISHED.value),
        (issued, State.SUPERSEDED.value),
        (ReviewRequest.plan_id.is_(None), State.DRAFT.value),
        (approvals >= func.jsonb_array_length(ReviewRequest.depots), State.APPROVED.value),
        else_=State.IN_REVIEW.value,
    )
    query = (
        select(StoredPlan.id, state)
        .outerjoin(ReviewRequest, ReviewRequest.plan_id == StoredPlan.id)
        .where(StoredPlan.id.in_(list(plan_ids)))
    )
    return {plan_id: State(value) for plan_id, value in session.execute(query)}


def state_of(session: Session, stored: StoredPlan) -> State:
    return states(session, [stored.id])[stored.id]


def published_plans(session: Session, phase_ids: Iterable[int]) -> dict[int, StoredPlan]:
    """By phase: the newest that is in force on any of its dates."""
    reach = cases_by_phase(list(phase_ids))
    query = (
        select(reach.c.phase, StoredPlan)
        .join(StoredPlan, StoredPlan.case_id == reach.c.case)
        .join(Publication, Publication.plan_id == StoredPlan.id)
        .where(_IN_FORCE)
        .order_by(Publication.id)
    )
    return {phase_id: plan for phase_id, plan in session.execute(query)}  # noqa: C416


def published_plan(session: Session, phase_id: int) -> StoredPlan | None:
    return published_plans(session, [phase_id]).get(phase_id)
