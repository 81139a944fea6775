"""The run page, and the admins' view of the workers and the queue. They suit any planner."""

from fastapi import APIRouter, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.paging import paginate
from app.models import Run, Status, Worker
from app.pages.crew.alternatives import alternatives
from app.printing.diagrams.progress_plot import plot
from app.services.planners.registry import PROFILES
from app.services.plans.store import plans_of_run
from app.services.replanning.lookup import replan_of
from app.services.runs import control, lifecycle, queue, workers
from app.services.runs.freeze import added_tables, whole_case
from app.web.access import Admin, Dispatcher, Reader
from app.web.context import current_request
from app.web.paths import TheRun
from app.web.replies import download, page, see_other
from app.web.requests import Id, PageNumber, Transaction
from solver.tables import zip_tables

router = APIRouter()


@router.get("/runs/{run_id}")
def show_run(_user: Reader, session: Transaction, run: TheRun) -> Response:
    plans = plans_of_run(session, run)
    today = alternatives(session, run) if plans and run.case.planner == "crew" else []
    shown = {"plans": plans, "added": added_tables(run), "profile": PROFILES[run.case.planner]}
    shown["replan"] = replan_of(session, run.id)
    return page("runs/run.html", 200, alternatives=today, **shown, **_state(session, run))


@router.get("/runs/{run_id}/progress")
def show_progress(_user: Reader, session: Transaction, run: TheRun) -> Response:
    """Polled by the run page. When the run ends, it sends the browser on."""
    if run.active:
        return page("runs/progress.html", **_state(session, run))
    plans = plans_of_run(session, run)
    if plans and (replan := replan_of(session, run.id)):
        return Response(headers={"HX-Redirect": f"{replan.path}/calls"})
    if len(plans) == 1:
        return Response(headers={"HX-Redirect": plans[0].path})
    return Response(headers={"HX-Refresh": "true"})


@router.get("/runs/{run_id}/case.zip")
def download_case(_user: Reader, run: TheRun) -> Response:
    return download(zip_tables(whole_case(run)), f"run {run.id}", "zip")


@router.post("/runs/{run_id}/cancel")
def cancel_run(user: Dispatcher, session: Transaction, run_id: Id) -> Response:
    run = found(lifecycle.locked(session, run_id))
    control.cancel_run(session, user, run)
    return see_other(run.path)


@router.post("/runs/{run_id}/stop")
def stop_run(user: Dispatcher, session: Transaction, run_id: Id) -> Response:
    run = found(lifecycle.locked(session, run_id))
    control.stop_run(session, user, run)
    return see_other(run.path)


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
