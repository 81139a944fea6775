"""A case's ties to its feed, which travel in extra columns of its tables.

A train's fingerprint is that of its trip in the feed. Once the train is moved, cut or edited, in
Kouro or in a spreadsheet, the two differ, and an export no longer passes it off as that trip.
"""

import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from solver.crew.case import Call, Train
from solver.tables import Table, Tables, format_clock, make_table
from solver.tables.cleaning.layout import WHEN, is_dated
from solver.tables.reader import Layout, Reader

STOP_COLUMN = "gtfs_stop_id"
_TRAIN_COLUMNS = (
    "gtfs_trip_id",
    "gtfs_route_id",
    "gtfs_service_id",
    "gtfs_block_id",
    "gtfs_date",
    "gtfs_fingerprint",
)
_clock = lru_cache(maxsize=1 << 17)(format_clock)


@dataclass(frozen=True)
class Link:
    """`stops` pairs the station of each call with the feed's stop. `date` is the one imported."""

    trip: str
    route: str
    service: str
    block: str
    date: str
    fingerprint: str
    stops: tuple[tuple[str, str], ...]

    def stops_for(self, calls: Sequence[Call]) -> list[str]:
        """The stop of each call, or a blank where the feed's trip makes no such call."""
        if [call.station for call in calls] == [station for station, _ in self.stops]:
            return [stop for _, stop in self.stops]
        known = dict(self.stops)
        return [known.get(call.station, "") for call in calls]

    def is_trip(self, train: Train) -> bool:
        """Whether the train still runs as the feed's trip does."""
        return self.fingerprint == fingerprint(self.stops_for(train.calls), train.calls)


def fingerprint(stops: Sequence[str], calls: Sequence[Call]) -> str:
    times = [time for call in calls for time in (call.arrival, call.departure)][1:-1]
    # The letter keeps a spreadsheet from taking it for a number.
    return f"k{zlib.crc32(repr((list(stops), times)).encode()):08x}"


def read_links(tables: Tables) -> dict[str, Link]:
    """By train. A case that did not come from a feed has none."""
    return {train: links[0] for train, links in read_link_choices(tables).items()}


def read_link_choices(tables: Tables) -> dict[str, list[Link]]:
    """In a dated case, one name may be another trip on each service or date."""
    when = WHEN if is_dated(tables) else ()
    layout = Layout("timetable", ("train", "station", STOP_COLUMN), (*_TRAIN_COLUMNS, *when))
    heads: dict[tuple[str, ...], list[str]] = {}
    stops: dict[tuple[str, ...], list[tuple[str, str]]] = {}
    for row in Reader(tables).rows(layout) or ():
        train = row.text("train"), *map(row.text, when)
        if train not in heads:
            heads[train], stops[train] = [row.text(column) for column in _TRAIN_COLUMNS], []
        stops[train].append((row.text("station"), row.text(STOP_COLUMN)))
    found: dict[str, list[Link]] = {}
    for train, (trip, route, service, block, day, mark) in heads.items():
        if trip:
            link = Link(trip, route, service, block, day, mark, tuple(stops[train]))
            found.setdefault(train[0], []).append(link)
    return found


def read_station_stops(tables: Tables) -> dict[str, str]:
    """A stop of the feed for each station that has one."""
    rows = Reader(tables).rows(Layout("stations", ("station", STOP_COLUMN))) or ()
    return {row.text("station"): row.text(STOP_COLUMN) for row in rows if row.text(STOP_COLUMN)}


def timetable_table(trains: Iterable[Train], links: Mapping[str, Link]) -> Table:
    """A row per call. What holds for a whole train is on its first row."""
    listed = list(trains)
    columns = ["train", "station", "arrival", "departure", "working", "type", "importance"]
    needs = any(train.needs for train in listed)
    columns += ["needs"] if needs else []
    columns += [STOP_COLUMN, *_TRAIN_COLUMNS] if links else []
    rows = (row for train in listed for row in _rows(train, links.get(train.name), needs))
    return make_table("timetable.csv", columns, (row[: len(columns)] for row in rows))


def _rows(train: Train, link: Link | None, with_needs: bool) -> Iterator[tuple[str, ...]]:
    link = link or Link("", "", "", "", "", "", ())
    stops, last = link.stops_for(train.calls), len(train.calls) - 1
    ties: tuple[str, ...]
    ties = link.trip, link.route, link.service, link.block, link.date, link.fingerprint
    importance = "" if train.importance == 1 else f"{train.importance:.10g}"
    needs = [";".join(sorted(train.needs))] if with_needs else []
    for place, call in enumerate(train.calls):
        arrival = _clock(call.arrival) if place else ""
        departure = _clock(call.departure) if place < last else ""
        times = train.name, call.station, arrival, departure
        yield *times, train.working, train.type, importance, *needs, stops[place], *ties
        ties, importance, needs = ("",) * len(ties), "", [""] * len(needs)
