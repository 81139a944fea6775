"""A roster's attendance over some dates, read as the duties that each crew member works."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from app.models import Absence, Cover, CrewMember
from app.services.rosters.dates import ONE_DAY, is_weekend
from app.services.rosters.entries import Entry, Mark
from solver.crew import BasicDuty
from solver.crew.case import DAY

# No plan keeps a crew so long after its basic duty.
_LATEST = DAY // 2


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
    """A duty as one crew member works it once. A day duty's `first` is also its `last`.

    They are away from `until` on, by its first day's clock. One who `relieves` takes over only
    the second day.
    """

    first: Part
    last: Part
    until: int | None = None
    relieves: bool = False

    @property
    def parts(self) -> tuple[Part, ...]:
        """Those that they work, if only in part."""
        if self.relieves:
            return (self.last,)
        alone = self.last is self.first or (self.until is not None and self.until <= DAY)
        return (self.first,) if alone else (self.first, self.last)

    @property
    def key(self) -> tuple[date, str]:
        """The date on which its duty begins, and that duty's name."""
        return self.first.day, self.first.basic.name

    @property
    def end(self) -> int:
        """As rostered, on its first day's clock."""
        return self.last.basic.clock_out + DAY * (self.last.number - 1)

    def rest_before(self, after: "Turn") -> int:
        """In seconds, as rostered."""
        days = (after.first.day - self.last.day).days
        return days * DAY + after.first.basic.clock_in - self.last.basic.clock_out


@dataclass(frozen=True)
class Book:
    """`entries` are by crew member's id. A date without one is unknown.

    `members` are the roster's own, and `borrowed` are lent to it on some of the dates. A person's
    entries and turns are the same in either book. `lent` gives the dates on which each is away
    from home, and where. `posts` are by roster's id. `absences` lie over the entries, and change
    none of them. `covers` say what some of the entries replaced.
    """

    depot: str
    calendar: Calendar
    members: Sequence[CrewMember]
    entries: Mapping[int, Mapping[date, Entry]]
    roster_id: int = 0
    borrowed: Sequence[CrewMember] = ()
    lent: Mapping[int, Mapping[date, Post]] = field(default_factory=dict)
    posts: Mapping[int, Post] = field(default_factory=dict)
    absences: Mapping[int, Sequence[Absence]] = field(default_factory=dict)
    covers: Mapping[int, Sequence[Cover]] = field(default_factory=dict)

    @property
    def people(self) -> list[CrewMember]:
        return [*self.members, *self.borrowed]

    def of(self, member: CrewMember) -> Mapping[date, Entry]:
        return self.entries.get(member.id, {})

    def with_cells(self, member: CrewMember, cells: Mapping[date, Entry | None]) -> "Book":
        """As it would be for that one person. None empties a cell."""
        own = {day: entry for day, entry in {**self.of(member), **cells}.items() if entry}
        return replace(self, entries={member.id: own})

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
        mornings = (turn.last.day for turn in self.rostered(member) if turn.last.number == 2)
        return dict.fromkeys(mornings, Entry(Mark.SECOND)) | dict(self.of(member))

    def absence_on(self, member: CrewMember, day: date) -> Absence | None:
        """The one that takes most of that date."""
        own = (one for one in self.absences.get(member.id, ()) if one.leaves(day) is not None)
        return min(own, key=lambda one: one.leaves(day) or 0, default=None)

    def leaves(self, member: CrewMember, day: date) -> int | None:
        """The time of that date from which they are absent."""
        absence = self.absence_on(member, day) if member.id in self.absences else None
        return absence.leaves(day) if absence else None

    def rostered(self, member: CrewMember) -> Iterator[Turn]:
        """In order, whether they are there or not. A duty that the basic plan lacks is no turn."""
        for day, entry in sorted(self.of(member).items()):
            if entry.duty:
                relieves = entry.mark is Mark.SECOND
                calendar, begins = self.post(member, day).calendar, day - ONE_DAY * relieves
                plan = calendar.plan_on(begins)
                if basic := plan.duties.get(entry.duty):
                    first = Part(begins, 1, plan, basic)
                    if basic.kind == "overnight":
                        yield Turn(first, self._second(first, calendar), relieves=relieves)
                    elif not relieves:
                        yield Turn(first, first)

    def turns(self, member: CrewMember) -> Iterator[Turn]:
        """Those that they are there to begin."""
        for turn in self.rostered(member):
            until = self._until(member, turn)
            if until is None:
                yield turn
            elif until > (DAY if turn.relieves else turn.first.basic.clock_in):
                yield replace(turn, until=until)

    def _until(self, member: CrewMember, turn: Turn) -> int | None:
        """A day duty belongs to the date on which it begins, however late it ends."""
        day = turn.first.day
        time = None if turn.relieves else self.leaves(member, day)
        if time is None:
            time, entry = self.leaves(member, day + ONE_DAY), self.of(member).get(day + ONE_DAY)
            if turn.last.number == 2 and entry and entry.mark in (Mark.OFF, Mark.LEAVE):
                return DAY
            if time is None or (time == 0 and turn.last.number == 1):
                return None
            time += DAY
        return time if time < turn.end + _LATEST else None

    def _second(self, first: Part, calendar: Calendar) -> Part:
        """The morning runs the trains of its own date, so it follows that basic plan if it can."""
        day = first.day + ONE_DAY
        plan = calendar.plan_on(day)
        twin = None if plan is first.plan else calendar.twin(first.basic.name, plan)
        if twin and twin.kind == "overnight":
            return Part(day, 2, plan, twin, first.basic.name)
        return Part(day, 2, first.plan, first.basic)

    def days_off(self, member: CrewMember) -> set[date]:
        """Leave and absences count. So does a second day after neither a night nor leave."""
        entries = self.of(member)
        mornings = {turn.last.day for turn in self.rostered(member) if turn.last.number == 2}
        mornings |= {day + ONE_DAY for day, entry in entries.items() if entry.mark is Mark.LEAVE}
        free = {
            day
            for day, entry in entries.items()
            if entry.mark in (Mark.OFF, Mark.LEAVE)
            or (entry == Entry(Mark.SECOND) and day not in mornings)
        }
        if member.id not in self.absences:
            return free
        near = {day + ONE_DAY * days for day in entries for days in range(3)}
        return free | {day for day in near if self.leaves(member, day) == 0}


def people_of(books: Iterable[Book]) -> list[tuple[Book, CrewMember]]:
    """Each person once, with their own roster's book if it is among these."""
    books = list(books)
    found = {member.id: (book, member) for book in books for member in book.members}
    for book in books:
        for member in book.borrowed:
            found.setdefault(member.id, (book, member))
    return list(found.values())
