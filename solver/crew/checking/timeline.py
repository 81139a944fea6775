"""A duty laid out in time. Every time here is on day 1's clock, so day 2 starts at 24:00."""

from dataclasses import dataclass, replace
from itertools import pairwise

from solver.crew.case import DAY, LONG_AGO, Case
from solver.crew.checking.steps import Step
from solver.crew.plan import Duty


@dataclass(frozen=True)
class Span:
    """A stretch of time at a station, on day 1's clock. A meal has its `name`."""

    start: int
    end: int
    station: str
    name: str = ""

    @property
    def length(self) -> int:
        return self.end - self.start


@dataclass(frozen=True)
class Timeline:
    """`shifts` are the steps on either side of the sleep, or all of them if there is none.

    `stints` are those between one break, or the sleep, and the next. The first `begun` steps were
    worked before `now`.
    """

    days: tuple[tuple[Step, ...], ...]
    shifts: tuple[tuple[Step, ...], ...]
    stints: tuple[tuple[Step, ...], ...]
    start: int
    end: int
    breaks: tuple[Span, ...]
    sleep: Span | None
    begun: int = 0
    now: int = LONG_AGO

    @property
    def to_come(self) -> tuple[Step, ...]:
        return self.steps[self.begun :]

    @property
    def closed(self) -> bool:
        """It has begun, and gets no more legs."""
        return bool(self.begun) and not self.to_come

    @property
    def has_slept(self) -> bool:
        return bool(self.sleep) and self.begun > len(self.days[0])

    @property
    def settled(self) -> int:
        """Until when nothing about it can change."""
        return max(self.now, self.steps[self.begun - 1].end) if self.begun else LONG_AGO

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(step for day in self.days for step in day)

    @property
    def sleeps(self) -> tuple[Span, ...]:
        return (self.sleep,) if self.sleep else ()

    @property
    def rests(self) -> tuple[Span, ...]:
        return self.breaks + self.sleeps

    @property
    def labour(self) -> int:
        return self.end - self.start - sum(rest.length for rest in self.rests)

    @property
    def clock_out(self) -> int:
        """On the second day's clock if it follows a sleep."""
        return self.end - DAY * len(self.sleeps)


def lay_out(case: Case, duty: Duty, matched: list[list[Step]], begun: int = 0) -> Timeline:
    depot = case.depot_of(duty)
    rules, sleeps = depot.rules, duty.kind == "overnight"
    days = (tuple(matched[0]), *(tuple(map(_next_day, day)) for day in matched[1:]))
    shifts = days if sleeps else (sum(days, ()),)
    breaks = []
    stints = []
    for steps in shifts:
        stints.append([steps[0]])
        for before, after in pairwise(steps):
            if after.start - before.end >= rules.min_break and case.stations[after.origin].rest:
                breaks.append(Span(before.end, after.start, after.origin))
                stints.append([])
            stints[-1].append(after)
    sleep = None
    if sleeps:
        evening, morning = days[0][-1], days[1][0]
        sleep = Span(evening.end + rules.sign_off, morning.start - rules.sign_on, morning.origin)
    first, last = days[0][0], days[-1][-1]
    start, end = (
        first.start - depot.sign_on(first.origin),
        last.end + depot.sign_off(last.destination),
    )
    # Hours wider than the legs need are worked, as far as the rules allow them.
    if 0 < start - duty.clock_in <= rules.max_extra_sign_on:
        start = duty.clock_in
    if 0 < duty.clock_out + DAY * sleeps - end <= rules.max_extra_sign_off:
        end = duty.clock_out + DAY * sleeps
    parts = days, shifts, tuple(map(tuple, stints)), start, end, tuple(breaks), sleep
    return Timeline(*parts, begun, case.now_on(duty.date))


def _next_day(step: Step) -> Step:
    return replace(step, start=step.start + DAY, end=step.end + DAY, day=2)
