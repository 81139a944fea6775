"""The Procrastinate queue. A job only wakes a worker, so a second one for a run does no harm."""

from datetime import timedelta

import procrastinate
from sqlalchemy import func, select, text
from sqlalchemy.orm import Session

from app.runs.models import Run, Status

SOLVE_TASK = "solve_run"
HEARTBEAT_SECONDS = 3
# A worker that has said nothing for this long is taken for dead.
SILENCE_SECONDS = 15
SILENCE = timedelta(seconds=SILENCE_SECONDS)

# Never opened: it writes through the caller's connection.
_deferrer = procrastinate.App(connector=procrastinate.SyncPsycopgConnector())


def enqueue(session: Session, run: Run) -> None:
    """In the session's transaction, so that there is never a run without a job."""
    session.flush()
    connection = session.connection().connection.driver_connection
    # Oldest run first, also when it is queued again.
    job = _deferrer.configure_task(SOLVE_TASK, connection=connection, priority=-run.id)
    job.defer(run_id=run.id)


def runs_ahead(session: Session, run: Run) -> int:
    waiting = select(func.count()).where(Run.status == Status.QUEUED, Run.id < run.id)
    return session.execute(waiting).scalar_one()


def live_workers(session: Session) -> int:
    query = text("SELECT count(*) FROM procrastinate_workers WHERE last_heartbeat > now() - :age")
    return int(session.execute(query, {"age": SILENCE}).scalar_one())
