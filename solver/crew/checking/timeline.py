"""A duty laid out in time. Every time here is on day 1's clock, so day 2 starts at 24:00."""

from dataclasses import dataclass, replace
from itertools import pairwise

from solver.crew.case import DAY, Case
from solver.crew.checking.steps import Step
from solver.crew.rules import DepotRules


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
    """`stints` are the steps between one break, or the sleep, and the next."""

    days: tuple[tuple[Step, ...], ...]
    stints: tuple[tuple[Step, ...], ...]
    start: int
    end: int
    breaks: tuple[Span, ...]
    sleep: Span | None

    @property
    def rests(self) -> tuple[Span, ...]:
        return (*self.breaks, self.sleep) if self.sleep else self.breaks

    @property
    def labour(self) -> int:
        return self.end - self.start - sum(rest.length for rest in self.rests)

    @property
    def clock_out(self) -> int:
        """On the last day's clock."""
        return self.end - DAY * (len(self.days) - 1)


def lay_out(case: Case, rules: DepotRules, matched: list[list[Step]]) -> Timeline:
    days = [tuple(matched[0])]
    days += (
        tuple(replace(s, start=s.start + DAY, end=s.end + DAY) for s in d) for d in matched[1:]
    )
    breaks = []
    stints = []
    for steps in days:
        stints.append([steps[0]])
        for before, after in pairwise(steps):
            if after.start - before.end >= rules.min_break and case.stations[after.origin].rest:
                breaks.append(Span(before.end, after.start, after.origin))
                stints.append([])
            stints[-1].append(after)
    sleep = None
    if len(days) == 2:
        evening, morning = days[0][-1], days[1][0]
        sleep = Span(evening.end + rules.sign_off, morning.start - rules.sign_on, morning.origin)
    start, end = days[0][0].start - rules.sign_on, days[-1][-1].end + rules.sign_off
    return Timeline(tuple(days), tuple(map(tuple, stints)), start, end, tuple(breaks), sleep)
