from fastapi import APIRouter, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.cases.page import case_page
from app.plans.service import plans_of_run
from app.runs import lifecycle, queue, service
from app.runs.form import RunForm
from app.runs.models import Run, Status
from app.runs.options import keepable_duties
from app.web.pages import page, see_other
from app.web.requests import Configured, Id, Posted, Transaction, found
from solver import crew
from solver.errors import BadInputError
from solver.tables import from_json

router = APIRouter()


@router.post("/cases/{case_id}/runs")
def start_run(session: Transaction, settings: Configured, case_id: Id, posted: Posted) -> Response:
    stored = found(session.get(StoredCase, case_id))
    form = RunForm.from_submission(posted)
    try:
        run = service.start_run(session, stored, form)
    except BadInputError as error:
        return case_page(session, settings, stored, form, error.faults)
    return see_other(f"/runs/{run.id}")


@router.get("/cases/{case_id}/keepable")
def show_keepable(session: Transaction, case_id: Id, previous: str = "") -> Response:
    """The form's list of duties to keep, which follows the choice of an earlier plan."""
    case = crew.read_case(from_json(found(session.get(StoredCase, case_id)).tables))
    duties = keepable_duties(session, case, RunForm(previous=previous))
    return page("runs/keepable.html", duties=duties, ticked=())


@router.get("/runs/{run_id}")
def show_run(session: Transaction, run_id: Id) -> Response:
    run = found(session.get(Run, run_id))
    plans = plans_of_run(session, run)
    return page("runs/run.html", plans=plans, tables=from_json(run.tables), **_state(session, run))


@router.get("/runs/{run_id}/progress")
def show_progress(session: Transaction, run_id: Id) -> Response:
    """Polled by the run page. When the run ends, it sends the browser on."""
    run = found(session.get(Run, run_id))
    if run.active:
        return page("runs/progress.html", **_state(session, run))
    plans = plans_of_run(session, run)
    if len(plans) == 1:
        return Response(headers={"HX-Redirect": f"/plans/{plans[0].id}"})
    return Response(headers={"HX-Refresh": "true"})


@router.post("/runs/{run_id}/cancel")
def cancel_run(session: Transaction, run_id: Id) -> Response:
    lifecycle.cancel(found(lifecycle.locked(session, run_id)))
    return see_other(f"/runs/{run_id}")


@router.post("/runs/{run_id}/stop")
def stop_run(session: Transaction, run_id: Id) -> Response:
    lifecycle.request_stop(found(lifecycle.locked(session, run_id)))
    return see_other(f"/runs/{run_id}")


def _state(session: Session, run: Run) -> dict[str, object]:
    now = session.execute(select(func.now())).scalar_one()
    queued = run.status == Status.QUEUED
    return {
        "run": run,
        "seconds": max(((run.finished_at or now) - (run.started_at or now)).total_seconds(), 0),
        "silent": now - (run.heartbeat_at or now) > queue.SILENCE,
        "ahead": queue.runs_ahead(session, run) if queued else 0,
        "workers": queue.live_workers(session) if queued else 0,
    }
