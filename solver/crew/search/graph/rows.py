"""Ways by transfers in a row, timed from each arrival or up to each departure."""

from typing import NamedTuple

import numpy as np

from solver.crew.search.graph.arcs import spread
from solver.crew.search.graph.network import EVENT, Network, firsts
from solver.crew.search.graph.overtaking import RACE, rails_of, won_by_rail
from solver.crew.search.graph.records import HOP, NEVER, NO_VEHICLE, Timing
from solver.engine.clock import Clock
from solver.engine.compiled import Ints, Records

# The rows that race the trains between looks at the clock.
_BATCH = 10_000


class Waypoints(NamedTuple):
    """Early ones, or late ones, sorted by station and time. They are nodes from `first` on.

    `hops` are the transfers that lead on from them and from the events, by their `node`. For late
    ones, time runs backwards.
    """

    first: int
    events: Records
    hops: Records


class Rows:
    """Each arrival with each way from its station, or with a `sign` of -1 each departure.

    Times are multiplied by the sign, so that one piece of code serves both.
    """

    def __init__(self, network: Network, timing: Timing, ways: Records, sign: int) -> None:
        self._network, self._timing, self._sign = network, timing, sign
        self._events = events = network.arrivals if sign > 0 else network.departures
        self._connections = network.connection_times(events, timing)
        self._waits = (
            self._connections if sign > 0 else np.full(len(events), timing.transfer_margin)
        )
        trees = firsts(ways["source"], len(network.stations))
        lo, hi = trees[events["station"]], trees[events["station"] + 1]
        self._event, way = np.repeat(np.arange(len(events)), hi - lo), spread(lo, hi)
        self._ways = {name: ways[name][way] for name in ways.dtype.names}
        self._parents = np.arange(len(way)) - self._ways["back"]
        self._stations = network.roads["destination"][self._ways["road"]]
        self._has_waypoint = self._ways["goes_on"].copy()
        self._is_open = np.ones(len(way), np.bool_)

    def drop_overtaken(self, ride_cost: float, clock: Clock) -> None:
        """Do without the waypoints that trains reach as well, and whatever lies beyond them."""
        rows = np.flatnonzero(self._has_waypoint)
        if not len(rows):
            return
        rails = rails_of(self._network, self._timing, self._sign)
        for batch in clock.heeding(np.split(rows, range(_BATCH, len(rows), _BATCH))):
            self._has_waypoint[batch] = ~won_by_rail(rails, self._races(batch, ride_cost))
        for legs in clock.heeding(range(2, self._ways["legs"].max() + 1)):
            own = self._ways["legs"] == legs
            self._is_open[own] = self._has_waypoint[self._parents[own]]
            self._has_waypoint &= self._is_open

    def waypoints(self, first: int, clock: Clock) -> Waypoints:
        rows = np.flatnonzero(self._has_waypoint)
        points, numbers = self._points(rows)
        clock.check()
        reached = np.full(len(self._event), -1)
        reached[rows] = first + numbers
        events = self._event + len(self._network.departures) * (self._sign > 0)
        nodes = np.where(self._ways["back"] > 0, reached[self._parents], events)
        rows, roads = np.flatnonzero(self._is_open), max(1, len(self._network.roads))
        keys, places = np.unique((nodes * roads + self._ways["road"])[rows], return_inverse=True)
        clock.check()
        hops = np.zeros(len(keys), HOP)
        (hops["node"], hops["road"]), hops["waypoint"] = np.divmod(keys, roads), -1
        np.maximum.at(hops["waypoint"], places, reached[rows])
        for name in ("goes_on", "joins", "ends"):
            hops[name][places[self._ways[name][rows]]] = True
        return Waypoints(first, points, hops)

    def _points(self, rows: Records) -> tuple[Records, Ints]:
        """The distinct places and times at which these rows end, and the number of each row's."""
        event, quickest = self._event[rows], self._network.roads["duration"].min(initial=1)
        away = self._waits[event] + self._ways["time"][rows]
        times = self._events["time"][event] + self._sign * away
        # Only transfers that take no time need an order within an instant.
        turns = self._ways["legs"][rows] * (self._timing.transfer_margin + quickest == 0)
        sizes = len(self._network.stations), 2 * NEVER, turns.max(initial=0) + 1
        keys = np.ravel_multi_index((self._stations[rows], times + NEVER, turns), sizes)
        keys, numbers = np.unique(keys, return_inverse=True)
        station, time, turn = np.unravel_index(keys, sizes)
        points = np.zeros(len(keys), EVENT)
        points["station"], points["time"], points["vehicle"] = station, time - NEVER, NO_VEHICLE
        points["turn"] = turn if self._sign > 0 else NEVER - turn
        return points, numbers.astype(np.int32)

    def _races(self, rows: Records, ride_cost: float) -> Records:
        """Trains must take no longer than the row's labour, since its waits may be breaks."""
        network, timing, event = self._network, self._timing, self._event[rows]
        races, waits = np.zeros(len(rows), RACE), self._waits[event]
        races["event"], races["station"] = event, self._stations[rows]
        races["origin"], time = self._events["station"][event], self._events["time"][event]
        races["free"] = self._sign * time + self._connections[event]
        is_break = (waits >= timing.min_break) & network.can_rest[races["origin"]]
        races["by"] = self._sign * time + waits * ~is_break + self._ways["labour"][rows]
        if self._sign > 0:
            # The next transfer must leave as soon, and after no more labour.
            rests = network.can_rest[races["station"]] & (
                timing.transfer_margin >= timing.min_break
            )
            change = network.station_connections(timing)[races["station"]]
            races["by"] -= np.maximum(0, change - timing.transfer_margin * ~rests)
        fare = round(ride_cost * 1e6)
        races["rides"] = np.minimum(self._ways["cost"][rows] // fare, NEVER) if fare else NEVER
        return races
