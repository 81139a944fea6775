"""Cover for a plan's duties that have nobody."""

import datetime
from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import Field

from app.api.plan_models import Clock
from app.api.shapes import Reply, Request, Text
from app.core.database import LARGEST_ID
from app.core.errors import NotFoundError
from app.core.i18n import _
from app.core.i18n.formats import key_words
from app.models import Cover as StoredCover
from app.services.cover import changes, ranking
from app.services.cover.obstacles import Bar
from app.services.cover.proposal import propose
from app.services.cover.ranking import CHEAPEST_DAY_OFF, DEAREST_DAY_OFF
from app.services.cover.vacancies import Desk, Vacancy
from app.services.rosters.covers import Source
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.staffing import Gap
from app.web.access import Dispatcher, Reader
from app.web.paths import TheCrewPlan
from app.web.requests import Id, Transaction
from solver.crew.dates import dated

router = APIRouter(prefix="/plans/{plan_id}", tags=["Cover"])

_PRICE = "In working days. Without it, nobody's day off is taken."
_RANGE = Field(ge=CHEAPEST_DAY_OFF, le=DEAREST_DAY_OFF, description=_PRICE)
Price = Annotated[float | None, Query(ge=CHEAPEST_DAY_OFF, le=DEAREST_DAY_OFF, description=_PRICE)]
First = Annotated[datetime.date | None, Query(description="Today, if the plan has it.")]


class Part(Reply):
    duty: str
    date: datetime.date
    """The one on which the duty begins."""
    day: int
    """1 for the whole duty, or 2 for its second day alone."""


class Vacant(Part):
    depot: str
    text: str
    clock_in: Clock | None
    """Null if no cover can mend it, as when someone has left in the middle of a day."""
    clock_out: Clock | None


class Obstacle(Reply):
    bar: Bar
    text: str


class Person(Reply):
    member_id: int
    employee: str
    name: str
    source: Source | None
    """What they would do instead."""
    own_duty: str
    price: float


class Candidate(Person):
    obstacles: list[Obstacle]
    """Empty if they can take it."""


class Cover(Person, Part):
    id: int | None
    """Null for one that is only proposed."""


class Covers(Reply):
    covers: list[Cover]
    gaps: list[Vacant]
    """The duties that have nobody, with those covers."""


class Proposal(Covers):
    optimal: bool


class CoverChoice(Request):
    duty: Text
    date: datetime.date
    day: Literal[1, 2] = 1
    member_id: int = Field(ge=1, le=LARGEST_ID)


class CoverChoices(Request):
    covers: list[CoverChoice] | Literal["all"] = Field(max_length=2000)
    """`all` gives those that `GET …/covers/proposal` would now propose."""
    day_off_price: Annotated[float | None, _RANGE] = None


@router.get("/covers")
def list_covers(_user: Reader, session: Transaction, stored: TheCrewPlan) -> Covers:
    """The covers that hold on its dates, newest first, and its duties that have nobody."""
    desk = Desk(session, stored)
    return Covers(covers=list(map(_cover, desk.given)), gaps=_gaps(desk))


@router.get("/covers/candidates")
def list_candidates(
    _user: Reader,
    session: Transaction,
    stored: TheCrewPlan,
    duty: str,
    date: datetime.date,
    day_off_price: Price = None,
) -> list[Candidate]:
    """Everyone at the depot, best first. `date` is the one on which the duty begins."""
    desk, key = Desk(session, stored), dated(duty, date)
    if key not in desk.vacancies:
        raise NotFoundError(_("Duty %(duty)s does not need that cover now.", duty=key_words(key)))
    ranked = ranking.rank(desk, desk.vacancies[key], day_off_price)
    return [Candidate.of_row(one, **_person(one)) for one in ranked]


@router.get("/covers/proposal")
def get_proposal(
    _user: Dispatcher,
    session: Transaction,
    stored: TheCrewPlan,
    day_off_price: Price = None,
    first: First = None,
) -> Proposal:
    """The most covers from the date `first` on, at the least price. It stores nothing."""
    desk = Desk(session, stored)
    found = propose(desk, desk.ahead(first or desk.first_to_cover), day_off_price)
    covers = [Cover.of_row(one, id=None, **_person(one), **_part(v.gap)) for v, one in found.covers]
    gaps = _gaps(desk, *(vacancy for vacancy, _one in found.covers))
    return Proposal(covers=covers, gaps=gaps, optimal=found.optimal)


@router.post("/covers", status_code=201)
def give_covers(
    user: Dispatcher, session: Transaction, stored: TheCrewPlan, body: CoverChoices
) -> Covers:
    """All of them, or with 409 none. The reply has the new ones."""
    desk = changes.locked_desk(session, stored)
    if isinstance(body.covers, list):
        picks = [changes.Pick(dated(c.duty, c.date), c.day, c.member_id) for c in body.covers]
    else:
        found = propose(desk, desk.ahead(desk.first_to_cover), body.day_off_price).covers
        picks = [changes.Pick(v.gap.key, v.gap.number, one.member.id) for v, one in found]
    covers = changes.give(session, user, desk, picks, body.day_off_price)
    return Covers(covers=list(map(_cover, covers)), gaps=_gaps(Desk(session, stored)))


@router.post("/covers/{cover_id}/undo")
def undo_cover(user: Dispatcher, session: Transaction, stored: TheCrewPlan, cover_id: Id) -> Covers:
    """Puts back the cells that it changed. The reply has the covers that are left."""
    changes.undo(session, user, changes.locked_desk(session, stored), [cover_id])
    return list_covers(user, session, stored)


def _part(gap: Gap) -> dict[str, object]:
    return {"duty": gap.duty, "date": gap.begins, "day": gap.number}


def _person(one: ranking.Candidate | StoredCover) -> dict[str, object]:
    return {"member_id": one.member.id, "employee": one.member.number, "name": one.member.name}


def _cover(cover: StoredCover) -> Cover:
    begins = cover.day - ONE_DAY * (cover.number - 1)
    return Cover.of_row(cover, **_person(cover), date=begins, day=cover.number)


def _gaps(desk: Desk, *but: Vacancy) -> list[Vacant]:
    covered, found = {vacancy.gap.key for vacancy in but}, []
    for gap in (gap for gap in desk.staffing.gaps if gap.key not in covered):
        vacancy = desk.vacancies.get(gap.key)
        start, end = vacancy.hours if vacancy else (None, None)
        found.append(Vacant.of_row(gap, **_part(gap), clock_in=start, clock_out=end))
    return found
