"""A plan's duties that have nobody: who could take each, and covering them all at once."""

import datetime
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Response

from app.core.errors import InvalidError
from app.core.i18n import _, ngettext
from app.core.i18n.formats import key_words, number
from app.core.text import whole_number
from app.pages.crew.frame import plan_page
from app.printing.diagrams.itinerary import on_day_two
from app.services.cover import changes
from app.services.cover.proposal import propose
from app.services.cover.ranking import CHEAPEST_DAY_OFF, DAY_OFF_PRICE, DEAREST_DAY_OFF, rank
from app.services.cover.vacancies import Desk
from app.services.railways.naming import form_fault
from app.services.rosters.covers import in_place_of
from app.web.access import Dispatcher, Reader
from app.web.paths import TheCrewPlan
from app.web.replies import see_other
from app.web.requests import Posted, Transaction
from app.web.templating import templates
from solver.errors import BadInputError

router = APIRouter(prefix="/plans/{plan_id}/cover")
templates.globals.update(in_place_of=in_place_of, on_day_two=on_day_two)


@dataclass(frozen=True)
class Terms:
    """What the dispatcher allows. It travels in each address."""

    days_off: bool
    price: float

    @property
    def day_off_price(self) -> float | None:
        return self.price if self.days_off else None

    def query(self, **more: object) -> str:
        own = {"days_off": "yes", "price": f"{self.price:g}"} if self.days_off else {}
        return "?" + urlencode(more | own) if more or own else ""


def _terms(days_off: str = "", price: str = "") -> Terms:
    try:
        value = float(price or DAY_OFF_PRICE)
    except ValueError:
        value = 0
    if not CHEAPEST_DAY_OFF <= value <= DEAREST_DAY_OFF:
        ends = {"least": number(CHEAPEST_DAY_OFF), "most": number(DEAREST_DAY_OFF)}
        message = _("Give a number from %(least)s to %(most)s.", **ends)
        raise BadInputError([form_fault(_("Price of a day off"), message, price)])
    return Terms(bool(days_off), value)


Allowed = Annotated[Terms, Depends(_terms)]


@router.get("")
def show_cover(
    _user: Reader, session: Transaction, stored: TheCrewPlan, terms: Allowed, duty: str = ""
) -> Response:
    desk = Desk(session, stored)
    if vacancy := desk.vacancies.get(duty):
        ranked = rank(desk, vacancy, terms.day_off_price)
        context = {"desk": desk, "terms": terms, "vacancy": vacancy, "ranked": ranked}
        return plan_page(session, stored, "cover/ranking.html", 200, **context)
    if duty and duty not in (gap.key for gap in desk.other_gaps):
        said = _("Duty %(duty)s does not need that cover now.", duty=key_words(duty)[:80])
        return see_other(f"{stored.path}/cover{terms.query()}", said)
    return plan_page(session, stored, "cover/gaps.html", desk=desk, terms=terms)


@router.get("/all")
def show_proposal(
    _user: Dispatcher,
    session: Transaction,
    stored: TheCrewPlan,
    terms: Allowed,
    first: datetime.date | None = None,
) -> Response:
    desk = Desk(session, stored)
    first = first or desk.first_to_cover
    proposal = propose(desk, desk.ahead(first), terms.day_off_price)
    context = {"desk": desk, "terms": terms, "first": first, "proposal": proposal}
    return plan_page(session, stored, "cover/proposal.html", 200, **context)


@router.post("")
def give_covers(
    user: Dispatcher, session: Transaction, stored: TheCrewPlan, terms: Allowed, posted: Posted
) -> Response:
    desk = changes.locked_desk(session, stored)
    picks = [
        changes.Pick(key, whole_number(day) or 0, whole_number(member) or 0)
        for key, day, member in posted.rows("duty", "day", "member")
    ]
    if not picks:
        raise InvalidError(_("Choose a crew member first."))
    covers = changes.give(session, user, desk, picks, terms.day_off_price)
    said = ngettext("%(num)s duty is covered.", "%(num)s duties are covered.", len(covers))
    return see_other(f"{stored.path}/cover{terms.query()}", said)


@router.post("/undo")
def undo_covers(
    user: Dispatcher, session: Transaction, stored: TheCrewPlan, terms: Allowed, posted: Posted
) -> Response:
    desk = changes.locked_desk(session, stored)
    ids = [whole_number(text) or 0 for text in posted.fields.get("cover", [""])]
    undone = changes.undo(session, user, desk, ids)
    said = ngettext("%(num)s cover is undone.", "%(num)s covers are undone.", len(undone))
    return see_other(f"{stored.path}/cover{terms.query()}", said)
