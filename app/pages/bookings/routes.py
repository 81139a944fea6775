"""The beds and taxis to book on a date, by one plan or by whatever is in force in a phase."""

import datetime
from collections.abc import Sequence

from fastapi import APIRouter, Response

from app.core.errors import found
from app.models import Railway
from app.pages.crew.frame import plan_page
from app.printing.crew.bookings import change_in_words
from app.printing.crew.wording import past_midnight
from app.services.bookings import lookup
from app.services.plans.crew_plan import crew_plan
from app.services.railways.lookup import stations_of
from app.services.rosters.almanac import almanac_of
from app.services.rosters.dates import today
from app.web.access import Reader
from app.web.paths import TheCrewPlan, ThePhase
from app.web.replies import page
from app.web.requests import Transaction
from app.web.templating import templates

router = APIRouter()
templates.globals.update(change_in_words=change_in_words, past_midnight=past_midnight)
Asked = datetime.date | None


@router.get("/plans/{plan_id}/bookings")
def show_plans_bookings(
    _user: Reader, session: Transaction, stored: TheCrewPlan, date: Asked = None
) -> Response:
    dates = lookup.dates_to_book(session, stored)
    (bookings,) = lookup.of_plan(session, stored, [_chosen(stored.case.railway, dates, date)])
    phase = stored.case.phase
    day = min(bookings.day, stored.case.last_date or bookings.day)
    issue = phase and almanac_of(session, phase.basic_plan).publication_on(day)
    return plan_page(
        session,
        stored,
        "bookings/of_plan.html",
        bookings=bookings,
        dates=dates,
        stations=crew_plan(stored).case.stations,
        holds=bool(issue and issue.plan_id == stored.id),
    )


@router.get("/phases/{phase_id}/bookings")
def show_bookings_in_force(
    _user: Reader, session: Transaction, phase: ThePhase, date: Asked = None
) -> Response:
    dates = lookup.dates_in_force(session, phase)
    day, almanac = _chosen(phase.railway, dates, date), almanac_of(session, phase.basic_plan)
    return page(
        "bookings/in_force.html",
        phase=phase,
        day=day,
        dates=dates,
        unplanned=almanac.is_open(day),
        bookings=next(iter(lookup.in_force(session, phase, [day])), None),
        issue=almanac.publication_on(day),
        stations=stations_of(phase.railway),
    )


def _chosen(railway: Railway | None, dates: Sequence[datetime.date], asked: Asked) -> datetime.date:
    """Today, unless another is asked for or it is not among them."""
    now = today(railway)
    day = asked or (now if now in dates else next(iter(dates), None))
    return found(day if day in dates else None)
