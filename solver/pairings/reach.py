"""The shortest round trip that contains each trip, for the check and for the reasons."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.messages import msg
from solver.pairings.case import Case, Trip
from solver.pairings.rules import RULES
from solver.tables.cells import format_minutes

Numbers = NDArray[np.int64]
# Further from 0 than any time. Searches are made together, as many as fit in so many cells.
_FAR, _CELLS = 1 << 38, 1_000_000


class _Runs(NamedTuple):
    origin: Numbers
    start: Numbers
    destination: Numbers
    end: Numbers

    def reversed(self) -> "_Runs":
        return _Runs(self.destination, -self.end, self.origin, -self.start)


class _Timetable:
    """Earliest arrivals. With the runs reversed, it gives latest departures.

    A link is a pair of stations. Each link's times are set apart from the others' in one array.
    """

    def __init__(self, runs: _Runs, stations: int, gap: int, period: int) -> None:
        self._stations, self._gap, self._period = stations, gap, period
        pairs, link = np.unique(runs.origin * stations + runs.destination, return_inverse=True)
        self.links, self._to = len(pairs), pairs % stations
        self._first = np.searchsorted(pairs, stations * np.arange(stations + 1))
        start = 4 * _FAR * link + (runs.start % period if period else runs.start)
        end = start + runs.end - runs.start
        if period:
            start, end = np.append(start, start + period), np.append(end, end + period)
        order = np.argsort(start)
        self._starts = start[order]
        self._soonest = np.minimum.accumulate(np.append(end[order], 1 << 62)[::-1])[::-1]

    def arrivals(self, station: Numbers, time: Numbers, until: Numbers) -> Numbers:
        """A row for each crew: when it can first be at each station, or `_FAR` if after `until`."""
        best = np.full(len(time) * self._stations, _FAR)
        changed = np.arange(len(time)) * self._stations + station
        best[changed] = time
        while len(changed):
            crew, station = np.divmod(changed, self._stations)
            sizes = self._first[station + 1] - self._first[station]
            link = np.repeat(self._first[station + 1] - sizes.cumsum(), sizes)
            link += np.arange(len(link))
            crew, ready = np.repeat(crew, sizes), np.repeat(best[changed] + self._gap, sizes)
            shift = 4 * _FAR * link - (ready - ready % self._period if self._period else 0)
            time = self._soonest[np.searchsorted(self._starts, ready + shift)] - shift
            cell = crew * self._stations + self._to[link]
            sooner = (time < best[cell]) & (time <= until[crew])
            np.minimum.at(best, cell[sooner], time[sooner])
            marked = np.zeros(len(best), np.bool_)
            marked[cell[sooner]] = True
            changed = np.flatnonzero(marked)
        return best.reshape(-1, self._stations)


class RoundTrip(NamedTuple):
    """`duration` is infinite if there is none."""

    duration: float
    depot: str
    reached: bool
    returns: bool


class Reach:
    def __init__(self, case: Case) -> None:
        self._case, self._rules, self._depots = case, case.rules, sorted(case.depots)

    def fit(self, trips: Sequence[Trip]) -> list[bool]:
        longest = self._rules.max_pairing
        return [one.duration <= longest for one in self._shortest(trips, longest)]

    def reasons(self, trips: Sequence[Trip]) -> list[str]:
        """Why no pairing can contain each."""
        # Most miss narrowly, and a search with a limit is far quicker.
        near = 3 * self._rules.max_pairing // 2
        found = list(zip(trips, self._shortest(trips, near), strict=True))
        far = self._shortest([trip for trip, best in found if best.duration > near], _FAR)
        return [self._reason(t, next(far) if best.duration > near else best) for t, best in found]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        trips = self._case.trips.values()
        names = {trip.origin for trip in trips} | {trip.destination for trip in trips}
        return {name: n for n, name in enumerate([*self._depots, *names.difference(self._depots)])}

    @cached_property
    def _timetables(self) -> tuple[_Timetable, _Timetable]:
        runs = self._runs(list(self._case.trips.values()))
        terms = len(self._numbers), self._rules.min_gap, self._rules.period
        return _Timetable(runs, *terms), _Timetable(runs.reversed(), *terms)

    def _runs(self, trips: Sequence[Trip]) -> _Runs:
        numbers = self._numbers
        origins, starts = [numbers[t.origin] for t in trips], [t.start for t in trips]
        destinations, ends = [numbers[t.destination] for t in trips], [t.end for t in trips]
        return _Runs(*np.array([origins, starts, destinations, ends], np.int64))

    def _shortest(self, trips: Sequence[Trip], within: int) -> Iterator[RoundTrip]:
        """One that takes longer than `within` may be missed."""
        if not trips:
            return
        (onward, backward), depots = self._timetables, len(self._depots)
        size = 1 + _CELLS // (onward.links + len(self._numbers))
        for first in range(0, len(trips), size):
            runs = self._runs(trips[first : first + size])
            after = onward.arrivals(runs.destination, runs.end, runs.start + within)[:, :depots]
            before = backward.arrivals(runs.origin, -runs.start, within - runs.end)[:, :depots]
            both = np.where(np.maximum(after, before) < _FAR, after + before, np.inf)
            sides = (side.min(axis=1) < _FAR for side in (before, after))
            columns = (column.tolist() for column in (both.min(1), both.argmin(1), *sides))
            for duration, depot, *ends in zip(*columns, strict=True):
                yield RoundTrip(duration, self._depots[depot] if duration < math.inf else "", *ends)

    def _reason(self, trip: Trip, best: RoundTrip) -> str:
        origin, end = trip.origin, trip.destination
        if not best.reached:
            return msg("No train brings a crew from a depot to {station} in time for it.", origin)
        if not best.returns:
            return msg("No later train takes a crew from {station} back to a depot.", end)
        if not best.depot:
            return msg("No depot that can send a crew to it can also get that crew back.")
        return msg(
            "The shortest round trip with it, from {depot}, takes {needed} min, and {rule} "
            "is {limit} min.",
            best.depot,
            format_minutes(int(best.duration)),
            RULES["max_pairing"].mention,
            format_minutes(self._rules.max_pairing),
        )
