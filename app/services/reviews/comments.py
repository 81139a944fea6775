"""Threads of comments on any planner's plan, and on its subjects."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.core.i18n import N_
from app.models import Comment, StoredCase, StoredPlan, Thread, User
from app.services.audit.log import record
from app.services.plans.subjects import Subject
from app.services.railways.locking import lock_to_change
from app.services.reviews.lineage import alternatives_to, reaches
from app.services.reviews.subjects import Subjects, depots_in, subjects_of


@dataclass(frozen=True)
class Placed:
    """A thread where it belongs in one plan. `subject` is None if the plan no longer has it."""

    thread: Thread
    subject: Subject | None

    @property
    def stale(self) -> bool:
        return self.subject is None or self.subject.key != self.thread.key

    @property
    def open(self) -> bool:
        return self.thread.resolved_at is None


class Heading(NamedTuple):
    """Where a thread belongs, without its comments. Most pages need no more of most threads."""

    id: int
    subject: Subject | None
    leg: str
    open: bool


def headings(session: Session, stored: StoredPlan) -> list[Heading]:
    """Of the threads on this plan, on the plans before it, and on its work in an alternative."""
    about = (Thread.id, Thread.kind, Thread.name, Thread.key, Thread.leg, Thread.resolved_at)
    earlier = reaches(session, stored, Thread.plan_id)
    query = (
        select(*about, earlier.label("earlier"), StoredCase.basic_plan_id)
        .join(StoredPlan, StoredPlan.id == Thread.plan_id)
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .where(earlier | alternatives_to(stored))
    )
    rows = session.execute(query).all()
    by_name = {kind: subjects_of(stored, kind) for kind in {row.kind for row in rows}}
    by_key = {kind: {s.key: s for s in own.values()} for kind, own in by_name.items()}
    found = []
    for number, kind, name, key, leg, resolved, is_earlier, basic_plan in rows:
        if is_earlier or (kind and key in by_key[kind]):
            # A name means nothing in another basic plan.
            names = by_name[kind] if basic_plan == stored.case.basic_plan_id else {}
            subject = _subject(name, key, names, by_key[kind])
            found.append(Heading(number, subject, leg, resolved is None))
    return found


def threads_of(
    session: Session, stored: StoredPlan, wanted: Callable[[Heading], object] = lambda _: True
) -> list[Placed]:
    """Oldest first."""
    subjects = {each.id: each.subject for each in headings(session, stored) if wanted(each)}
    query = select(Thread).where(Thread.id.in_(subjects)).order_by(Thread.id)
    return [Placed(thread, subjects[thread.id]) for thread in session.scalars(query).unique()]


def _subject(name: str, key: str, by_name: Subjects, by_key: Subjects) -> Subject | None:
    """A thread follows the work, or failing that the name."""
    named = by_name.get(name)
    return named if named and named.key == key else by_key.get(key, named)


def may_comment(user: User, stored: StoredPlan, subject: Subject | None) -> bool:
    """A practitioner needs the subject's depot or, where it has none, any in the plan.

    For a plan that names no depots, any depot will do.
    """
    depots = {subject.depot} if subject and subject.depot else depots_in(stored)
    own = (user.may_review(stored.case.railway_id, depot) for depot in depots)
    return user.may_dispatch or (any(own) if depots else bool(user.depots))


def belongs_to_others(session: Session, user: User, placed: Placed) -> bool:
    """A thread whose subject is gone is shown with the plan's own, but stays its depot's."""
    if placed.subject or user.may_dispatch:
        return False
    thread = placed.thread
    origin = session.get_one(StoredPlan, thread.plan_id)
    return not may_comment(user, origin, subjects_of(origin, thread.kind).get(thread.name))


def new_thread(stored: StoredPlan, subject: Subject, leg: str = "") -> Thread:
    """It is stored with its first comment."""
    place = {"kind": subject.kind, "name": subject.name, "key": subject.key}
    return Thread(plan_id=stored.id, leg=leg, leg_label=subject.legs.get(leg, ""), **place)


def add_comment(
    session: Session, user: User, stored: StoredPlan, thread: Thread, text: str, token: str
) -> Comment:
    """A reply opens a resolved thread again, so that it is not missed."""
    lock_to_change(session, stored.case)
    hold_lock(session, f"comment {token}")
    if sent_before := session.scalar(select(Comment).filter_by(token=token)):
        return sent_before
    comment = Comment(text=text, token=token, author=user)
    thread.comments.append(comment)
    thread.resolved_at, thread.resolver = None, None
    session.add(thread)
    _record(session, user, N_("Wrote a comment"), stored, thread)
    return comment


def set_resolved(
    session: Session, user: User, stored: StoredPlan, thread: Thread, resolved: bool
) -> None:
    lock_to_change(session, stored.case)
    session.refresh(thread, with_for_update={"of": Thread})
    if resolved == (thread.resolved_at is not None):
        return
    thread.resolved_at = session.scalar(select(func.now())) if resolved else None
    thread.resolver = user if resolved else None
    action = N_("Resolved a comment") if resolved else N_("Reopened a comment")
    _record(session, user, action, stored, thread)


def _record(session: Session, user: User, action: str, stored: StoredPlan, thread: Thread) -> None:
    session.flush()
    what = ": ".join(filter(None, (stored.case.name, thread.name)))
    record(session, user, action, what=what, path=stored.path)
