"""The pages of an incident, and the form for a new phase."""

from collections.abc import Sequence
from dataclasses import replace

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.models import Incident, Railway
from app.pages.cases.listing import shelves
from app.pages.incidents import phase_form
from app.pages.railways.settings import Settings, settings_routes
from app.pages.replanning.opening_form import FIELDS, OpeningForm, opening_form, with_calls_to_make
from app.services.incidents.changes import add_phase, create_incident, strange_duties
from app.services.incidents.lookup import phases_in
from app.services.publishing.progress import progress_of_phases
from app.services.publishing.stretches import dates_by_crews
from app.services.railways.locking import lock_to_change
from app.web.access import Dispatcher, Reader
from app.web.paths import TheIncident, TheRailway
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction
from solver.errors import BadInputError, Fault

router = APIRouter()


@router.get("/railways/{railway_id}/incidents/new")
def new_incident(_user: Dispatcher, railway: TheRailway) -> Response:
    return _new_incident_page(railway)


@router.post("/railways/{railway_id}/incidents/new")
def add_incident(
    user: Dispatcher, session: Transaction, railway: TheRailway, posted: Posted
) -> Response:
    try:
        incident = create_incident(session, user, railway, posted.text("name"))
    except BadInputError as error:
        return _new_incident_page(railway, posted.text("name"), error.faults)
    return see_other(f"{incident.path}/phases/new")


@router.get("/incidents/{incident_id}")
def show_incident(
    user: Reader, session: Transaction, incident: TheIncident, request: Request
) -> Response:
    may_edit = user.may_dispatch and not incident.archived
    form = opening_form(session, incident, request.query_params) if may_edit else None
    return _incident_page(session, incident, form)


@router.post("/incidents/{incident_id}/now")
def plan_from_now(
    user: Dispatcher, session: Transaction, incident: TheIncident, posted: Posted
) -> Response:
    lock_to_change(session, incident)
    form = found(opening_form(session, incident, {name: posted.text(name) for name in FIELDS}))
    try:
        return see_other(form.send(session, user, posted.files.get("files", [])))
    except BadInputError as error:
        return _incident_page(session, incident, replace(form, faults=error.faults))


def _incident_page(session: Session, incident: Incident, form: OpeningForm | None) -> Response:
    phases = phases_in(session, incident)
    return page(
        "incidents/incident.html",
        422 if form and form.faults else 200,
        incident=incident,
        form=form,
        replans=with_calls_to_make(session, incident),
        rows=progress_of_phases(session, phases),
        by_crews=dates_by_crews(session, phases),
        archived=phases_in(session, incident, archived=True),
        shelves=shelves(session, incident),
    )


@router.get("/incidents/{incident_id}/phases/new")
def new_phase(_user: Dispatcher, session: Transaction, incident: TheIncident) -> Response:
    values = phase_form.suggestion(incident.railway, phases_in(session, incident))
    return _new_phase_page(session, incident, values)


@router.post("/incidents/{incident_id}/phases/new")
def save_new_phase(
    user: Dispatcher, session: Transaction, incident: TheIncident, posted: Posted
) -> Response:
    typed = {name: posted.text(name) for name in (*phase_form.FIELDS, "copy_of")}
    try:
        details = phase_form.read_details(typed, phase_form.usable_basic_plans(session, incident))
        source = phase_form.phase_to_copy(session, incident, typed["copy_of"])
        phase = add_phase(session, user, incident, copy_of=source, **vars(details))
    except BadInputError as error:
        return _new_phase_page(session, incident, typed, error.faults)
    dropped = strange_duties(source, details.basic) if source else []
    return see_other(phase.path, phase_form.dropped_notice(dropped, details.basic))


@settings_routes(router, "/incidents/{incident_id}")
def incident_settings(incident: TheIncident) -> Settings:
    return Settings(incident)


def _new_incident_page(railway: Railway, name: str = "", faults: Sequence[Fault] = ()) -> Response:
    context = {"railway": railway, "name": name, "faults": faults}
    return page("incidents/new.html", 422 if faults else 200, **context)


def _new_phase_page(
    session: Session, incident: Incident, values: dict[str, str], faults: Sequence[Fault] = ()
) -> Response:
    return page(
        "incidents/phase_new.html",
        422 if faults else 200,
        incident=incident,
        phases=phases_in(session, incident),
        basics=phase_form.usable_basic_plans(session, incident),
        values=values,
        faults=faults,
    )
