"""The pages of an incident, and the form for a new phase."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.incidents import condition_routes, phase_form, phase_routes, timetable_routes
from app.incidents.changes import add_phase, create_incident
from app.incidents.models import Incident
from app.incidents.service import phases_in
from app.incidents.standing import standing_of
from app.planners.listing import shelves
from app.railways.models import Railway
from app.railways.naming import LONGEST_NAME
from app.railways.settings import Settings, change_state, save_name, show_settings
from app.web.pages import page, see_other
from app.web.requests import Id, Posted, Transaction, found
from solver.errors import BadInputError, Fault

router = APIRouter()
for _routes in (phase_routes, timetable_routes, condition_routes):
    router.include_router(_routes.router)


@router.get("/railways/{railway_id}/incidents/new")
def new_incident(_user: Dispatcher, session: Transaction, railway_id: Id) -> Response:
    return _new_incident_page(found(session.get(Railway, railway_id)))


@router.post("/railways/{railway_id}/incidents/new")
def add_incident(
    user: Dispatcher, session: Transaction, railway_id: Id, posted: Posted
) -> Response:
    railway = found(session.get(Railway, railway_id))
    try:
        incident = create_incident(session, user, railway, posted.text("name"))
    except BadInputError as error:
        return _new_incident_page(railway, posted.text("name"), error.faults)
    return see_other(f"{incident.path}/phases/new")


@router.get("/incidents/{incident_id}")
def show_incident(_user: Reader, session: Transaction, incident_id: Id) -> Response:
    incident = found(session.get(Incident, incident_id))
    return page(
        "incidents/incident.html",
        incident=incident,
        rows=standing_of(session, phases_in(session, incident)),
        archived=phases_in(session, incident, archived=True),
        shelves=shelves(session, incident),
    )


@router.get("/incidents/{incident_id}/phases/new")
def new_phase(_user: Dispatcher, session: Transaction, incident_id: Id) -> Response:
    incident = found(session.get(Incident, incident_id))
    return _new_phase_page(session, incident, phase_form.suggestion(phases_in(session, incident)))


@router.post("/incidents/{incident_id}/phases/new")
def save_new_phase(
    user: Dispatcher, session: Transaction, incident_id: Id, posted: Posted
) -> Response:
    incident = found(session.get(Incident, incident_id))
    typed = {name: posted.text(name) for name in (*phase_form.FIELDS, "copy_of")}
    try:
        details = phase_form.read_details(typed, phase_form.usable_basic_plans(session, incident))
        source = phase_form.phase_to_copy(session, incident, typed["copy_of"])
        phase = add_phase(session, user, incident, copy_of=source, **vars(details))
    except BadInputError as error:
        return _new_phase_page(session, incident, typed, error.faults)
    return see_other(phase.path)


@router.get("/incidents/{incident_id}/settings")
def incident_settings(_user: Dispatcher, session: Transaction, incident_id: Id) -> Response:
    return show_settings(session, Settings(found(session.get(Incident, incident_id))))


@router.post("/incidents/{incident_id}/settings")
def rename(user: Dispatcher, session: Transaction, incident_id: Id, posted: Posted) -> Response:
    return save_name(session, user, Settings(found(session.get(Incident, incident_id))), posted)


@router.post("/incidents/{incident_id}/state")
def change(user: Dispatcher, session: Transaction, incident_id: Id, posted: Posted) -> Response:
    return change_state(session, user, Settings(found(session.get(Incident, incident_id))), posted)


def _new_incident_page(railway: Railway, name: str = "", faults: Sequence[Fault] = ()) -> Response:
    context = {"railway": railway, "name": name, "faults": faults, "longest_name": LONGEST_NAME}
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
        longest_name=LONGEST_NAME,
    )
