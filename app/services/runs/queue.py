"""The runs that wait, and whose turn it is.

A Procrastinate job only wakes a worker, which then takes runs until none is left. So the order is
settled when a worker is free, and a job too many does no harm.
"""

import procrastinate
from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from app.models import Run, Status

SOLVE_TASK = "solve_run"

# Never opened: it writes through the caller's connection.
_deferrer = procrastinate.App(connector=procrastinate.SyncPsycopgConnector())


def wake_a_worker(session: Session) -> None:
    """In the session's transaction, so that there is never a queued run without a job."""
    session.flush()
    connection = session.connection().connection.driver_connection
    _deferrer.configure_task(SOLVE_TASK, connection=connection).defer()


def in_turn() -> Select[Run]:
    """The queued runs. One that broke off comes first, and then people take turns."""
    author = func.coalesce(Run.author_id, 0)
    served = (
        select(
            author.label("author"),
            func.count().filter(Run.status == Status.RUNNING).label("running"),
            func.max(Run.started_at).label("last"),
        )
        .group_by("author")
        .subquery()
    )
    turn = served.c.running + func.row_number().over(partition_by=Run.author_id, order_by=Run.id)
    return (
        select(Run)
        .join(served, served.c.author == author)
        .where(Run.status == Status.QUEUED)
        .order_by(Run.crashes == 0, turn, served.c.last.nulls_first(), Run.id)
    )


def places(session: Session) -> dict[int, int]:
    """By run. 1 is the next to start."""
    waiting = session.scalars(in_turn().with_only_columns(Run.id))
    return {run_id: place for place, run_id in enumerate(waiting, 1)}
