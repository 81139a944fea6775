"""The beds and taxis to book."""

import datetime
from collections.abc import Sequence
from typing import Annotated

from fastapi import APIRouter, Query

from app.api.plan_models import Clock
from app.api.shapes import Reply
from app.core.i18n import _
from app.services.bookings import lists, lookup
from app.web.access import Reader
from app.web.paths import TheCrewPlan, ThePhase
from app.web.requests import Transaction
from solver.errors import BadInputError, Fault

router = APIRouter(tags=["Bookings"])
OnDate = Annotated[datetime.date | None, Query(description="Only this date's list.")]


class Guest(Reply):
    duty: str
    depot: str
    member: str
    """Number and name. Blank if nobody is known to hold the duty."""


class Booking(Reply):
    guests: list[Guest]
    change: lists.Change
    """Against the list of the publication `since`. A cancelled booking has no `guests`."""
    added: list[Guest]
    removed: list[Guest]


class Beds(Booking):
    station: str
    available: int | None
    """The beds that it has today, if they are too few. 0 is closed."""


class Taxi(Booking):
    mode: str
    origin: str
    destination: str
    start: Clock
    end: Clock


class Bookings(Reply):
    date: datetime.date
    since: int | None
    """The number of the publication that had this date before, if one did."""
    beds: list[Beds]
    """For the night after the date."""
    taxis: list[Taxi]


@router.get("/plans/{plan_id}/bookings")
def get_plans_bookings(
    _user: Reader, session: Transaction, stored: TheCrewPlan, date: OnDate = None
) -> list[Bookings]:
    """A list for each of its dates, with the names of today's attendance table."""
    dates = _asked(lookup.dates_to_book(session, stored), date)
    return list(map(_reply, lookup.of_plan(session, stored, dates)))


@router.get("/phases/{phase_id}/bookings")
def get_bookings_in_force(
    _user: Reader, session: Transaction, phase: ThePhase, date: OnDate = None
) -> list[Bookings]:
    """A list for each of its dates that has a published plan."""
    dates = _asked(lookup.dates_in_force(session, phase), date)
    return list(map(_reply, lookup.in_force(session, phase, dates)))


def _asked(dates: Sequence[datetime.date], date: datetime.date | None) -> Sequence[datetime.date]:
    if date and date not in dates:
        advice = _("There is no list for this date.")
        raise BadInputError([Fault("query", advice, column="date", value=str(date))])
    return [date] if date else dates


def _reply(each: lists.Bookings) -> Bookings:
    short = each.short.get
    beds = [Beds.of_row(b, station=b.subject, available=short(b.subject)) for b in each.beds]
    taxis = [Taxi.of_row(one, **one.subject._asdict()) for one in each.taxis]
    return Bookings(date=each.day, since=each.since, beds=beds, taxis=taxis)
