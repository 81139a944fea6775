"""Looking up publications, approvals and the reviews that are open."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import exists, func, select
from sqlalchemy.orm import Session, aliased

from app.core.errors import found
from app.models import Approval, Publication, ReviewRequest, StoredCase, StoredPlan
from app.services.cases.store import reaches
from app.services.plans.states import State
from app.services.plans.store import is_latest
from app.services.rosters.almanac import Almanac, almanac_of
from app.services.rosters.dates import ONE_DAY


@dataclass(frozen=True)
class OpenReview:
    """`awaited` are the depots that have yet to approve the plan."""

    plan: StoredPlan
    awaited: list[str]

    @property
    def state(self) -> State:
        return State.IN_REVIEW if self.awaited else State.APPROVED


def open_reviews(session: Session, phase_ids: Iterable[int]) -> dict[int, OpenReview]:
    """By phase: the plan last sent for review, unless its dates have been published since."""
    ids = list(phase_ids)
    issued, theirs = aliased(StoredPlan), aliased(StoredCase)
    same_dates = (theirs.first_date <= StoredCase.last_date) & (
        StoredCase.first_date <= theirs.last_date
    )
    published_since = (
        exists()
        .where(Publication.plan_id == issued.id, issued.case_id == theirs.id)
        .where(theirs.basic_plan_id == StoredCase.basic_plan_id)
        .where(func.coalesce(same_dates, Publication.phase_id == StoredCase.phase_id))
        .where(Publication.created_at >= ReviewRequest.created_at)
        .correlate(StoredCase, ReviewRequest)
    )
    cases = select(StoredCase.id).where(reaches(ids), ~published_since)
    approved = select(func.array_agg(Approval.depot)).where(Approval.plan_id == StoredPlan.id)
    query = (
        select(StoredPlan, ReviewRequest.depots, approved.scalar_subquery())
        .join(ReviewRequest, ReviewRequest.plan_id == StoredPlan.id)
        .where(StoredPlan.case_id.in_(cases), is_latest())
        .order_by(ReviewRequest.created_at)
    )
    return {
        phase: OpenReview(plan, [d for d in depots if d not in (given or ())])
        for plan, depots, given in session.execute(query)
        for phase in plan.case.phase_ids
        if phase in ids
    }


def publications_of(session: Session, *phase_ids: int) -> Sequence[Publication]:
    """Those that have dates of these phases, newest first."""
    query = select(Publication).join(StoredPlan).join(StoredPlan.case).where(reaches(phase_ids))
    return session.scalars(query.order_by(Publication.id.desc())).all()


def rivals(almanac: Almanac, stored: StoredPlan) -> dict[Publication, list[date]]:
    """The publications in force on the dates that publishing it is for, newest first.

    A plan that is in force, or an edit of it, is published only for the dates that it still has.
    """
    case = stored.case
    if own := almanac.version_in_force(stored):
        return {own: almanac.held(own)}
    dates = set(case.own_dates)
    if case.phase and not dates:
        dates = {day for day in case.phase.dates if almanac.basic_on(day) is case.basic_plan}
    shared = {each: sorted(dates.intersection(almanac.held(each))) for each in almanac.live}
    repeating = [] if case.first_date else [each for each in almanac.live if not each.dates]
    return {
        each: taken
        for each, taken in shared.items()
        if taken or (each in repeating and each.phase_id == case.phase_id)
    }


def replaced_dates(almanac: Almanac, publication: Publication) -> frozenset[date]:
    """While it is in force: the dates whose duties its print-outs no longer give."""
    if publication not in almanac.live:
        return frozenset()
    case = publication.plan.case
    dates = [case.first_date - ONE_DAY, *case.own_dates] if case.first_date else []
    if not dates:
        own = (day for day in found(case.phase).dates if almanac.basic_on(day) is case.basic_plan)
        return frozenset(d for d in own if almanac.publication_on(d) not in (None, publication))
    taken = {day: almanac.publication_of_duties(day) for day in dates}
    lapsed = set(case.duty_dates).difference(almanac.held_duties(publication))
    return frozenset(lapsed | {day for day in dates if taken[day] not in (None, publication)})


def standing(session: Session, stored: StoredPlan) -> int:
    """The number of the newest of its `rivals`, or 0."""
    almanac = almanac_of(session, found(stored.case.phase).basic_plan)
    return next((each.number for each in rivals(almanac, stored)), 0)


def publication_of(
    session: Session, stored: StoredPlan, number: int | None = None
) -> Publication | None:
    """The plan's latest, unless `number` names another."""
    query = select(Publication).filter_by(plan_id=stored.id).order_by(Publication.number.desc())
    return session.scalar((query.filter_by(number=number) if number else query).limit(1))
