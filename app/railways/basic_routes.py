"""The pages of a basic plan."""

from collections.abc import Sequence
from functools import partial

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.i18n import _
from app.plans.models import StoredPlan
from app.railways import basic_plans
from app.railways.assembly import basic_tables
from app.railways.impact import Breach, broken_rules
from app.railways.models import BasicPlan, Crew, Days, Railway
from app.railways.naming import CREWS, DAYS, LONGEST_NAME
from app.railways.service import basic_duties_of, depots_of, legs_of
from app.railways.settings import Settings, change_state, save_settings, show_settings
from app.railways.uploads import BASIC_PLAN_TABLES, NEW_BASIC_PLAN
from app.runs.planning import View, Viewed, keepable, planning, submit
from app.uploads.flow import begin
from app.web.pages import download, page, see_other
from app.web.requests import Configured, Id, Posted, Transaction, found
from solver.errors import BadInputError, Fault
from solver.tables import from_json, zip_tables

router = APIRouter()

_CHOICES: dict[str, object] = {"crews": CREWS, "days": DAYS}


@router.get("/railways/{railway_id}/basic-plans/new")
def new_basic_plan(
    _user: Dispatcher, session: Transaction, settings: Configured, railway_id: Id
) -> Response:
    values = {"name": "", "crew": Crew.DRIVERS.value, "days": Days.DAILY.value}
    return _new_page(found(session.get(Railway, railway_id)), settings.max_upload_mb, values)


@router.post("/railways/{railway_id}/basic-plans/new")
def add_basic_plan(
    user: Dispatcher, session: Transaction, settings: Configured, railway_id: Id, posted: Posted
) -> Response:
    railway = found(session.get(Railway, railway_id))
    typed = {name: posted.text(name) for name in ("name", "crew", "days")}
    values = typed | {"name": typed["name"] or _name_for(typed["crew"], typed["days"])}
    name = values["name"]
    if faults := basic_plans.detail_faults(session, railway, name, typed["crew"], typed["days"]):
        return _new_page(railway, settings.max_upload_mb, values, faults)
    return begin(
        session,
        user,
        NEW_BASIC_PLAN,
        posted.files.get("files", []),
        title=_("Basic plan “%(name)s”", name=name),
        back=railway.path,
        railway_id=railway.id,
        fields=values,
    )


@router.get("/basic-plans/{basic_id}")
def show_basic_plan(_user: Reader, session: Transaction, basic_id: Id, view: Viewed) -> Response:
    return _basic_page(session, found(session.get(BasicPlan, basic_id)), view)


@router.post("/basic-plans/{basic_id}/runs")
def start_run(
    user: Dispatcher, session: Transaction, settings: Configured, basic_id: Id, posted: Posted
) -> Response:
    basic = found(session.get(BasicPlan, basic_id))
    show = partial(_basic_page, session, basic)
    return submit(session, user, basic, posted, settings.max_upload_mb, show)


@router.get("/basic-plans/{basic_id}/keepable")
def show_keepable(
    _user: Reader, session: Transaction, basic_id: Id, previous: str = ""
) -> Response:
    basic = found(session.get(BasicPlan, basic_id))
    return keepable(session, basic, basic_tables(session, basic), previous)


@router.get("/basic-plans/{basic_id}/upload")
def upload_form(
    _user: Dispatcher, session: Transaction, settings: Configured, basic_id: Id
) -> Response:
    return page(
        "railways/basic_upload.html",
        basic=found(session.get(BasicPlan, basic_id)),
        purpose=BASIC_PLAN_TABLES,
        max_upload_mb=settings.max_upload_mb,
    )


@router.post("/basic-plans/{basic_id}/upload")
def upload(user: Dispatcher, session: Transaction, basic_id: Id, posted: Posted) -> Response:
    basic = found(session.get(BasicPlan, basic_id))
    return begin(
        session,
        user,
        BASIC_PLAN_TABLES,
        posted.files.get("files", []),
        title=_("Basic plan “%(name)s”", name=basic.name),
        back=basic.path,
        railway_id=basic.railway_id,
        fields={"basic_plan": basic.id},
    )


@router.get("/basic-plans/{basic_id}/tables.zip")
def download_tables(_user: Reader, session: Transaction, basic_id: Id) -> Response:
    basic = found(session.get(BasicPlan, basic_id))
    return download(zip_tables(from_json(basic.tables)), basic.name, "zip")


@router.post("/basic-plans/{basic_id}/adopt/{plan_id}")
def adopt(
    user: Dispatcher, session: Transaction, basic_id: Id, plan_id: Id, posted: Posted
) -> Response:
    basic, stored = found(session.get(BasicPlan, basic_id)), found(session.get(StoredPlan, plan_id))
    try:
        if not posted.text("anyway") and (
            broken := basic_plans.try_adopting(session, basic, stored)
        ):
            return _not_adopted(basic, stored, breaches=broken)
        basic_plans.adopt(session, user, basic, stored)
    except BadInputError as error:
        return _not_adopted(basic, stored, error.faults)
    return see_other(basic.path, _("Plan %(id)s is now the basic plan.", id=stored.id))


@router.get("/basic-plans/{basic_id}/settings")
def basic_settings(_user: Dispatcher, session: Transaction, basic_id: Id) -> Response:
    return show_settings(session, _settings(found(session.get(BasicPlan, basic_id))))


@router.post("/basic-plans/{basic_id}/settings")
def save_basic(user: Dispatcher, session: Transaction, basic_id: Id, posted: Posted) -> Response:
    basic = found(session.get(BasicPlan, basic_id))

    def apply(typed: dict[str, str]) -> None:
        details = typed["name"], typed["crew"], typed["days"]
        if faults := basic_plans.detail_faults(session, basic.railway, *details, basic.id):
            raise BadInputError(faults)
        basic.name, basic.crew, basic.days = details

    return save_settings(session, user, _settings(basic), posted, apply)


@router.post("/basic-plans/{basic_id}/state")
def change_basic(user: Dispatcher, session: Transaction, basic_id: Id, posted: Posted) -> Response:
    return change_state(session, user, _settings(found(session.get(BasicPlan, basic_id))), posted)


def _settings(basic: BasicPlan) -> Settings:
    values = {"crew": basic.crew, "days": basic.days}
    return Settings(basic, "railways/basic_settings.html", values, _CHOICES)


def _name_for(crew: str, days: str) -> str:
    if crew not in CREWS or days not in DAYS:
        return ""
    if days == Days.DAILY:
        return _(CREWS[crew])
    return _("%(crew)s (%(days)s)", crew=_(CREWS[crew]), days=_(DAYS[days]))


def _new_page(
    railway: Railway, max_upload_mb: int, values: dict[str, str], faults: Sequence[Fault] = ()
) -> Response:
    return page(
        "railways/basic_new.html",
        422 if faults else 200,
        railway=railway,
        ready=bool(depots_of(railway)),
        values=values,
        faults=faults,
        purpose=NEW_BASIC_PLAN,
        longest_name=LONGEST_NAME,
        max_upload_mb=max_upload_mb,
        **_CHOICES,
    )


def _basic_page(session: Session, basic: BasicPlan, view: View) -> Response:
    shown, legs = planning(session, basic, basic_tables(session, basic), view), legs_of(basic)
    return page(
        "railways/basic.html",
        view.status,
        basic=basic,
        planning=shown,
        duties=basic_duties_of(basic),
        violations=broken_rules(shown.case, legs) if shown.case and legs else [],
        **_CHOICES,
    )


def _not_adopted(
    basic: BasicPlan,
    stored: StoredPlan,
    faults: Sequence[Fault] = (),
    breaches: Sequence[Breach] = (),
) -> Response:
    context = {"basic": basic, "stored": stored, "faults": faults, "breaches": breaches}
    return page("railways/adopt.html", 422 if faults else 409, **context)
