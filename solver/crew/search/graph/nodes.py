"""A graph's nodes, before it has arcs or sleeps."""

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.connections import Setting
from solver.crew.search.graph.meals import mark_meals
from solver.crew.search.graph.network import Network, firsts
from solver.crew.search.graph.records import MEAL, NEVER, NO_VEHICLE, NODE, Timing
from solver.crew.search.graph.rows import Waypoints
from solver.crew.search.graph.shapes import Meals
from solver.engine.compiled import Ints, Records


def setting_of(
    network: Network, timing: Timing, meals: Meals, early: Waypoints, late: Waypoints
) -> Setting:
    meal_table, stations = np.array(list(meals), MEAL), len(network.stations)
    events = np.concatenate([network.departures, network.arrivals, early.events, late.events])
    nodes = _nodes(network, timing, events, early.first)
    mark_meals(nodes, meal_table)
    starts, first_start = _by_last_station(network, late.hops)
    ends, first_end = _by_last_station(network, early.hops)
    return Setting(
        timing=timing,
        meals=meal_table,
        nodes=nodes,
        per_day=len(events),
        first_departure=firsts(network.departures["station"], stations),
        first_arrival=firsts(network.arrivals["station"], stations) + len(network.departures),
        first_late=firsts(late.events["station"], stations) + late.first,
        roads=network.roads,
        first_road=firsts(network.roads["origin"], stations),
        starts=starts,
        first_start=first_start,
        ends=ends,
        first_end=first_end,
    )


def _by_last_station(network: Network, hops: Records) -> tuple[Records, Ints]:
    hops = hops[hops["ends"]]
    stations = network.roads["destination"][hops["road"]]
    order = np.argsort(stations, kind="stable")
    return hops.take(order), firsts(stations[order], len(network.stations))


def _nodes(network: Network, timing: Timing, events: Records, first_waypoint: int) -> Records:
    day = np.zeros(len(events), NODE)
    for name in ("time", "station", "vehicle"):
        day[name] = events[name]
    day["rank"] = _ranks(network, events, first_waypoint)
    day["can_rest"] = network.can_rest[day["station"]]
    day["connection"] = network.connection_times(events, timing)
    day["connection"][first_waypoint:] = timing.transfer_margin
    day["waypoint"][first_waypoint:] = True
    aboard, nodes = day["vehicle"] != NO_VEHICLE, np.tile(day, timing.days)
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
