"""The longest standby that fits one basic duty.

A first shape takes all of the basic duty's hours, with a break for each meal. While the check
refuses it, it gets more and longer breaks, and then loses half an hour at a time from its ends.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, product

from solver.crew.case import DAY, BasicDuty, Case
from solver.crew.checking.duty import DutyReview, review_afresh
from solver.crew.dates import later
from solver.crew.limits import Limit, built_in
from solver.crew.plan import Kind
from solver.crew.rules import MEALS
from solver.crew.standby.shapes import (
    ROUND,
    SHORTEST_SHIFT,
    Stretch,
    around_meals,
    down,
    trimmed,
    up,
    with_breaks,
)
from solver.crew.standby.spares import Spare, Wait, staffed
from solver.crew.standby.turns import with_turns
from solver.planner import Violation

_STEP = 30 * 60
_MOST_EXTRA_BREAKS = 3
# A standby gives up at most so many more steps to keep the soft limits too.
_STEPS_FOR_SOFT_LIMITS = 4
# No standby differs from another in these.
_FIXED = frozenset(("driving", "km", "changes", "rides", "transfers", "duties"))
_OF_ITS_ENDS = _FIXED | {"duty_time", "labour", "sleep", "night", "clock_in", "clock_out"}

_Tried = tuple[Spare, DutyReview]


@dataclass(frozen=True)
class Fit:
    """Equally good `spares`, at different times. If there is none, `obstacle` may say why."""

    spares: Sequence[Spare] = ()
    obstacle: Violation | None = None


def fit(case: Case, basic: BasicDuty, station: str, service: Stretch) -> Fit:
    """`service` is from the day's first train to its last. Nobody need wait outside it."""
    bare = replace(case, trains={}, trips=(), locks=(), rejected=())
    # A turn on day 2 needs that date to be one of the case's.
    within = basic.kind == "day" or later(basic.date) in case.days
    kinds: list[Kind] = [basic.kind] if within else []
    if case.depot_of(basic).rules.overnight_may_become_day:
        kinds.append("day")
    found, own = Fit(), case.limits_on(basic.date)
    careful = tuple(map(_on_each_duty, own))
    for kind, limits in dict.fromkeys(product(kinds, (careful, own))):
        found = _Fitter(replace(bare, limits=limits), basic, station, kind).longest(service)
        if found.spares:
            break
    return found


def _on_each_duty(limit: Limit) -> Limit:
    """A duty that keeps this takes its depot no nearer to breaking a mean or a greatest share."""
    if limit.scope == "mean" and not _is_fixed(limit):
        return replace(limit, scope="duty")
    if limit.scope == "share" and limit.least is None and not _is_fixed(limit):
        return replace(limit, scope="duty", most=0)
    return limit


class _Fitter:
    def __init__(self, case: Case, basic: BasicDuty, station: str, kind: Kind) -> None:
        self.case, self.basic, self.station, self.kind = case, basic, station, kind
        depot = case.depot_of(basic)
        self.rules, self.on, self.off = depot.rules, depot.sign_on(station), depot.sign_off(station)
        own = (one for one in case.limits if one.scope == "duty" and one.concerns(depot.name, kind))
        self.limits = [*built_in(self.rules, kind), *own]
        self.most_labour, self.break_lengths = self._most("labour"), self._break_lengths()
        self._reviews: dict[Spare, DutyReview] = {}

    def longest(self, service: Stretch) -> Fit:
        best: list[tuple[tuple[int, float], Spare]] = []
        obstacle, widest, last_step = None, self._widest(service), None
        for step in count():
            shorter = list(dict.fromkeys(trimmed(widest, step * _STEP)))
            if not shorter or (last_step is not None and step > last_step):
                break
            for shifts, place in product(shorter, (0.5, 0.0, 1.0)):
                if (tried := self._best(shifts, place)) is None:
                    continue
                spare, review = tried
                if not review.violations:
                    best.append(((round(_penalty(review) * 1e6), step), spare))
                    last_step = step + _STEPS_FOR_SOFT_LIMITS if last_step is None else last_step
                    continue
                obstacle = review.violations[0]
                if hopeless := [s for s in review.standings if s.broken and _is_fixed(s.limit)]:
                    return Fit((), hopeless[0].violation)
            if any(penalty == 0 for (penalty, _), _ in best):
                break
        least = min((rank for rank, _ in best), default=None)
        spares = list(dict.fromkeys(spare for rank, spare in best if rank == least))
        return Fit(spares, None if spares else obstacle)

    def _widest(self, service: Stretch) -> tuple[Stretch, ...]:
        """A stretch for each day of the duty, on that day's clock."""
        first, last = service
        now = self.case.now_on(self.basic.date)
        start = up(max(self.basic.clock_in, self._least("clock_in"), now) + self.on)
        closes = self.basic.clock_out if self.kind == "overnight" else self.basic.end
        end = down(min(closes, self._most("clock_out")) - self.off)
        if self.kind == "day":
            into_next_day = self.basic.kind == "day" and end > first + DAY
            served = max(start, down(first)), end if into_next_day else min(end, up(last))
            return (served if served[1] - served[0] >= SHORTEST_SHIFT else (start, end),)
        evening = max(up(last), start + SHORTEST_SHIFT)
        morning = min(down(first), end - SHORTEST_SHIFT)
        night = self._least("sleep") + self.rules.sign_off + self.rules.sign_on
        short = up(max(night - (morning + DAY - evening), 0))
        delay = min(down(short // 2), end - SHORTEST_SHIFT - morning)
        delay = max(delay, short - (evening - start - SHORTEST_SHIFT))
        return (start, evening - (short - delay)), (morning + delay, end)

    def _least(self, measure: str) -> int:
        return int(max((one.least or 0 for one in self._always(measure)), default=0))

    def _most(self, measure: str) -> int:
        return int(min(one.most for one in self._always(measure) if one.most is not None))

    def _always(self, measure: str) -> Iterator[Limit]:
        return (one for one in self.limits if one.measure == measure and one.hard and not one.when)

    def _best(self, shifts: Sequence[Stretch], place: float) -> _Tried | None:
        """The plainest breaks that are legal and cost least, or else some that are not legal.

        None if it has too much labour, for which more idling is not the answer.
        """
        rests = self.case.stations[self.station].rest
        counts = range(_MOST_EXTRA_BREAKS * len(shifts) + 1 if rests else 1)
        days = [Wait(day, *shift) for day, shift in enumerate(shifts, 1)]
        meals = {day: sorted(self._meals(day.start, day.end)) if rests else [] for day in days}
        tried: dict[Spare, DutyReview] = {}
        for extra, length in product(counts, self.break_lengths):
            waits = [wait for day in days for wait in around_meals(day, meals[day], length, place)]
            spare = Spare(self.basic.key, self.station, with_breaks(waits, extra, length))
            if not tried and spare.length + self.on + self.off > self.most_labour:
                return None
            if spare not in tried:
                tried[spare] = review = self._review(spare)
                if not (review.violations or _penalty(review)) or _beyond_breaks(review):
                    break
        return min(tried.items(), key=lambda each: (len(each[1].violations), _penalty(each[1])))

    def _review(self, spare: Spare) -> DutyReview:
        if spare not in self._reviews:
            turns, (duty,) = staffed(self.case, [spare])
            self._reviews[spare] = review_afresh(with_turns(self.case, turns), duty)
        return self._reviews[spare]

    def _break_lengths(self) -> list[int]:
        lengths = ("break_time", "longest_break")
        asked = {one.least or 0 for one in self.limits if one.measure in lengths}
        asked |= {self.rules.min_meal_break for one in self.limits if one.measure == "meal_stint"}
        shortest = max(self.rules.min_break, ROUND)
        return sorted({up(max(int(length), shortest)) for length in {0, *asked}})

    def _meals(self, start: int, end: int) -> Iterator[tuple[int, int, int]]:
        """Those that it can take neither before this stretch nor after it."""
        for meal in MEALS:
            parts = "from", "until", f"minutes_{self.kind}"
            opens, closes, owed = (getattr(self.rules, f"{meal}_{part}") for part in parts)
            if owed and max(start - self.on - opens, closes - end - self.off) < owed:
                yield opens, closes, owed


def _is_fixed(limit: Limit) -> bool:
    return _FIXED.issuperset(limit.measures)


def _beyond_breaks(review: DutyReview) -> bool:
    """Other breaks would not mend it, or are not the way to."""
    own = (s.limit for s in review.standings if s.excess and not _is_fixed(s.limit))
    missed = [limit for limit in own if limit.hard or not review.violations]
    rules = (violation.rule for violation in review.violations)
    return any(_OF_ITS_ENDS.issuperset(limit.measures) for limit in missed) or any(
        rule.startswith(("max_duty", "max_labour", "sleep_station")) for rule in rules
    )


def _penalty(review: DutyReview) -> float:
    return sum(one.penalty for one in review.standings if not _is_fixed(one.limit))
