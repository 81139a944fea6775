"""A phase's page: what was read, the run form, and what came of it."""

from functools import partial

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.cases.tables import records
from app.incidents import phase_form, probe
from app.incidents.assembly import phase_tables
from app.incidents.conditions import extra_transfers
from app.incidents.differences import CHANGES
from app.incidents.models import Phase
from app.incidents.reading import reading
from app.incidents.service import current_timetable, timetables_of
from app.incidents.standing import standing_of
from app.incidents.uploads import PHASE_TIMETABLE
from app.publishing.service import published_plan
from app.railways.assembly import rule_version
from app.railways.service import stations_of
from app.railways.settings import Settings, change_state, save_settings, show_settings
from app.runs.planning import View, Viewed, keepable, planning, submit
from app.web.pages import download, page
from app.web.requests import Configured, Id, Posted, Transaction, found
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import from_json, zip_tables

router = APIRouter(prefix="/phases/{phase_id}")


@router.get("")
def show_phase(_user: Reader, session: Transaction, phase_id: Id, view: Viewed) -> Response:
    return _phase_page(session, found(session.get(Phase, phase_id)), view)


@router.get("/unreachable")
def show_unreachable(_user: Reader, session: Transaction, phase_id: Id) -> Response:
    """The phase's page asks for this until the answer is in."""
    phase = found(session.get(Phase, phase_id))
    found(current_timetable(session, phase))
    answer = probe.unreachable(phase_tables(session, phase))
    if answer is None:
        return Response(status_code=204)
    return page("incidents/unreachable.html", phase=phase, answer=answer)


@router.post("/runs")
def start_run(
    user: Dispatcher, session: Transaction, settings: Configured, phase_id: Id, posted: Posted
) -> Response:
    phase = found(session.get(Phase, phase_id))
    show = partial(_phase_page, session, phase)
    return submit(session, user, phase, posted, settings.max_upload_mb, show)


@router.get("/keepable")
def show_keepable(
    _user: Reader, session: Transaction, phase_id: Id, previous: str = ""
) -> Response:
    phase = found(session.get(Phase, phase_id))
    return keepable(session, phase, phase_tables(session, phase), previous)


@router.get("/case.zip")
def download_case(_user: Reader, session: Transaction, phase_id: Id) -> Response:
    phase = found(session.get(Phase, phase_id))
    return download(zip_tables(phase_tables(session, phase)), phase.name, "zip")


@router.get("/settings")
def phase_settings(_user: Dispatcher, session: Transaction, phase_id: Id) -> Response:
    return show_settings(session, _settings(session, found(session.get(Phase, phase_id))))


@router.post("/settings")
def save_phase(user: Dispatcher, session: Transaction, phase_id: Id, posted: Posted) -> Response:
    phase = found(session.get(Phase, phase_id))
    apply = partial(phase_form.change_details, session, phase)
    return save_settings(session, user, _settings(session, phase), posted, apply)


@router.post("/state")
def change_phase(user: Dispatcher, session: Transaction, phase_id: Id, posted: Posted) -> Response:
    phase = found(session.get(Phase, phase_id))
    return change_state(session, user, _settings(session, phase), posted)


def _settings(session: Session, phase: Phase) -> Settings:
    context: dict[str, object] = {
        "basics": phase_form.basic_choices(session, phase),
        "published": published_plan(session, phase.id),
    }
    return Settings(phase, "incidents/phase_settings.html", phase_form.values_of(phase), context)


def _phase_page(session: Session, phase: Phase, view: View) -> Response:
    tables, own = phase_tables(session, phase), from_json(phase.tables)
    shown = planning(session, phase, tables, view)
    return page(
        "incidents/phase.html",
        view.status,
        phase=phase,
        planning=shown,
        standing=standing_of(session, [phase])[0],
        reading=reading(phase, shown.case) if shown.case else None,
        answer=probe.known(tables),
        timetables=timetables_of(session, phase),
        rule_version=rule_version(session, phase.railway),
        stations=stations_of(phase.railway),
        transfers=extra_transfers(phase),
        unavailable=records(own, UNAVAILABLE),
        change_names=CHANGES,
        purpose=PHASE_TIMETABLE,
    )
