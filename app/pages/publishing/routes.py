import datetime
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query, Response

from app.core.errors import found
from app.core.i18n import _
from app.core.text import whole_number
from app.pages.publishing.page import publish_page
from app.printing.crew.card_choice import duties_named, duties_to_hand_out
from app.printing.crew.cards import cards_pdf
from app.printing.crew.notices import notices_pdf
from app.printing.crew.overview import overview_pdf
from app.printing.crew.workbook import plan_workbook
from app.services.bookings.lookup import of_edition
from app.services.plans.approvals import depots_concerned
from app.services.publishing import changes
from app.services.publishing.changed_work import changed_schedules
from app.services.publishing.edition import Edition, edition_of
from app.services.replanning.issuing import in_force_still, issue
from app.services.replanning.lookup import replan_of
from app.web.access import Dispatcher, Reader, Reviewer
from app.web.paths import TheCrewPlan
from app.web.replies import download, see_other
from app.web.requests import OptionalId, Posted, Transaction

router = APIRouter()
Name = Annotated[str | None, Query()]


@router.get("/plans/{plan_id}/publish")
def show_publish(user: Reader, session: Transaction, stored: TheCrewPlan) -> Response:
    return publish_page(session, found(stored.case.phase), stored)


@router.post("/plans/{plan_id}/publish")
def publish(
    user: Dispatcher, session: Transaction, stored: TheCrewPlan, posted: Posted
) -> Response:
    phase = found(stored.case.phase)
    reason = posted.text("reason").replace("\r\n", "\n")
    replaces = whole_number(posted.text("replaces")) or 0
    try:
        # A plan from now goes out only with its call list, and only while its board stands.
        replan = replan_of(session, stored.run_id)
        if replan and not in_force_still(session, replan, stored):
            issue(session, user, replan, str(stored.id), reason, posted.text("seen"))
            return see_other(f"{replan.path}/calls", _("Issued. Call the crews from the top."))
        changes.publish(session, user, phase, stored, reason, replaces, posted.text("seen"))
    except changes.RefusedError as refusal:
        return publish_page(session, phase, stored, refusal, reason)
    return see_other(f"{stored.path}/publish", _("Published. Hand out the cards and the notices."))


@router.post("/plans/{plan_id}/review-request")
def ask_for_review(
    user: Dispatcher, session: Transaction, stored: TheCrewPlan, posted: Posted
) -> Response:
    phase = found(stored.case.phase)
    step = changes.take_back if posted.text("withdraw") else changes.send_for_review
    try:
        step(session, user, phase, stored)
    except changes.RefusedError as refusal:
        return publish_page(session, phase, stored, refusal)
    return see_other(f"{stored.path}/publish")


@router.post("/plans/{plan_id}/approval")
def approve(user: Reviewer, session: Transaction, stored: TheCrewPlan, posted: Posted) -> Response:
    phase = found(stored.case.phase)
    depot = posted.text("depot")
    if depot in depots_concerned(stored) and not user.may_review(phase.railway.id, depot):
        raise HTTPException(403, _("Only the practitioners of depot %(depot)s may.", depot=depot))
    try:
        changes.set_approval(session, user, phase, stored, depot, not posted.text("withdraw"))
    except changes.RefusedError as refusal:
        return publish_page(session, phase, stored, refusal)
    return see_other(f"{stored.path}/publish")


def _edition(session: Transaction, stored: TheCrewPlan, publication: OptionalId = None) -> Edition:
    return found(edition_of(session, stored, publication))


Whole = Annotated[Edition, Depends(_edition)]


def _of_depot(edition: Whole, depot: Name = None, date: datetime.date | None = None) -> Edition:
    if (depot and depot not in edition.depots) or date not in (None, *edition.shown.case.dates):
        raise HTTPException(404)
    return edition.for_depot(depot or "").for_date(date)


OfDepot = Annotated[Edition, Depends(_of_depot)]


@router.get("/plans/{plan_id}/cards.pdf")
def download_cards(
    user: Reader,
    edition: OfDepot,
    duty: Annotated[list[str], Query(default_factory=list)],
    changed: bool = False,
) -> Response:
    """Each `duty` is a key, or a name for all its dates. `changed` includes the stranded ones."""
    names = list(filter(None, duty))
    duties = duties_named(edition, names) if names else duties_to_hand_out(edition, changed)
    name = edition.file_name(_("Duty cards"), " ".join(names))
    return download(cards_pdf(edition, duties), name, "pdf")


@router.get("/plans/{plan_id}/overview.pdf")
def download_overview(user: Reader, edition: OfDepot) -> Response:
    return download(overview_pdf(edition), edition.file_name(_("Depot overview")), "pdf")


@router.get("/plans/{plan_id}/notices.pdf")
def download_notices(
    user: Reader, session: Transaction, edition: OfDepot, member: Name = None, changed: bool = False
) -> Response:
    offered = changed_schedules(session, edition) if changed else edition.schedules
    schedules = [each for each in offered if not member or each.number == member]
    if member and not schedules:
        raise HTTPException(404)
    return download(notices_pdf(edition, schedules), edition.file_name(_("Notices"), member), "pdf")


@router.get("/plans/{plan_id}/plan.xlsx")
def download_workbook(user: Reader, session: Transaction, edition: Whole) -> Response:
    content = plan_workbook(edition, of_edition(session, edition))
    return download(content, edition.file_name(_("Workbook")), "xlsx")
