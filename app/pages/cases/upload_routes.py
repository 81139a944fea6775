"""Uploading a case of any planner, and some of its tables again."""

from fastapi import APIRouter, Response

from app.core.i18n import _
from app.core.resources import DEMO
from app.models import Incident
from app.pages.uploads.forms import UploadForm, upload_form_routes
from app.services.cases.uploads import CASE_TABLES, NEW_CASE
from app.services.cases.versions import place_of
from app.services.planners.crew import CREW
from app.services.planners.profile import Profile
from app.services.railways.naming import LONGEST_NAME
from app.web.access import Reader
from app.web.paths import ThePlanner, TheRuleCase
from app.web.replies import download
from app.web.requests import OptionalId, Posted, Submission, Transaction
from solver.tables import load_tables, zip_tables

router = APIRouter()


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
    )


@router.get("/cases/example.zip")
def download_crew_example(_user: Reader) -> Response:
    return _example(CREW, "synthetic example")


@router.get("/planners/{planner}/example.zip")
def download_example(_user: Reader, profile: ThePlanner) -> Response:
    return _example(profile, f"synthetic {profile.name} example")


def _example(profile: Profile, name: str) -> Response:
    return download(zip_tables(load_tables(DEMO / profile.example)), name, "zip")
