"""One day of the timetable as events, and the drives and rides between them.

A departure or an arrival is one event, however many drives and rides share it. Connections
then join events rather than legs, and are several times fewer.
"""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from solver.crew.case import Case, Section
from solver.crew.search.graph.records import NO_VEHICLE, ROAD, Timing
from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Ints, Records

EVENT = np.dtype([(name, np.int32) for name in ("station", "time", "vehicle", "turn")])
# A drive or a ride, by the events at its ends. A drive has its length, if some limit needs that.
SPAN = np.dtype([(name, np.int32) for name in ("departure", "arrival", "metres")])

# A ride, by its train's place in `Network.trains` and its calls.
SECTION = np.dtype([(name, np.int32) for name in ("train", "first", "last")])


@dataclass(frozen=True)
class Network:
    """Departures are sorted by station and time, so those in reach of a crew are a range.

    `connections` has -1 for a station with no time of its own. `few_beds` are the stations whose
    beds are limited. Graphs share their `known_ways` by transfers in a row.
    """

    stations: dict[str, int]
    can_rest: Flags
    can_sleep: Flags
    is_home: Flags
    connections: Ints
    few_beds: tuple[int, ...]
    departures: Records
    arrivals: Records
    drives: Records
    rides: Records
    trains: tuple[str, ...]
    sections: Records
    roads: Records
    has_instant_leg: bool
    known_ways: dict[tuple[int, ...], Records | None] = field(default_factory=dict)

    def station_connections(self, timing: Timing) -> Ints:
        times: Ints = np.where(self.connections < 0, timing.min_connection, self.connections)
        return times.astype(np.int32)

    def connection_times(self, events: Records, timing: Timing) -> Ints:
        """What it takes to leave each event's vehicle for another."""
        aboard = events["vehicle"] != NO_VEHICLE
        times: Ints = self.station_connections(timing)[events["station"]] * aboard
        return times

    def ride_section(self, ride: int) -> Section:
        train, first, last = self.sections[ride].tolist()
        return Section(self.trains[train], first, last)


def firsts(sorted_keys: Ints, count: int) -> Ints:
    """Where each key's run begins, and where the last ends."""
    return np.searchsorted(sorted_keys, np.arange(count + 1)).astype(np.int32)


def build_network(case: Case, clock: Clock) -> Network:
    stations = {name: index for index, name in enumerate(case.stations)}
    calls = _number_calls(case)
    drives = _drives(case, stations, calls, clock)
    sections, rides = _rides(case, stations, calls, clock)
    legs = np.concatenate([drives, rides])
    spans = np.zeros(len(legs), SPAN)
    if any("km" in limit.measures for limit in case.limits):
        spans["metres"][: len(case.trips)] = [metres or 0 for metres in case.metres]
    departures, spans["departure"] = _distinct(legs[:, 0])
    clock.check()
    arrivals, spans["arrival"] = _distinct(legs[:, 1])
    places = list(case.stations.values())
    homes = {home for depot in case.depots.values() for home in depot.homes}
    return Network(
        stations=stations,
        can_rest=np.array([station.rest for station in places], np.bool_),
        can_sleep=np.array([s.sleep and s.beds != 0 for s in places], np.bool_),
        is_home=np.array([station.id in homes for station in places], np.bool_),
        connections=np.array(
            [-1 if s.connection is None else s.connection for s in places], np.int32
        ),
        few_beds=tuple(stations[name] for name in few_beds(case)),
        departures=departures,
        arrivals=arrivals,
        drives=spans[: len(case.trips)],
        rides=spans[len(case.trips) :],
        trains=tuple(case.trains),
        sections=sections,
        roads=_roads(case, stations, clock),
        has_instant_leg=bool((legs["time"][:, 0] == legs["time"][:, 1]).any()),
    )


def few_beds(case: Case) -> dict[str, int]:
    """The beds at each station where they are limited."""
    return {s.id: s.beds for s in case.stations.values() if s.sleep and s.beds}


def _distinct(rows: Records) -> tuple[Records, Ints]:
    """The distinct records, sorted, and the place of each row among them."""
    order = np.lexsort([rows[name] for name in reversed(rows.dtype.names)])
    rows, fresh = rows.take(order), np.ones(len(rows), np.bool_)
    fresh[1:] = rows[1:] != rows[:-1]
    places = np.empty(len(rows), np.int32)
    places[order] = np.cumsum(fresh) - 1
    return rows[fresh], places


def _number_calls(case: Case) -> dict[str, tuple[int, int]]:
    """For each train, its vehicle's number and the number of its first call, in running order."""
    vehicles: dict[tuple[str, str], int] = {}
    numbers, turn = {}, 0
    for train in sorted(case.trains.values(), key=lambda train: train.calls[0].departure):
        vehicle = vehicles.setdefault(train.vehicle, len(vehicles))
        numbers[train.name] = NO_VEHICLE if train.type == "standby" else vehicle, turn
        turn += len(train.calls)
    return numbers


def _event_pairs(numbers: list[int]) -> Records:
    return np.array(numbers, np.int32).view(EVENT).reshape(-1, 2)


def _drives(
    case: Case, stations: dict[str, int], calls: dict[str, tuple[int, int]], clock: Clock
) -> Records:
    """Each trip's departure and arrival."""
    numbers: list[int] = []
    for trip in clock.heeding(case.trips):
        first, last = trip.sections[0], trip.sections[-1]
        vehicle, turn = calls[first.train]
        numbers += stations[trip.origin], trip.start, vehicle, turn + first.first
        vehicle, turn = calls[last.train]
        numbers += stations[trip.destination], trip.end, vehicle, turn + last.last
    return _event_pairs(numbers)


def _rides(
    case: Case, stations: dict[str, int], calls: dict[str, tuple[int, int]], clock: Clock
) -> tuple[Records, Records]:
    """Each ride's section, and its departure and arrival."""
    useful = {s.id for s in case.stations.values() if s.relief or s.rest or s.sleep}
    useful.update(home for depot in case.depots.values() for home in depot.homes)
    useful.update(end for way in case.transfers for end in (way.origin, way.destination))
    useful.update(end for trip in case.trips for end in (trip.origin, trip.destination))
    pairs_among = cache(lambda count: np.array(np.triu_indices(count, 1), np.int32).T)
    numbers, stops, pairs = list[int](), list[int](), [pairs_among(0)]
    for index, train in enumerate(clock.heeding(case.trains.values())):
        if train.type in ("task", "standby"):
            continue
        (vehicle, turn), before = calls[train.name], len(stops) // 2
        for at, call in enumerate(train.calls):
            if call.station in useful:
                stops += index, at
                numbers += stations[call.station], call.departure, vehicle, turn + at
                numbers += stations[call.station], call.arrival, vehicle, turn + at
        pairs.append(pairs_among(len(stops) // 2 - before) + before)
    on, off = np.concatenate(pairs).T
    events, (trains, places) = _event_pairs(numbers), np.array(stops, np.int32).reshape(-1, 2).T
    sections = np.zeros(len(on), SECTION)
    sections["train"], sections["first"], sections["last"] = trains[on], places[on], places[off]
    return sections, np.stack([events[on, 0], events[off, 1]], axis=1)


def _roads(case: Case, stations: dict[str, int], clock: Clock) -> Records:
    """Each transfer in both directions, at the least price of any row that allows it."""
    modes: dict[str, int] = {}
    numbers: list[int] = []
    for way in clock.heeding(case.transfers):
        mode = modes.setdefault(way.mode, len(modes))
        numbers += stations[way.origin], stations[way.destination], mode, way.duration
    a, b, kinds, durations = np.array(numbers, np.int64).reshape(-1, 4).T
    costs = np.array([way.cost for way in case.transfers])
    keys = (np.minimum(a, b) * len(stations) + np.maximum(a, b)) * len(modes) + kinds
    order = np.lexsort((costs, durations, keys))
    for at in np.flatnonzero(np.diff(keys[order]) == 0).tolist():
        costs[order[at + 1]] = costs[order[at : at + 2]].min()
    clock.check()
    roads: Records = np.zeros((len(a), 2), ROAD)
    roads["origin"], roads["destination"] = np.transpose([a, b]), np.transpose([b, a])
    for name, values in (("duration", durations), ("transfer", range(len(a))), ("cost", costs)):
        roads[name] = np.reshape(values, (-1, 1))
    roads = roads.ravel()
    return roads.take(np.lexsort((roads["duration"], roads["origin"])))
