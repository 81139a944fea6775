"""What one person may ask of the queue. A run that no request starts is not held to it."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.caller import CALLER
from app.core.database import hold_lock
from app.core.i18n import _
from app.core.settings import LONGEST_TIME_LIMIT
from app.models import Run, Status, User
from solver.errors import BadInputError, Fault


def longest_time_limit() -> int:
    caller = CALLER.get()
    return caller.settings.max_time_limit if caller else LONGEST_TIME_LIMIT


def require_room(session: Session, user: User | None) -> None:
    caller = CALLER.get()
    if caller is None or user is None:
        return
    hold_lock(session, f"runs of {user.id}")
    own = select(func.count()).where(Run.author_id == user.id, Run.status == Status.QUEUED)
    if session.execute(own).scalar_one() >= (most := caller.settings.max_queued_runs):
        advice = _(
            "You have as many runs waiting as one person may: %(most)s. Wait, or cancel one.",
            most=most,
        )
        raise BadInputError([Fault(_("Queue"), advice)])
