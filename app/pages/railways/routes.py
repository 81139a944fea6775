"""The home page and a railway's page."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from app.core.tables import records
from app.pages.railways.settings import Settings, rename, settings_routes
from app.services.incidents.lookup import incidents_of
from app.services.publishing.progress import progress_by_railway
from app.services.railways.assembly import rule_version
from app.services.railways.clock import server_zone, time_zones, zone_faults
from app.services.railways.lookup import basic_plans_of, list_railways, railways_with_duties
from app.services.railways.naming import CREWS, DAYS
from app.services.upkeep.network import NETWORK, create_railway
from app.web.access import Dispatcher, Reader
from app.web.paths import TheRailway
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction
from solver.errors import BadInputError, Fault
from solver.tables import from_json

router = APIRouter()


@router.get("/")
def home(_user: Reader, session: Transaction) -> Response:
    railways = list_railways(session)
    return page(
        "railways/home.html",
        railways=railways,
        ready=railways_with_duties(session),
        progress=progress_by_railway(session, railways),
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
def show_railway(_user: Reader, session: Transaction, railway: TheRailway) -> Response:
    tables = from_json(railway.tables)
    return page(
        "railways/railway.html",
        railway=railway,
        network={layout.name: records(tables, layout) for layout in NETWORK},
        basics=basic_plans_of(session, railway),
        progress=progress_by_railway(session, [railway]),
        rule_version=rule_version(session, railway),
        archived=[
            *incidents_of(session, railway, archived=True),
            *basic_plans_of(session, railway, archived=True),
        ],
        crews=CREWS,
        days=DAYS,
    )


@settings_routes(router, "/railways/{railway_id}")
def railway_settings(session: Transaction, railway: TheRailway) -> Settings:
    def apply(typed: dict[str, str]) -> None:
        if faults := zone_faults(typed["time_zone"]):
            raise BadInputError(faults)
        rename(session, railway, typed)
        railway.time_zone = typed["time_zone"]

    context: dict[str, object] = {"zones": time_zones(), "server_zone": server_zone()}
    values = {"time_zone": railway.time_zone}
    return Settings(railway, "railways/railway_settings.html", values, context, apply)


def _new_page(name: str = "", faults: Sequence[Fault] = ()) -> Response:
    status = 422 if faults else 200
    return page("railways/new.html", status, name=name, faults=faults)
