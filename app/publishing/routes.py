from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader, Reviewer
from app.i18n import _
from app.incidents.models import Phase
from app.plans.models import StoredPlan
from app.publishing import changes
from app.publishing.page import publish_page
from app.publishing.printing.cards import cards_pdf
from app.publishing.printing.edition import Edition, edition_of
from app.publishing.printing.notices import notices_pdf
from app.publishing.printing.overview import overview_pdf
from app.publishing.printing.workbook import plan_workbook
from app.web.pages import download, see_other
from app.web.requests import Id, OptionalId, Posted, Transaction, found

router = APIRouter()
Name = Annotated[str | None, Query()]


def _of_a_phase(session: Session, plan_id: int) -> tuple[Phase, StoredPlan]:
    stored = found(session.get(StoredPlan, plan_id))
    return found(stored.case.phase), stored


@router.get("/plans/{plan_id}/publish")
def show_publish(user: Reader, session: Transaction, plan_id: Id) -> Response:
    return publish_page(session, *_of_a_phase(session, plan_id))


@router.post("/plans/{plan_id}/publish")
def publish(user: Dispatcher, session: Transaction, plan_id: Id, posted: Posted) -> Response:
    phase, stored = _of_a_phase(session, plan_id)
    reason, seen = posted.text("reason").replace("\r\n", "\n"), posted.text("replaces")
    replaces = int(seen) if seen.isdecimal() and len(seen) < 10 else 0
    try:
        changes.publish(session, user, phase, stored, reason, replaces)
    except changes.RefusedError as refusal:
        return publish_page(session, phase, stored, refusal, reason)
    return see_other(f"{stored.path}/publish", _("Published. Hand out the cards and the notices."))


@router.post("/plans/{plan_id}/review-request")
def ask_for_review(user: Dispatcher, session: Transaction, plan_id: Id, posted: Posted) -> Response:
    phase, stored = _of_a_phase(session, plan_id)
    step = changes.take_back if posted.text("withdraw") else changes.send_for_review
    try:
        step(session, user, phase, stored)
    except changes.RefusedError as refusal:
        return publish_page(session, phase, stored, refusal)
    return see_other(f"{stored.path}/publish")


@router.post("/plans/{plan_id}/approval")
def approve(user: Reviewer, session: Transaction, plan_id: Id, posted: Posted) -> Response:
    phase, stored = _of_a_phase(session, plan_id)
    depot = posted.text("depot")
    if depot in changes.depots_concerned(stored) and not user.may_review(phase.railway.id, depot):
        raise HTTPException(403, _("Only the practitioners of depot %(depot)s may.", depot=depot))
    try:
        changes.set_approval(session, user, phase, stored, depot, not posted.text("withdraw"))
    except changes.RefusedError as refusal:
        return publish_page(session, phase, stored, refusal)
    return see_other(f"{stored.path}/publish")


def _edition(session: Session, plan_id: int, number: int | None, depot: str | None) -> Edition:
    edition = found(edition_of(session, found(session.get(StoredPlan, plan_id)), number))
    if depot and depot not in edition.depots:
        raise HTTPException(404)
    return edition.for_depot(depot) if depot else edition


@router.get("/plans/{plan_id}/cards.pdf")
def download_cards(
    user: Reader,
    session: Transaction,
    plan_id: Id,
    publication: OptionalId = None,
    depot: Name = None,
    duty: Name = None,
) -> Response:
    edition = _edition(session, plan_id, publication, depot)
    duties = [found(edition.shown.duties.get(duty))] if duty else edition.duties
    return download(cards_pdf(edition, duties), edition.file_name(_("Duty cards"), duty), "pdf")


@router.get("/plans/{plan_id}/overview.pdf")
def download_overview(
    user: Reader,
    session: Transaction,
    plan_id: Id,
    publication: OptionalId = None,
    depot: Name = None,
) -> Response:
    edition = _edition(session, plan_id, publication, depot)
    return download(overview_pdf(edition), edition.file_name(_("Depot overview")), "pdf")


@router.get("/plans/{plan_id}/notices.pdf")
def download_notices(
    user: Reader,
    session: Transaction,
    plan_id: Id,
    publication: OptionalId = None,
    depot: Name = None,
    member: Name = None,
) -> Response:
    edition = _edition(session, plan_id, publication, depot)
    schedules = [each for each in edition.schedules if not member or each.number == member]
    if member and not schedules:
        raise HTTPException(404)
    return download(notices_pdf(edition, schedules), edition.file_name(_("Notices"), member), "pdf")


@router.get("/plans/{plan_id}/plan.xlsx")
def download_workbook(
    user: Reader, session: Transaction, plan_id: Id, publication: OptionalId = None
) -> Response:
    edition = _edition(session, plan_id, publication, None)
    return download(plan_workbook(edition), edition.file_name(_("Workbook")), "xlsx")
