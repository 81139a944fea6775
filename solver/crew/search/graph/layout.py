"""The graph in which every path is a duty of one kind, under one set of labour rules.

An overnight duty's graph holds the timetable twice, joined by chains of sleep nodes. One for
duties through the night holds it twice as well, joined by connections. Rules that concern one gap
are settled here; those that add up along a duty are left to the labels.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.arcs import single_arcs
from solver.crew.search.graph.connections import Setting, connect, terminal_arcs
from solver.crew.search.graph.meals import mark_meals, meals_in
from solver.crew.search.graph.network import Network
from solver.crew.search.graph.records import (
    ARC_RANGE,
    BY_RIDE,
    MEAL,
    NEVER,
    NO_VEHICLE,
    NODE,
    RIDE,
    Graph,
    Timing,
)
from solver.crew.search.graph.runs import link_runs
from solver.crew.search.graph.shapes import Meals
from solver.crew.search.graph.sleeps import sleep_chain
from solver.engine.compiled import Flags, Floats, Ints, Records

# The levels of driving that bounds tell apart: in most passes, and in those that must be tight.
_LEVELS, _FINE_LEVELS = 6, 24


@dataclass(frozen=True)
class Layout:
    """A graph, and what it takes to give it depots and to link its trips."""

    setting: Setting
    drives: Records
    nodes: Records
    ranges: Records
    levels: int
    fine_levels: int

    @cached_property
    def order(self) -> Ints:
        """The nodes, each before all that it leads to."""
        return np.argsort(self.nodes["rank"]).astype(np.int32)

    @cached_property
    def times(self) -> Ints:
        return np.ascontiguousarray(self.nodes["time"])

    @cached_property
    def unlinked(self) -> Graph:
        trips = len(self.drives)
        return self.graph(np.ones(trips, np.bool_), np.full(trips, -1, np.int32))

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


def build_layout(network: Network, timing: Timing, meals: Meals, ride_cost: float) -> Layout:
    meal_table = np.array(list(meals), MEAL)
    nodes = _event_nodes(network, timing)
    mark_meals(nodes, meal_table)
    setting = Setting(
        timing=timing,
        meals=meal_table,
        nodes=nodes,
        per_day=len(network.departures) + len(network.arrivals),
        first_departure=network.first_departures(),
        roads=network.roads,
        first_road=network.first_roads(),
    )
    all_nodes, ranges = [nodes], [_connections(setting), _rides(network, setting, ride_cost)]
    if timing.nights:
        for station in np.flatnonzero(network.can_sleep).tolist():
            wakes, sleep_ranges = sleep_chain(setting, station, sum(map(len, all_nodes)))
            wakes["bed"] = network.few_beds.index(station) if station in network.few_beds else -1
            all_nodes.append(wakes)
            ranges += sleep_ranges
    return _assemble(setting, network.drives, np.concatenate(all_nodes), np.concatenate(ranges))


def _event_nodes(network: Network, timing: Timing) -> Records:
    events = np.concatenate([network.departures, network.arrivals])
    day = np.zeros(len(events), NODE)
    for name in ("time", "station", "vehicle"):
        day[name] = events[name]
    day["rank"] = _ranks(network, events)
    day["can_rest"] = network.can_rest[day["station"]]
    own, aboard = network.connections[day["station"]], day["vehicle"] != NO_VEHICLE
    day["connection"] = np.where(own < 0, timing.min_connection, own) * aboard
    nodes = np.tile(day, timing.days)
    nodes["drive"] = -1
    for number in range(timing.days):
        part = nodes[number * len(day) : (number + 1) * len(day)]
        part["time"] += number * DAY
        part["vehicle"] += number * (day["vehicle"].max(initial=0) + 1) * aboard
        # Ranks between the two days are left for the sleep nodes.
        part["rank"] += number * NEVER
        trips = len(network.drives)
        part["drive"][network.drives["departure"]] = number * trips + np.arange(trips)
    return nodes


def _ranks(network: Network, events: Records) -> Ints:
    """At one instant arrivals come first, then legs that take no time, then departures."""
    is_departure = np.arange(len(events)) < len(network.departures)
    phase = np.where(is_departure, 2, 0)
    legs = np.concatenate([network.drives, network.rides])
    starts, ends = legs["departure"], legs["arrival"] + len(network.departures)
    instant = events["time"][starts] == events["time"][ends]
    phase[starts[instant]] = phase[ends[instant]] = 1
    order = np.lexsort((is_departure, events["turn"], phase, events["time"]))
    return np.argsort(order).astype(np.int32)


def _connections(setting: Setting) -> Records:
    room = 8 * len(setting.nodes)
    while True:
        ranges, count = connect(setting, room)
        if count <= room:
            return ranges[:count]
        room *= 4


def _rides(network: Network, setting: Setting, cost: float) -> Records:
    days = []
    for day in range(setting.timing.days):
        boards = network.rides["departure"] + day * setting.per_day
        alights = network.rides["arrival"] + day * setting.per_day + len(network.departures)
        ranges = single_arcs(boards, alights)
        ranges["labour"] = setting.nodes["time"][alights] - setting.nodes["time"][boards]
        ranges["cost"], ranges["form"] = cost, BY_RIDE
        ranges["step"] = (np.arange(len(ranges)) * 4 + RIDE) * 2 + day
        days.append(ranges)
    return np.concatenate(days)


def _stays(nodes: Records, ranges: Records) -> Records:
    """Each arc that ends on the vehicle that it starts from, as a range of its own."""
    size, vehicles = len(nodes), nodes["vehicle"].astype(np.int64)
    # A vehicle's nodes are neighbours in this order, and so are those of them in a range.
    keys = np.sort(vehicles * size + np.arange(size))
    ranges = ranges[vehicles[ranges["source"]] != NO_VEHICLE]
    own = vehicles[ranges["source"]] * size
    lo, hi = (np.searchsorted(keys, own + ranges[end]) for end in ("lo", "hi"))
    stays = np.repeat(ranges, hi - lo)
    places = np.arange(len(stays)) + np.repeat(hi - np.cumsum(hi - lo), hi - lo)
    stays["lo"] = keys[places] % size
    stays["hi"] = stays["lo"] + 1
    return stays


def _assemble(setting: Setting, drives: Records, nodes: Records, ranges: Records) -> Layout:
    nodes, ranges = nodes.astype(NODE), ranges.astype(ARC_RANGE)
    # Arc ranges are stored in the order in which a sweep reads them.
    turn = np.argsort(np.argsort(nodes["rank"]))
    keys = 3 * turn[ranges["source"]] + ~ranges["rests"]
    if setting.timing.stays:
        stays = _stays(nodes, ranges)
        ranges = np.concatenate([ranges, stays]).astype(ARC_RANGE)
        keys = np.concatenate([keys, 3 * turn[stays["source"]] + 2])
    ranges = ranges.take(np.argsort(keys, kind="stable"))
    firsts = np.searchsorted(np.sort(keys), np.arange(3 * len(nodes) + 1))
    nodes["first_range"], nodes["busy_range"], nodes["end_range"], nodes["stay_range"] = (
        firsts[3 * turn + k] for k in range(4)
    )
    for name in ("time", "due", "focus"):
        ranges[name] = nodes[name][ranges["lo"]]
    arrivals = drives["arrival"] + setting.first_departure[-1]
    lengths = nodes["time"][arrivals] - nodes["time"][drives["departure"]]
    # Rounding down to a level loses most of a short trip, and then levels only cost time.
    whole = setting.timing.max_continuous * len(lengths)
    levels, fine = (n if lengths.sum() * n > whole else 1 for n in (_LEVELS, _FINE_LEVELS))
    return Layout(setting, drives, nodes, ranges, levels, fine)
