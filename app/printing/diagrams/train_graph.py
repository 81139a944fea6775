"""The train graph of one line: time across, distance down, and a stroke for each trip."""

import math
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from app.core.i18n.formats import journey
from app.printing.diagrams.axis import HOUR, Axis
from app.printing.diagrams.drawing import Point, Stroke, Text, clock_mark
from app.printing.diagrams.labels import text_width
from app.printing.diagrams.on_lines import calls_of, sections_of
from app.printing.diagrams.slanted import Room, Slanted
from app.services.plans.lines import Lines, Link, RailLine
from solver.crew import Case, Duty, DutyReview
from solver.crew.case import DAY, Section
from solver.crew.checking.steps import Step
from solver.crew.dates import Date
from solver.crew.trips import uncovered_row

_TOP, _STATION_GAP = 22, 15
_LEAST_HEIGHT, _USUAL_GAP, _USUAL_HEIGHT = 150, 60, 440
_FITTING_WIDTH, _WIDE_HOUR = 1100, 200


@dataclass(frozen=True)
class Run:
    """A trip's path on the line, or that of a train which needs no crew and so has no `trip`.

    A trip that is not `due` wants no driver.
    """

    path: str
    title: str
    trip: int | None
    duty: Duty | None
    due: bool = False


@dataclass(frozen=True)
class Closed:
    """Unless it is `declared` closed, it is only known that no train runs there."""

    y: float
    height: float
    declared: bool


@dataclass(frozen=True)
class TrainGraph:
    """`past` is how much of the axis lies before now."""

    axis: Axis
    height: float
    margin: int
    stations: list[Text]
    closed: list[Closed]
    runs: list[Run]
    trace: list[Stroke]
    labels: list[Slanted]
    past: float


def train_graph(
    case: Case,
    lines: Lines,
    line: RailLine,
    drivers: Mapping[int, Duty],
    chosen: DutyReview | None,
    whole_day: bool,
    date: Date = None,
    day: int = 1,
) -> TrainGraph:
    """With a `date`, of its trains, and of the `day` of the chosen duty that falls on it."""
    sheet, days = _Sheet(case, lines, line, whole_day, date), (day,) if date else (1, 2)
    trace = list(sheet.trace(chosen, days)) if chosen else []
    steps = [step for step in (chosen.steps if chosen else ()) if step.day in days]
    traced = [part for step in steps for part in sections_of(case, step)]
    runs = [*sheet.other_operators(), *sheet.trips(drivers)]
    stations = [
        Text("place", _station_name(case, station), 0, y + 4, "end", 11)
        for station, y in sheet.ys.items()
    ]
    return TrainGraph(
        axis=sheet.axis,
        height=sheet.height,
        margin=math.ceil(max(text_width(each.text, 11) for each in stations)) + 16,
        stations=stations,
        closed=list(sheet.closed()),
        runs=runs,
        trace=trace,
        labels=sheet.labels(traced),
        past=sheet.axis.x(case.now_on(date)),
    )


def _station_name(case: Case, station: str) -> str:
    name = case.stations[station].name
    return station if name in ("", station) else f"{name} {station}"


class _Sheet:
    def __init__(
        self, case: Case, lines: Lines, line: RailLine, whole_day: bool, date: Date
    ) -> None:
        self._case, self._lines, self._date = case, lines, date
        self.ys = _depths(line)
        self.height = max(self.ys.values()) + _TOP
        start = min((trip.start for trip in case.trips), default=0) - HOUR
        end = max((trip.end for trip in case.trips), default=0) + HOUR
        width = _FITTING_WIDTH if whole_day else _WIDE_HOUR * (end - start) // HOUR
        self.axis = Axis(start, end, max(width, _FITTING_WIDTH))
        self._served: set[tuple[float, float]] = set()
        self._drawn: dict[str, list[list[Point]]] = {}

    def trips(self, drivers: Mapping[int, Duty]) -> Iterator[Run]:
        for index, trip in enumerate(self._case.trips):
            runs = trip.date == self._date and not trip.standby
            if runs and (pieces := self._pieces(trip.sections)):
                self._served |= {(a[1], b[1]) for piece in pieces for a, b in pairwise(piece)}
                for part in trip.sections:
                    self._drawn.setdefault(part.train, []).extend(self._pieces([part]))
                row = uncovered_row(self._case, trip)
                title = journey(row.train, row.origin, row.start, row.destination, row.end)
                yield Run(_path(pieces), title, index, drivers.get(index), index in self._case.due)

    def other_operators(self) -> Iterator[Run]:
        for train in self._case.trains.values():
            if (train.type, train.date) != ("ride", self._date):
                continue
            if pieces := self._pieces([Section(train.key, 0, len(train.calls) - 1)]):
                first, last = train.calls[0], train.calls[-1]
                ends = first.station, first.departure, last.station, last.arrival
                yield Run(_path(pieces), journey(train.name, *ends), None, None)

    def closed(self) -> Iterator[Closed]:
        """Call it after `trips`, which finds the sections that are served."""
        for (one, top), (other, bottom) in pairwise(self.ys.items()):
            declared = Link((one, other)) in self._lines.closed
            served = any(min(ends) <= top and bottom <= max(ends) for ends in self._served)
            if declared or not served:
                yield Closed(top, round(bottom - top, 1), declared)

    def trace(self, review: DutyReview, days: Container[int]) -> Iterator[Stroke]:
        """These days of a duty lie on the one clock, where their trains are."""
        timed = [(self._moving(step), DAY * (step.day - 1)) for step in review.steps]
        night = "sleep" if review.sleep else "wait"
        for step, midnight in (each for each in timed if each[0].day in days):
            pieces = self._pieces(sections_of(self._case, step))
            off_train = step.activity in ("transfer", "standby")
            if off_train and {step.origin, step.destination} <= self.ys.keys():
                ends = (step.origin, step.start), (step.destination, step.end)
                pieces = [[self._point(station, time - midnight) for station, time in ends]]
            yield from (Stroke(step.activity, tuple(piece)) for piece in pieces)
        for (one, midnight), (other, next_midnight) in pairwise(timed):
            if other.origin in self.ys:
                arrives = self._point(other.origin, one.end - midnight)
                leaves = self._point(other.origin, other.start - next_midnight)
                if one.day == other.day and one.day in days:
                    yield Stroke("wait", (arrives, leaves))
                if one.day < other.day and one.day in days:
                    yield Stroke(night, (arrives, (self.axis.width, arrives[1])))
                if one.day < other.day and other.day in days:
                    yield Stroke(night, ((0, leaves[1]), leaves))
        for step, _ in timed[:1]:
            if step.origin in self.ys and step.day in days:
                yield clock_mark("clock-in", *self._point(step.origin, step.start))
        for step, midnight in timed[-1:]:
            if step.destination in self.ys and step.day in days:
                yield clock_mark("clock-out", *self._point(step.destination, step.end - midnight))

    def labels(self, traced: Iterable[Section]) -> list[Slanted]:
        """The chosen duty's trains first, and then as many others as there is room for."""
        room = Room(self.axis.width, self.height)
        mine: dict[str, list[list[Point]]] = {}
        for part in traced:
            mine.setdefault(part.train, []).extend(self._pieces([part]))
        others = {key: pieces for key, pieces in self._drawn.items() if key not in mine}
        placed = (
            room.along(self._case.trains[key].name, pieces, kind)
            for kind, trains in (("traced", mine), ("", others))
            for key, pieces in trains.items()
        )
        return [label for label in placed if label]

    def _moving(self, step: Step) -> Step:
        """Without any pull-out and pull-in, so that a wait reaches the train's own stroke."""
        if step.trip is None:
            return step
        trip = self._case.trips[step.trip]
        row, shift = uncovered_row(self._case, trip), step.start - trip.start
        return replace(step, start=row.start + shift, end=row.end + shift)

    def _pieces(self, parts: Iterable[Section]) -> list[list[Point]]:
        """A trip may leave the line and come back to it."""
        passes = [each for part in parts for each in self._passes(part)]
        pieces = (
            [self._point(station, time) for station, time in dict.fromkeys(run)]
            for on_line, run in groupby(passes, key=lambda each: each[0] in self.ys)
            if on_line
        )
        shunting = len({station for station, _ in passes}) == 1
        return [piece for piece in pieces if shunting or len({y for _, y in piece}) > 1]

    def _passes(self, part: Section) -> Iterator[tuple[str, float]]:
        own = self._case.trains[part.train].type == "train"
        for one, other in pairwise(calls_of(self._case, part)):
            way = [one.station, other.station]
            if own and not (one.station in self.ys and other.station in self.ys):
                way = self._lines.way(one.station, other.station)
            pace = (other.arrival - one.departure) / (len(way) - 1)
            yield from ((station, one.departure + pace * n) for n, station in enumerate(way))

    def _point(self, station: str, time: float) -> Point:
        return self.axis.x(time), self.ys[station]


def _depths(line: RailLine) -> dict[str, float]:
    """To scale, except that no two stations are too close to name."""
    gaps = [b - a for a, b in pairwise(line.places.values())]
    height = max(_LEAST_HEIGHT, min(_USUAL_GAP * len(gaps), _USUAL_HEIGHT))
    scale, ys = height / (sum(gaps) or 1), [float(_TOP)]
    for gap in gaps:
        ys.append(round(ys[-1] + max(gap * scale, _STATION_GAP), 1))
    return dict(zip(line.places, ys, strict=True))


def _path(pieces: Iterable[Sequence[Point]]) -> str:
    return "".join(Stroke("", tuple(piece)).path for piece in pieces)
