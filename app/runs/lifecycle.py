"""Every change of a run's status. Each is made under the row's lock."""

import logging

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.runs.models import Run, Status
from app.runs.queue import SILENCE, enqueue

logger = logging.getLogger(__name__)

MAX_CRASHES = 3


def locked(session: Session, run_id: int) -> Run | None:
    query = select(Run).where(Run.id == run_id).with_for_update(of=Run, key_share=True)
    return session.scalar(query.execution_options(populate_existing=True))


def claim(session: Session, run_id: int) -> Run | None:
    """Take a queued run. None if it was cancelled, or another worker has it."""
    run = locked(session, run_id)
    if run is None or run.status != Status.QUEUED:
        return None
    run.status = Status.RUNNING
    run.attempt += 1
    run.started_at = run.heartbeat_at = func.now()
    logger.info("run_started run=%s attempt=%s", run.id, run.attempt)
    return run


def held(session: Session, run_id: int, attempt: int) -> Run | None:
    """The run, as long as the worker that made this attempt still has it."""
    run = locked(session, run_id)
    return run if run and run.status == Status.RUNNING and run.attempt == attempt else None


def finish(run: Run, status: Status, reason: str = "") -> None:
    run.status = status
    run.reason = reason
    run.finished_at = func.now()
    logger.info("run_%s run=%s", status, run.id)


def cancel(run: Run) -> None:
    """It takes effect at once. A worker that has the run notices, and ends its search."""
    if run.active:
        finish(run, Status.CANCELLED)


def request_stop(run: Run) -> None:
    if run.status == Status.RUNNING:
        run.stop_requested = True


def requeue(session: Session, run: Run) -> None:
    run.status = Status.QUEUED
    run.stop_requested = False
    run.progress = {}
    run.history = []
    enqueue(session, run)
    logger.info("run_requeued run=%s", run.id)


def crashed(session: Session, run: Run, cause: str) -> None:
    run.crashes += 1
    if run.crashes < MAX_CRASHES:
        requeue(session, run)
    else:
        finish(run, Status.FAILED, f"The run broke off {run.crashes} times. The last time {cause}.")


def release_abandoned(session: Session) -> None:
    silent = select(Run).where(
        Run.status == Status.RUNNING, Run.heartbeat_at < func.now() - SILENCE
    )
    for run in session.scalars(silent.with_for_update(of=Run, skip_locked=True)).all():
        crashed(session, run, "its worker stopped answering")
