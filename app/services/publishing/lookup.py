"""Looking up publications, approvals and the reviews that are open."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import exists, func, select
from sqlalchemy.orm import Session

from app.models import Approval, Publication, ReviewRequest, StoredCase, StoredPlan
from app.services.plans.states import State
from app.services.plans.store import is_latest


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
