"""A dated case's basic duties, as the people who are there can work them."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from typing import Any

from app.core.i18n import _, ngettext
from app.core.i18n.formats import listed, short_days
from app.models import StoredCase
from app.services.rosters.book import Turn, people_of
from app.services.rosters.holders import Holders
from app.services.rosters.rests import InForce, LeastRest
from solver.crew import BasicDuty, Leg
from solver.crew.case import DAY
from solver.crew.dates import dated, split_dated


@dataclass(frozen=True)
class Presence:
    """How a case's basic duties differ from the basic plan's, by their keys. It is kept with it.

    Nobody begins those that are `vacant`. Those that are `cut` have nobody from that time on.
    Others are `narrowed`, even to nothing, to give their holders the rest that the roster does not.
    `unknown` has each depot's dates that the attendance table lacks, which keep all their duties.
    """

    vacant: frozenset[str] = frozenset()
    cut: Mapping[str, int] = field(default_factory=dict)
    narrowed: frozenset[str] = frozenset()
    unknown: Mapping[str, Sequence[date]] = field(default_factory=dict)

    @property
    def altered(self) -> set[str]:
        return {*self.vacant, *self.cut, *self.narrowed}

    def on(self, dates: Container[date]) -> tuple[set[str], dict[str, int]]:
        """Who is away on these dates, to compare with another's."""
        vacant = {key for key in self.vacant if split_dated(key)[1] in dates}
        return vacant, {key: cut for key, cut in self.cut.items() if split_dated(key)[1] in dates}

    def to_json(self) -> dict[str, Any]:
        return {
            "vacant": sorted(self.vacant),
            "cut": dict(self.cut),
            "narrowed": sorted(self.narrowed),
            "unknown": {depot: list(map(str, own)) for depot, own in self.unknown.items()},
        }


def presence_of(case: StoredCase) -> Presence:
    """Only a span's case has any."""
    if not (data := case.outline.get("presence")):
        return Presence()
    unknown = {depot: list(map(date.fromisoformat, own)) for depot, own in data["unknown"].items()}
    return Presence(frozenset(data["vacant"]), data["cut"], frozenset(data["narrowed"]), unknown)


def presence_in_words(presence: Presence, dates: Sequence[date], rostered: bool) -> Iterator[str]:
    """Which basic duties a plan for these dates has."""
    if not rostered:
        yield _("No crew members are rostered, so every basic duty counts as having a crew.")
        return
    vacant, cut = presence.on(dates)
    if count := len(vacant):
        yield ngettext(
            "%(num)s basic duty has nobody in the attendance table, and gets no work.",
            "%(num)s basic duties have nobody in the attendance table, and get no work.",
            count,
        )
    if count := len(cut):
        yield ngettext(
            "%(num)s basic duty must end by the time that its crew member leaves.",
            "%(num)s basic duties must end by the time that their crew members leave.",
            count,
        )
    if presence.unknown:
        yield _(
            "The attendance table lacks %(dates)s. Every basic duty there counts as having a crew.",
            dates=unknown_in_words(presence.unknown),
        )
    elif not vacant:
        yield _("The attendance table has someone for every basic duty.")


def unknown_in_words(unknown: Mapping[str, Sequence[date]]) -> str:
    return listed(
        _("%(dates)s at depot %(depot)s", dates=short_days(dates), depot=depot)
        for depot, dates in unknown.items()
    )


def is_after(leg: Leg, cut: int, in_part: bool = False) -> bool:
    """An absence from a duty's second date leaves its evening alone, however late that ends."""
    if cut == DAY:
        return leg.day == 2
    start, end = (time + DAY * (leg.day - 1) for time in (leg.start, leg.end))
    return start >= cut or (in_part and end > cut)


class Present:
    """`basics` are by key, for the duties that begin on `dates`. A plan is made for its `own`."""

    def __init__(
        self,
        plans: InForce,
        holders: Holders,
        least: LeastRest,
        dates: Sequence[date],
        own: Sequence[date],
    ) -> None:
        self.plans, self.holders, self.own = plans, holders, own
        self.whole = {b.key: b for d in dates for b in plans.almanac.basic_duties_on(d).values()}
        self.basics: dict[str, BasicDuty] = {}
        self.cut: dict[str, int] = {}
        self._narrowed: set[str] = set()
        self._tight: set[object] = set()
        for key, basic in self.whole.items():
            assert basic.date
            if not holders.is_vacant(basic.depot, basic.date, basic.name):
                self.basics[key] = basic
                if cut := holders.cut(basic.date, basic.name):
                    self.cut[key] = cut
                    self.basics[key] = _ending(basic, cut)
        self._vacant = frozenset(self.whole.keys() - self.basics.keys())
        for before, after in self.pairs():
            self._keep_rest(before, after, least(before, after))

    @property
    def presence(self) -> Presence:
        depots, knows = sorted({basic.depot for basic in self.whole.values()}), self.holders.knows
        unknown = {depot: [day for day in self.own if not knows(depot, day)] for depot in depots}
        lacking = {depot: dates for depot, dates in unknown.items() if dates}
        return Presence(self._vacant, self.cut, frozenset(self._narrowed), lacking)

    def pairs(self) -> Iterator[tuple[Turn, Turn]]:
        """Each person's turns in a row. A second day that is taken over has no hours of its own."""
        for book, member in people_of(self.holders.books):
            yield from (pair for pair in pairwise(book.turns(member)) if not pair[1].relieves)

    def planned(self, turn: Turn) -> BasicDuty | None:
        """Its basic duty, if the plan decides its hours. Of the eve's, those are the nights."""
        day = turn.first.day
        within = self.own[0] <= turn.last.day and day <= self.own[-1]
        if not within or turn.first.plan.id != self.plans.almanac.basic_on(day).id:
            return None
        return self.basics.get(dated(turn.first.basic.name, day))

    def is_tight(self, before: Turn, after: Turn) -> bool:
        """The rostered hours leave too little rest between them, so the real ones count."""
        return (before.key, after.key) in self._tight

    def _keep_rest(self, before: Turn, after: Turn, least: int) -> None:
        """The hours in force decide which of the two gives way, so that little has to change."""
        one, other = self.planned(before), self.planned(after)
        apart = DAY * (after.first.day - before.first.day).days - least
        end, start = one.end if one else before.end, (other or after.first.basic).clock_in
        if not (one or other) or min(end, before.until or end) <= apart + start:
            return
        ends, starts = self.plans.stint(before), self.plans.stint(after)
        if one and other:
            wanted = ends.end if ends else apart + starts.start if starts else end
            home = min(max(wanted, apart + start), end)
        elif one and starts:
            home = apart + starts.start
        elif other and ends:
            home = ends.end
        else:
            return
        self._tight.add((before.key, after.key))
        if one and home < one.end:
            self._narrow(_ending(one, home))
        if other and home - apart > other.clock_in:
            self._narrow(replace(other, clock_in=home - apart))

    def _narrow(self, basic: BasicDuty) -> None:
        self._narrowed.add(basic.key)
        self.basics[basic.key] = basic
        if basic.clock_in >= min(basic.end, DAY):
            del self.basics[basic.key]


def _ending(basic: BasicDuty, end: int) -> BasicDuty:
    if end >= basic.end:
        return basic
    if basic.kind == "overnight" and end > DAY:
        return replace(basic, clock_out=end - DAY)
    return replace(basic, kind="day", clock_out=end)
