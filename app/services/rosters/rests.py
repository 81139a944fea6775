"""Each person's rests at home and days off, by the hours that their duties really have."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from app.core.i18n import _
from app.core.i18n.formats import clock
from app.models import CrewMember, Phase
from app.services.rosters.almanac import Almanac
from app.services.rosters.book import Book, Turn, people_of
from app.services.rosters.dates import ONE_DAY
from app.services.rules.values import Values, in_force, with_relaxed
from solver.crew import RULES, BasicDuty, Duty
from solver.crew.case import DAY

# Between two turns, in seconds.
LeastRest = Callable[[Turn, Turn], int]


@dataclass(frozen=True)
class ShortRest:
    """`day` and `duty` are those of the work after it."""

    day: date
    depot: str
    duty: str
    member: CrewMember
    rest: int
    least: int

    @property
    def text(self) -> str:
        names = {"member": self.member.title, "duty": self.duty}
        if self.rest <= 0:
            return _("%(member)s is still at work when duty %(duty)s begins.", **names)
        return _(
            "%(member)s has %(rest)s at home before duty %(duty)s. The rule is %(least)s.",
            rest=clock(self.rest),
            least=clock(self.least),
            **names,
        )


@dataclass(frozen=True)
class LostDayOff:
    day: date
    depot: str
    duty: str
    member: CrewMember
    over: int

    @property
    def text(self) -> str:
        return _(
            "%(member)s works duty %(duty)s for %(time)s of a day off.",
            member=self.member.title,
            duty=self.duty,
            time=clock(self.over),
        )


BrokenRest = ShortRest | LostDayOff


class Stint(NamedTuple):
    """A turn's real hours, on the clock of its first day."""

    turn: Turn
    start: int
    end: int

    def rest_before(self, after: "Stint") -> int:
        return DAY * (after.turn.first.day - self.turn.first.day).days + after.start - self.end


def end_of(duty: Duty | BasicDuty) -> int:
    return duty.clock_out + DAY * (duty.kind == "overnight")


def is_standby(duty: Duty | BasicDuty) -> bool:
    """Whether it waits for a call, and drives nothing."""
    work = {leg.activity for leg in duty.legs} if isinstance(duty, Duty) else set()
    return "standby" in work and "drive" not in work


def least_rest(almanac: Almanac, normal: Values) -> LeastRest:
    """What a phase sets holds on either side of its duties. Of two such rules, the lesser does."""
    rule, phase_on = RULES["min_home_rest"], cache(almanac.phase_on)

    @cache
    def under(depot: str, phase: Phase | None) -> int:
        values = with_relaxed(normal, phase.relaxed_rules) if phase else normal
        seconds: int = rule.parse(in_force(values, rule.name, depot).text)
        return seconds

    def least(before: Turn, after: Turn) -> int:
        sides = [(part.basic.depot, phase_on(part.day)) for part in (before.last, after.first)]
        return min(under(*side) for side in [side for side in sides if side[1]] or sides)

    return least


class InForce:
    """The duties of the published plans, and elsewhere those of the basic plan."""

    def __init__(self, almanac: Almanac) -> None:
        self.almanac, self.on = almanac, cache(self._on)

    def _on(self, day: date) -> dict[str, Duty | BasicDuty]:
        """By name. A basic plan's duty that has no legs still has its hours.

        A plan lacks the duties of its eve that had nobody. They are still to be worked, though a
        night among them has no morning, and so counts by its hours.
        """
        almanac = self.almanac
        left: dict[str, Duty | BasicDuty] = {}
        if not almanac.publication_of_duties(day):
            left.update(almanac.basic_duties_on(day))
        elif before := almanac.before_new_mornings(day):
            basics = almanac.basic_duties_on(day)
            left = {d.name: d if d.kind == "day" else basics.get(d.name, d) for d in before}
        return left | {duty.name: duty for duty in almanac.duties_on(day) or ()}

    def stint(self, turn: Turn) -> Stint | None:
        """None if that plan leaves the person no work in it."""
        if turn.first.plan.id != self.almanac.basic_on(turn.first.day).id:
            return None if turn.relieves else Stint(turn, turn.first.basic.clock_in, turn.end)
        if (duty := self.on(turn.first.day).get(turn.first.basic.name)) is None:
            return None
        start, end = duty.clock_in, min(end_of(duty), turn.until or end_of(duty))
        if turn.relieves:
            legs = duty.legs if isinstance(duty, Duty) else ()
            start = min((DAY + leg.start for leg in legs if leg.day == 2), default=end)
        return Stint(turn, start, end) if start < end else None


def broken_rests(
    plans: InForce, books: Iterable[Book], dates: Collection[date], least: LeastRest
) -> Iterator[BrokenRest]:
    """Those next to any work on these dates."""

    def is_judged(stint: Stint) -> bool:
        return any(part.day in dates for part in stint.turn.parts)

    first, last = min(dates) - 4 * ONE_DAY, max(dates) + 4 * ONE_DAY
    for book, member in people_of(books):
        near = (turn for turn in book.turns(member) if first <= turn.first.day <= last)
        stints, free = list(filter(None, map(plans.stint, near))), book.days_off(member)
        for before, after in pairwise(stints):
            if is_judged(before) or is_judged(after):
                yield from _short(member, before, after, least)
        for stint in filter(is_judged, stints):
            yield from _into_day_off(member, stint, free)


def _short(
    member: CrewMember, before: Stint, after: Stint, least: LeastRest
) -> Iterator[ShortRest]:
    rest, rule = before.rest_before(after), least(before.turn, after.turn)
    if rest < rule:
        part = after.turn.parts[0]
        yield ShortRest(part.day, part.basic.depot, part.basic.name, member, rest, rule)


def _into_day_off(member: CrewMember, stint: Stint, free: set[date]) -> Iterator[LostDayOff]:
    """A basic duty that ends after midnight may do so before a day off too."""
    first = stint.turn.first
    if stint.end > stint.turn.end:
        for days in range(1, (stint.end - 1) // DAY + 1):
            if (day := first.day + days * ONE_DAY) in free:
                over = stint.end - days * DAY
                yield LostDayOff(day, first.basic.depot, first.basic.name, member, over)
                return
