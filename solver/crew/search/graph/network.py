"""One day of the timetable as events, and the drives and rides between them.

A departure or an arrival is one event, however many drives and rides share it. Connections
then join events rather than legs, and are several times fewer.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from solver.crew.case import Case, Section, Train
from solver.crew.search.graph.records import NO_VEHICLE, ROAD
from solver.engine.compiled import Flags, Ints, Records

EVENT = np.dtype([(name, np.int32) for name in ("station", "time", "vehicle", "turn")])
# A drive or a ride, by the events at its ends. A drive has its length, if some limit needs that.
SPAN = np.dtype([(name, np.int32) for name in ("departure", "arrival", "metres")])

_Event = tuple[int, int, int, int]


@dataclass(frozen=True)
class Network:
    """Departures are sorted by station and time, so those in reach of a crew are a range.

    `connections` has -1 for a station with no time of its own. `few_beds` are the stations whose
    beds are limited.
    """

    stations: dict[str, int]
    can_rest: Flags
    can_sleep: Flags
    connections: Ints
    few_beds: tuple[int, ...]
    departures: Records
    arrivals: Records
    drives: Records
    rides: Records
    ride_sections: tuple[Section, ...]
    roads: Records
    has_instant_leg: bool

    def first_departures(self) -> Ints:
        return _firsts(self.departures["station"], len(self.stations))

    def first_roads(self) -> Ints:
        return _firsts(self.roads["origin"], len(self.stations))


def build_network(case: Case) -> Network:
    stations = {name: index for index, name in enumerate(case.stations)}
    calls = _number_calls(case)

    def event(train: str, call: int, station: str, time: int) -> _Event:
        vehicle, first_turn = calls[train]
        return stations[station], time, vehicle, first_turn + call

    legs = [
        (
            event(trip.sections[0].train, trip.sections[0].first, trip.origin, trip.start),
            event(trip.sections[-1].train, trip.sections[-1].last, trip.destination, trip.end),
        )
        for trip in case.trips
    ]
    sections = _ride_sections(case)
    for ride in sections:
        board, alight = (case.trains[ride.train].calls[at] for at in (ride.first, ride.last))
        legs.append(
            (
                event(ride.train, ride.first, board.station, board.departure),
                event(ride.train, ride.last, alight.station, alight.arrival),
            )
        )
    spans = np.zeros(len(legs), SPAN)
    if any("km" in limit.measures for limit in case.limits):
        spans["metres"][: len(case.trips)] = [metres or 0 for metres in case.metres]
    places = list(case.stations.values())
    departures, spans["departure"] = _distinct([leg[0] for leg in legs])
    arrivals, spans["arrival"] = _distinct([leg[1] for leg in legs])
    return Network(
        stations=stations,
        can_rest=np.array([station.rest for station in places], np.bool_),
        can_sleep=np.array([s.sleep and s.beds != 0 for s in places], np.bool_),
        connections=np.array(
            [-1 if s.connection is None else s.connection for s in places], np.int32
        ),
        few_beds=tuple(number for number, s in enumerate(places) if s.sleep and s.beds),
        departures=departures,
        arrivals=arrivals,
        drives=spans[: len(case.trips)],
        rides=spans[len(case.trips) :],
        ride_sections=sections,
        roads=_roads(case, stations),
        has_instant_leg=any(start[1] == end[1] for start, end in legs),
    )


def _number_calls(case: Case) -> dict[str, tuple[int, int]]:
    """For each train, its vehicle's number and the number of its first call, in running order."""
    vehicles: dict[tuple[str, str], int] = {}
    numbers, turn = {}, 0
    for train in sorted(case.trains.values(), key=lambda train: train.calls[0].departure):
        vehicle = vehicles.setdefault(train.vehicle, len(vehicles))
        numbers[train.name] = NO_VEHICLE if train.type == "standby" else vehicle, turn
        turn += len(train.calls)
    return numbers


def _ride_sections(case: Case) -> tuple[Section, ...]:
    useful = {s.id for s in case.stations.values() if s.relief or s.rest or s.sleep}
    useful.update(home for depot in case.depots.values() for home in depot.homes)
    useful.update(end for way in case.transfers for end in (way.origin, way.destination))
    useful.update(end for trip in case.trips for end in (trip.origin, trip.destination))

    def stops(train: Train) -> list[int]:
        return [at for at, call in enumerate(train.calls) if call.station in useful]

    return tuple(
        Section(train.name, first, last)
        for train in case.trains.values()
        if train.type not in ("task", "standby")
        for first, last in combinations(stops(train), 2)
    )


def _distinct(events: list[_Event]) -> tuple[Records, list[int]]:
    numbers = {event: number for number, event in enumerate(sorted(set(events)))}
    return np.array(list(numbers), EVENT), [numbers[event] for event in events]


def _roads(case: Case, stations: dict[str, int]) -> Records:
    """Each transfer in both directions, at the least price of any row that allows it."""
    alike: dict[tuple[frozenset[str], str], list[tuple[int, float]]] = {}
    keys = [(frozenset((t.origin, t.destination)), t.mode) for t in case.transfers]
    for key, transfer in zip(keys, case.transfers, strict=True):
        alike.setdefault(key, []).append((transfer.duration, transfer.cost))
    roads = set()
    for index, (key, transfer) in enumerate(zip(keys, case.transfers, strict=True)):
        cost = min(cost for duration, cost in alike[key] if duration <= transfer.duration)
        a, b = stations[transfer.origin], stations[transfer.destination]
        roads |= {(a, b, transfer.duration, index, cost), (b, a, transfer.duration, index, cost)}
    return np.array(sorted(roads), ROAD)


def _firsts(sorted_keys: Ints, count: int) -> Ints:
    return np.searchsorted(sorted_keys, np.arange(count + 1)).astype(np.int32)
