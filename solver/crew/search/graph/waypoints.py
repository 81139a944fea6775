"""The nodes between transfers in a row, so that no arc holds more than one transfer.

A row waits at one station. The transfers before that leave as early as they may, and each ends at
an early waypoint. Those after it leave as late as they may, and each starts from a late one.
Crews that are at one station at one time share a waypoint, wherever they came from.
"""

import numpy as np

from solver.crew.search.graph.network import Network, firsts
from solver.crew.search.graph.records import NEVER, Timing
from solver.crew.search.graph.rows import Rows, Waypoints
from solver.crew.search.graph.ways import LABEL, WAY, RoadMap, ways_from
from solver.engine.clock import Clock
from solver.engine.compiled import Records

# Rows are counted as pairs of an event and a way from its station. With so few, a case has room
# for some that only pass time.
_FEW_ROWS = 1000
# What memory allows, beyond a share for each event.
_MOST_ROWS, _MOST_WAYPOINTS = 4_000_000, 100_000
_ROWS_AN_EVENT, _WAYPOINTS_AN_EVENT = 16, 4
_LABELS_A_STATION = 256


def waypoints(
    network: Network, timing: Timing, ride_cost: float, clock: Clock
) -> tuple[Waypoints, Waypoints, bool]:
    """The early ones and the late ones, and whether they hold every way that nothing beats."""
    events, chart = len(network.departures) + len(network.arrivals), _road_map(network, timing)
    most = _MOST_ROWS + _ROWS_AN_EVENT * events
    tries = [(True, NEVER, _FEW_ROWS), *((False, legs, most) for legs in (NEVER, 4, 2, 1))]
    for room, most_legs, most_rows in tries:
        chart = chart._replace(room=room, most_legs=most_legs)
        if (ways := _ways(network, chart, most_rows, clock)) is None:
            continue
        sides = Rows(network, timing, ways, 1), Rows(network, timing, ways, -1)
        # A limit may count rides, or mind how long a break is.
        for rows in () if room or timing.every_way else sides:
            rows.drop_overtaken(ride_cost, clock)
        early = sides[0].waypoints(events, clock)
        late = sides[1].waypoints(events + len(early.events), clock)
        if len(early.events) + len(late.events) <= _MOST_WAYPOINTS + _WAYPOINTS_AN_EVENT * events:
            break
    return early, late, most_legs == NEVER


def _road_map(network: Network, timing: Timing) -> RoadMap:
    roads = network.roads
    first_road = firsts(roads["origin"], len(network.stations))
    wanted = network.is_home | (network.can_sleep & bool(timing.nights))
    wanted[network.departures["station"]] = wanted[network.arrivals["station"]] = True
    costs = np.rint(roads["cost"].astype(np.float64) * 1e6).astype(np.int64)
    return RoadMap(
        roads=roads,
        first_road=first_road,
        costs=costs,
        cheapest=int(costs.min(initial=1 << 60)),
        served=np.flatnonzero(np.diff(first_road)).astype(np.int32),
        rests=network.can_rest,
        wanted=wanted,
        margin=timing.transfer_margin,
        restful=timing.transfer_margin >= timing.min_break,
        limited=bool(timing.every_way),
        max_labour=timing.max_labour,
        max_duty=timing.max_duty,
        room=False,
        most_legs=NEVER,
    )


def _ways(network: Network, chart: RoadMap, most_rows: int, clock: Clock) -> Records | None:
    """The ways from every station that has events, or None if they would make too many rows."""
    stations = np.concatenate([network.departures["station"], network.arrivals["station"]])
    events = np.bincount(stations, minlength=len(network.stations))
    degree = int(np.diff(chart.first_road).max(initial=0))
    labels = np.empty(2 + degree + _LABELS_A_STATION * len(chart.served), LABEL)
    found, rows = [np.zeros(0, WAY)], 0
    for source in clock.heeding(chart.served[events[chart.served] > 0].tolist()):
        ways, whole = ways_from(chart, source, labels)
        rows += len(ways) * int(events[source])
        if not whole or rows > most_rows:
            return None
        found.append(ways)
    return np.concatenate(found, dtype=WAY)
