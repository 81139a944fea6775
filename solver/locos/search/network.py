"""The period as a network, in arrays that kernels can read.

Departures are sorted by station and time, so the connections from an arrival are a range and no
arc is stored. An inspection is a `visit`: one for each departure from a depot and each span
before it, beginning as late as both allow, which gives the latest deadline. Visits are sorted by
station and begin, so those open to an arrival are a range too.
"""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Ints, Records
from solver.locos.case import Case, Point, arrival_of
from solver.locos.trains import Task

NONE = -1


def _record(*names: str) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in names], align=True)


# `owner` is a convergence task's planned locomotive; `end` is one past its station's last
# departure. Its own visits are `own_visits[visits:visits_end]`.
DEPARTURE = _record("time", "due", "step", "owner", "end", "visits", "visits_end")
# The tasks' arrivals, and then the starting points. From an arrival, departures up to `end` can
# be reached from `first` on, from `soonest` on with an inspection, and from `loose` on without a
# tight change.
ARRIVAL = _record(
    *("time", "soonest", "first", "loose", "end", "follower"),
    *("inspection_planned", "depot", "visits", "visits_end"),
)
# `onward` is the station's first departure after the visit begins.
VISIT = _record("begin", "end", "departure", "step", "onward")


class Network(NamedTuple):
    """`backward` lists the departures from the latest to the earliest."""

    departures: Records
    arrivals: Records
    visits: Records
    own_visits: Ints
    backward: Ints


class Opening(NamedTuple):
    """A visit, before it has a number."""

    station: str
    begin: int
    departure: int
    span: int


class Period:
    """The network, and what its numbers stand for.

    Steps number the required tasks, then the light runs, and then the visits.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        self.locos = list(case.locos.values())
        usable = [task for task in case.scope.tasks.values() if case.most_locos(task)]
        self.by_step = sorted(usable, key=lambda task: not case.is_required(task))
        self.step_of = {task: step for step, task in enumerate(self.by_step)}
        self.tasks = sorted(usable, key=lambda task: (task.origin, task.departure))
        self.openings = sorted(self._openings())
        self._leaving = [(task.origin, task.departure) for task in self.tasks]
        self._beginning = [(opening.station, opening.begin) for opening in self.openings]
        self._place = {task: place for place, task in enumerate(self.tasks)}
        self._depots = {station: number for number, station in enumerate(case.depots)}
        self.network = self._network()

    def _openings(self) -> list[Opening]:
        case, openings = self.case, list[Opening]()
        first, length = case.span(case.start), 60 * case.rules.span_hours
        spans = {
            station: [
                (span, case.span_start(span))
                for span in range(first, case.span(max(self._latest(), case.start)) + 1)
                if case.capacity(station, span)
            ]
            for station in case.depots
        }
        for place, task in enumerate(self.tasks):
            if depot := case.depots.get(task.origin):
                latest = task.departure - depot.duration
                openings += (
                    Opening(task.origin, min(latest, opens + length - 1), place, span)
                    for span, opens in spans[task.origin]
                    if max(opens, case.start) <= latest
                )
        return openings

    def _latest(self) -> int:
        return max((task.departure for task in self.tasks), default=0)

    def _network(self) -> Network:
        owners = np.array([opening.departure for opening in self.openings], np.int32)
        own_visits = np.argsort(owners, kind="stable").astype(np.int32)
        starts = np.searchsorted(owners[own_visits], np.arange(len(self.tasks) + 1)).tolist()
        departures = np.array(self._departures(starts), DEPARTURE)
        points: list[Point] = [*self.tasks, *self.locos]
        return Network(
            departures=departures,
            arrivals=np.array([self._arrival(point) for point in points], ARRIVAL),
            visits=np.array(
                [self._visit(n, opening) for n, opening in enumerate(self.openings)], VISIT
            ),
            own_visits=own_visits,
            backward=np.argsort(departures["time"], kind="stable")[::-1].astype(np.int32),
        )

    def _departures(self, starts: Sequence[int]) -> list[tuple[int, ...]]:
        due, number = self.case.scope.due, {loco.name: n for n, loco in enumerate(self.locos)}
        return [
            (
                task.departure,
                due.get(task, task.arrival),
                self.step_of[task],
                number[task.loco] if task in due else NONE,
                _end(self._leaving, task.origin),
                *starts[place : place + 2],
            )
            for place, task in enumerate(self.tasks)
        ]

    def _arrival(self, point: Point) -> tuple[int, ...]:
        case, (station, time) = self.case, arrival_of(point)
        buffer, depot = case.buffer(station), case.depots.get(station)
        waits = min(buffer, depot.duration if depot else buffer), buffer, case.rules.tight_wait
        follower: Task | None = case.scope.follower.get(point)
        return (
            time,
            *(bisect_left(self._leaving, (station, time + wait)) for wait in waits),
            _end(self._leaving, station),
            self._place.get(follower, NONE) if follower and follower.origin == station else NONE,
            point in case.scope.inspection_after,
            self._depots.get(station, NONE),
            bisect_left(self._beginning, (station, time)),
            _end(self._beginning, station),
        )

    def _visit(self, number: int, opening: Opening) -> tuple[int, ...]:
        end = opening.begin + self.case.depots[opening.station].duration
        onward = bisect_left(self._leaving, (opening.station, opening.begin))
        return opening.begin, end, opening.departure, len(self.tasks) + number, onward


def _end(moments: Sequence[tuple[str, int]], station: str) -> int:
    return bisect_left(moments, (station, 1 << 62))
