"""What each crew member does on each date of a phase. Times are seconds on the date's own clock.

A schedule holds only plain values, so that a publication can keep it as it is.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from app.core.i18n import N_, _
from app.models import Cover, CrewMember
from app.services.rosters.book import Book, Part, Turn, people_of
from app.services.rosters.covers import Source, holding, unpacked
from app.services.rosters.dates import ONE_DAY, dates_between
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.regimes import Regime, regime_of
from app.services.rosters.straddles import Straddle, straddle_of
from solver.crew.dates import dated


class Doing(StrEnum):
    DUTY = "duty"
    SUSPENDED = "suspended"
    OFF = "off"
    LEAVE = "leave"
    ABSENT = "absent"
    SPARE = "spare"
    ELSEWHERE = "elsewhere"
    UNKNOWN = "unknown"

    @property
    def label(self) -> str:
        return _(_LABELS[self])


_LABELS = {
    Doing.DUTY: N_("Temporary duty"),
    Doing.SUSPENDED: N_("Suspended"),
    Doing.OFF: N_("Day off"),
    Doing.LEAVE: N_("On leave"),
    Doing.ABSENT: N_("Absent"),
    Doing.SPARE: N_("Spare or other work"),
    Doing.ELSEWHERE: N_("Under another basic plan"),
    Doing.UNKNOWN: N_("Not in the attendance table"),
}
_FROM_MARK = {Mark.OFF: Doing.OFF, Mark.LEAVE: Doing.LEAVE}


@dataclass(frozen=True)
class Hours:
    """An overnight duty has no clock-out on its first date, and no clock-in on its second."""

    clock_in: int | None = None
    clock_out: int | None = None


@dataclass(frozen=True)
class CrewDay:
    """`number` is the duty's day, 1 or 2. What is done on it is in the plan's activities.

    `overrun` is how long a day duty lasts beyond the overnight one that it replaces.
    """

    day: date
    doing: Doing
    duty: str = ""
    number: int = 1
    old: Hours = Hours()
    new: Hours = Hours()
    overrun: int = 0
    # The date on which the duty begins, in a plan for real dates.
    begins: date | None = None
    provisional: bool = False
    # The depot at whose disposal they are, if it is not their own.
    lent_to: str = ""
    # The time from which they are absent, on a date that they begin at work.
    leaves: int | None = None
    # Whether they take over a second day from someone else.
    relieves: bool = False
    # For a cover, what they would have done: a `Source`, and any duty. The old hours are its own.
    covers_from: str = ""
    own_duty: str = ""

    @property
    def key(self) -> str:
        return dated(self.duty, self.begins)

    @property
    def earlier(self) -> int:
        """By how much the clock-in comes before the rostered one."""
        old, new = self.old.clock_in, self.new.clock_in
        return 0 if old is None or new is None else max(old - new, 0)

    @property
    def later(self) -> int:
        old, new = self.old.clock_out, self.new.clock_out
        return self.overrun if old is None or new is None else max(new - old, 0)


@dataclass(frozen=True)
class Schedule:
    """A date has two `days` where the attendance table gives it two duties."""

    number: str
    name: str
    depot: str
    days: tuple[CrewDay, ...]
    straddles: tuple[Straddle, ...]

    @property
    def title(self) -> str:
        return f"{self.number} {self.name}".strip()


def schedules(books: Iterable[Book], own: Regime, others: Sequence[Regime]) -> list[Schedule]:
    return [_schedule(book, member, own, others) for book, member in people_of(books)]


def _schedule(book: Book, member: CrewMember, own: Regime, others: Sequence[Regime]) -> Schedule:
    turns = list(book.turns(member))
    worked: dict[date, list[CrewDay]] = {}
    for turn in turns:
        for part in turn.parts:
            own_day = replace(_worked(part, own), leaves=book.leaves(member, part.day) or None)
            worked.setdefault(part.day, []).append(replace(own_day, relieves=turn.relieves))
    entries, free = book.cells(member), book.days_off(member)
    days: list[CrewDay] = []
    for day in dates_between(own.starts_on, own.ends_on):
        absent = book.leaves(member, day) is not None
        days += worked.get(day) or [CrewDay(day, _idle(entries.get(day), absent, day in free))]
    if own.duty_dates is not None:
        # The nights at either end are the plan's too, so none is left between two plans.
        nights = [t for t in turns if t.last.number == 2 and own.holds(t.first)]
        eves = [t.first for t in nights if t.last.day == own.starts_on and not t.relieves]
        mornings = [t for t in nights if t.first.day == own.ends_on and t.last in t.parts]
        if own.starts_on not in own.guessed:
            days[:0] = [_worked(part, own) for part in eves]
        days += [replace(_worked(t.last, own), relieves=t.relieves) for t in mornings]
        # Older notices may have that morning, and point here for it.
        after = own.ends_on + ONE_DAY
        night = any(t.last.day == after != t.first.day for t in book.rostered(member))
        if night and days[-1].day != after:
            absent = book.leaves(member, after) is not None
            days.append(CrewDay(after, _idle(entries.get(after), absent, after in free)))
    straddles = tuple(_straddles(turns, own, others)) if own.duty_dates is None else ()
    for cover in holding(book, member.id):
        days = list(_covering(book, member, cover, days))
    lent = book.lent.get(member.id, {})
    days = [replace(d, lent_to=lent[d.day].depot) if d.day in lent else d for d in days]
    return Schedule(member.number, member.name, book.home(member).depot, tuple(days), straddles)


def _covering(
    book: Book, member: CrewMember, cover: Cover, days: Iterable[CrewDay]
) -> Iterator[CrewDay]:
    former = book.with_cells(member, unpacked(cover.before))
    parts = {part.day: part for turn in former.rostered(member) for part in turn.parts}
    own = (cover.day, cover.number), (cover.day + ONE_DAY, cover.number + 1)
    for day in days:
        if day.doing is not Doing.DUTY or (day.day, day.number) not in own:
            yield day
        elif part := parts.get(day.day):
            name = part.began_as or part.basic.name
            standby = cover.source == Source.STANDBY and name == cover.own_duty
            source = Source.STANDBY if standby else Source.SUSPENDED
            yield replace(day, old=_rostered(part), overrun=0, covers_from=source, own_duty=name)
        else:
            source = Source.DAY_OFF if day.day in former.days_off(member) else Source.SPARE
            yield replace(day, old=Hours(), overrun=0, covers_from=source)


def _idle(entry: Entry | None, absent: bool, free: bool) -> Doing:
    """A second day whose night was missed is no day off: they are at the depot's disposal."""
    if entry and entry.mark in _FROM_MARK:
        return _FROM_MARK[entry.mark]
    if absent or free:
        return Doing.ABSENT if absent else Doing.OFF
    return Doing.SPARE if entry and entry.mark is not Mark.DUTY else Doing.UNKNOWN


def _worked(part: Part, own: Regime) -> CrewDay:
    basic = part.basic
    old = _rostered(part)
    if not own.holds(part):
        return CrewDay(part.day, Doing.ELSEWHERE, basic.name, part.number, old)
    begins = None if own.duty_dates is None else part.began
    name = (begins and part.began_as) or basic.name
    if (duty := own.duty(part)) is None:
        return CrewDay(part.day, Doing.SUSPENDED, name, part.number, old, begins=begins)
    new = _hours(duty.kind, part.number, duty.clock_in, duty.clock_out)
    overrun = max(duty.clock_out - basic.end, 0) if duty.kind != basic.kind else 0
    guessed = part.number == 2 and part.day in own.guessed
    return CrewDay(part.day, Doing.DUTY, name, part.number, old, new, overrun, begins, guessed)


def _rostered(part: Part) -> Hours:
    return _hours(part.basic.kind, part.number, part.basic.clock_in, part.basic.clock_out)


def _hours(kind: str, number: int, clock_in: int, clock_out: int) -> Hours:
    if kind == "day":
        return Hours(clock_in, clock_out)
    return Hours(clock_in=clock_in) if number == 1 else Hours(clock_out=clock_out)


def _straddles(turns: Iterable[Turn], own: Regime, others: Sequence[Regime]) -> Iterator[Straddle]:
    for turn in turns:
        if len(turn.parts) == 2 and own.holds(turn.first) != own.holds(turn.last):
            evening, morning = (regime_of(part, [own, *others]) for part in turn.parts)
            yield straddle_of(turn, evening, morning)
