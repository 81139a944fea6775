"""Every change of a run's status. Each is made under the row's lock."""

import logging

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.models import Run, Status
from app.services.runs.queue import wake_a_worker
from solver.messages import msg

logger = logging.getLogger(__name__)

MAX_CRASHES = 3
WORKER_SILENT = msg("its worker stopped answering")


def locked(session: Session, run_id: int) -> Run | None:
    query = select(Run).where(Run.id == run_id).with_for_update(of=Run, key_share=True)
    return session.scalar(query.execution_options(populate_existing=True))


def add(session: Session, run: Run) -> None:
    session.add(run)
    wake_a_worker(session)
    logger.info("run_queued", extra={"run": run.id, "user": run.author_id})


def claim(session: Session, run_id: int, worker: str = "") -> Run | None:
    """Take a queued run. None if it was cancelled, or another worker has it."""
    run = locked(session, run_id)
    if run is None or run.status != Status.QUEUED:
        return None
    run.status = Status.RUNNING
    run.attempt += 1
    run.worker = worker
    run.started_at = run.heartbeat_at = func.now()
    logger.info("run_started", extra={"run": run.id, "attempt": run.attempt, "worker": worker})
    return run


def held(session: Session, run_id: int, attempt: int) -> Run | None:
    """The run, as long as the worker that made this attempt still has it."""
    run = locked(session, run_id)
    return run if run and run.status == Status.RUNNING and run.attempt == attempt else None


def finish(run: Run, status: Status, reason: str = "") -> None:
    run.status = status
    run.reason = reason
    run.finished_at = func.now()
    logger.info("run_%s", status, extra={"run": run.id} | ({"reason": reason} if reason else {}))


def requeue(session: Session, run: Run, cause: str) -> None:
    run.status = Status.QUEUED
    run.stop_requested = False
    run.progress = {}
    run.history = []
    wake_a_worker(session)
    logger.info("run_requeued", extra={"run": run.id, "cause": cause})


def crashed(session: Session, run: Run, cause: str) -> None:
    run.crashes += 1
    if run.crashes < MAX_CRASHES:
        requeue(session, run, cause)
    else:
        reason = msg("The run broke off {times} times. The last time {cause}.", run.crashes, cause)
        finish(run, Status.FAILED, reason)
