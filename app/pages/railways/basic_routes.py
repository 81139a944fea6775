"""The pages of a basic plan."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import BasicPlan, Crew, Days, Railway, StoredPlan
from app.pages.railways.settings import Settings, settings_routes
from app.pages.runs.planning import View, Viewed, planning, run_routes
from app.pages.uploads.forms import UploadForm, upload_form_routes
from app.services.publishing.fitness import Fitness, fitness_of
from app.services.railways.assembly import basic_tables
from app.services.railways.lookup import basic_duties_of, depots_of, legs_of
from app.services.railways.naming import CREWS, DAYS
from app.services.upkeep import basic_plans
from app.services.upkeep.impact import Breach
from app.services.upkeep.uploads import BASIC_PLAN_TABLES, NEW_BASIC_PLAN
from app.web.access import Dispatcher, Reader
from app.web.paths import TheBasicPlan, ThePlan, TheRailway
from app.web.replies import download, page, see_other
from app.web.requests import Posted, Transaction
from solver.errors import BadInputError, Fault
from solver.tables import from_json, zip_tables

router = APIRouter()

_CHOICES: dict[str, object] = {"crews": CREWS, "days": DAYS}


@router.get("/railways/{railway_id}/basic-plans/new")
def new_basic_plan(_user: Dispatcher, railway: TheRailway) -> Response:
    values = {"name": "", "crew": Crew.DRIVERS.value, "days": Days.DAILY.value}
    return _new_form(railway, values).show()


@router.post("/railways/{railway_id}/basic-plans/new")
def add_basic_plan(
    user: Dispatcher, session: Transaction, railway: TheRailway, posted: Posted
) -> Response:
    crew, days = posted.text("crew"), posted.text("days")
    name = posted.text("name") or _name_for(crew, days)
    faults = basic_plans.detail_faults(session, railway, name, crew, days)
    form = _new_form(railway, {"name": name, "crew": crew, "days": days}, faults)
    return form.show(422) if faults else form.send(session, user, posted)


def _new_form(railway: Railway, values: dict[str, str], faults: Sequence[Fault] = ()) -> UploadForm:
    shown = {"railway": railway, "values": values, "faults": faults}
    return UploadForm(
        NEW_BASIC_PLAN,
        "railways/basic_new.html",
        _CHOICES | shown | {"ready": bool(depots_of(railway))},
        title=_("Basic plan “%(name)s”", name=values["name"]),
        back=railway.path,
        railway_id=railway.id,
        fields=lambda: values,
        into=railway,
    )


@router.get("/basic-plans/{basic_id}")
def show_basic_plan(
    _user: Reader, session: Transaction, basic: TheBasicPlan, view: Viewed
) -> Response:
    return _basic_page(session, basic, view)


@upload_form_routes(router, "/basic-plans/{basic_id}/upload")
def upload_form(basic: TheBasicPlan) -> UploadForm:
    return UploadForm(
        BASIC_PLAN_TABLES,
        "railways/basic_upload.html",
        {"basic": basic},
        title=_("Basic plan “%(name)s”", name=basic.name),
        back=basic.path,
        railway_id=basic.railway_id,
        fields=lambda: {"basic_plan": basic.id},
        into=basic,
    )


@router.get("/basic-plans/{basic_id}/tables.zip")
def download_tables(_user: Reader, basic: TheBasicPlan) -> Response:
    return download(zip_tables(from_json(basic.tables)), basic.name, "zip")


@router.post("/basic-plans/{basic_id}/adopt/{plan_id}")
def adopt(
    user: Dispatcher, session: Transaction, basic: TheBasicPlan, stored: ThePlan, posted: Posted
) -> Response:
    try:
        broken = basic_plans.try_adopting(session, basic, stored)
        fitness = fitness_of(session, stored)
        if (broken or fitness.shortfalls) and not posted.text("anyway"):
            return _not_adopted(basic, stored, breaches=broken, fitness=fitness)
        basic_plans.adopt(session, user, basic, stored)
    except BadInputError as error:
        return _not_adopted(basic, stored, error.faults)
    return see_other(basic.path, _("Plan %(id)s is now the basic plan.", id=stored.id))


@settings_routes(router, "/basic-plans/{basic_id}")
def basic_settings(session: Transaction, basic: TheBasicPlan) -> Settings:
    def apply(typed: dict[str, str]) -> None:
        details = typed["name"], typed["crew"], typed["days"]
        if faults := basic_plans.detail_faults(session, basic.railway, *details, basic.id):
            raise BadInputError(faults)
        basic.name, basic.crew, basic.days = details

    values = {"crew": basic.crew, "days": basic.days}
    return Settings(basic, "railways/basic_settings.html", values, _CHOICES, apply)


def _name_for(crew: str, days: str) -> str:
    if crew not in CREWS or days not in DAYS:
        return ""
    if days == Days.DAILY:
        return _(CREWS[crew])
    return _("%(crew)s (%(days)s)", crew=_(CREWS[crew]), days=_(DAYS[days]))


def _basic_page(session: Session, basic: BasicPlan, view: View) -> Response:
    shown, legs = planning(session, basic, basic_tables(session, basic), view), legs_of(basic)
    return page(
        "railways/basic.html",
        view.status,
        basic=basic,
        planning=shown,
        duties=basic_duties_of(basic),
        violations=basic_plans.broken_by_legs(shown.case, legs) if shown.case else [],
        **_CHOICES,
    )


def _not_adopted(
    basic: BasicPlan,
    stored: StoredPlan,
    faults: Sequence[Fault] = (),
    breaches: Sequence[Breach] = (),
    fitness: Fitness | None = None,
) -> Response:
    context = {"basic": basic, "stored": stored, "faults": faults, "breaches": breaches}
    return page("railways/adopt.html", 422 if faults else 409, fitness=fitness, **context)


run_routes(router, "/basic-plans/{basic_id}", TheBasicPlan, _basic_page)
