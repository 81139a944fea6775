"""Pricing the pairings of some trips. A trip's row is its place among them."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Ints
from solver.engine.threads import cores, together
from solver.pairings.case import Trip
from solver.pairings.rules import Rules
from solver.pairings.search.choosing import paths, shortest
from solver.pairings.search.column_generation.program import END, Columns, Priced, granularity_of

# Steps of pricing that are worth a core of their own, and that are made between looks at the clock.
_WORTH_A_CORE, _SLICE = 50_000, 4_000_000
_USUAL_LEGS = 6
# The slots of time in the longest pairing.
_SLOTS = 8


class Network:
    """Each leg bears its trip's penalty, so a cover costs `offset` more here than in its plan.

    With `free`, every pairing costs nothing. Pricing raises `TimeUpError` once `clock` runs out.
    """

    def __init__(
        self, trips: Sequence[Trip], depots: Sequence[str], rules: Rules, free: bool = False
    ) -> None:
        self.trips, self.depots, self.rules = trips, depots, rules
        self.clock = Clock()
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
        self._singly, self._width = self._grouped(self._firsts), _USUAL_LEGS
        self._steps = 1 + int((runs.beyond[self._firsts] - self._firsts).max(initial=0))

    @property
    def granularity(self) -> float:
        times = np.concatenate([self.start, self.length, [self.rules.period]]).astype(np.int64)
        return granularity_of([self.costs, [self.rate * np.gcd.reduce(times)]])

    @cached_property
    def sharing(self) -> float:
        """How many times quicker `promising` is than `cheapest`."""
        return len(self._firsts) / max(1, len(self._slots(0.0).starts) - 1)

    def shortest(self, allowed: Flags | None = None) -> tuple[Floats, Ints]:
        """For each trip, how long its shortest pairing of `allowed` trips lasts, and the legs."""
        count, width = len(self.trips), _USUAL_LEGS
        allowed = np.ones(count, np.bool_) if allowed is None else allowed
        homes = self._grouped(self.runs.origin[self._firsts])
        while True:
            least, lines = np.full(count, np.inf), np.full((count, width), END, np.int32)
            if shortest.through(self.runs, allowed, self._pass(), homes, least, lines):
                return least, lines
            width *= 2

    def through(self, duals: Floats, below: float = np.inf) -> tuple[Floats, Ints]:
        """For each trip, its pairings' least reduced cost if that is `below`, and the legs."""
        return self._through(self._singly, duals, below)

    def cheapest(self, duals: Floats) -> Priced:
        """In a best cover each pairing has a trip to itself, to which its reduced cost is put."""
        least, lines = self.through(duals, 0.0)
        return Priced(self._paying(least, lines), float(least.sum()))

    def promising(self, duals: Floats, phase: float) -> Columns:
        """A pass for each depot and slot of time, however many trains leave in it.

        It misses some pairings that are nearly as long as they may be, which vary with `phase`.
        """
        return self._paying(*self._through(self._slots(phase), duals, 0.0))

    def within(self, duals: Floats, reach: float, most: int) -> Columns | None:
        lines = np.empty((most, self._most_legs), np.int32)
        prices, state, count = self._prices(duals), self._pass(), 0
        for starts in self._slices(self._singly.starts):
            firsts = self._firsts[starts[0] : starts[-1]]
            more = paths.listing(self.runs, prices, state, firsts, float(reach), lines[count:])
            if more < 0:
                return None
            count += more
        return self.columns(lines[:count].copy())

    def columns(self, lines: Ints) -> Columns:
        """No wider than they need be: the padding varies with the cores, and would round sums."""
        lines = np.ascontiguousarray(lines[:, : max(1, (lines != END).any(axis=0).sum())])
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

    def _paying(self, least: Floats, lines: Ints) -> Columns:
        found = np.flatnonzero(least < 0)
        return self.columns(lines[found[np.argsort(least[found])]])

    def _through(self, groups: paths.Groups, duals: Floats, below: float) -> tuple[Floats, Ints]:
        prices = self._prices(duals)
        while not (found := self._spread(self.runs, prices, groups, below, width := self._width)):
            self._width = 3 * width // 2
        return found

    def _spread(
        self, runs: paths.Runs, prices: Floats, groups: paths.Groups, below: float, width: int
    ) -> tuple[Floats, Ints] | None:
        """Over the cores. Of equal pairings the first is kept, so their number changes nothing."""

        def part(own: Ints) -> tuple[Floats, Ints] | None:
            state, least = self._pass(), np.full(len(self.trips), below)
            lines = np.full((len(least), width), END, np.int32)
            some = (groups._replace(starts=starts) for starts in self._slices(own))
            fits = all(paths.through(runs, prices, state, one, least, lines) for one in some)
            return (least, lines) if fits else None

        count = len(groups.starts) - 1
        parts = min(cores(), 1 + count * self._steps // _WORTH_A_CORE)
        cuts = pairwise(count * n // parts for n in range(parts + 1))
        results = together([partial(part, groups.starts[a : b + 1]) for a, b in cuts], cores())
        if len(found := [one for one in results if one]) < parts:
            return None
        least, lines = found[0]
        for least_there, lines_there in found[1:]:
            better = np.flatnonzero(least_there < least)
            least[better], lines[better] = least_there[better], lines_there[better]
        return least, lines

    def _slices(self, starts: Ints) -> Iterator[Ints]:
        size = 1 + _SLICE // self._steps
        for at in range(0, len(starts) - 1, size):
            self.clock.check()
            yield starts[at : at + size + 1]

    def _slots(self, phase: float) -> paths.Groups:
        slot = (self.runs.start[self._firsts] * _SLOTS / (self.runs.longest or 1) + phase) // 1
        return self._grouped(slot * len(self.depots) + self.runs.origin[self._firsts])

    def _grouped(self, keys: NDArray[Any]) -> paths.Groups:
        order = np.argsort(keys, kind="stable")
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1, append=-2))
        return paths.Groups(starts.astype(np.int32), self._firsts[order])

    @cached_property
    def _most_legs(self) -> int:
        """In any pairing: the least price, when each leg earns 1."""
        runs, prices = self.runs._replace(rate=0.0), np.full(len(self.runs.trip), -1.0)
        found = self._spread(runs, prices, self._singly, 0.0, 0)
        return int(-found[0].min(initial=-1)) if found else 1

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
        # By station and then by time, with a run that is nowhere at the end.
        chained = np.append(np.argsort(origin, kind="stable"), len(trip)).astype(np.int32)
        station, apart = np.append(origin, -1)[chained], end.max(initial=0) + rules.min_gap + 1
        following = np.empty(len(trip), np.int32)
        following[chained[:-1]] = np.where(station[1:] == station[:-1], chained[1:], len(trip))
        moments = (origin * apart + start)[chained[:-1]]
        places = np.searchsorted(moments, destination * apart + end + rules.min_gap)
        onward = np.where(station[places] == destination, chained[places], len(trip))
        beyond = np.searchsorted(start, start + rules.max_pairing, "right").astype(np.int32)
        chains = following, onward, beyond
        longest = float(rules.max_pairing)
        return paths.Runs(trip, origin, destination, start, end, *chains, longest, self.rate)
