"""The run page. It knows no planner."""

from fastapi import APIRouter, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.plans.service import plans_of_run
from app.runs import admin, lifecycle, queue, service, workers
from app.runs.frozen import added_tables, whole_case
from app.runs.models import Run, Status
from app.runs.plot import plot
from app.web.pages import download, page, see_other
from app.web.requests import Id, Transaction, found
from solver.tables import zip_tables

router = APIRouter()
router.include_router(admin.router)


@router.get("/runs/{run_id}")
def show_run(_user: Reader, session: Transaction, run_id: Id) -> Response:
    run = found(session.get(Run, run_id))
    plans = plans_of_run(session, run)
    return page("runs/run.html", plans=plans, added=added_tables(run), **_state(session, run))


@router.get("/runs/{run_id}/progress")
def show_progress(_user: Reader, session: Transaction, run_id: Id) -> Response:
    """Polled by the run page. When the run ends, it sends the browser on."""
    run = found(session.get(Run, run_id))
    if run.active:
        return page("runs/progress.html", **_state(session, run))
    plans = plans_of_run(session, run)
    if len(plans) == 1:
        return Response(headers={"HX-Redirect": f"/plans/{plans[0].id}"})
    return Response(headers={"HX-Refresh": "true"})


@router.get("/runs/{run_id}/case.zip")
def download_case(_user: Reader, session: Transaction, run_id: Id) -> Response:
    run = found(session.get(Run, run_id))
    return download(zip_tables(whole_case(run)), f"run {run.id}", "zip")


@router.post("/runs/{run_id}/cancel")
def cancel_run(user: Dispatcher, session: Transaction, run_id: Id) -> Response:
    run = found(lifecycle.locked(session, run_id))
    service.cancel_run(session, user, run)
    return see_other(run.path)


@router.post("/runs/{run_id}/stop")
def stop_run(user: Dispatcher, session: Transaction, run_id: Id) -> Response:
    run = found(lifecycle.locked(session, run_id))
    service.stop_run(session, user, run)
    return see_other(run.path)


def _state(session: Session, run: Run) -> dict[str, object]:
    now = session.execute(select(func.now())).scalar_one()
    queued = run.status == Status.QUEUED
    return {
        "run": run,
        "seconds": max(((run.finished_at or now) - (run.started_at or now)).total_seconds(), 0),
        "plot": plot(run.history, run.progress.get("seconds", 0.0)),
        "silent": now - (run.heartbeat_at or now) > workers.SILENCE,
        "ahead": queue.places(session).get(run.id, 1) - 1 if queued else 0,
        "workers": workers.live(session) if queued else 0,
    }
