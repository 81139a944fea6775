"""The comments on one subject, as a page shows them to one person."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from secrets import token_hex

from sqlalchemy.orm import Session

from app.models import StoredPlan, User
from app.services.plans.subjects import Subject
from app.services.reviews.comments import Placed, belongs_to_others, may_comment, threads_of
from app.services.reviews.subjects import WHOLE_PLAN


@dataclass(frozen=True)
class Discussion:
    stored: StoredPlan
    subject: Subject
    threads: Sequence[Placed]
    may_write: bool
    read_only: Collection[int] = ()

    @staticmethod
    def token() -> str:
        return token_hex(16)


def discussion(session: Session, user: User, stored: StoredPlan, subject: Subject) -> Discussion:
    """The plan's own also has the threads whose subject is gone. Resolved ones come first."""
    threads = threads_of(
        session, stored, lambda each: subject.stands_for(each.subject or WHOLE_PLAN)
    )
    threads.sort(key=lambda placed: placed.open)
    may_write = may_comment(user, stored, subject) and not stored.case.archived
    others = {p.thread.id for p in threads if may_write and belongs_to_others(session, user, p)}
    return Discussion(stored, subject, threads, may_write, others)
