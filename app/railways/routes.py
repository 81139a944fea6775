"""The home page and a railway's page."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from app.accounts.access import Dispatcher, Reader
from app.cases.tables import records
from app.incidents.service import incidents_of
from app.incidents.standing import standings
from app.railways import basic_routes, network_routes
from app.railways.assembly import rule_version
from app.railways.changes import NETWORK, create_railway
from app.railways.models import Railway
from app.railways.naming import CREWS, DAYS, LONGEST_NAME
from app.railways.service import basic_plans_of, list_railways, railways_with_duties
from app.railways.settings import Settings, change_state, save_name, show_settings
from app.web.pages import page, see_other
from app.web.requests import Id, Posted, Transaction, found
from solver.errors import BadInputError, Fault
from solver.tables import from_json

router = APIRouter()
router.include_router(network_routes.router)
router.include_router(basic_routes.router)


@router.get("/")
def home(_user: Reader, session: Transaction) -> Response:
    railways = list_railways(session)
    return page(
        "railways/home.html",
        railways=railways,
        ready=railways_with_duties(session),
        standing=standings(session, railways),
        archived=list_railways(session, archived=True),
    )


@router.get("/railways/new")
def new_railway(_user: Dispatcher) -> Response:
    return _new_page()


@router.post("/railways/new")
def add_railway(user: Dispatcher, session: Transaction, posted: Posted) -> Response:
    try:
        return see_other(create_railway(session, user, posted.text("name"), {}).path)
    except BadInputError as error:
        return _new_page(posted.text("name"), error.faults)


@router.get("/railways/{railway_id}")
def show_railway(_user: Reader, session: Transaction, railway_id: Id) -> Response:
    railway = found(session.get(Railway, railway_id))
    tables = from_json(railway.tables)
    return page(
        "railways/railway.html",
        railway=railway,
        network={layout.name: records(tables, layout) for layout in NETWORK},
        basics=basic_plans_of(session, railway),
        standing=standings(session, [railway]),
        rule_version=rule_version(session, railway),
        archived=[
            *incidents_of(session, railway, archived=True),
            *basic_plans_of(session, railway, archived=True),
        ],
        crews=CREWS,
        days=DAYS,
    )


@router.get("/railways/{railway_id}/settings")
def railway_settings(_user: Dispatcher, session: Transaction, railway_id: Id) -> Response:
    return show_settings(session, Settings(found(session.get(Railway, railway_id))))


@router.post("/railways/{railway_id}/settings")
def rename(user: Dispatcher, session: Transaction, railway_id: Id, posted: Posted) -> Response:
    return save_name(session, user, Settings(found(session.get(Railway, railway_id))), posted)


@router.post("/railways/{railway_id}/state")
def change(user: Dispatcher, session: Transaction, railway_id: Id, posted: Posted) -> Response:
    return change_state(session, user, Settings(found(session.get(Railway, railway_id))), posted)


def _new_page(name: str = "", faults: Sequence[Fault] = ()) -> Response:
    status = 422 if faults else 200
    return page("railways/new.html", status, name=name, faults=faults, longest_name=LONGEST_NAME)
