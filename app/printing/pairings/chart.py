"""Crews over the horizon, as geometry. Places are percentages, so a chart fills its page."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from app.printing.diagrams.labels import text_width
from app.services.pairings.schedule import Line, Schedule
from solver.pairings import Trip
from solver.pairings.rules import DAY
from solver.pairings.timing import Tour

# In pixels: the narrowest that a chart is drawn (static/pairings.css), and that a day is.
NARROWEST, _DAY_WIDTH = 1000, 120
_TEXT = 10


@dataclass(frozen=True)
class Span:
    x: float
    width: float
    text: str = ""

    @property
    def middle(self) -> float:
        """Of the part that is in view."""
        return round((max(self.x, 0) + min(self.x + self.width, 100)) / 2, 3)


@dataclass(frozen=True)
class Block:
    """A pairing. One that runs over a cyclic horizon's edge is drawn `again` from day 1."""

    tour: Tour
    whole: Span
    rest: Span
    legs: list[tuple[Trip, bool, Span]]
    stops: list[Span]
    again: bool


@dataclass(frozen=True)
class Gauge:
    """A workload, and the two limits, on one scale."""

    load: float
    least: float
    most: float


class Chart:
    def __init__(self, schedule: Schedule) -> None:
        self.rules = rules = schedule.rules
        last = max((tour.end for tour in schedule.tours.values()), default=0)
        count = (
            rules.horizon_days if rules.cyclic else max(rules.horizon_days, math.ceil(last / DAY))
        )
        self._seconds = count * DAY
        self.width = max(NARROWEST, count * _DAY_WIDTH)
        self.fits = self.width == NARROWEST
        self.days = [self._span(day * DAY, (day + 1) * DAY) for day in range(count)]

    def blocks(self, line: Line) -> Iterator[Block]:
        for tour in line.tours:
            yield self._block(tour, 0)
            if self.rules.period and tour.end + self.rules.home_rest > self.rules.period:
                yield self._block(tour, self.rules.period)

    def gauge(self, line: Line) -> Gauge:
        limits = line.workload, self.rules.min_workload, self.rules.max_workload
        return Gauge(*(round(100 * value / max(*limits, 1), 1) for value in limits))

    def _block(self, tour: Tour, earlier: int) -> Block:
        trips = [trip.later(-earlier) for trip in tour.trips]
        start, end = trips[0].start, trips[-1].end
        legs = [self._span(trip.start, trip.end, trip.train) for trip in trips]
        stops = [
            self._span(
                (a.start + a.end) / 2, (b.start + b.end) / 2, a.destination, (a.end, b.start)
            )
            for a, b in pairwise(trips)
        ]
        return Block(
            tour,
            self._span(start, end),
            self._span(end, end + self.rules.home_rest),
            list(zip(tour.trips, tour.worked, legs, strict=True)),
            [stop for stop in stops if stop.text],
            bool(earlier),
        )

    def _span(
        self, start: float, end: float, text: str = "", about: tuple[int, int] | None = None
    ) -> Span:
        """The text is kept only if it fits in view, centred on `about` if that is given."""
        if about:
            middle = sum(about) / 2
            reach = min(middle - start, end - middle)
            start, end = middle - reach, middle + reach
        room = (min(end, self._seconds) - max(start, 0)) / self._seconds * self.width
        fitting = text if text and text_width(text, _TEXT) + 1 <= room else ""
        x, width = (round(100 * part / self._seconds, 3) for part in (start, end - start))
        return Span(x, width, fitting)
