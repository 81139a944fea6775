"""The nodes between transfers in a row, so that no arc holds more than one transfer.

A row waits at one station. The transfers before that leave as early as they may, and each ends at
an early waypoint. Those after it leave as late as they may, and each starts from a late one.
Crews that are at one station at one time share a waypoint, wherever they came from.
"""

import numpy as np

from solver.crew.search.graph.network import Network, firsts
from solver.crew.search.graph.records import Timing
from solver.crew.search.graph.rows import Rows, Waypoints
from solver.crew.search.graph.ways import LABEL, WAY, RoadMap, ways_from
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Records

# Rows are counted as pairs of an event and a way from its station. With so few, a case has room
# for some that only pass time.
_FEW_ROWS = 1000
# What memory allows, beyond a share for each event.
_MOST_ROWS, _MOST_WAYPOINTS = 4_000_000, 100_000
_ROWS_AN_EVENT, _WAYPOINTS_AN_EVENT = 16, 4
_LABELS_A_STATION = 64


def waypoints(
    network: Network, timing: Timing, ride_cost: float, clock: Clock
) -> tuple[Waypoints, Waypoints, bool]:
    """The early ones and the late ones, and whether they hold every way that nothing beats."""
    stations = np.concatenate([network.departures["station"], network.arrivals["station"]])
    events, first = np.bincount(stations, minlength=len(network.stations)), len(stations)
    ways = _ways(network, timing, events, clock, room=True)
    if not (room := ways is not None and events[ways["source"]].sum() <= _FEW_ROWS):
        ways = _ways(network, timing, events, clock, room=False)
    whole = ways is not None
    ways = np.zeros(0, WAY) if ways is None else ways
    ways = _only(ways, (ways["labour"] <= timing.max_labour) & (ways["time"] <= timing.max_duty))
    most = _MOST_WAYPOINTS + _WAYPOINTS_AN_EVENT * first
    while True:
        if events[ways["source"]].sum() <= _MOST_ROWS + _ROWS_AN_EVENT * first:
            sides = [Rows(network, timing, ways, sign) for sign in clock.heeding((1, -1))]
            # A limit may count rides, or mind how long a break is.
            for rows in () if room or timing.every_way else sides:
                rows.drop_overtaken(ride_cost, clock)
            early = sides[0].waypoints(first, clock)
            late = sides[1].waypoints(first + len(early.events), clock)
            if len(early.events) + len(late.events) <= most:
                return early, late, whole
        clock.check()
        legs = (ways["legs"].max() + 1) // 2
        ways, whole = _only(ways, (ways["legs"] <= legs) & (legs > 1)), False


def _only(ways: Records, kept: Flags) -> Records:
    """The beginning of each way that is kept must be kept too."""
    places = np.flatnonzero(kept)
    ways = ways.take(places)
    parents = (np.cumsum(kept) - 1)[places - ways["back"]]
    ways["back"], ways["goes_on"] = np.arange(len(ways)) - parents, False
    ways["goes_on"][parents[ways["back"] > 0]] = True
    return ways


def _ways(
    network: Network, timing: Timing, events: Records, clock: Clock, room: bool
) -> Records | None:
    """The ways from every station that has events, or None if they are far too many."""
    key = timing.transfer_margin, timing.transfer_margin >= timing.min_break, timing.every_way, room
    if key not in network.known_ways:
        chart = _road_map(network, timing, events, room)
        network.known_ways[key] = _all_ways(chart, events, clock)
    return network.known_ways[key]


def _road_map(network: Network, timing: Timing, events: Records, room: bool) -> RoadMap:
    roads = network.roads
    first_road = firsts(roads["origin"], len(network.stations))
    costs = np.rint(roads["cost"].astype(np.float64) * 1e6).astype(np.int64)
    return RoadMap(
        roads=roads,
        first_road=first_road,
        costs=costs,
        cheapest=int(costs.min(initial=1 << 60)),
        served=np.flatnonzero(np.diff(first_road)).astype(np.int32),
        rests=network.can_rest,
        wanted=network.is_home | network.can_sleep | (events > 0),
        margin=timing.transfer_margin,
        restful=timing.transfer_margin >= timing.min_break,
        limited=bool(timing.every_way),
        room=room,
    )


def _all_ways(chart: RoadMap, events: Records, clock: Clock) -> Records | None:
    most = _LABELS_A_STATION * len(chart.served) * (not chart.room)
    labels, found = np.empty(4096 + most, LABEL), [np.zeros(0, WAY)]
    left = _FEW_ROWS if chart.room else _MOST_ROWS
    for source in clock.heeding(chart.served[events[chart.served] > 0].tolist()):
        ways, whole = ways_from(chart, source, labels)
        if not whole or (left := left - len(ways)) < 0:
            return None
        found.append(ways)
    return np.concatenate(found, dtype=WAY)
