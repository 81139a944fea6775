from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher
from app.accounts.models import User
from app.cases.models import StoredCase
from app.i18n import _
from app.incidents.assembly import phase_case
from app.incidents.models import Phase
from app.plans.uploading import HAND_MADE_PLAN
from app.uploads.flow import begin
from app.web.pages import page
from app.web.requests import Configured, Id, Posted, Submission, Transaction, found

router = APIRouter()

_LONGEST_NAME = 100


@router.get("/cases/{case_id}/plans/new")
def show_form(
    _user: Dispatcher, session: Transaction, settings: Configured, case_id: Id
) -> Response:
    case = _crew_case(session, case_id)
    return _form(f"/cases/{case.id}/plans", settings.max_upload_mb, case=case, phase=None)


@router.post("/cases/{case_id}/plans")
def upload(user: Dispatcher, session: Transaction, case_id: Id, posted: Posted) -> Response:
    return _begin(session, user, _crew_case(session, case_id), posted)


@router.get("/phases/{phase_id}/plans/new")
def show_phase_form(
    _user: Dispatcher, session: Transaction, settings: Configured, phase_id: Id
) -> Response:
    phase = found(session.get(Phase, phase_id))
    return _form(f"{phase.path}/plans", settings.max_upload_mb, case=None, phase=phase)


@router.post("/phases/{phase_id}/plans")
def upload_for_phase(
    user: Dispatcher, session: Transaction, phase_id: Id, posted: Posted
) -> Response:
    """It is checked against the phase's timetable and rules as they are now."""
    return _begin(session, user, phase_case(session, found(session.get(Phase, phase_id))), posted)


def _crew_case(session: Session, case_id: int) -> StoredCase:
    case = found(session.get(StoredCase, case_id))
    if case.planner != "crew":
        raise HTTPException(404)
    return case


def _form(action: str, max_mb: int, **context: object) -> Response:
    form = {"action": action, "max_mb": max_mb, "longest": _LONGEST_NAME}
    return page("plans/upload.html", purpose=HAND_MADE_PLAN, **form, **context)


def _begin(session: Session, user: User, case: StoredCase, posted: Submission) -> Response:
    name = " ".join(posted.text("name").split())[:_LONGEST_NAME] or _("Made by hand")
    return begin(
        session,
        user,
        HAND_MADE_PLAN,
        posted.files.get("files", []),
        title=_("A plan for %(name)s", name=case.name),
        back=case.path,
        railway_id=case.railway_id,
        fields={"case": case.id, "name": name},
    )
