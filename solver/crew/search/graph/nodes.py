"""A graph's nodes, before it has arcs or sleeps."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.connections import Setting
from solver.crew.search.graph.meals import mark_meals
from solver.crew.search.graph.network import Network, firsts
from solver.crew.search.graph.records import DRIVEN, HOP, MEAL, NEVER, NODE, ROAD, Timing
from solver.crew.search.graph.rows import Waypoints
from solver.crew.search.graph.shapes import Meals
from solver.engine.compiled import Ints, Records


class Day(NamedTuple):
    """One of a graph's days, with the numbers at which its nodes, roads and vehicles begin."""

    number: int
    network: Network
    early: Waypoints
    late: Waypoints
    first_node: int = 0
    first_road: int = 0
    first_vehicle: int = 0

    @property
    def first_arrival(self) -> int:
        return self.first_node + len(self.network.departures)

    @property
    def end(self) -> int:
        return self.first_node + self.late.first + len(self.late.events)

    def followed_by(self, network: Network, early: Waypoints, late: Waypoints) -> "Day":
        own = self.network
        return Day(1, network, early, late, self.end, len(own.roads), len(own.vehicles))

    def hops(self, side: Waypoints) -> Records:
        """Those of its early or its late waypoints, by the graph's numbers."""
        hops = side.hops.copy()
        hops["node"] += self.first_node
        hops["road"] += self.first_road
        hops["waypoint"] += self.first_node * (hops["waypoint"] >= 0)
        return hops


def setting_of(days: Sequence[Day], timing: Timing, meals: Meals) -> tuple[Setting, Records]:
    """With the trips of its days, which `NODE.drive` indexes."""
    meal_table, count = np.array(list(meals), MEAL), len(days[0].network.stations)
    nodes = np.concatenate([_nodes(day, timing) for day in days], dtype=NODE)
    mark_meals(nodes, meal_table, timing.now)
    drives = np.concatenate([_drives(day) for day in days], dtype=DRIVEN)
    nodes["drive"][drives["departure"]] = np.arange(len(drives))
    roads = np.concatenate([day.network.roads for day in days], dtype=ROAD)
    starts, first_start = _by_last_station([day.hops(day.late) for day in days], roads, count)
    ends, first_end = _by_last_station([day.hops(day.early) for day in days], roads, count)

    def by_station(*parts: tuple[Ints, int]) -> Ints:
        return np.array([firsts(stations, count) + first for stations, first in parts], np.int32)

    setting = Setting(
        timing=timing,
        meals=meal_table,
        nodes=nodes,
        second_day=days[0].end,
        first_departure=by_station(
            *((d.network.departures["station"], d.first_node) for d in days)
        ),
        first_arrival=by_station(*((d.network.arrivals["station"], d.first_arrival) for d in days)),
        first_late=by_station(
            *((d.late.events["station"], d.first_node + d.late.first) for d in days)
        ),
        roads=roads,
        first_road=by_station(*((d.network.roads["origin"], d.first_road) for d in days)),
        starts=starts,
        first_start=first_start,
        ends=ends,
        first_end=first_end,
    )
    return setting, drives


def _by_last_station(days: Sequence[Records], roads: Records, count: int) -> tuple[Records, Ints]:
    found, places = list[Records](), list[Ints]()
    for hops in days:
        ending = hops[hops["ends"]]
        stations = roads["destination"][ending["road"]]
        order = np.argsort(stations, kind="stable")
        places.append(firsts(stations[order], count) + sum(map(len, found)))
        found.append(ending.take(order))
    return np.concatenate(found, dtype=HOP), np.array(places, np.int32)


def _drives(day: Day) -> Records:
    own, drives = day.network.drives, np.zeros(len(day.network.drives), DRIVEN)
    drives["trip"], drives["day"] = day.network.first_trip + np.arange(len(own)), day.number
    drives["departure"] = own["departure"] + day.first_node
    drives["arrival"], drives["metres"] = own["arrival"] + day.first_arrival, own["metres"]
    return drives


def _nodes(day: Day, timing: Timing) -> Records:
    network, first_waypoint = day.network, day.early.first
    parts = network.departures, network.arrivals, day.early.events, day.late.events
    events = np.concatenate(parts)
    nodes = np.zeros(len(events), NODE)
    nodes["time"], nodes["station"] = events["time"] + day.number * DAY, events["station"]
    nodes["vehicle"] = events["vehicle"] + day.first_vehicle * (events["vehicle"] >= 0)
    # Ranks between the two days are left for the sleep nodes.
    nodes["rank"] = _ranks(network, events, first_waypoint) + day.number * NEVER
    nodes["can_rest"], nodes["drive"] = network.can_rest[nodes["station"]], -1
    nodes["connection"] = network.connection_times(events, timing)
    nodes["connection"][first_waypoint:] = timing.transfer_margin
    nodes["waypoint"][first_waypoint:] = True
    return nodes


def _ranks(network: Network, events: Records, first_waypoint: int) -> Ints:
    """At one instant come arrivals, waypoints, legs that take no time, and then departures."""
    is_departure = np.arange(len(events)) < len(network.departures)
    phase = np.where(is_departure, 3, 0)
    phase[first_waypoint:] = 1
    legs = np.concatenate([network.drives, network.rides])
    starts, ends = legs["departure"], legs["arrival"] + len(network.departures)
    instant = events["time"][starts] == events["time"][ends]
    phase[starts[instant]] = phase[ends[instant]] = 2
    order = np.lexsort((is_departure, events["turn"], phase, events["time"]))
    return np.argsort(order).astype(np.int32)
