"""The time axis that a chart's rows share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from app.core.i18n.formats import clock
from app.printing.diagrams.labels import Label, text_width
from solver.crew import Case, Duty, Leg
from solver.crew.activities import Activity
from solver.crew.case import DAY
from solver.crew.changes import duty_legs

HOUR = 3600
# What a 1366 px screen has left beside the duties' names. static/chart.css counts on it.
FITTING_WIDTH = 1130
_MARGIN = HOUR // 2
_HOUR_LABEL = text_width("00:00") + 12
_WIDEST_HOUR = 360
_SAMPLED_DUTIES = 150


@dataclass(frozen=True)
class Axis:
    start: int
    end: int
    width: int

    def x(self, time: float) -> float:
        share = (min(max(time, self.start), self.end) - self.start) / (self.end - self.start)
        return round(share * self.width, 1)

    @cached_property
    def hours(self) -> list[Label]:
        """Every hour, or as many as there is room to name."""
        step = HOUR * math.ceil(_HOUR_LABEL / self.width * (self.end - self.start) / HOUR - 1e-6)
        first = self.start // step * step + step
        labels = (Label(clock(time), self.x(time)) for time in range(first, self.end, step))
        return [each for each in labels if min(each.x, self.width - each.x) > _HOUR_LABEL / 2]

    @property
    def fits(self) -> bool:
        return self.width <= FITTING_WIDTH


def chart_axis(cases: Iterable[Case], duties: Sequence[Duty], width: int | None = None) -> Axis:
    """It has room for every trip and basic duty, so that an edit seldom moves it."""
    moments = [time for duty in duties for time in (duty.clock_in, duty.clock_out)]
    moments += (time for duty in duties for leg in duty.legs for time in (leg.start, leg.end))
    # A duty through the night is drawn on its first day's clock.
    moments += (g.end + DAY for d in duties if d.kind == "day" for g in d.legs if g.day == 2)
    for case in cases:
        moments += (time for trip in case.trips for time in (trip.start, trip.end))
        moments += (t for b in case.basic_duties.values() for t in (b.clock_in, b.clock_out))
    start, end = min(moments, default=0) - _MARGIN, max(moments, default=0) + _MARGIN
    if width is None:
        sample = duties[:: len(duties) // _SAMPLED_DUTIES + 1]
        width = max(FITTING_WIDTH, math.ceil(_hour_width(sample) * (end - start) / HOUR))
    return Axis(start, end, width)


def middle(leg: Leg | Activity) -> int:
    return (leg.start + leg.end) // 2


def _hour_width(duties: Sequence[Duty]) -> float:
    """Wide enough for nine in ten labels to stand beside their neighbour, not above it."""
    needs = sorted(
        max(
            (text_width(one.train) + text_width(other.train)) / 2,
            (text_width(one.origin) + text_width(other.origin)) / 2,
        )
        * HOUR
        / max(middle(other) - middle(one), 1)
        for duty in duties
        for one, other in pairwise(duty_legs(duty))
        if one.day == other.day and one.train != other.train
    )
    return min(max(needs[len(needs) * 9 // 10] if needs else 0, _HOUR_LABEL), _WIDEST_HOUR)
