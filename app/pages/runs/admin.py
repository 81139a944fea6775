"""The admins' view of the workers and the queue."""

from fastapi import APIRouter, Response
from sqlalchemy import func, select

from app.core.paging import paginate
from app.models import Worker
from app.services.runs import queue, workers
from app.web.access import Admin
from app.web.context import current_request
from app.web.replies import page
from app.web.requests import PageNumber, Transaction

router = APIRouter()


@router.get("/workers")
def show_workers(_admin: Admin, session: Transaction, page_number: PageNumber = 1) -> Response:
    now = session.execute(select(func.now())).scalar_one()
    return page(
        "runs/queue.html" if current_request().is_htmx else "runs/workers.html",
        now=now,
        silent_since=now - workers.SILENCE,
        workers=session.scalars(select(Worker).order_by(Worker.started_at)).all(),
        running={run.worker: run for run in workers.running(session)},
        waiting=paginate(session, queue.in_turn(), page_number),
    )
