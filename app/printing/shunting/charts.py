"""Geometry of the two charts that share a time axis: the tracks, and the drivers."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from app.core.i18n.formats import day_and_time, time_of_day
from app.printing.diagrams.labels import Label, longest_that_fits, text_width
from app.services.shunting.night import Night, Step, Work
from solver.shunting import Case, Task
from solver.shunting.case import Stay

ROW = 20
# What a 1366 px screen has left beside the rows' names.
FITTING_WIDTH = 1180
_CLOSE_MINUTE, _WIDEST = 4, 24_000
_MARGIN, _HOUR_LABEL = 10, 56
_TRACK_KINDS = ("repair", "clean", "stabling")


@dataclass(frozen=True)
class TimeAxis:
    start: int
    end: int
    width: int

    @classmethod
    def over(cls, times: Iterable[int], close: bool = False) -> "TimeAxis":
        """A `close` one has room for labels, and may need scrolling."""
        ordered = sorted(times)
        start, end = ordered[0] - _MARGIN, ordered[-1] + _MARGIN
        wanted = min(close * _CLOSE_MINUTE * (end - start), _WIDEST)
        return cls(start, end, max(FITTING_WIDTH, wanted))

    def x(self, time: int) -> float:
        share = (min(max(time, self.start), self.end) - self.start) / (self.end - self.start)
        return round(share * self.width, 1)

    def span(self, start: int, end: int) -> tuple[float, float]:
        return self.x(start), round(max(self.x(end) - self.x(start), 1.0), 1)

    @property
    def hours(self) -> list[Label]:
        """Midnight carries its date."""
        least = _HOUR_LABEL * (self.end - self.start) / self.width
        steps = (30, 60, 120, 180, 360, 720)
        step = next((s for s in steps if s >= least), 1440 * (1 + int(2 * least / 1440)))
        times = range(self.start // step * step + step, self.end, step)
        labels = (Label(time_of_day(t) if t % 1440 else day_and_time(t), self.x(t)) for t in times)
        return [one for one in labels if min(one.x, self.width - one.x) > text_width(one.text) / 2]


def axis_of(night: Night, close: bool) -> TimeAxis:
    times = [time for task in night.case.tasks.values() for time in (task.start, task.end)]
    duties = (work.itinerary.duty for work in night.works.values())
    return TimeAxis.over([*times, *(t for d in duties for t in (d.sign_in, d.sign_out))], close)


class Bar(NamedTuple):
    x: float
    width: float
    label: str
    step: Step


def bars_of(work: Work, axis: TimeAxis) -> Iterator[Bar]:
    for step in work.steps:
        x, width = axis.span(step.start, step.end)
        names = (step.task.name, step.task.train) if step.task else ()
        yield Bar(x, width, longest_that_fits(names, width), step)


class StayBar(NamedTuple):
    x: float
    width: float
    y: int
    label: str
    stay: Stay
    stranded: bool


class Move(NamedTuple):
    """From the middle of one lane to that of another. `work` is None if it is cancelled.

    One that is `blocked` has a driver, and cannot be driven.
    """

    x1: float
    y1: int
    x2: float
    y2: int
    task: Task
    work: Work | None
    blocked: bool

    @property
    def label(self) -> str:
        """One that stays on its track has room to name the train as well."""
        mark = "!" if self.blocked else str(self.work.number) if self.work else "×"
        room = self.x2 - self.x1 - 8 if self.y1 == self.y2 else 0
        return longest_that_fits([f"{mark} · {self.task.train}"], room) or mark


@dataclass
class TrackRow:
    """Trains that share a track at one time get a lane each."""

    name: str
    y: int = 0
    free_from: list[int] = field(default_factory=list)

    @property
    def height(self) -> int:
        return ROW * max(len(self.free_from), 1)

    def lane_for(self, stay: Stay) -> int:
        lanes = self.free_from
        lane = next((n for n, free in enumerate(lanes) if free <= stay.arrive), len(lanes))
        lanes[lane : lane + 1] = [stay.leave]
        return lane


class TrackChart:
    def __init__(self, night: Night, axis: TimeAxis) -> None:
        case, standing = night.case, night.obstacles.standing
        stays = sorted(_as_worked(night, axis), key=lambda stay: stay.arrive)
        ends = (point for task in case.tasks.values() for point in (task.origin, task.target))
        names = {*case.tracks, *map(case.track_at, ends)}
        rows = {name: TrackRow(name) for name in sorted(names, key=lambda n: _order(case, n))}
        lanes = [rows[stay.track].lane_for(stay) for stay in stays]
        self.rows, self.height = list(rows.values()), 0
        for row in self.rows:
            row.y, self.height = self.height, self.height + row.height
        self.stays: list[StayBar] = []
        driven = {(task.train, task.start, task.end) for task in case.tasks.values()}
        middles: dict[tuple[str, str, int], int] = {}
        for stay, lane in zip(stays, lanes, strict=True):
            y, (x, width) = rows[stay.track].y + ROW * lane + ROW // 2, axis.span(*_times(stay))
            names = set() if (stay.train, *_times(stay)) in driven else {stay.train}
            label, left = longest_that_fits(names, width - 8), standing.get(stay.train)
            stranded = bool(left and stay.leave > left.move.start)
            self.stays.append(StayBar(x, width, y, label, stay, stranded))
            if left and stranded:
                middles[stay.train, stay.track, left.move.start] = y
            middles |= {(stay.train, stay.track, time): y for time in _times(stay)}

        def end(task: Task, point: str, time: int) -> tuple[float, int]:
            track = case.track_at(point)
            return axis.x(time), middles.get((task.train, track, time), rows[track].y + ROW // 2)

        self.moves = [
            Move(
                *end(t, t.origin, t.start),
                *end(t, t.target, t.end),
                t,
                night.drivers_of.get(name),
                name in night.blocked,
            )
            for name, t in case.tasks.items()
        ]


def _as_worked(night: Night, axis: TimeAxis) -> Iterator[Stay]:
    """A train whose move is not driven stays to the chart's end, and makes no later stay."""
    standing, since = night.obstacles.standing, dict[str, int]()
    for stay in night.case.stays or _inferred(night.case):
        left = standing.get(stay.train)
        if left and (stay.leave, stay.track) == (left.move.start, left.track):
            since[stay.train] = stay.arrive
        elif not left or stay.leave <= left.move.start:
            yield stay
    for train, (move, track) in standing.items():
        yield Stay(train, track, since.get(train, move.start), axis.end)


def _inferred(case: Case) -> Iterator[Stay]:
    """A train stands where one move leaves it until the next takes it away."""
    trains: dict[str, list[Task]] = {}
    for task in case.tasks.values():
        trains.setdefault(task.train, []).append(task)
    for train, tasks in trains.items():
        for task in tasks:
            if not case.is_move(task):
                yield Stay(train, case.track_at(task.origin), task.start, task.end)
        for one, following in pairwise(tasks):
            if one.end < following.start:
                yield Stay(train, case.track_at(one.target), one.end, following.start)


def _times(stay: Stay) -> tuple[int, int]:
    return stay.arrive, stay.leave


def _order(case: Case, name: str) -> tuple[int, list[str]]:
    """By kind, and then with S2 before S10."""
    kind = _TRACK_KINDS.index(case.tracks[name].kind) if name in case.tracks else len(_TRACK_KINDS)
    return kind, [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
