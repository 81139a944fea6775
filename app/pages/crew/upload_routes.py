"""Uploading a plan that was made by hand."""

from collections.abc import Callable, Mapping

from fastapi import APIRouter

from app.core.i18n import _
from app.models import Phase, StoredCase
from app.pages.uploads.forms import UploadForm, upload_form_routes
from app.services.incidents.assembly import phase_case
from app.services.plans.uploading import HAND_MADE_PLAN
from app.web.paths import TheCrewCase, ThePhase
from app.web.requests import Posted, Submission, Transaction

router = APIRouter()
_LONGEST_NAME = 100


@upload_form_routes(router, "/cases/{case_id}/plans/new", "/cases/{case_id}/plans")
def case_form(case: TheCrewCase, posted: Posted) -> UploadForm:
    context = {"action": f"/cases/{case.id}/plans", "case": case, "phase": None}
    return _form(case, case.railway_id, context, posted, lambda: case)


@upload_form_routes(router, "/phases/{phase_id}/plans/new", "/phases/{phase_id}/plans")
def phase_form(session: Transaction, phase: ThePhase, posted: Posted) -> UploadForm:
    """It is checked against the phase's timetable and rules as they are when it is sent."""
    context = {"action": f"{phase.path}/plans", "case": None, "phase": phase}
    return _form(phase, phase.railway.id, context, posted, lambda: phase_case(session, phase))


def _form(
    place: StoredCase | Phase,
    railway_id: int | None,
    context: Mapping[str, object],
    posted: Submission,
    case: Callable[[], StoredCase],
) -> UploadForm:
    name = " ".join(posted.text("name").split())[:_LONGEST_NAME] or _("Made by hand")
    return UploadForm(
        HAND_MADE_PLAN,
        "crew/upload.html",
        {**context, "longest": _LONGEST_NAME},
        title=_("A plan for %(name)s", name=place.name),
        back=place.path,
        railway_id=railway_id,
        fields=lambda: {"case": case().id, "name": name},
        into=place,
    )
