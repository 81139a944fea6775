"""The trips and stops that run events name: the feed's own where it has them, or else additions.

Nothing in the feed is changed or deleted. A train that is not in it as planned (one that was cut
back, edited, moved past midnight or made from a headway) is added as a trip of its own.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from solver.crew.case import Case, Train
from solver.crew.closure.names import unique
from solver.crew.dates import Date
from solver.crew.gtfs.links import Link
from solver.crew.gtfs.values import format_date

Rows = list[Sequence[str]]
_OURS = "kouro"
# The name and the type of an added route.
_RAIL, _BUS = ("Trains", "2"), ("Others' services", "3")
_TRIPS = "route_id", "service_id", "trip_id", "trip_short_name", "block_id", "TODS_trip_type"


def format_time(seconds: int) -> str:
    """The standard has no time before the service day's midnight."""
    minutes, second = divmod(max(seconds, 0), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"


@dataclass(frozen=True)
class TripName:
    trip: str
    block: str
    stops: list[str]
    in_feed: bool


class Overlay:
    """`platforms` gives a stop of the feed for a station. A dated case has one for each `day`."""

    def __init__(
        self,
        case: Case,
        links: Mapping[str, Sequence[Link]],
        platforms: Mapping[str, str],
        service: str,
        day: Date = None,
    ) -> None:
        self._case, self.service = case, service
        ties = (tie for own in links.values() for link in own for tie in link.stops)
        known = dict(tie for tie in ties if tie[1]) | {**platforms}
        # Beside a feed, an addition must not take an id that the feed may have.
        self._prefix = f"{_OURS}-" if known else ""
        self._added_stops = {s: self._prefix + s for s in case.stations if s not in known}
        self.stops = known | self._added_stops
        self._in_feed: set[str] = set()
        self._taken: set[str] = set()
        self._trains = {
            k: t for k, t in case.trains.items() if t.type != "standby" and t.date == day
        }
        self._links = {
            key: next((link for link in own if link.is_trip(train)), own[0])
            for key, train in self._trains.items()
            if (own := links.get(train.name))
        }
        self.trips = {name: self._trip(train) for name, train in self._trains.items()}

    def _trip(self, train: Train) -> TripName:
        link = self._links.get(train.key)
        own = link.stops_for(train.calls) if link else [""] * len(train.calls)
        stops = [
            stop or self.stops[call.station] for stop, call in zip(own, train.calls, strict=True)
        ]
        if link and link.is_trip(train) and link.trip not in self._in_feed:
            self._in_feed.add(link.trip)
            block = link.block if link.block == train.working else ""
            return TripName(link.trip, block, stops, True)
        name = f"{self.service}-{train.name}" if self._prefix or train.date else train.name
        block = "" if self._prefix else train.working
        return TripName(unique(name, self._taken), block, stops, False)

    def supplements(self, dates: Sequence[date]) -> dict[str, Rows]:
        added = [train for name, train in self._trains.items() if not self.trips[name].in_feed]
        routes = {self._route(train): train.type for train in added if not self._feed_route(train)}
        stations = self._case.stations
        return {
            "calendar_dates_supplement": [
                ("service_id", "date", "exception_type"),
                *((service, day, "1") for service, day in self._service_dates(dates)),
            ],
            "routes_supplement": [
                ("route_id", "route_long_name", "route_type"),
                *((route, *(_BUS if kind == "ride" else _RAIL)) for route, kind in routes.items()),
            ],
            "stops_supplement": [
                ("stop_id", "stop_name"),
                *((stop, stations[station].name) for station, stop in self._added_stops.items()),
            ],
            "trips_supplement": [_TRIPS, *map(self._trip_row, added)],
            "stop_times_supplement": [
                ("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"),
                *(row for train in added for row in self._stop_times(train)),
            ],
        }

    def _service_dates(self, dates: Sequence[date]) -> Iterator[tuple[str, str]]:
        """A run may work a trip only on a date when that trip's service runs too.

        The imported date is no exception: a stricter reader may not follow the feed's calendar.
        """
        used = {self._links[name].service for name, trip in self.trips.items() if trip.in_feed}
        for service in (self.service, *sorted(used - {""})):
            yield from ((service, format_date(day)) for day in dates)

    def _feed_route(self, train: Train) -> str:
        return link.route if (link := self._links.get(train.key)) else ""

    def _route(self, train: Train) -> str:
        return self._feed_route(train) or (f"{_OURS}-ride" if train.type == "ride" else _OURS)

    def _trip_row(self, train: Train) -> Sequence[str]:
        trip = self.trips[train.key]
        kind = "task" if train.type == "task" else "as planned" if self._prefix else ""
        return self._route(train), self.service, trip.trip, train.name, trip.block, kind

    def _stop_times(self, train: Train) -> Iterator[Sequence[str]]:
        trip = self.trips[train.key]
        for place, (call, stop) in enumerate(zip(train.calls, trip.stops, strict=True), 1):
            arrival, departure = format_time(call.arrival), format_time(call.departure)
            yield trip.trip, arrival, departure, stop, str(place)
