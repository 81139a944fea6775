"""What all the plans and versions of one frozen crew case share."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Self

from app.models import StoredCase
from app.services.plans.lines import Lines, Link
from solver import crew
from solver.crew.dates import Date
from solver.crew.editing import Network

Sections = Sequence[Sequence[str]]


@dataclass(frozen=True)
class CrewCase:
    """A span's case has `own_dates`, and plans the duties of its `duty_dates` alone.

    Unless it is planned `from_now`, its `now` only marks where the span begins.
    `closed_on` has the closed sections of each of its dates that is in a phase.
    """

    case: crew.Case
    closed: Sections
    own_dates: Sequence[date] = ()
    duty_dates: Sequence[date] = ()
    from_now: bool = True
    closed_on: Mapping[str, Sections] = field(default_factory=dict)
    provisional: Sequence[date] = ()

    @classmethod
    def of(cls, source: StoredCase, case: crew.Case) -> Self:
        from_now = bool(source.planned_from) or not source.own_dates
        dates, closed = (source.own_dates, source.duty_dates), source.outline.get("closed", {})
        return cls(case, source.closed_sections, *dates, from_now, closed, source.provisional_dates)

    @cached_property
    def lines(self) -> Lines:
        return Lines(
            self.case, [*self.closed, *(s for own in self.closed_on.values() for s in own)]
        )

    def lines_on(self, day: Date) -> Lines:
        """With the sections that are closed on that date."""
        if not self.own_dates:
            return self.lines
        lines = copy(self.lines)
        lines.closed = set(map(Link, self.closed_on.get(str(day), ())))
        return lines

    @cached_property
    def network(self) -> Network:
        return Network(self.case)

    @cached_property
    def has_standby(self) -> bool:
        return any(trip.standby for trip in self.case.trips)

    @cached_property
    def planned(self) -> list[Date]:
        """A span's own dates, or else those with a trip that wants a driver."""
        days = self.own_dates or {self.case.trips[trip].date for trip in self.case.due}
        return [day for day in self.case.days if day in days]

    @cached_property
    def opening(self) -> Date:
        """The date of now, or else the first that is planned."""
        now = self.case.rules.now if self.from_now else None
        if now and now.date() in self.case.dates:
            return now.date()
        return (*self.planned, *self.case.days)[0]

    def now_on(self, day: Date) -> int | None:
        """On that date's clock, if there is a moment to call now."""
        return self.case.now_on(day) if self.case.rules.now and self.from_now else None

    def date_of(self, duty: crew.Duty | crew.BasicDuty) -> Date:
        """Where it is shown. One made by hand may have a date that the case has not."""
        return duty.date if duty.date in self.case.days else self.opening

    def is_in_a_phase(self, day: Date) -> bool:
        return str(day) in self.closed_on

    def settles(self, day: Date) -> bool:
        """Whether that date's duties are the plan's to give out."""
        return not self.duty_dates or day in self.duty_dates
