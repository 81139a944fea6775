"""Which workers there are, and how they share the runs out."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import delete, func, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.models import Run, Status, Worker
from app.services.runs import lifecycle, queue

HEARTBEAT_SECONDS = 3
# A worker that has said nothing for this long is taken for dead.
SILENCE_SECONDS = 15
SILENCE = timedelta(seconds=SILENCE_SECONDS)
# A run that has taken this long is no short one, and may have to make way.
_LONG = timedelta(seconds=15)
# A dead worker stays on the admins' page for this long.
_REMEMBERED = timedelta(hours=1)


def report(session: Session, name: str) -> None:
    seen = insert(Worker).values(name=name)
    again = seen.on_conflict_do_update(index_elements=["name"], set_={"seen_at": func.now()})
    session.execute(again)
    session.execute(delete(Worker).where(Worker.seen_at < func.now() - _REMEMBERED))


def leave(session: Session, name: str) -> None:
    session.execute(delete(Worker).filter_by(name=name))


def live(session: Session) -> int:
    answering = select(func.count()).where(Worker.seen_at > func.now() - SILENCE)
    return session.execute(answering).scalar_one()


def running(session: Session) -> Sequence[Run]:
    """In the order in which they started."""
    query = select(Run).filter_by(status=Status.RUNNING)
    return session.scalars(query.order_by(Run.started_at, Run.id)).all()


def runs_beside(session: Session, name: str) -> int:
    """How many are running on this worker's host, whose name begins the worker's."""
    same_host = Run.worker.startswith(name.partition(":")[0] + ":", autoescape=True)
    query = select(func.count()).where(Run.status == Status.RUNNING, same_host)
    return session.execute(query).scalar_one()


def take_next(session: Session, name: str) -> Run | None:
    # One worker at a time, since each run that is taken changes whose turn it is.
    hold_lock(session, "queue")
    for run_id in queue.places(session):
        if run := lifecycle.claim(session, run_id, name):
            return run
    return None


def release_abandoned(session: Session) -> None:
    silent = select(Run).where(
        Run.status == Status.RUNNING, Run.heartbeat_at < func.now() - SILENCE
    )
    for run in session.scalars(silent.with_for_update(of=Run, skip_locked=True)).all():
        lifecycle.crashed(session, run, lifecycle.WORKER_SILENT)


def make_way(session: Session) -> None:
    """Free a worker for someone who has none, by queueing the youngest of another's runs again."""
    hold_lock(session, "queue")
    first, busy = session.scalar(queue.in_turn().limit(1)), running(session)
    held = Counter(run.author_id for run in busy)
    if first is None or not busy or held[first.author_id] or len(busy) < live(session):
        return
    author_id, count = held.most_common(1)[0]
    # One that broke off would be first in the queue again.
    own = [run for run in busy if run.author_id == author_id and not run.crashes]
    if count < 2 or not own:
        return
    youngest, now = own[-1], session.execute(select(func.now())).scalar_one()
    if now - (youngest.started_at or now) < _LONG:
        return
    # One that is being stopped frees its worker soon, and its plan is wanted.
    if (run := lifecycle.held(session, youngest.id, youngest.attempt)) and not run.stop_requested:
        lifecycle.requeue(session, run, f"it made way for run {first.id}")
