"""What one person may ask of the queue. A run that no request starts is not held to it."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.accounts.models import User
from app.database import hold_lock
from app.i18n import _
from app.runs.models import Run, Status
from app.settings import LONGEST_TIME_LIMIT
from app.web.visit import visit_if_any
from solver.errors import BadInputError, Fault


def longest_time_limit() -> int:
    visit = visit_if_any()
    return visit.settings.max_time_limit if visit else LONGEST_TIME_LIMIT


def require_room(session: Session, user: User | None) -> None:
    visit = visit_if_any()
    if visit is None or user is None:
        return
    hold_lock(session, f"runs of {user.id}")
    own = select(func.count()).where(Run.author_id == user.id, Run.status == Status.QUEUED)
    if session.execute(own).scalar_one() >= (most := visit.settings.max_queued_runs):
        advice = _(
            "You have as many runs waiting as one person may: %(most)s. Wait, or cancel one.",
            most=most,
        )
        raise BadInputError([Fault(_("Queue"), advice)])
