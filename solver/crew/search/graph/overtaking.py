"""Where trains get a crew to a waypoint as soon as transfers do, and as cheaply.

Such a waypoint is needless, for the row can go on from the train. On a metro most of them are.
The search is by rounds, a ride at a time.
"""

from typing import NamedTuple

import numpy as np

from solver.crew.search.graph.network import Network, firsts
from solver.crew.search.graph.records import NEVER, Timing
from solver.engine.compiled import Flags, Ints, Records, long_kernel, record, step, wide

_MOST_RIDES = 3
_RIDE = record(start=np.int32, end=np.int32, destination=np.int32)
# Whether a crew that is free to leave `origin` after its `event` can be at `station` by a time,
# on no more than so many rides.
RACE = record(
    event=np.int32, origin=np.int32, free=np.int32, station=np.int32, by=np.int32, rides=np.int32
)


class Rails(NamedTuple):
    """The rides by station and start, and the time that it takes to change at each station."""

    rides: Records
    first_ride: Ints
    connections: Ints
    max_gap: int


def rails_of(network: Network, timing: Timing, sign: int) -> Rails:
    """With a `sign` of -1, time runs backwards."""
    ends = (
        network.departures[network.rides["departure"]],
        network.arrivals[network.rides["arrival"]],
    )
    on, off = ends[::sign]
    rides = np.zeros(len(on), _RIDE)
    rides["start"], rides["end"] = sign * on["time"], sign * off["time"]
    rides["destination"] = off["station"]
    order = np.lexsort((rides["start"], on["station"]))
    first_ride = firsts(on["station"][order], len(network.stations))
    return Rails(rides.take(order), first_ride, network.station_connections(timing), timing.max_gap)


@long_kernel
def won_by_rail(rails: Rails, races: Records) -> Flags:
    """The races of one event must be neighbours."""
    won, lo = np.zeros(len(races), np.bool_), 0
    soonest = np.full((_MOST_RIDES, len(rails.connections)), NEVER, np.int32)
    reached, counts = np.empty_like(soonest), np.zeros(_MOST_RIDES, np.int32)
    while lo < len(races):
        hi, last, first = lo, -NEVER, races[lo]
        while hi < len(races) and races[hi].event == first.event:
            hi, last = hi + 1, max(last, races[hi].by)
        counts[0] = _ride_from(
            rails, first.origin, (wide(first.free), last), soonest[0], reached[0], 0
        )
        for n in range(1, _MOST_RIDES):
            counts[n] = 0
            for station in reached[n - 1, : counts[n - 1]]:
                times = wide(soonest[n - 1, station] + rails.connections[station]), last
                counts[n] = _ride_from(rails, station, times, soonest[n], reached[n], counts[n])
        for at in range(lo, hi):
            for n in range(min(_MOST_RIDES, races[at].rides)):
                won[at] |= soonest[n, races[at].station] <= races[at].by
        for n in range(_MOST_RIDES):
            for station in reached[n, : counts[n]]:
                soonest[n, station] = NEVER
        lo = hi
    return won


@step
def _ride_from(
    rails: Rails, station: int, times: tuple[int, int], soonest: Ints, reached: Ints, count: int
) -> int:
    """Take each ride between two times. Return how many stations are then `reached`."""
    lo, end = rails.first_ride[station], rails.first_ride[station + 1]
    hi, latest = end, min(times[1], times[0] + rails.max_gap - rails.connections[station])
    while lo < hi:
        middle = (lo + hi) // 2
        lo, hi = (middle + 1, hi) if rails.rides[middle].start < times[0] else (lo, middle)
    for ride in rails.rides[lo:end]:
        if ride.start > latest:
            break
        if ride.end <= times[1] and ride.end < soonest[ride.destination]:
            if soonest[ride.destination] == NEVER:
                reached[count] = ride.destination
                count += 1
            soonest[ride.destination] = ride.end
    return count
