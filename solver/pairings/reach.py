"""The shortest round trip that contains each trip, for the check and for the reasons."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from heapq import heappop, heappush
from typing import NamedTuple

from solver.messages import msg
from solver.pairings.case import Case, Trip
from solver.pairings.rules import RULES
from solver.tables.cells import format_minutes


class _Timetable:
    """Earliest arrivals. With times negated and trains reversed, it gives latest departures."""

    def __init__(self, runs: Iterable[tuple[str, int, str, int]], gap: int, period: int) -> None:
        self._gap, self._period = gap, period
        links: dict[tuple[str, str], list[tuple[int, int]]] = defaultdict(list)
        for origin, start, destination, end in runs:
            shift = start % period - start if period else 0
            links[origin, destination].append((start + shift, end + shift))
            if period:
                links[origin, destination].append((start + shift + period, end + shift + period))
        self._from: dict[str, list[tuple[str, list[int], list[int]]]] = defaultdict(list)
        for (origin, destination), times in links.items():
            times.sort()
            soonest = [end for _, end in times]
            for at in range(len(times) - 2, -1, -1):
                soonest[at] = min(soonest[at], soonest[at + 1])
            self._from[origin].append((destination, [start for start, _ in times], soonest))

    def arrivals(self, station: str, time: int, until: float) -> dict[str, int]:
        """When a crew that arrives here at `time` can first be at each station, up to `until`."""
        reached: dict[str, int] = {}
        waiting = [(time, station)]
        while waiting and waiting[0][0] <= until:
            time, station = heappop(waiting)
            if station in reached:
                continue
            reached[station], ready = time, time + self._gap
            shift = ready - ready % self._period if self._period else 0
            for destination, starts, soonest in self._from[station]:
                at = bisect_left(starts, ready - shift)
                if at < len(starts) and destination not in reached:
                    heappush(waiting, (soonest[at] + shift, destination))
        return reached


class RoundTrip(NamedTuple):
    """`duration` is infinite if there is none."""

    duration: float
    depot: str
    reached: bool
    returns: bool


class Reach:
    def __init__(self, case: Case) -> None:
        self._case, self._rules = case, case.rules

    @cached_property
    def _onward(self) -> _Timetable:
        runs = ((t.origin, t.start, t.destination, t.end) for t in self._case.trips.values())
        return _Timetable(runs, self._rules.min_gap, self._rules.period)

    @cached_property
    def _backward(self) -> _Timetable:
        runs = ((t.destination, -t.end, t.origin, -t.start) for t in self._case.trips.values())
        return _Timetable(runs, self._rules.min_gap, self._rules.period)

    def shortest(self, trip: Trip, within: float = math.inf) -> RoundTrip:
        """One that takes longer than `within` may be missed."""
        after = self._onward.arrivals(trip.destination, trip.end, trip.start + within)
        before = self._backward.arrivals(trip.origin, -trip.start, within - trip.end)
        depots = self._case.depots
        both = ((after[d] + before[d], d) for d in depots if d in after and d in before)
        duration, depot = min(both, default=(math.inf, ""))
        reached, returns = (any(d in side for d in depots) for side in (before, after))
        return RoundTrip(duration, depot, reached, returns)

    def fits(self, trip: Trip) -> bool:
        longest = self._rules.max_pairing
        return self.shortest(trip, longest).duration <= longest

    def reason(self, trip: Trip) -> str:
        """Why no pairing can contain a trip."""
        # Most miss narrowly, and a search with a limit is far quicker.
        best = self.shortest(trip, near := 1.5 * self._rules.max_pairing)
        if best.duration > near:
            best = self.shortest(trip)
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
