"""Where plans stand on their way to publication. Any subject may import this."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import case, exists, func, select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.i18n import N_, _
from app.plans.models import StoredPlan
from app.plans.service import is_latest
from app.publishing.models import Approval, Publication, ReviewRequest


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
    """By phase."""
    query = (
        select(Publication.phase_id, StoredPlan)
        .join(StoredPlan, StoredPlan.id == Publication.plan_id)
        .where(_IN_FORCE, Publication.phase_id.in_(list(phase_ids)))
    )
    return {phase_id: plan for phase_id, plan in session.execute(query)}  # noqa: C416


@dataclass(frozen=True)
class OpenReview:
    """`awaited` are the depots that have yet to approve the plan."""

    plan: StoredPlan
    awaited: list[str]

    @property
    def state(self) -> State:
        return State.IN_REVIEW if self.awaited else State.APPROVED


def open_reviews(session: Session, phase_ids: Iterable[int]) -> dict[int, OpenReview]:
    """By phase: the plan last sent for review, unless a plan has been published since."""
    published_since = (
        exists()
        .where(
            Publication.phase_id == StoredCase.phase_id,
            Publication.created_at >= ReviewRequest.created_at,
        )
        .correlate(StoredCase, ReviewRequest)
    )
    cases = select(StoredCase.id).where(StoredCase.phase_id.in_(list(phase_ids)), ~published_since)
    approved = select(func.array_agg(Approval.depot)).where(Approval.plan_id == StoredPlan.id)
    query = (
        select(StoredPlan, ReviewRequest.depots, approved.scalar_subquery())
        .join(ReviewRequest, ReviewRequest.plan_id == StoredPlan.id)
        .where(StoredPlan.case_id.in_(cases), is_latest())
        .order_by(ReviewRequest.created_at)
    )
    return {
        plan.case.phase_id: OpenReview(plan, [d for d in depots if d not in (given or ())])
        for plan, depots, given in session.execute(query)
        if plan.case.phase_id
    }


def published_plan(session: Session, phase_id: int) -> StoredPlan | None:
    return published_plans(session, [phase_id]).get(phase_id)


def publications_of(session: Session, phase_id: int) -> Sequence[Publication]:
    """Newest first, so the first is the one in force."""
    query = select(Publication).filter_by(phase_id=phase_id)
    return session.scalars(query.order_by(Publication.number.desc())).all()


def publication_of(
    session: Session, stored: StoredPlan, number: int | None = None
) -> Publication | None:
    """The plan's latest, unless `number` names another."""
    query = select(Publication).filter_by(plan_id=stored.id).order_by(Publication.number.desc())
    return session.scalar((query.filter_by(number=number) if number else query).limit(1))


def approvals_of(session: Session, stored: StoredPlan) -> dict[str, Approval]:
    """By depot."""
    return {a.depot: a for a in session.scalars(select(Approval).filter_by(plan_id=stored.id))}
