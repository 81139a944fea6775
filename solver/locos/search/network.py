"""The period as a network, in arrays that kernels can read.

Departures are sorted by station and time, so the connections from an arrival are a range and no
arc is stored. An inspection is a `visit`: one for each departure from a depot and each span
before it, beginning as late as both allow, which gives the latest deadline. Visits are sorted by
station and begin, so those open to an arrival are a range too.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.engine.compiled import Ints, Records
from solver.locos.case import Case, Point

NONE = -1
# A station's number times this, plus a moment, sorts by station and then by time.
_AGE = 1 << 40
Longs = NDArray[np.int64]


def _record(*names: str) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in names], align=True)


# `owner` is a convergence task's planned locomotive; `end` is one past its station's last
# departure. Its own visits are `own_visits[visits:visits_end]`.
DEPARTURE = _record("time", "due", "step", "owner", "end", "visits", "visits_end")
# The tasks' arrivals, and then the starting points. From an arrival, departures up to `end` can
# be reached from `first` on, from `soonest` on with an inspection, and from `loose` on without a
# tight change. A `depot` has its station's number.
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


class Period:
    """The network, and what its numbers stand for.

    Steps number the required tasks, then the light runs, and then the visits. `origins` and
    `destinations` number each departure's stations. `spans` are those that some visit begins in,
    by station, and `span_of` gives each visit's. `tick` is called now and then, and may raise.
    """

    def __init__(self, case: Case, tick: Callable[[], None]) -> None:
        self.case, self.locos = case, list(case.locos.values())
        usable = [task for task in case.scope.tasks.values() if case.most_locos(task)]
        self.by_step = sorted(usable, key=lambda task: not case.is_required(task))
        self.step_of = {task: step for step, task in enumerate(self.by_step)}
        tick()
        self.tasks = tasks = sorted(usable, key=lambda task: (task.origin, task.departure))
        starts = [task.origin for task in tasks]
        ends = [task.destination for task in tasks] + [loco.station for loco in self.locos]
        self.stations = sorted({*starts, *ends})
        number = {station: n for n, station in enumerate(self.stations)}
        self.origins, reached = _longs(map(number.get, starts)), _longs(map(number.get, ends))
        self.destinations = reached[: len(tasks)]
        self._times = _longs(task.departure for task in tasks)
        self._leaving = _AGE * self.origins + self._times
        depots = [case.depots.get(station) for station in self.stations]
        self._durations = _longs(depot.duration if depot else NONE for depot in depots)
        tick()
        visits = self._visits(tick)
        own_visits = np.argsort(visits["departure"], kind="stable").astype(np.int32)
        departures = self._departures(visits["departure"][own_visits])
        tick()
        backward = np.argsort(departures["time"], kind="stable")[::-1].astype(np.int32)
        self.network = Network(departures, self._arrivals(reached), visits, own_visits, backward)

    def _visits(self, tick: Callable[[], None]) -> Records:
        case, times, length = self.case, self._times, 60 * self.case.rules.span_hours
        spans = range(case.span(case.start), case.span(int(times.max(initial=case.start))) + 1)
        self.spans: list[tuple[str, int]] = []
        found = [np.zeros((3, 0), np.int64)]
        for station in np.flatnonzero(self._durations != NONE).tolist():
            tick()
            name = self.stations[station]
            places = np.arange(*np.searchsorted(self.origins, [station, station + 1]))
            latest = times[places] - self._durations[station]
            for span in spans:
                opens = case.span_start(span)
                first = np.searchsorted(latest, max(opens, case.start))
                if first < len(places) and case.capacity(name, span):
                    begins = np.minimum(latest[first:], opens + length - 1)
                    found.append(np.array([begins, places[first:], 0 * begins + len(self.spans)]))
                    self.spans.append((name, span))
        begins, places, self.span_of = np.hstack(found)
        self._beginning = _AGE * self.origins[places] + begins
        return _records(
            VISIT,
            begin=begins,
            end=begins + self._durations[self.origins[places]],
            departure=places,
            step=len(self.tasks) + np.arange(len(places)),
            onward=np.searchsorted(self._leaving, self._beginning),
        )

    def _departures(self, visited: Longs) -> Records:
        due, number = self.case.scope.due, {loco.name: n for n, loco in enumerate(self.locos)}
        starts = np.searchsorted(visited, np.arange(len(self.tasks) + 1))
        return _records(
            DEPARTURE,
            time=self._times,
            due=[due.get(task, task.arrival) for task in self.tasks],
            step=[self.step_of[task] for task in self.tasks],
            owner=[number[task.loco] if task in due else NONE for task in self.tasks],
            end=np.searchsorted(self.origins, self.origins, "right"),
            visits=starts[:-1],
            visits_end=starts[1:],
        )

    def _arrivals(self, stations: Longs) -> Records:
        case, leaving = self.case, self._leaving
        points: list[Point] = [*self.tasks, *self.locos]
        times = _longs([task.arrival for task in self.tasks] + [loco.ready for loco in self.locos])
        moments, durations = _AGE * stations + times, self._durations[stations]
        buffers = _longs(map(case.buffer, self.stations))[stations]
        soonest = np.where(durations == NONE, buffers, np.minimum(buffers, durations))
        place: dict[object, int] = {task: n for n, task in enumerate(self.tasks)}
        followers = _longs(place.get(case.scope.follower.get(point), NONE) for point in points)
        joins = np.append(self.origins, NONE)[followers] == stations
        return _records(
            ARRIVAL,
            time=times,
            soonest=np.searchsorted(leaving, moments + soonest),
            first=np.searchsorted(leaving, moments + buffers),
            loose=np.searchsorted(leaving, moments + case.rules.tight_wait),
            end=np.searchsorted(self.origins, stations, "right"),
            follower=np.where(joins, followers, NONE),
            inspection_planned=[point in case.scope.inspection_after for point in points],
            depot=np.where(durations == NONE, NONE, stations),
            visits=np.searchsorted(self._beginning, moments),
            visits_end=np.searchsorted(self._beginning, _AGE * stations + _AGE // 2),
        )


def _longs(numbers: Iterable[Any]) -> Longs:
    return np.fromiter(numbers, np.int64)


def _records(kind: np.dtype[np.void], **fields: Any) -> Records:
    records = np.empty(len(next(iter(fields.values()))), kind)
    for name, values in fields.items():
        records[name] = values
    return records
