"""Whether the attendance table gives each duty exactly one crew member on each date."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from app.core.i18n import _
from app.core.i18n.formats import listed
from app.models import CrewMember
from app.services.rosters.book import Book
from app.services.rosters.dates import ONE_DAY, dates_between
from app.services.rosters.regimes import Regime
from solver.crew import Duty

# By date, basic plan, duty, and day of the duty.
Holders = dict[tuple[date, int, str, int], list[CrewMember]]


@dataclass(frozen=True)
class Gap:
    """A duty that nobody holds on a date, or that several do."""

    day: date
    depot: str
    duty: str
    members: Sequence[CrewMember]
    number: int = 1

    @property
    def text(self) -> str:
        if self.members:
            names = listed(member.title for member in self.members)
            return _("%(members)s hold duty %(duty)s together.", members=names, duty=self.duty)
        if self.number == 2:
            return _("Nobody works the second day of duty %(duty)s.", duty=self.duty)
        return _("Nobody holds duty %(duty)s.", duty=self.duty)


def holders_of(book: Book) -> Holders:
    holders: Holders = {}
    for member in book.people:
        turns = (turn for turn in book.turns(member) if book.is_here(member, turn.first.day))
        for part in (part for turn in turns for part in turn.parts):
            key = part.day, part.plan.id, part.basic.name, part.number
            holders.setdefault(key, []).append(member)
    return holders


def blank_dates(book: Book, dates: Iterable[date]) -> list[date]:
    """Those on which the table says nothing of anyone."""
    filled = {day for m in book.people for day in book.of(m) if book.is_here(m, day)}
    return [day for day in dates if day not in filled]


def basic_gaps(book: Book, dates: Sequence[date]) -> Iterator[Gap]:
    holders, blank = holders_of(book), set(blank_dates(book, dates))
    for day in (day for day in dates if day not in blank):
        plan = book.calendar.plan_on(day)
        for name in plan.duties:
            if len(members := holders.get((day, plan.id, name, 1), [])) != 1:
                yield Gap(day, book.depot, name, members)


def temporary_gaps(book: Book, own: Regime) -> Iterator[Gap]:
    """A second day is listed only where the gap on the first does not already tell of it."""
    dates = dates_between(own.starts_on, own.ends_on)
    holders, blank = holders_of(book), set(blank_dates(book, dates))
    duties = [duty for duty in (own.duties or {}).values() if duty.depot == book.depot]
    if own.duty_dates is not None:
        yield from _dated_gaps(book, own, duties, holders, blank)
        return
    told: set[tuple[date, str]] = set()
    for day in dates:
        if day in blank or book.calendar.plan_on(day).id != own.basic_plan_id:
            continue
        for duty in duties:
            if len(members := holders.get((day, own.basic_plan_id, duty.name, 1), [])) != 1:
                told.add((day + ONE_DAY, duty.name))
                yield Gap(day, book.depot, duty.name, members)
            morning = holders.get((day, own.basic_plan_id, duty.name, 2), [])
            if duty.kind == "overnight" and len(morning) != 1 and (day, duty.name) not in told:
                yield Gap(day, book.depot, duty.name, morning, 2)


def _dated_gaps(
    book: Book, own: Regime, duties: Sequence[Duty], holders: Holders, blank: set[date]
) -> Iterator[Gap]:
    """Of the eve's duties, only the mornings are the plan's business."""
    for duty in duties:
        if not duty.date or duty.date > own.ends_on:
            continue
        day, number = max(duty.date, own.starts_on), 1 + (duty.date < own.starts_on)
        members = holders.get((duty.date, book.calendar.plan_on(duty.date).id, duty.name, 1), [])
        if len(members) != 1 and day not in blank and (number == 1 or duty.kind == "overnight"):
            yield Gap(day, book.depot, duty.name, members, number)
