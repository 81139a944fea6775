"""A plan's steps from draft to publication. Each takes the railway's lock, so they take turns."""

from sqlalchemy import delete
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import moment
from app.models import Approval, Phase, Publication, ReviewRequest, StoredPlan, User
from app.services.audit.log import record
from app.services.plans.approvals import (
    UNDER_REVIEW,
    approvals_of,
    depots_concerned,
    same_work,
    versions_under_review,
)
from app.services.plans.history import locked_latest
from app.services.plans.states import State, state_of
from app.services.publishing.findings import obstacle
from app.services.publishing.fitness import Fitness, fitness_of
from app.services.publishing.handout import Handout, read_handout
from app.services.publishing.issuing import issue
from app.services.publishing.lookup import rivals
from app.services.railways.locking import lock, lock_to_change
from app.services.rosters.almanac import almanac_of
from app.services.rosters.lookup import crew_schedules
from solver.errors import KouroError

LONGEST_REASON = 2000


class RefusedError(KouroError):
    """The step cannot be taken as things stand. Nothing was changed."""


class ReasonError(RefusedError):
    """It could be, with another reason."""


def send_for_review(session: Session, user: User, phase: Phase, stored: StoredPlan) -> None:
    lock(session, phase)
    if state_of(session, stored) is not State.DRAFT:
        return
    _require_legal(fitness_of(session, stored))
    session.add(ReviewRequest(plan_id=stored.id, depots=depots_concerned(stored), author=user))
    _record(session, user, N_("Sent a plan for review"), phase, stored)


def take_back(session: Session, user: User, phase: Phase, stored: StoredPlan) -> None:
    """All its versions that are in review go back, and their approvals go with the request."""
    lock_to_change(session, phase)
    if state_of(session, stored) is State.DRAFT:
        return
    _require_review(session, stored)
    locked_latest(session, stored)
    versions = [version.id for version in versions_under_review(session, stored)]
    session.execute(delete(ReviewRequest).where(ReviewRequest.plan_id.in_(versions)))
    _record(session, user, N_("Took a plan back from review"), phase, stored)


def set_approval(
    session: Session, user: User, phase: Phase, stored: StoredPlan, depot: str, approved: bool
) -> None:
    lock_to_change(session, phase)
    if depot not in _require_review(session, stored).depots:
        raise RefusedError(_("The plan has no duties at depot %(depot)s.", depot=depot))
    if approved == (depot in approvals_of(session, stored)):
        return
    # An edit that is being saved must not miss it.
    locked_latest(session, stored)
    for version in versions_under_review(session, stored):
        concerned = depot in session.get_one(ReviewRequest, version.id).depots
        if concerned and same_work(stored, version, depot):
            session.execute(delete(Approval).filter_by(plan_id=version.id, depot=depot))
            if approved:
                session.add(Approval(plan_id=version.id, depot=depot, author=user))
    action = N_("Approved a plan") if approved else N_("Withdrew an approval")
    _record(session, user, action, phase, stored, depot)


def _require_legal(fitness: Fitness) -> None:
    if refusal := obstacle(fitness):
        raise RefusedError(refusal)


def _require_review(session: Session, stored: StoredPlan) -> ReviewRequest:
    if state_of(session, stored) not in UNDER_REVIEW:
        raise RefusedError(_("The plan is not in review."))
    return session.get_one(ReviewRequest, stored.id)


def publish(
    session: Session,
    user: User,
    phase: Phase,
    stored: StoredPlan,
    reason: str,
    replaces: int,
    seen: str = "",
) -> Publication:
    """`replaces` is its `standing` as the user saw it: the publication in force, or 0 for none.

    `seen` is the signature of the fitness that their reason answers for.
    """
    lock(session, phase)
    almanac = almanac_of(session, phase.basic_plan)
    current = next(iter(rivals(almanac, stored)), None)
    fitness = fitness_of(session, stored)
    handout = Handout.of(fitness, crew_schedules(session, stored))
    if current and current.plan_id == stored.id and read_handout(current.handout) == handout:
        return current
    if current and current.number != replaces:
        raise RefusedError(_overtaken(current))
    _require_legal(fitness)
    if fitness.shortfalls and seen not in ("", fitness.signature):
        raise RefusedError(_("The checks below have changed while you had this page open."))
    approvals = approvals_of(session, stored)
    unapproved = [depot for depot in depots_concerned(stored) if depot not in approvals]
    _require_reason(reason, needed=bool(fitness.shortfalls))
    publication = issue(
        session,
        almanac,
        stored,
        reason=reason,
        unapproved=unapproved,
        handout=handout.to_json(),
        author=user,
    )
    _record(session, user, N_("Published a plan"), phase, stored, reason)
    session.flush()
    return publication


def _overtaken(current: Publication) -> str:
    return _(
        "%(name)s published plan %(id)s at %(time)s, while you had this page open. "
        "Publishing now supersedes it.",
        name=current.author.name,
        id=current.plan_id,
        time=moment(current.created_at),
    )


def _require_reason(reason: str, needed: bool) -> None:
    if needed and not reason:
        raise ReasonError(_("Say why the plan is published all the same."))
    if len(reason) > LONGEST_REASON:
        raise ReasonError(_("A reason may have at most %(most)s characters.", most=LONGEST_REASON))


def _record(
    session: Session, user: User, action: str, phase: Phase, stored: StoredPlan, more: str = ""
) -> None:
    what = f"{phase.name} #{stored.id}" + (f": {more}" if more else "")
    record(session, user, action, what, f"{stored.path}/publish")
