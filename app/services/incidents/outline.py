"""The dates of a span's case, and what each one runs.

Besides the span's own, there are the eve, whose overnight duties work the first morning, and the
date after, on which the last ones end.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.i18n.formats import day as day_in_words
from app.models import BasicPlan, Phase, TimetableVersion
from app.services.incidents.lookup import timetable_on, timetables_by_phase
from app.services.incidents.spans import Span
from app.services.rosters.almanac import Almanac, almanac_of
from app.services.rosters.dates import ONE_DAY
from solver.errors import BadInputError, Fault


class Border(StrEnum):
    """What is known of the duties on the eve, or on the date after.

    Unless they are in force, the case plans a part of that date too, and does not publish it.
    """

    IN_FORCE = "in_force"
    UNPUBLISHED = "unpublished"
    NO_LEGS = "no_legs"


@dataclass(frozen=True)
class Running:
    """A date outside the phases runs its basic plan's timetable."""

    day: date
    phase: Phase | None
    basic: BasicPlan
    timetable: TimetableVersion | BasicPlan


@dataclass(frozen=True)
class Outline:
    """`beyond` is there for the mornings of the duties that are kept on the date `after`."""

    almanac: Almanac
    eve: Running
    own: Sequence[Running]
    after: Running
    beyond: Running | None
    start: Border
    end: Border

    @property
    def days(self) -> list[Running]:
        return [self.eve, *self.own, self.after, *filter(None, [self.beyond])]

    @property
    def phases(self) -> list[Phase]:
        return list(dict.fromkeys(each.phase for each in self.own if each.phase))

    def is_provisional(self, each: Running) -> bool:
        border = self.start if each is self.eve else self.end if each is self.after else None
        return border not in (None, Border.IN_FORCE)


def outline_of(session: Session, span: Span) -> Outline:
    """Raise `BadInputError` if one of its dates has no timetable."""
    almanac = almanac_of(session, span.phase.basic_plan)
    versions = timetables_by_phase(session, almanac.phases)

    def running(day: date) -> Running | None:
        phase, basic = almanac.phase_on(day), almanac.basic_on(day)
        own = timetable_on(versions[phase.id], day, almanac.is_holiday(day)) if phase else basic
        return Running(day, phase, basic, own) if own else None

    def beside(day: date, neighbour: Running) -> Running:
        """Until its phase has a timetable, the neighbour's is the best guess."""
        return running(day) or replace(neighbour, day=day, basic=almanac.basic_on(day))

    found = {day: running(day) for day in span.dates}
    if faults := list(_untimetabled(almanac, [day for day, each in found.items() if not each])):
        raise BadInputError(faults)
    own = [each for each in found.values() if each]
    eve, after = beside(span.first - ONE_DAY, own[0]), beside(span.last + ONE_DAY, own[-1])
    start = Border.IN_FORCE if span.now else _border(almanac, eve.day)
    end, beyond = _border(almanac, after.day), None
    if end is Border.IN_FORCE:
        day = after.day + ONE_DAY
        beyond = beside(day, after) if almanac.is_dated_on(after.day) else replace(after, day=day)
    return Outline(almanac, eve, own, after, beyond, start, end)


def _border(almanac: Almanac, day: date) -> Border:
    if almanac.is_open(day):
        return Border.UNPUBLISHED
    return Border.NO_LEGS if almanac.duties_as_made(day) is None else Border.IN_FORCE


def _untimetabled(almanac: Almanac, dates: Sequence[date]) -> Iterator[Fault]:
    first = {almanac.phase_on(day): day for day in reversed(dates)}
    for phase, day in sorted(first.items(), key=lambda pair: pair[1]):
        message = _(
            "It has no timetable for %(date)s. Give it one, or plan fewer dates.",
            date=day_in_words(day),
        )
        yield Fault(phase.name if phase else "", message)
