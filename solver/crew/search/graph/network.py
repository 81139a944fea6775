"""Each date of the timetable as events, and the drives and rides between them.

A departure or an arrival is one event, however many drives and rides share it. Connections
then join events rather than legs, and are several times fewer.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.crew.case import Case, Section
from solver.crew.dates import Date
from solver.crew.search.graph.records import CAME_BY_ROAD, Timing
from solver.engine.compiled import Flags, Ints, Records

EVENT = np.dtype([(name, np.int32) for name in ("station", "time", "vehicle", "turn")])
# A drive or a ride, by the events at its ends. A drive has its length, if some limit needs that.
SPAN = np.dtype([(name, np.int32) for name in ("departure", "arrival", "metres")])

# A ride, by its train's place in `Network.trains` and its calls.
SECTION = np.dtype([(name, np.int32) for name in ("train", "first", "last")])


class Position(NamedTuple):
    """Where a duty that has begun is free, and when, on the clock of that `date`.

    `vehicle` is that of its last leg, or None after a standby or a transfer.
    """

    date: Date
    station: str
    time: int
    vehicle: tuple[str, str] | None
    by_road: bool


@dataclass(frozen=True)
class Network:
    """Departures are sorted by station and time, so those in reach of a crew are a range.

    It has nothing that leaves before `now`. `drives` are the case's trips from `first_trip` on, and
    its rides are numbered from `first_ride`. Each duty that has `begun` has an arrival of its own.
    `connections` has -1 for a station with no time of its own. `beds` has the master's row for each
    station where they are few. Graphs share their `known_ways` by transfers in a row.
    """

    stations: dict[str, int]
    can_rest: Flags
    can_sleep: Flags
    is_home: Flags
    connections: Ints
    beds: dict[int, int]
    now: int
    departures: Records
    arrivals: Records
    first_trip: int
    drives: Records
    first_ride: int
    rides: Records
    begun: dict[str, int]
    vehicles: dict[tuple[str, str], int]
    trains: tuple[str, ...]
    sections: Records
    roads: Records
    has_instant_leg: bool
    known_ways: dict[tuple[int, ...], Records | None] = field(default_factory=dict)

    def station_connections(self, timing: Timing) -> Ints:
        times: Ints = np.where(self.connections < 0, timing.min_connection, self.connections)
        return times.astype(np.int32)

    def connection_times(self, events: Records, timing: Timing) -> Ints:
        """What it takes to leave each event's vehicle for another, with any wait until now."""
        times = self.station_connections(timing)[events["station"]] * (events["vehicle"] >= 0)
        times[events["vehicle"] == CAME_BY_ROAD] = timing.transfer_margin
        waits: Ints = np.maximum(times, self.now - events["time"])
        return waits

    def ride_section(self, ride: int) -> Section:
        train, first, last = self.sections[ride - self.first_ride].tolist()
        return Section(self.trains[train], first, last)


def firsts(sorted_keys: Ints, count: int) -> Ints:
    """Where each key's run begins, and where the last ends."""
    return np.searchsorted(sorted_keys, np.arange(count + 1)).astype(np.int32)


def few_beds(case: Case) -> dict[tuple[str, Date], int]:
    """The beds at each station where they are limited, in the night after each date."""
    nights = ((s.id, day) for day in case.days for s in case.stations.values() if s.sleep)
    return {night: beds for night in nights if (beds := case.beds(*night))}
