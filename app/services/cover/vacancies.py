"""A plan's duties that have nobody, each with what it would ask of whoever took it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from sqlalchemy.orm import Session

from app.core.errors import found
from app.models import Cover, CrewMember, StoredPlan
from app.services.plans.renamed import crew_plan_as_named_today
from app.services.rosters.almanac import almanac_of
from app.services.rosters.book import Book, Turn, people_of
from app.services.rosters.covers import holding
from app.services.rosters.dates import ONE_DAY, today
from app.services.rosters.lookup import books_around
from app.services.rosters.rests import InForce, end_of, is_standby, least_rest
from app.services.rosters.skills import skills_of
from app.services.rosters.staffed import almanac_with, needs_of, staffing_of
from app.services.rosters.staffing import Gap
from app.services.rules.store import current_version, values_of
from solver.crew import Duty
from solver.crew.case import DAY
from solver.crew.dates import dated


@dataclass(frozen=True)
class Vacancy:
    """A whole duty, or its second day. Times are on the clock of the duty's first day.

    A second day may start at a `station` away from the depot. Its `travel` is then the length of a
    transfer from the depot, or None if there is none.
    """

    gap: Gap
    duty: Duty
    start: int
    needs: frozenset[str]
    station: str
    travel: int | None = 0

    @property
    def end(self) -> int:
        return end_of(self.duty)

    @property
    def leaves_home(self) -> int:
        return self.start - (self.travel or 0)

    @property
    def dates(self) -> list[date]:
        """Those on which its taker works."""
        night = self.gap.number == 1 and self.duty.kind == "overnight"
        return [self.gap.day, *[self.gap.day + ONE_DAY] * night]

    @property
    def is_standby(self) -> bool:
        return is_standby(self.duty)

    @property
    def hours(self) -> tuple[int, int]:
        """Its clock-in and clock-out, each on its own date's clock."""
        return self.start - DAY * (self.gap.number - 1), self.duty.clock_out


class Desk:
    """A phase's plan as if it were in force, and today's attendance around its dates."""

    def __init__(self, session: Session, stored: StoredPlan) -> None:
        phase = found(stored.case.phase)
        self.stored, self.shown = stored, crew_plan_as_named_today(stored)
        self.staffing = staffing_of(session, stored)
        self.dates = stored.case.own_dates or phase.dates
        published = almanac_of(session, phase.basic_plan)
        almanac = almanac_with(published, stored)
        self.in_force = almanac is published
        self.plans = InForce(almanac)
        books = books_around(session, almanac.rosters, self.dates[0], self.dates[-1])
        self.books: dict[str, Book] = {book.depot: book for book in books}
        self.least = least_rest(almanac, values_of(current_version(session, phase.railway.id)))
        self.skills = skills_of(session, phase.railway, phase.basic_plan.crew)
        self._turns: dict[int, list[Turn]] = {}

    @cached_property
    def vacancies(self) -> dict[str, Vacancy]:
        """By the duty's key, in order of time."""
        each = filter(None, map(self._vacancy, self.staffing.gaps))
        return {one.gap.key: one for one in sorted(each, key=lambda v: (v.gap.day, v.hours))}

    @property
    def other_gaps(self) -> list[Gap]:
        """No cover mends these, such as a duty that someone has left in the middle of a day."""
        return [gap for gap in self.staffing.gaps if gap.key not in self.vacancies]

    @property
    def given(self) -> Sequence[Cover]:
        """The covers that hold on its dates, newest first."""
        people = people_of(self.books.values())
        every = (cover for book, member in people for cover in holding(book, member.id))
        last = self.dates[-1] + ONE_DAY
        own = (c for c in every if c.day in self.dates or (c.day, c.number) == (last, 2))
        return sorted(own, key=lambda cover: -cover.id)

    def doubled(self, cover: Cover) -> Gap | None:
        """Someone else holds its duty too, as when an absence has been withdrawn."""
        own = (g for g in self.staffing.doubled if (g.day, g.duty) == (cover.day, cover.duty))
        return next(own, None)

    @property
    def first_to_cover(self) -> date:
        """While the plan is being worked, its earlier dates are over."""
        now = today(self.stored.case.railway)
        return now if now in self.dates else self.dates[0]

    def ahead(self, first: date) -> list[Vacancy]:
        return [one for one in self.vacancies.values() if one.gap.day >= first]

    def turns_on(self, book: Book, member: CrewMember, day: date) -> list[Turn]:
        if member.id not in self._turns:
            self._turns[member.id] = list(book.turns(member))
        return [turn for turn in self._turns[member.id] if any(p.day == day for p in turn.parts)]

    def _vacancy(self, gap: Gap) -> Vacancy | None:
        case, book = self.shown.case, self.books.get(gap.depot)
        key = gap.key if case.dates else gap.duty
        # On a phase's last date, a repeating day's night ends as the next plan has it.
        duty = self.plans.on(gap.begins).get(gap.duty) if gap.number == 1 else None
        duty = duty or self.shown.duties.get(key)
        rostered = book and gap.duty in book.calendar.plan_on(gap.begins).duties
        whole_days = gap.since == (None if gap.number == 1 else DAY)
        if not (rostered and whole_days and isinstance(duty, Duty) and key in self.shown.duties):
            return None
        if not (done := self.shown.activities(key, gap.number)):
            return None
        duty, station = replace(duty, date=gap.begins), done[0].origin
        needs = needs_of(self.stored).get(key, frozenset())
        if gap.number == 1:
            return Vacancy(gap, duty, duty.clock_in, needs, station)
        start = DAY + done[0].start
        return Vacancy(gap, duty, start, needs, station, self._travel(gap.depot, station, gap.day))

    def journey(self, cover: Cover) -> tuple[str, int | None]:
        """The `station` and the `travel` of the vacancy that it filled."""
        key = dated(cover.duty, cover.day - ONE_DAY) if self.shown.case.dates else cover.duty
        duty = self.shown.duties.get(key) if cover.number == 2 else None
        if not (duty and (done := self.shown.activities(key, 2))):
            return "", 0
        return done[0].origin, self._travel(duty.depot, done[0].origin, cover.day)

    def _travel(self, depot: str, station: str, day: date) -> int | None:
        case = self.shown.case
        if station in (homes := case.depots[depot].homes):
            return 0
        ways = (way for way in case.transfers_at[station] if way.serves(day))
        direct = (way for way in ways if way.origin in homes or way.destination in homes)
        return min((way.duration for way in direct), default=None)
