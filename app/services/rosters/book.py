"""A roster's attendance over some dates, read as the duties that each crew member works."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from app.models import CrewMember
from app.services.rosters.dates import ONE_DAY, is_weekend
from app.services.rosters.entries import Entry, Mark
from solver.crew import BasicDuty
from solver.crew.case import DAY


@dataclass(frozen=True)
class DutySet:
    """One depot's duties in a basic plan."""

    id: int
    name: str
    duties: Mapping[str, BasicDuty]


@dataclass(frozen=True)
class Calendar:
    """Which basic plan runs on a date. `twins` pairs weekday duties with their holiday duties."""

    weekday: DutySet
    holiday: DutySet | None = None
    exceptions: Mapping[date, bool] = field(default_factory=dict)
    twins: Sequence[tuple[str, str]] = ()

    @property
    def names(self) -> set[str]:
        return {*self.weekday.duties, *(self.holiday.duties if self.holiday else ())}

    def is_holiday(self, day: date) -> bool:
        return self.exceptions.get(day, is_weekend(day))

    def plan_on(self, day: date) -> DutySet:
        return self.holiday if self.holiday and self.is_holiday(day) else self.weekday

    def twin(self, name: str, plan: DutySet) -> BasicDuty | None:
        """The duty of `plan` that stands for this duty of the other plan."""
        pairs = self.twins if plan is self.holiday else [(b, a) for a, b in self.twins]
        return plan.duties.get(next((other for one, other in pairs if one == name), name))


@dataclass(frozen=True)
class Post:
    """A roster, as a place at whose disposal crew members are."""

    roster_id: int
    depot: str
    calendar: Calendar


@dataclass(frozen=True)
class Part:
    """One date of a rostered duty. `number` is 2 for an overnight duty's second day."""

    day: date
    number: int
    plan: DutySet
    basic: BasicDuty
    # On a second day, the name under which it began.
    began_as: str = ""

    @property
    def began(self) -> date:
        return self.day - ONE_DAY * (self.number - 1)


@dataclass(frozen=True)
class Turn:
    """A duty as one crew member works it once. A day duty's `first` is also its `last`."""

    first: Part
    last: Part

    @property
    def parts(self) -> tuple[Part, ...]:
        return (self.first,) if self.last is self.first else (self.first, self.last)

    def rest_before(self, after: "Turn") -> int:
        """In seconds, as rostered."""
        days = (after.first.day - self.last.day).days
        return days * DAY + after.first.basic.clock_in - self.last.basic.clock_out


@dataclass(frozen=True)
class Book:
    """`entries` are by crew member's id. A date without one is unknown.

    `members` are the roster's own, and `borrowed` are lent to it on some of the dates. A person's
    entries and turns are the same in either book. `lent` gives the dates on which each is away
    from home, and where. `posts` are by roster's id.
    """

    depot: str
    calendar: Calendar
    members: Sequence[CrewMember]
    entries: Mapping[int, Mapping[date, Entry]]
    roster_id: int = 0
    borrowed: Sequence[CrewMember] = ()
    lent: Mapping[int, Mapping[date, Post]] = field(default_factory=dict)
    posts: Mapping[int, Post] = field(default_factory=dict)

    @property
    def people(self) -> list[CrewMember]:
        return [*self.members, *self.borrowed]

    def of(self, member: CrewMember) -> Mapping[date, Entry]:
        return self.entries.get(member.id, {})

    def home(self, member: CrewMember) -> Post:
        return self.posts.get(member.roster_id) or Post(self.roster_id, self.depot, self.calendar)

    def post(self, member: CrewMember, day: date) -> Post:
        return self.lent.get(member.id, {}).get(day) or self.home(member)

    def is_here(self, member: CrewMember, day: date) -> bool:
        return self.post(member, day).roster_id == self.roster_id

    def at_disposal(self, day: date) -> list[tuple[CrewMember, Entry | None]]:
        """Its own people who are not lent, and those that it has borrowed, each with their cell."""
        return [(m, self.cells(m).get(day)) for m in self.people if self.is_here(m, day)]

    def cells(self, member: CrewMember) -> dict[date, Entry]:
        """The entries, and each second day that was left blank."""
        mornings = (turn.last.day for turn in self.turns(member) if turn.last.number == 2)
        return dict.fromkeys(mornings, Entry(Mark.SECOND)) | dict(self.of(member))

    def turns(self, member: CrewMember) -> Iterator[Turn]:
        """In order. A duty that the day's basic plan lacks is no turn."""
        for day, entry in sorted(self.of(member).items()):
            calendar = self.post(member, day).calendar
            plan = calendar.plan_on(day)
            if entry.mark is Mark.DUTY and (basic := plan.duties.get(entry.duty)):
                first = Part(day, 1, plan, basic)
                overnight = basic.kind == "overnight"
                yield Turn(first, self._second(first, calendar) if overnight else first)

    def _second(self, first: Part, calendar: Calendar) -> Part:
        """The morning runs the trains of its own date, so it follows that basic plan if it can."""
        day = first.day + ONE_DAY
        plan = calendar.plan_on(day)
        twin = None if plan is first.plan else calendar.twin(first.basic.name, plan)
        if twin and twin.kind == "overnight":
            return Part(day, 2, plan, twin, first.basic.name)
        return Part(day, 2, first.plan, first.basic)

    def days_off(self, member: CrewMember) -> set[date]:
        """Leave counts, and so does a second day with no night before it."""
        mornings = {turn.last.day for turn in self.turns(member) if turn.last.number == 2}
        return {
            day
            for day, entry in self.of(member).items()
            if entry.mark in (Mark.OFF, Mark.LEAVE)
            or (entry.mark is Mark.SECOND and day not in mornings)
        }


def people_of(books: Iterable[Book]) -> list[tuple[Book, CrewMember]]:
    """Each person once, with their own roster's book if it is among these."""
    books = list(books)
    found = {member.id: (book, member) for book in books for member in book.members}
    for book in books:
        for member in book.borrowed:
            found.setdefault(member.id, (book, member))
    return list(found.values())
