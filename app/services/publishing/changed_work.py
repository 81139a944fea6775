"""Whose work an edition changes, and who so needs a new notice."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import cache

from sqlalchemy import func, select
from sqlalchemy.orm import Session, joinedload

from app.models import Phase, Publication, StoredPlan
from app.services.plans.renamed import renames_for
from app.services.plans.store import read_stored_plan
from app.services.publishing.edition import Edition
from app.services.publishing.handout import read_handout
from app.services.rosters.almanac import Almanac, almanac_of
from app.services.rosters.book import people_of
from app.services.rosters.covers import holding
from app.services.rosters.dates import ONE_DAY, dates_between
from app.services.rosters.lookup import books_around
from app.services.rosters.rests import InForce
from app.services.rosters.schedules import Doing, Schedule
from solver.crew import BasicDuty, Duty
from solver.crew.changes import duty_legs

# A depot and a number.
_Person = tuple[str, str]
# The date on which a duty begins, and which of its days is meant.
_Day = tuple[date, int]
_Work = dict[_Person, set[tuple[object, ...]]]


def changed_schedules(session: Session, edition: Edition) -> list[Schedule]:
    """Against each date's notices before it, or where there were none the basic plan."""
    phase, ends = edition.stored.case.phase, edition.handout.dates
    if not (phase and ends and edition.schedules):
        return []
    dates = [day for day in dates_between(*ends) if day not in edition.replaced]
    days = {(day - ONE_DAY * night, 1 + night) for day in dates for night in (0, 1)}
    days |= {(day, 2) for day in dates if edition.stored.case.first_date}
    old = _known(session, _before(session, phase, edition.publication), days) if days else {}
    new = list(_told(edition.stored, edition.schedules, days))
    pairs = zip(edition.schedules, new, strict=True)
    return [one for one, (person, work) in pairs if work != old.get(person, set())]


def _before(session: Session, phase: Phase, issue: Publication | None) -> Almanac:
    almanac = almanac_of(session, phase.basic_plan)
    if issue is None:
        return almanac
    earlier = (
        select(Publication)
        .where(Publication.phase_id.in_([each.id for each in almanac.phases]))
        .where(Publication.id < issue.id)
        .where(func.coalesce(Publication.superseded_at >= issue.created_at, True))
        .options(joinedload(Publication.plan))
        .order_by(Publication.id.desc())
    )
    return replace(almanac, live=session.scalars(earlier).all())


def _known(session: Session, before: Almanac, days: set[_Day]) -> _Work:
    sources: dict[Publication | None, set[_Day]] = defaultdict(set)
    for day in days:
        sources[_source(before, *day)].add(day)
    known: _Work = defaultdict(set)
    for issue, own in sources.items():
        if issue:
            told = _told(issue.plan, read_handout(issue.handout).schedules, own)
        else:
            told = _rostered(session, before, own)
        for person, work in told:
            known[person] |= work
    return known


def _source(almanac: Almanac, begins: date, number: int) -> Publication | None:
    """A morning is on its own date's notices, unless a plan for real dates has its whole duty."""
    issue = almanac.publication_of_duties(begins)
    if number == 2 and issue and issue.plan.case.first_date:
        return issue
    return almanac.publication_on(begins + ONE_DAY * (number - 1))


def _told(
    stored: StoredPlan, schedules: Iterable[Schedule], days: Container[_Day]
) -> Iterator[tuple[_Person, set[tuple[object, ...]]]]:
    duties, names = {d.key: d for d in read_stored_plan(stored).duties}, renames_for(stored)
    for one in schedules:
        worked = (day for day in one.days if day.doing is Doing.DUTY)
        own = ((day.key, (day.day - ONE_DAY * (day.number - 1), day.number)) for day in worked)
        work = {_part(duties[key], day) for key, day in own if day in days}
        yield (names.get(one.depot, one.depot), one.number), work


def _rostered(
    session: Session, almanac: Almanac, days: set[_Day]
) -> Iterator[tuple[_Person, set[tuple[object, ...]]]]:
    plans, books = (
        InForce(almanac),
        books_around(session, almanac.rosters, min(days)[0], max(days)[0]),
    )

    @cache
    def duties_on(day: date) -> Mapping[str, Duty | BasicDuty]:
        return {duty.name: duty for duty in almanac.before_new_mornings(day)} or plans.on(day)

    for book, member in people_of(books):
        covers = {cover.day for cover in holding(book, member.id)}
        work = {
            _part(duty, day)
            for turn in book.rostered(member)
            if turn.parts[0].day not in covers
            for part in turn.parts
            if (day := (turn.first.day, part.number)) in days
            if (duty := duties_on(turn.first.day).get(turn.first.basic.name))
        }
        yield (book.home(member).depot, member.number), work


def _part(duty: Duty | BasicDuty, day: _Day) -> tuple[object, ...]:
    """All that a notice and a card say of one day of it."""
    whole, hours = duty.kind == "day", (duty.clock_in, duty.clock_out)
    legs = duty_legs(duty) if isinstance(duty, Duty) else ()
    own = (leg for leg in legs if whole or leg.day == day[1])
    return day, duty.name, hours if whole else hours[day[1] - 1], *own
