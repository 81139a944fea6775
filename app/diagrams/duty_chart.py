"""The duty chart: a row for each duty and a line for each of its days, on one time axis."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from app.diagrams.duty_days import DutyDay, Stretch, duty_days
from app.diagrams.labels import Label, longest_that_fits, spread, text_width
from app.web.formats import clock
from solver.crew import Case, Duty, Leg, Plan, review_duty

_HOUR = 3600
_MARGIN = _HOUR // 2
_HOUR_LABEL = text_width("00:00") + 12
# What a 1366 px screen has left beside the duties' names. static/chart.css counts on it.
FITTING_WIDTH = 1140
_WIDEST_HOUR = 360
_TIER_HEIGHT = 11
_BAR_HEIGHT = 12


@dataclass(frozen=True)
class Axis:
    start: int
    end: int
    width: int

    def x(self, time: int) -> float:
        share = (min(max(time, self.start), self.end) - self.start) / (self.end - self.start)
        return round(share * self.width, 1)

    @cached_property
    def hours(self) -> list[Label]:
        first = self.start // _HOUR * _HOUR + _HOUR
        labels = (Label(clock(time), self.x(time)) for time in range(first, self.end, _HOUR))
        return [each for each in labels if min(each.x, self.width - each.x) > _HOUR_LABEL / 2]


@dataclass(frozen=True)
class Bar:
    kind: str
    x: float
    width: float
    title: str = ""
    caption: str = ""


@dataclass(frozen=True)
class Line:
    """One day of a duty. Bars are `y` from its top, with trains above and stations below."""

    y: int
    height: int
    band: Bar | None
    span: Bar
    clock_marks: list[float]
    bars: list[Bar]
    trains: list[Label]
    stations: list[Label]


@dataclass(frozen=True)
class Row:
    duty: Duty
    labour: int
    lines: list[Line]


@dataclass(frozen=True)
class DutyChart:
    axis: Axis
    depots: dict[str, list[Row]]

    @property
    def fits(self) -> bool:
        return self.axis.width <= FITTING_WIDTH


def duty_chart(case: Case, plan: Plan) -> DutyChart | None:
    if not plan.duties:
        return None
    order = {name: place for place, name in enumerate(case.basic_duties)}
    duties = sorted(plan.duties, key=lambda duty: order.get(duty.name, 0))
    reviews = [review_duty(case, duty) for duty in duties]
    days = [
        duty_days(duty, review, case.basic_duties.get(duty.name))
        for duty, review in zip(duties, reviews, strict=True)
    ]
    axis = _axis([day for of_duty in days for day in of_duty])
    depots: dict[str, list[Row]] = {name: [] for name in case.depots}
    for duty, review, of_duty in zip(duties, reviews, days, strict=True):
        depots[duty.depot].append(Row(duty, review.labour, [_line(day, axis) for day in of_duty]))
    return DutyChart(axis, {name: rows for name, rows in depots.items() if rows})


def _axis(days: Sequence[DutyDay]) -> Axis:
    moments = [time for day in days for time in day.moments]
    start, end = min(moments) - _MARGIN, max(moments) + _MARGIN
    hours = (end - start) / _HOUR
    return Axis(start, end, max(FITTING_WIDTH, math.ceil(_hour_width(days) * hours)))


def _hour_width(days: Sequence[DutyDay]) -> float:
    """Wide enough for nine in ten labels to stand beside their neighbour, not above it."""
    needs = sorted(
        max(
            (text_width(one.train) + text_width(other.train)) / 2,
            (text_width(one.origin) + text_width(other.origin)) / 2,
        )
        * _HOUR
        / max(_middle(other) - _middle(one), 1)
        for day in days
        for one, other in pairwise(day.legs)
    )
    return min(max(needs[len(needs) * 9 // 10] if needs else 0, _HOUR_LABEL), _WIDEST_HOUR)


def _middle(leg: Leg) -> int:
    return (leg.start + leg.end) // 2


def _line(day: DutyDay, axis: Axis) -> Line:
    trains = spread((Label(leg.train, axis.x(_middle(leg))) for leg in day.legs), axis.width)
    stations = spread(_stations(day.legs, axis), axis.width)
    y = 5 + _TIER_HEIGHT * _tiers(trains)
    clocks = [time for time in (day.clock_in, day.clock_out) if time is not None]
    start = axis.start if day.clock_in is None else day.clock_in
    end = axis.end if day.clock_out is None else day.clock_out
    return Line(
        y=y,
        height=y + _BAR_HEIGHT + _TIER_HEIGHT * _tiers(stations) + 5,
        band=_bar(Stretch("band", *day.basic_hours, ""), axis) if day.basic_hours else None,
        span=_bar(Stretch("span", start, end, ""), axis),
        clock_marks=[axis.x(time) for time in clocks],
        bars=[_bar(stretch, axis) for stretch in (*day.rests, *map(_stretch, day.legs))],
        trains=trains,
        stations=stations,
    )


def _tiers(labels: Sequence[Label]) -> int:
    return max(label.tier for label in labels) + 1


def _stretch(leg: Leg) -> Stretch:
    way = f"{leg.origin} {clock(leg.start)} to {leg.destination} {clock(leg.end)}"
    title = f"{leg.activity.capitalize()} {leg.train}, {way}"
    return Stretch(leg.activity, leg.start, leg.end, title)


def _bar(stretch: Stretch, axis: Axis) -> Bar:
    x = axis.x(stretch.start)
    width = max(round(axis.x(stretch.end) - x, 1), 1)
    return Bar(stretch.kind, x, width, stretch.title, longest_that_fits(stretch.captions, width))


def _stations(legs: Sequence[Leg], axis: Axis) -> Iterator[Label]:
    """A short wait gets one label; a long one gets one at each end."""
    yield Label(legs[0].origin, axis.x(legs[0].start))
    for one, other in pairwise(legs):
        arrives, leaves = axis.x(one.end), axis.x(other.start)
        if leaves - arrives > 2 * text_width(one.destination) + 16:
            yield from (Label(one.destination, arrives), Label(other.origin, leaves))
        else:
            yield Label(one.destination, (arrives + leaves) / 2)
    yield Label(legs[-1].destination, axis.x(legs[-1].end))
