"""Whether the attendance table gives each duty exactly one crew member on each date."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from app.core.i18n import _
from app.core.i18n.formats import duty_clock, listed
from app.models import CrewMember
from app.services.rosters.book import Book
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.holders import Holders
from app.services.rosters.presence import is_after
from solver.crew import BasicDuty, Duty
from solver.crew.case import DAY
from solver.crew.dates import dated


@dataclass(frozen=True)
class Gap:
    """A duty that nobody holds on a date, or that several do. `number` is which of its days it is.

    Someone is there before `since`, on its first day's clock. Those who hold it are `absent`.
    """

    day: date
    depot: str
    duty: str
    members: Sequence[CrewMember]
    number: int = 1
    since: int | None = None
    absent: Sequence[CrewMember] = ()

    @property
    def begins(self) -> date:
        return self.day - ONE_DAY * (self.number - 1)

    @property
    def key(self) -> str:
        return dated(self.duty, self.begins)

    @property
    def text(self) -> str:
        if self.members:
            names = listed(member.title for member in self.members)
            return _("%(members)s hold duty %(duty)s together.", members=names, duty=self.duty)
        if not self.absent:
            return self._nobody
        names = listed(member.title for member in self.absent)
        return _("%(gap)s Absent: %(members)s.", gap=self._nobody, members=names)

    @property
    def _nobody(self) -> str:
        if self.since is not None and (time := self.since - DAY * (self.number - 1)):
            names = {"duty": self.duty, "time": duty_clock(time)}
            if self.number == 2:
                return _("Nobody works the second day of duty %(duty)s from %(time)s on.", **names)
            return _("Nobody works duty %(duty)s from %(time)s on.", **names)
        if self.number == 2:
            return _("Nobody works the second day of duty %(duty)s.", duty=self.duty)
        return _("Nobody holds duty %(duty)s.", duty=self.duty)


def blank_dates(book: Book, dates: Iterable[date]) -> list[date]:
    """Those on which the table says nothing of anyone."""
    filled = {day for m in book.people for day in book.of(m) if book.is_here(m, day)}
    return [day for day in dates if day not in filled]


def basic_gaps(book: Book, dates: Sequence[date]) -> Iterator[Gap]:
    holders, blank = Holders([book]), set(blank_dates(book, dates))
    for day in (dates[0] - ONE_DAY, *dates):
        for basic in book.calendar.plan_on(day).duties.values():
            first = day in dates and day not in blank
            second = day + ONE_DAY in dates and bool(holders.starting(day, basic.name))
            if first and not holders.starting(day, basic.name):
                yield Gap(day, book.depot, basic.name, (), absent=holders.absent(day, basic.name))
            else:
                yield from gaps_of(holders, replace(basic, date=day), first, second)


def gaps_of(
    holders: Holders, duty: Duty | BasicDuty, first: bool, second: bool, cut: int | None = None
) -> Iterator[Gap]:
    """On whichever of its two days are asked for. The second is told of only if the first is not.

    Its plan was made to end it at `cut`, so the trip under way then is no gap.
    """
    day, name = duty.date, duty.name
    assert day
    gap = Gap(day, duty.depot, name, (), absent=holders.absent(day, name))
    morning = replace(gap, day=day + ONE_DAY, number=2, since=DAY)
    second = second and duty.kind == "overnight" and not holders.is_relieved(day, name)
    if holders.is_vacant(duty.depot, day, name):
        yield from [gap] if first else [morning] * second
    elif (until := holders.leaves(day, name)) is None:
        stay = [held.member for held in holders.starting(day, name) if held.turn.until is None]
        if first and len(stay) > 1:
            yield replace(gap, members=stay)
    elif cut is None or until < cut:
        lost = _days_lost(duty, until)
        if first and 1 in lost:
            yield replace(gap, since=until)
        elif second and 2 in lost:
            yield replace(morning, since=max(until, DAY))


def _days_lost(duty: Duty | BasicDuty, until: int) -> set[int]:
    if isinstance(duty, BasicDuty):
        days = {1} if duty.kind == "day" else {1, 2} if until < DAY else {2}
        return days if until < duty.end else set()
    if duty.kind == "day":
        ends = (leg.end + DAY * (leg.day - 1) for leg in duty.legs)
        return {1} if max(ends, default=0) > until else set()
    return {leg.day for leg in duty.legs if is_after(leg, until, in_part=True)}
