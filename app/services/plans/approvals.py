"""A depot approves its own work, so its approval holds in each version that has that work."""

from collections.abc import Iterator

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import Approval, ReviewRequest, StoredPlan
from app.services.plans.crew_plan import crew_plan
from app.services.plans.states import State, states
from app.services.plans.store import versions_of
from solver.crew.changes import duty_key
from solver.crew.dates import dated
from solver.crew.editing.misses import worsened
from solver.crew.trips import train_key
from solver.planner import Violation

UNDER_REVIEW = (State.IN_REVIEW, State.APPROVED)


def approvals_of(session: Session, stored: StoredPlan) -> dict[str, Approval]:
    """By depot."""
    return {a.depot: a for a in session.scalars(select(Approval).filter_by(plan_id=stored.id))}


def depots_concerned(stored: StoredPlan) -> list[str]:
    """A suspension concerns a depot as much as a temporary duty does."""
    shown = crew_plan(stored)
    used = {basic.depot for basic in shown.case.basic_duties.values()}
    used |= {duty.depot for duty in shown.duties.values()}
    return [depot for depot in shown.case.depots if depot in used]


def versions_under_review(session: Session, stored: StoredPlan) -> list[StoredPlan]:
    versions = versions_of(session, stored)
    known = states(session, [version.id for version in versions])
    return [version for version in versions if known[version.id] in UNDER_REVIEW]


def same_work(one: StoredPlan, other: StoredPlan, depot: str) -> bool:
    return set(_work(one, depot)) == set(_work(other, depot))


def _work(stored: StoredPlan, depot: str) -> Iterator[object]:
    """A duty is another matter once a train that it rides has lost its driver."""
    shown = crew_plan(stored)
    idle = {dated(row.train, row.date) for row in shown.plan.uncovered}
    for duty in shown.duties.values():
        if duty.depot == depot:
            ridden = idle & {train_key(g, duty.date) for g in duty.legs if g.activity == "ride"}
            yield duty.key, duty_key(duty), frozenset(ridden)


def carry_review(
    session: Session, latest: StoredPlan, version: StoredPlan, source: StoredPlan | None
) -> None:
    """Keep a new version in review. `source` is the earlier one that it brings back, if any."""
    sent = session.get(ReviewRequest, latest.id)
    # What it broke when it was sent is allowed by now, or it could not have been.
    before, after = ([Violation(**v) for v in each.violations] for each in (latest, version))
    if sent is None or worsened(before, after):
        return
    depots = depots_concerned(version)
    session.add(ReviewRequest(plan_id=version.id, depots=depots, author_id=sent.author_id))
    session.flush()
    for depot in depots:
        origin = latest if same_work(latest, version, depot) else source
        if origin and (given := approvals_of(session, origin).get(depot)):
            signed = {"author_id": given.author_id, "created_at": given.created_at}
            session.add(Approval(plan_id=version.id, depot=depot, **signed))
    session.flush()


def lapsed_approvals(session: Session, version: StoredPlan) -> list[str]:
    """The depots that had approved the version before, and have to approve this one."""
    if version.parent_id is None:
        return []
    before = approvals_of(session, session.get_one(StoredPlan, version.parent_id))
    return sorted(before.keys() - approvals_of(session, version).keys())
