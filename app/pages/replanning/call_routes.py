"""The call list: issuing it, ticking it off, and printing its cards."""

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import Replan
from app.pages.replanning.frame import replan_page, unchanged
from app.pages.replanning.wording import script
from app.printing.crew.cards import cards_pdf
from app.printing.diagrams.itinerary import leg_title
from app.services.plans.crew_plan import crew_plan
from app.services.publishing.changes import LONGEST_REASON, ReasonError, RefusedError
from app.services.publishing.edition import edition_of
from app.services.publishing.findings import obstacle
from app.services.publishing.fitness import fitness_of
from app.services.replanning import issuing
from app.services.replanning.board import unmanned
from app.services.replanning.calls import call_list, set_told, uncovered
from app.services.replanning.lookup import names_by_duty, plan_of
from app.web.access import Dispatcher, Reader
from app.web.context import current_request
from app.web.paths import TheReplan
from app.web.replies import download, see_other
from app.web.requests import Posted, Transaction

router = APIRouter(prefix="/replans/{replan_id}")


@router.get("/calls")
def show_calls(_user: Reader, session: Transaction, replan: TheReplan, seen: str = "") -> Response:
    return unchanged(session, replan, seen) or _calls_page(session, replan)


@router.post("/issue")
def issue(user: Dispatcher, session: Transaction, replan: TheReplan, posted: Posted) -> Response:
    reason = posted.text("reason")
    try:
        issuing.issue(session, user, replan, posted.text("plan"), reason, posted.text("seen"))
    except RefusedError as refusal:
        return _calls_page(session, replan, refusal, reason)
    return see_other(f"{replan.path}/calls", _("Issued. Call the crews from the top."))


@router.post("/calls")
def tick(user: Dispatcher, session: Transaction, replan: TheReplan, posted: Posted) -> Response:
    set_told(session, user, replan, posted.text("duty"), bool(posted.text("told")))
    if current_request().is_htmx:
        return _calls_page(session, replan)
    return see_other(f"{replan.path}/calls")


@router.get("/cards.pdf")
def download_cards(_user: Reader, session: Transaction, replan: TheReplan) -> Response:
    """In the order of the calls."""
    stored = found(plan_of(session, replan))
    edition, lines = found(edition_of(session, stored)), call_list(session, replan, stored)
    duties = found([line.change.duty for line in lines if line.change.duty] or None)
    return download(cards_pdf(edition, duties), edition.file_name(_("Duty cards")), "pdf")


def _calls_page(
    session: Session, replan: Replan, refusal: RefusedError | None = None, reason: str = ""
) -> Response:
    about_reason = isinstance(refusal, ReasonError)
    context: dict[str, object] = {
        "refusal": "" if about_reason else str(refusal or ""),
        "reason_error": str(refusal) if about_reason else "",
    }
    if stored := plan_of(session, replan):
        shown = crew_plan(stored)
        context |= {
            "case": shown.case,
            "lines": call_list(session, replan, stored),
            "people": names_by_duty(session, replan, shown.case.dates),
            "uncovered": uncovered(stored),
            "unmanned": unmanned(shown.case),
            "script": script,
            "leg_title": leg_title,
            "fitness": (fitness := fitness_of(session, stored)),
        }
    if stored and not replan.publication:
        stale = issuing.staleness(session, replan, stored, fitness) or obstacle(fitness)
        context["hurried"] = issuing.set_limits_aside(stored)
        context["longer"] = issuing.longer_seconds(found(stored.run))
        context |= {"stale": stale, "reason": reason, "longest": LONGEST_REASON}
    status = 200 if refusal is None else 422 if about_reason else 409
    return replan_page(session, replan, "replanning/calls.html", status, **context)
