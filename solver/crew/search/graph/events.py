"""Building each date's network from the timetable."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from solver.crew.case import Case, Train, Trip
from solver.crew.dates import Date
from solver.crew.search.graph.network import EVENT, SECTION, SPAN, Network, Position, few_beds
from solver.crew.search.graph.records import CAME_BY_ROAD, NO_VEHICLE
from solver.crew.search.graph.roads import roads_on
from solver.engine.clock import Clock
from solver.engine.compiled import Ints, Records

_Calls = dict[str, tuple[int, int]]


def build_networks(
    case: Case, positions: Mapping[str, Position], clock: Clock
) -> dict[Date, Network]:
    """One for each date."""
    trains: dict[Date, list[Train]] = {day: [] for day in case.days}
    for train in case.trains.values():
        trains[train.date].append(train)
    trips: dict[Date, list[int]] = {day: [] for day in case.days}
    for number, trip in enumerate(case.trips):
        trips[trip.date].append(number)
    useful = {s.id for s in case.stations.values() if s.relief or s.rest or s.sleep}
    useful.update(home for depot in case.depots.values() for home in depot.homes)
    useful.update(end for way in case.transfers for end in (way.origin, way.destination))
    useful.update(end for trip in case.trips for end in (trip.origin, trip.destination))
    useful.update(position.station for position in positions.values())
    found, rides = dict[Date, Network](), 0
    for day in case.days:
        now, here = case.now_on(day), {k: at for k, at in positions.items() if at.date == day}
        coming = [number for number in trips[day] if case.trips[number].start >= now]
        found[day] = _network(case, _Day(day, trains[day], coming, here, useful, rides), clock)
        rides += len(found[day].rides)
    return found


class _Day(NamedTuple):
    """`useful` are the stations where rides may start and end."""

    date: Date
    trains: list[Train]
    trips: list[int]
    positions: dict[str, Position]
    useful: set[str]
    first_ride: int


def _network(case: Case, day: _Day, clock: Clock) -> Network:
    stations = {name: index for index, name in enumerate(case.stations)}
    calls, vehicles = _number_calls(day.trains)
    drives = _drives((case.trips[trip] for trip in clock.heeding(day.trips)), stations, calls)
    sections, rides = _rides(day, case.now_on(day.date), stations, calls, clock)
    legs = np.concatenate([drives, rides])
    spans = np.zeros(len(legs), SPAN)
    if any("km" in limit.measures for limit in case.limits):
        spans["metres"][: len(drives)] = [case.metres[trip] or 0 for trip in day.trips]
    departures, spans["departure"] = _distinct(legs[:, 0])
    clock.check()
    freed = _freed(day.positions.values(), stations, vehicles)
    arrivals, places = _distinct(np.concatenate([legs[:, 1], freed]))
    spans["arrival"], listed = places[: len(legs)], list(case.stations.values())
    homes = {home for depot in case.depots.values() for home in depot.homes}
    rows = enumerate(few_beds(case))
    return Network(
        stations=stations,
        can_rest=np.array([station.rest for station in listed], np.bool_),
        can_sleep=np.array([s.sleep and case.beds(s.id, day.date) != 0 for s in listed], np.bool_),
        is_home=np.array([station.id in homes for station in listed], np.bool_),
        connections=np.array(
            [-1 if s.connection is None else s.connection for s in listed], np.int32
        ),
        beds={stations[name]: row for row, (name, night) in rows if night == day.date},
        now=case.now_on(day.date),
        departures=departures,
        arrivals=arrivals,
        first_trip=day.trips[0] if day.trips else 0,
        drives=spans[: len(drives)],
        first_ride=day.first_ride,
        rides=spans[len(drives) :],
        begun=dict(zip(day.positions, places[len(legs) :].tolist(), strict=True)),
        vehicles=vehicles,
        trains=tuple(train.key for train in day.trains),
        sections=sections,
        roads=roads_on(case, day.date, stations, clock),
        has_instant_leg=bool((legs["time"][:, 0] == legs["time"][:, 1]).any()),
    )


def _distinct(rows: Records) -> tuple[Records, Ints]:
    """The distinct records, sorted, and the place of each row among them."""
    order = np.lexsort([rows[name] for name in reversed(rows.dtype.names)])
    rows, fresh = rows.take(order), np.ones(len(rows), np.bool_)
    fresh[1:] = rows[1:] != rows[:-1]
    places = np.empty(len(rows), np.int32)
    places[order] = np.cumsum(fresh) - 1
    return rows[fresh], places


def _number_calls(trains: Iterable[Train]) -> tuple[_Calls, dict[tuple[str, str], int]]:
    """Each train's vehicle and the number of its first call, in running order; and the vehicles."""
    vehicles: dict[tuple[str, str], int] = {}
    numbers, turn = {}, 0
    for train in sorted(trains, key=lambda train: train.calls[0].departure):
        vehicle = vehicles.setdefault(train.vehicle, len(vehicles))
        numbers[train.key] = NO_VEHICLE if train.type == "standby" else vehicle, turn
        turn += len(train.calls)
    return numbers, vehicles


def _freed(
    positions: Iterable[Position], stations: dict[str, int], vehicles: dict[tuple[str, str], int]
) -> Records:
    events = []
    for number, at in enumerate(positions):
        on_foot = CAME_BY_ROAD if at.by_road else NO_VEHICLE
        vehicle = vehicles[at.vehicle] if at.vehicle else on_foot
        events.append((stations[at.station], at.time, vehicle, -1 - number))
    return np.array(events, EVENT)


def _event_pairs(numbers: list[int]) -> Records:
    return np.array(numbers, np.int32).view(EVENT).reshape(-1, 2)


def _drives(trips: Iterable[Trip], stations: dict[str, int], calls: _Calls) -> Records:
    """Each trip's departure and arrival."""
    numbers: list[int] = []
    for trip in trips:
        first, last = trip.sections[0], trip.sections[-1]
        vehicle, turn = calls[first.train]
        numbers += stations[trip.origin], trip.start, vehicle, turn + first.first
        vehicle, turn = calls[last.train]
        numbers += stations[trip.destination], trip.end, vehicle, turn + last.last
    return _event_pairs(numbers)


def _rides(
    day: _Day, now: int, stations: dict[str, int], calls: _Calls, clock: Clock
) -> tuple[Records, Records]:
    """Each ride's section, and its departure and arrival."""
    pairs_among = cache(lambda count: np.array(np.triu_indices(count, 1), np.int32).T)
    numbers, stops, pairs = list[int](), list[int](), [pairs_among(0)]
    for index, train in enumerate(clock.heeding(day.trains)):
        if train.type in ("task", "standby"):
            continue
        (vehicle, turn), before = calls[train.key], len(stops) // 2
        for at, call in enumerate(train.calls):
            if call.station in day.useful and call.departure >= now:
                stops += index, at
                numbers += stations[call.station], call.departure, vehicle, turn + at
                numbers += stations[call.station], call.arrival, vehicle, turn + at
        pairs.append(pairs_among(len(stops) // 2 - before) + before)
    on, off = np.concatenate(pairs).T
    events, (trains, places) = _event_pairs(numbers), np.array(stops, np.int32).reshape(-1, 2).T
    sections = np.zeros(len(on), SECTION)
    sections["train"], sections["first"], sections["last"] = trains[on], places[on], places[off]
    return sections, np.stack([events[on, 0], events[off, 1]], axis=1)
