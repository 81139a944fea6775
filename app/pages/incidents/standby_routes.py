"""Offering standby to the suspended crews of a phase's plan."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _, ngettext
from app.core.i18n.formats import listed
from app.models import StoredPlan
from app.pages.crew.frame import plan_page
from app.pages.incidents import standby_form
from app.services.plans.approvals import lapsed_approvals
from app.services.plans.crew_plan import crew_plan
from app.services.plans.store import latest_version
from app.services.publishing import standby
from app.web.access import Dispatcher
from app.web.paths import TheCrewPlan
from app.web.replies import see_other
from app.web.requests import Posted, Transaction
from solver.crew.standby.offers import Offers
from solver.errors import BadInputError, Fault

router = APIRouter(prefix="/plans/{plan_id}/standby")


@router.get("")
def show_offers(_user: Dispatcher, session: Transaction, stored: TheCrewPlan) -> Response:
    found(stored.case.phase)
    if (latest := latest_version(session, stored)) is not stored:
        return see_other(f"{latest.path}/standby")
    return _page(session, stored)


@router.post("")
def take_offers(
    user: Dispatcher, session: Transaction, stored: TheCrewPlan, posted: Posted
) -> Response:
    found(stored.case.phase)
    rows = standby_form.posted_rows(posted)
    try:
        with session.begin_nested():
            made, taken = standby.take(session, user, stored, standby_form.read_spares(rows))
    except BadInputError as error:
        return _page(session, latest_version(session, stored), rows, error.faults)
    if not taken:
        return see_other(made.path, _("Those crews are on standby already, so nothing was added."))
    notice = ngettext(
        "%(num)s crew is now on standby.", "%(num)s crews are now on standby.", len(taken)
    )
    if lapsed := lapsed_approvals(session, made):
        notice += " " + _(
            "The work of %(depots)s has changed, and has to be approved again.",
            depots=listed(lapsed),
        )
    return see_other(made.path, notice)


def _page(
    session: Session,
    stored: StoredPlan,
    typed: Sequence[standby_form.Row] = (),
    faults: Sequence[Fault] = (),
) -> Response:
    obstacle = standby.why_not(session, stored)
    offers = Offers((), (), {}) if obstacle else standby.offers_for(session, stored)
    shown, suggested = crew_plan(stored), {spare.duty for spare in offers.suggested}
    duties = shown.duties.items()
    return plan_page(
        session,
        stored,
        "incidents/standby_offers.html",
        422 if faults else 200,
        obstacle=obstacle,
        rows=standby_form.offered_rows(offers, typed),
        suggested=suggested,
        depots=standby_form.by_depot(shown.case.basic_duties.values(), suggested),
        worked={name: row for name, duty in duties if (row := standby_form.worked_row(duty))},
        left_out=offers.left_out,
        faults=faults,
    )
