"""Pricing the pairings of some trips. A trip's row is its place among them."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from solver.engine.compiled import Floats, Ints
from solver.engine.threads import cores, together
from solver.pairings.case import Trip
from solver.pairings.rules import Rules
from solver.pairings.search.choosing import paths
from solver.pairings.search.column_generation.program import END, Columns, Priced, granularity_of

# Pricing is split in this many parts, however many cores there are, once it takes this many steps.
_PARTS, _WORTH_SPLITTING = 4, 400_000


class Network:
    """Each leg bears its trip's penalty, so a cover costs `offset` more here than in its plan.

    With `free`, every pairing costs nothing.
    """

    def __init__(
        self, trips: Sequence[Trip], depots: Sequence[str], rules: Rules, free: bool = False
    ) -> None:
        self.trips, self.depots, self.rules = trips, depots, rules
        names = dict.fromkeys([*depots, *(s for t in trips for s in (t.origin, t.destination))])
        self.stations = list(names)
        number = {name: place for place, name in enumerate(names)}
        self.origin = np.array([number[trip.origin] for trip in trips], np.int32)
        self.destination = np.array([number[trip.destination] for trip in trips], np.int32)
        self.start = np.array([trip.start for trip in trips], np.float64)
        self.length = np.array([trip.end - trip.start for trip in trips], np.float64)
        if rules.period:
            self.start %= rules.period
        own = np.array([0.0 if free else trip.cost for trip in trips], np.float64)
        self.costs, self.offset = own * (1 + rules.penalty), float(own.sum()) * rules.penalty
        self.rate = 0.0 if free else rules.wait_cost / 60
        self.runs = runs = self._runs()
        starts = (runs.origin < len(depots)) & (runs.start < (rules.period or np.inf))
        self._firsts = np.flatnonzero(starts).astype(np.int32)
        self._width = self._most_legs()
        self.steps = int((runs.beyond[self._firsts] - self._firsts).sum())

    @property
    def granularity(self) -> float:
        times = np.concatenate([self.start, self.length, [self.rules.period]]).astype(np.int64)
        return granularity_of([self.costs, [self.rate * np.gcd.reduce(times)]])

    def through(self, duals: Floats, below: float = np.inf) -> tuple[Floats, Ints]:
        """For each trip, its pairings' least reduced cost if that is `below`, and the legs."""
        parts = _PARTS if self.steps > _WORTH_SPLITTING else 1
        least = np.full((parts, len(self.trips)), below)
        lines = np.full((parts, len(self.trips), self._width), END, np.int32)
        prices, firsts = self._prices(duals), np.array_split(self._firsts, parts)
        jobs = [
            partial(paths.through, self.runs, prices, self._pass(), *own)
            for own in zip(firsts, least, lines, strict=True)
        ]
        together(jobs, cores())
        best = least.argmin(axis=0), np.arange(len(self.trips))
        return least[best], lines[best]

    def cheapest(self, duals: Floats) -> Priced:
        """In a best cover each pairing has a trip to itself, to which its reduced cost is put."""
        least, lines = self.through(duals, 0.0)
        found = np.flatnonzero(least < 0)
        return Priced(self.columns(lines[found[np.argsort(least[found])]]), float(least.sum()))

    def within(self, duals: Floats, reach: float, most: int) -> Columns | None:
        lines = np.empty((most, self._width), np.int32)
        prices = self._prices(duals)
        count = paths.listing(self.runs, prices, self._pass(), self._firsts, float(reach), lines)
        return None if count < 0 else self.columns(lines[:count].copy())

    def columns(self, lines: Ints) -> Columns:
        plain = Columns(lines, np.zeros(len(lines)))
        waiting = self.durations(lines) - plain.total(self.length)
        return Columns(lines, plain.total(self.costs) + self.rate * waiting)

    def durations(self, lines: Ints) -> Floats:
        last = lines[np.arange(len(lines)), (lines != END).sum(axis=1) - 1]
        between = self.start[last] - self.start[lines[:, 0]]
        durations: Floats = between % (self.rules.period or np.inf) + self.length[last]
        return durations

    def _pass(self) -> paths.Pass:
        return paths.Pass.over(len(self.runs.trip))

    def _most_legs(self) -> int:
        """In any pairing: the least price, when each leg earns 1."""
        runs, least = self.runs._replace(rate=0.0), np.zeros(len(self.trips))
        prices, no_lines = np.full(len(runs.trip), -1.0), np.zeros((len(least), 0), np.int32)
        paths.through(runs, prices, self._pass(), self._firsts, least, no_lines)
        return int(-least.min(initial=-1))

    def _prices(self, duals: Floats) -> Floats:
        """Waiting is paid as the whole duration, less the time on trains."""
        prices: Floats = (self.costs - self.rate * self.length - duals)[self.runs.trip]
        return prices

    def _runs(self) -> paths.Runs:
        rules, trip = self.rules, np.argsort(self.start, kind="stable").astype(np.int32)
        start = self.start[trip]
        if rules.period:
            trip, start = np.tile(trip, 2), np.append(start, start + rules.period)
        origin, destination = self.origin[trip], self.destination[trip]
        end = start + self.length[trip]
        following, onward = np.full((2, len(trip)), len(trip), np.int32)
        for station in np.unique(origin):
            leaving, arriving = np.flatnonzero(origin == station), destination == station
            following[leaving[:-1]] = leaving[1:]
            places = np.searchsorted(start[leaving], end[arriving] + rules.min_gap)
            onward[arriving] = np.append(leaving, len(trip))[places]
        beyond = np.searchsorted(start, start + rules.max_pairing, "right").astype(np.int32)
        chains = following, onward, beyond
        longest = float(rules.max_pairing)
        return paths.Runs(trip, origin, destination, start, end, *chains, longest, self.rate)
