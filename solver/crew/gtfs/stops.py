"""From a feed's stops, which are platforms, to stations."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from solver.crew.closure.names import unique
from solver.crew.gtfs.values import degrees
from solver.messages import msg
from solver.tables.reader import Layout, Names, Reader, by_name

_STOPS = Layout(
    "stops",
    ("stop_id",),
    ("stop_name", "stop_code", "stop_lat", "stop_lon", "parent_station"),
    needed=True,
)
# Platforms of one name, or a bus stop and a station, are one place within this many kilometres.
_SAME_PLACE = 0.25
_EARTH_KM = 6371.0
_LONGEST_CODE = 8
_latitude, _longitude = degrees(90), degrees(180)


@dataclass(frozen=True)
class Stop:
    id: str
    name: str
    code: str
    parent: str
    place: tuple[float, float] | None


def read_stops(reader: Reader) -> tuple[dict[str, Stop], Names]:
    rows = reader.rows(_STOPS)
    named = by_name(rows, "stop_id")
    names = Names(msg("is not in stops.txt"), named if rows else None)
    stops = {}
    for name, row in named.items():
        lat, lon = row.get("stop_lat", _latitude, None), row.get("stop_lon", _longitude, None)
        parent = row.name("parent_station", names) if row.text("parent_station") else ""
        place = None if lat is None or lon is None or lat == lon == 0 else (lat, lon)
        title = row.text("stop_name") or name
        stops[name] = Stop(name, title, row.text("stop_code"), parent, place)
    return stops, names


def kilometres(one: Stop, other: Stop) -> float:
    """In a straight line; infinite if either has no position."""
    if one.place is None or other.place is None:
        return math.inf
    (north, east), (south, west) = (map(math.radians, stop.place or ()) for stop in (one, other))
    across = math.cos(north) * math.cos(south) * math.sin((east - west) / 2) ** 2
    return 2 * _EARTH_KM * math.asin(min(math.sqrt(math.sin((north - south) / 2) ** 2 + across), 1))


def stations_of(
    stops: Mapping[str, Stop], rail: Collection[str], road: Collection[str]
) -> dict[str, Stop]:
    """For each stop that trains or buses call at, the stop that stands for its station."""
    found: dict[str, Stop] = {}
    namesakes: dict[str, list[Stop]] = defaultdict(list)
    parents = {stop.parent for stop in stops.values()}

    def station(stop: Stop) -> Stop:
        if stop.parent:
            return stops[stops[stop.parent].parent or stop.parent]
        if stop.id in parents:
            return stop
        if (near := _nearest(stop, namesakes[stop.name])) is None:
            namesakes[stop.name].append(stop)
        return near or stop

    for stop in stops.values():
        if stop.id in rail:
            found[stop.id] = station(stop)
    railway = dict.fromkeys(found.values())
    for stop in stops.values():
        if stop.id in road and stop.id not in found:
            own = station(stop)
            found[stop.id] = own if own in railway else _nearest(stop, railway) or own
    return found


def _nearest(stop: Stop, others: Iterable[Stop]) -> Stop | None:
    # A degree of latitude is 111 km, which rules out nearly all at little cost.
    north = stop.place[0] if stop.place else math.inf
    near = (o for o in others if o.place and abs(o.place[0] - north) < _SAME_PLACE / 111)
    best = min(near, key=lambda other: kilometres(stop, other), default=None)
    return best if best and kilometres(stop, best) <= _SAME_PLACE else None


def station_ids(stations: Collection[Stop], rail: Collection[Stop]) -> dict[str, str]:
    """What plans call each station: the feed's ids or codes if people can read them, else names."""
    taken: set[str] = set()
    for labels in ({s.id: s.id for s in rail}, {s.id: s.code for s in rail}):
        if len(set(labels.values())) == len(labels) and all(map(_readable, labels.values())):
            taken.update(labels.values())
            return {s.id: labels.get(s.id) or unique(s.id, taken) for s in stations}
    shared = Counter(station.name for station in stations)
    return {
        s.id: unique(s.name if shared[s.name] == 1 else f"{s.name} ({s.id})", taken)
        for s in stations
    }


def _readable(label: str) -> bool:
    return len(label) <= _LONGEST_CODE and any(map(str.isalpha, label))
