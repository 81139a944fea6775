"""Uploaded cases of any planner. The crew's are one-off cases, outside any railway."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.core.paging import paginate
from app.core.resources import DEMO
from app.models import Incident, StoredCase
from app.pages.cases.listing import shelves
from app.pages.cases.planners import PLANNER_PAGES
from app.pages.railways.settings import Settings, settings_routes
from app.pages.runs.planning import View, Viewed, planning, run_routes, submit
from app.pages.uploads.forms import UploadForm, upload_form_routes
from app.services.cases.uploads import CASE_TABLES, NEW_CASE
from app.services.cases.versions import listed, place_of, roots
from app.services.planners.crew import CREW
from app.services.planners.profile import Profile
from app.services.publishing.fitness import fitness_by_plan
from app.services.railways.naming import LONGEST_NAME
from app.web.access import Dispatcher, Reader
from app.web.paths import TheCase, TheCrewCase, ThePlanner, TheRuleCase
from app.web.replies import download, page, see_other
from app.web.requests import OptionalId, PageNumber, Posted, Submission, Transaction
from solver.tables import from_json, load_tables, zip_tables

router = APIRouter()


@router.get("/cases")
def list_cases(
    _user: Reader, session: Transaction, archived: bool = False, page_number: PageNumber = 1
) -> Response:
    cases = paginate(session, roots([CREW.name], archived=archived), page_number)
    plans = {one.root.id: one.plan for one in listed(session, cases.rows) if one.plan}
    return page(
        "cases/list.html",
        cases=cases,
        plans=plans,
        fitness=fitness_by_plan(session, plans.values()),
        shelves=[] if archived else shelves(session, None),
        archived=archived,
        any_archived=session.scalar(roots([CREW.name], archived=True).limit(1)) is not None,
    )


@upload_form_routes(router, "/cases/new", "/cases")
def crew_case_form(posted: Posted) -> UploadForm:
    return _new_case_form(CREW, None, posted, "/cases", "/cases/example.zip", "/cases/new")


@upload_form_routes(router, "/planners/{planner}/new")
def case_form(
    session: Transaction, profile: ThePlanner, posted: Posted, incident: OptionalId = None
) -> UploadForm:
    place, path = place_of(session, profile, incident), f"/planners/{profile.name}"
    action = f"{path}/new" + (f"?incident={place.id}" if place else "")
    back = place.path if place else "/cases"
    return _new_case_form(profile, place, posted, action, f"{path}/example.zip", back)


def _new_case_form(
    profile: Profile,
    place: Incident | None,
    posted: Submission,
    action: str,
    example: str,
    back: str,
) -> UploadForm:
    name = posted.text("name")[:LONGEST_NAME]
    return UploadForm(
        NEW_CASE[profile.name],
        "cases/upload.html",
        {"profile": profile, "incident": place, "action": action, "example": example},
        title=name or _(profile.title),
        back=back,
        fields=lambda: {"name": name, "incident": place and place.id},
        into=place,
    )


@upload_form_routes(router, "/cases/{case_id}/tables")
def tables_form(root: TheRuleCase) -> UploadForm:
    purpose, context = CASE_TABLES[root.planner], {"root": root}
    return UploadForm(
        purpose,
        "cases/tables.html",
        context,
        root.name,
        root.path,
        fields=lambda: {"case": root.id},
        into=root,
    )


@router.get("/cases/example.zip")
def download_crew_example(_user: Reader) -> Response:
    return _example(CREW, "synthetic example")


@router.get("/planners/{planner}/example.zip")
def download_example(_user: Reader, profile: ThePlanner) -> Response:
    return _example(profile, f"synthetic {profile.name} example")


def _example(profile: Profile, name: str) -> Response:
    return download(zip_tables(load_tables(DEMO / profile.example)), name, "zip")


@router.get("/cases/{case_id}")
def show_case(_user: Reader, session: Transaction, stored: TheCase, view: Viewed) -> Response:
    if stored.railway_id:
        return see_other(stored.path)
    return _case_page(session, stored.root or stored, view)


def _case_page(session: Session, root: StoredCase, view: View) -> Response:
    if pages := PLANNER_PAGES.get(root.planner):
        return pages.case_page(session, root, view)
    shown = planning(session, root, from_json(root.tables), view)
    return page("cases/case.html", view.status, stored=root, planning=shown)


@router.post("/cases/{case_id}/run")
def run_case(user: Dispatcher, session: Transaction, root: TheRuleCase, posted: Posted) -> Response:
    return submit(session, user, root, posted, _case_page)


@router.get("/cases/{case_id}/case.zip")
def download_case(_user: Reader, stored: TheCase) -> Response:
    return download(zip_tables(from_json(stored.tables)), f"case {stored.id} {stored.name}", "zip")


@settings_routes(router, "/cases/{case_id}")
def case_settings(stored: TheCase) -> Settings:
    return Settings(_uploaded(stored))


def _uploaded(stored: StoredCase) -> StoredCase:
    """Neither a snapshot nor a later version."""
    return found(None if stored.railway_id or stored.root_id else stored)


def _one_off(stored: TheCrewCase) -> StoredCase:
    return _uploaded(stored)


run_routes(router, "/cases/{case_id}", Annotated[StoredCase, Depends(_one_off)], _case_page)
