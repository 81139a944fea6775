"""The graph in which every path is a duty of one kind, under one set of labour rules.

An overnight duty's graph holds the timetables of two dates, joined by chains of sleep nodes. One
for duties through the night holds two as well, joined by connections. Rules that concern one gap
are settled here; those that add up along a duty are left to the labels.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.crew.search.graph.arcs import single_arcs
from solver.crew.search.graph.connections import Setting, connect
from solver.crew.search.graph.filing import file_ranges
from solver.crew.search.graph.hops import early_arcs, late_arcs
from solver.crew.search.graph.meals import meals_in
from solver.crew.search.graph.network import Network
from solver.crew.search.graph.nodes import Day, setting_of
from solver.crew.search.graph.records import (
    BY_RIDE,
    NEVER,
    NODE,
    RIDE,
    Graph,
    Timing,
)
from solver.crew.search.graph.reduction import Reducer
from solver.crew.search.graph.runs import link_runs
from solver.crew.search.graph.shapes import Meals
from solver.crew.search.graph.sleeps import sleep_chain
from solver.crew.search.graph.terminals import terminal_arcs
from solver.crew.search.graph.waypoints import waypoints
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats, Ints, Records

# The levels of driving that bounds tell apart: in most passes, and in those that must be tight.
_LEVELS, _FINE_LEVELS = 4, 24
# The pairs of an arrival and a station to go on from that are tried between looks at the clock.
_BATCH = 20_000


@dataclass(frozen=True)
class Layout:
    """A graph, and what it takes to give it depots and to link its trips.

    Unless it is `whole`, it had no room for some of the transfers in a row that nothing beats.
    """

    setting: Setting
    days: tuple[Day, ...]
    drives: Records
    nodes: Records
    ranges: Records
    levels: int
    fine_levels: int
    whole: bool

    @cached_property
    def order(self) -> Ints:
        """The nodes, each before all that it leads to."""
        return np.argsort(self.nodes["rank"]).astype(np.int32)

    @cached_property
    def times(self) -> Ints:
        return np.ascontiguousarray(self.nodes["time"])

    @cached_property
    def unlinked(self) -> Graph:
        trips = self.drives["trip"].max(initial=0) + 1
        return self.graph(np.ones(trips, np.bool_), np.full(trips, -1, np.int32))

    @cached_property
    def reducer(self) -> Reducer:
        return Reducer(self.unlinked)

    def graph(self, first: Flags, follower: Ints, fine: bool = False) -> Graph:
        runs, details = link_runs(self.setting, self.drives, first, follower)
        levels = self.fine_levels if fine else self.levels
        return Graph(
            self.setting.timing,
            self.nodes,
            self.ranges,
            runs,
            details,
            self.times,
            levels,
            self.setting.timing.max_continuous // levels + 1,
        )

    def with_ride_costs(self, costs: Floats) -> "Layout":
        ranges = self.ranges.copy()
        rides = (ranges["step"] >= 0) & (ranges["step"] // 2 % 4 == RIDE)
        ranges["cost"][rides] = costs[ranges["step"][rides] // 8]
        return replace(self, ranges=ranges)

    def starts(self, station: int, sign_on: int) -> Records:
        """The ways to clock in there."""
        found = terminal_arcs(self.setting, station, 0, True, sign_on)
        found["meals"] |= meals_in(self.setting.meals, -NEVER, found["time"])
        return found

    def ends(self, station: int, sign_off: int) -> Records:
        """The ways to clock out there."""
        found = terminal_arcs(self.setting, station, self.setting.timing.days - 1, False, sign_off)
        found["meals"] |= meals_in(self.setting.meals, found["time"], NEVER)
        return found


def build_layout(
    networks: Sequence[Network], timing: Timing, meals: Meals, ride_cost: float, clock: Clock
) -> Layout:
    """`networks` has one for each of its days."""
    first, second = networks[0], networks[-1]
    early, late, whole = waypoints(first, timing, ride_cost, clock)
    days = [Day(0, first, early, late)]
    if second is not first:
        early, late, also = waypoints(second, timing, ride_cost, clock)
        whole &= also
    days += [days[0].followed_by(second, early, late)] * (timing.days - 1)
    setting, drives = setting_of(days, timing, meals)
    ranges = [part for day in days for part in _arcs(setting, day, ride_cost, clock)]
    all_nodes, count = [setting.nodes], len(setting.nodes)
    for station in clock.heeding(np.flatnonzero(first.can_sleep * timing.nights).tolist()):
        wakes, sleep_ranges = sleep_chain(setting, station, count)
        wakes["bed"] = first.beds.get(station, -1)
        all_nodes.append(wakes)
        ranges += sleep_ranges
        count += len(wakes)
    nodes = np.concatenate(all_nodes, dtype=NODE)
    filed = file_ranges(nodes, ranges, bool(timing.stays), clock)
    levels = _levels(nodes, drives, timing)
    return Layout(setting, tuple(days), drives, nodes, filed, *levels, whole)


def _arcs(setting: Setting, day: Day, ride_cost: float, clock: Clock) -> Iterator[Records]:
    arrivals = np.arange(*setting.first_arrival[day.number, [0, -1]], dtype=np.int32)
    work = 1 + np.diff(setting.first_road[day.number])[setting.nodes["station"][arrivals]]
    yield from _in_batches(connect, setting, arrivals, work, clock)
    for arcs_of, hops in ((early_arcs, day.hops(day.early)), (late_arcs, day.hops(day.late))):
        yield from _in_batches(arcs_of, setting, hops, np.ones(len(hops), np.int32), clock)
    yield _rides(setting, day, ride_cost)


def _in_batches(
    arcs_of: Callable[[Setting, Records, int], tuple[Records, int]],
    setting: Setting,
    sources: Records,
    work: Ints,
    clock: Clock,
) -> Iterator[Records]:
    room, cuts = 8 * min(int(work.sum()), _BATCH), np.diff(np.cumsum(work) // _BATCH)
    for batch in clock.heeding(np.split(sources, np.flatnonzero(cuts) + 1)):
        ranges, count = arcs_of(setting, batch, room)
        while count > room:
            room *= 4
            ranges, count = arcs_of(setting, batch, room)
        yield ranges[:count].copy()


def _rides(setting: Setting, day: Day, cost: float) -> Records:
    boards = day.network.rides["departure"] + day.first_node
    alights = day.network.rides["arrival"] + day.first_arrival
    ranges = single_arcs(boards, alights)
    ranges["labour"] = setting.nodes["time"][alights] - setting.nodes["time"][boards]
    ranges["cost"], ranges["form"] = cost, BY_RIDE
    ranges["step"] = ((day.network.first_ride + np.arange(len(ranges))) * 4 + RIDE) * 2 + day.number
    return ranges


def _levels(nodes: Records, drives: Records, timing: Timing) -> tuple[int, int]:
    driving = (nodes["time"][drives["arrival"]] - nodes["time"][drives["departure"]]).sum()
    # Rounding to a level loses most of a short trip, and then levels only cost time.
    share = driving / max(1, timing.max_continuous * len(drives))
    levels = _LEVELS if share > 1 / 10 else 1
    fine = _FINE_LEVELS if share > 1 / 6 else levels
    return levels, fine
