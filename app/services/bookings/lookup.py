"""The lists to book by a plan, or by what is in force, each beside the one published before it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

from sqlalchemy.orm import Session

from app.core.tables import records
from app.models import Phase, Publication, StoredPlan
from app.services.bookings.lists import Bookings, Names, bookings_on
from app.services.incidents.outline import Border
from app.services.plans.renamed import plan_as_named_today
from app.services.plans.store import read_frozen_case
from app.services.publishing.edition import Edition
from app.services.publishing.handout import read_handout
from app.services.publishing.lookup import publication_of, publications_of
from app.services.railways.lookup import stations_of
from app.services.rosters.almanac import Almanac, almanac_of, on_dates
from app.services.rosters.book import people_of
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.lookup import books_around, crew_schedules
from app.services.rosters.schedules import Doing, Schedule
from solver import crew
from solver.crew.reading.lodgings import LODGINGS
from solver.tables import from_json


def dates_to_book(session: Session, stored: StoredPlan) -> list[date]:
    """None for a day that repeats outside any phase."""
    case = stored.case
    if case.last_date:
        # The last night's crews may need a taxi in the morning.
        return [*case.own_dates, case.last_date + ONE_DAY]
    if not case.phase:
        return list(read_frozen_case(stored).dates)
    almanac = almanac_of(session, case.phase.basic_plan)
    return [day for day in case.phase.dates if almanac.basic_on(day) is case.basic_plan]


def dates_in_force(session: Session, phase: Phase) -> list[date]:
    """With the morning after it, if a plan has that and no phase does."""
    almanac, after = almanac_of(session, phase.basic_plan), phase.ends_on + ONE_DAY
    left_over = almanac.is_dated_on(phase.ends_on) and not almanac.phase_on(after)
    return [*phase.dates, *[after] * left_over]


def of_plan(session: Session, stored: StoredPlan, dates: Sequence[date]) -> list[Bookings]:
    """By today's attendance table."""
    return _of_plan(
        session, stored, dates, crew_schedules(session, stored), publication_of(session, stored)
    )


def of_edition(session: Session, edition: Edition) -> list[Bookings]:
    """For all its dates, with the crew members that its notices name."""
    stored, schedules = edition.stored, edition.handout.schedules
    dates = [day for day in dates_to_book(session, stored) if day not in edition.replaced]
    return _of_plan(session, stored, dates, schedules, edition.publication)


def _of_plan(
    session: Session,
    stored: StoredPlan,
    dates: Sequence[date],
    schedules: Iterable[Schedule],
    issue: Publication | None,
) -> list[Bookings]:
    duties, names, phase = plan_as_named_today(stored).duties, _told(schedules), stored.case.phase
    if (last := stored.case.last_date) and stored.case.outline["end"] != Border.IN_FORCE:
        duties = tuple(duty for duty in duties if duty.date != last + ONE_DAY)
    around = {day: on_dates(duties, [day - ONE_DAY, day]) for day in dates}
    if phase is None:
        return [bookings_on(day, own, names) for day, own in around.items()]
    history = _History(session, almanac_of(session, phase.basic_plan))
    return [history.compared(day, own, names, issue) for day, own in around.items()]


def in_force(session: Session, phase: Phase, dates: Sequence[date]) -> list[Bookings]:
    """For those of the dates that a published plan reaches, by today's attendance table."""
    almanac = almanac_of(session, phase.basic_plan)
    history, names = _History(session, almanac), _holding(session, almanac, dates)
    return [
        history.compared(day, _duties(almanac, day), names, _newest(almanac, day))
        for day in dates
        if _sources(almanac, day)
    ]


class _History:
    """What was in force before a publication was made."""

    def __init__(self, session: Session, almanac: Almanac) -> None:
        self._almanac = almanac
        self._all = publications_of(session, *(phase.id for phase in almanac.phases))
        stations = stations_of(almanac.weekday.railway).items()
        self._usual_beds = {name: one.beds for name, one in stations if one.beds is not None}
        self._names = cache(lambda issue: _told(read_handout(issue.handout).schedules))

    def compared(
        self, day: date, duties: Sequence[crew.Duty], names: Names, issue: Publication | None
    ) -> Bookings:
        """With no `issue`, against what is in force. If its people have changed, against itself."""
        then, today = self._almanac, bookings_on(day, duties, names).within(self._beds(day))
        if issue:
            issued = self._published_by(issue.id)
            own = today.against(bookings_on(day, duties, self._told(issued, day)), issue.number)
            if own.changes:
                return own
            then = self._published_by(issue.id - 1)
        if not (newest := _newest(then, day)):
            return today
        earlier = bookings_on(day, _duties(then, day), self._told(then, day))
        return today.against(earlier, newest.number)

    def _beds(self, night: date) -> dict[str, int]:
        phase = self._almanac.phase_on(night)
        rows = records(from_json(phase.tables), LODGINGS) if phase else ()
        return self._usual_beds | {row["station"]: int(row["beds"]) for row in rows}

    def _published_by(self, last: int) -> Almanac:
        return replace(self._almanac, live=[each for each in self._all if each.id <= last])

    def _told(self, then: Almanac, day: date) -> Names:
        issues = sorted(_sources(then, day), key=lambda each: each.id)
        return {key: who for each in issues for key, who in self._names(each).items()}


def _sources(almanac: Almanac, day: date) -> list[Publication]:
    """Those that give the date's mornings, and its own duties."""
    eve = day - ONE_DAY
    dates = [*[eve] * almanac.is_dated_on(eve), day]
    return list(filter(None, map(almanac.publication_of_duties, dates)))


def _newest(almanac: Almanac, day: date) -> Publication | None:
    return max(_sources(almanac, day), key=lambda each: each.id, default=None)


def _duties(almanac: Almanac, day: date) -> Sequence[crew.Duty]:
    eve = day - ONE_DAY
    if almanac.is_dated_on(eve) or almanac.is_dated_on(day):
        begun = () if almanac.is_open(day) else almanac.duties_on(day)
        return [*(almanac.duties_on(eve) or ()), *(begun or ())]
    # A repeating day has its own mornings, whatever the evening before ran.
    own = almanac.duties_as_made(day) or ()
    return [*(replace(duty, date=eve) for duty in own), *own]


def _told(schedules: Iterable[Schedule]) -> Names:
    names: dict[tuple[date, str, int], list[str]] = {}
    for one in schedules:
        for day in (day for day in one.days if day.doing is Doing.DUTY):
            key = day.day - ONE_DAY * (day.number - 1), day.duty, day.number
            names.setdefault(key, []).append(one.title)
    return names


def _holding(session: Session, almanac: Almanac, dates: Sequence[date]) -> Names:
    books = books_around(session, almanac.rosters, dates[0], dates[-1])
    names: dict[tuple[date, str, int], list[str]] = {}
    for book, member in people_of(books):
        for turn in book.turns(member):
            for part in turn.parts:
                names.setdefault((*turn.key, part.number), []).append(member.title)
    return names
