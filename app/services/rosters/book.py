"""A roster's attendance over some dates, read as the duties that each crew member works."""

from collections.abc import Iterator, Mapping, Sequence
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
    """`entries` are by crew member's id. A date without one is unknown."""

    depot: str
    calendar: Calendar
    members: Sequence[CrewMember]
    entries: Mapping[int, Mapping[date, Entry]]

    def of(self, member: CrewMember) -> Mapping[date, Entry]:
        return self.entries.get(member.id, {})

    def turns(self, member: CrewMember) -> Iterator[Turn]:
        """In order. A duty that the day's basic plan lacks is no turn."""
        for day, entry in sorted(self.of(member).items()):
            plan = self.calendar.plan_on(day)
            if entry.mark is Mark.DUTY and (basic := plan.duties.get(entry.duty)):
                first = Part(day, 1, plan, basic)
                yield Turn(first, self._second(first) if basic.kind == "overnight" else first)

    def _second(self, first: Part) -> Part:
        """The morning runs the trains of its own date, so it follows that basic plan if it can."""
        day = first.day + ONE_DAY
        plan = self.calendar.plan_on(day)
        twin = None if plan is first.plan else self.calendar.twin(first.basic.name, plan)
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
