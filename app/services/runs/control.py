"""What people do to runs, on a page or through the API."""

from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.models import Run, Status, User
from app.services.audit.log import record
from app.services.cases.store import Target
from app.services.incidents.spans import Span
from app.services.railways.locking import lock_to_change
from app.services.runs import lifecycle
from app.services.runs.form import RunForm
from app.services.runs.freeze import freeze
from app.services.runs.limits import require_room
from app.services.runs.targets import case_of, place_of


def start_run(
    session: Session, target: Target | Span, form: RunForm, user: User | None = None
) -> Run:
    """Raise `BadInputError`, and queue nothing, if the form has faults.

    The target is held first, so that nobody archives or deletes it under its run.
    """
    lock_to_change(session, place_of(target))
    case = case_of(session, target)
    run = freeze(session, case, form)
    require_room(session, user)
    run.case, run.author = case, user
    lifecycle.add(session, run)
    record(session, user, N_("Started a run"), case.name, run.path)
    return run


def cancel_run(session: Session, user: User, locked: Run) -> None:
    """It takes effect at once. A worker that has the run notices, and ends its search."""
    if locked.active:
        lifecycle.finish(locked, Status.CANCELLED)
        record(session, user, N_("Cancelled a run"), locked.case.name, locked.path)


def stop_run(session: Session, user: User, locked: Run) -> None:
    if locked.status == Status.RUNNING and not locked.stop_requested:
        locked.stop_requested = True
        record(session, user, N_("Stopped a run early"), locked.case.name, locked.path)
