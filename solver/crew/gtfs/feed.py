"""What a feed offers: its routes, trips and dates. The bulky stop times are left for later."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from solver.crew.gtfs.calendar import Calendar
from solver.crew.gtfs.files import Files
from solver.crew.gtfs.values import parse_whole
from solver.errors import BadInputError, Fault
from solver.messages import COMMA, msg
from solver.tables import format_clock
from solver.tables.cells import hint, parse_clock
from solver.tables.limits import refuse
from solver.tables.reader import Layout, Names, Reader, Row, by_name

_AGENCY = Layout("agency", (), ("agency_id", "agency_name"))
_ROUTES = Layout(
    "routes", ("route_id", "route_type"), ("route_short_name", "route_long_name"), needed=True
)
_TRIPS = Layout(
    "trips",
    ("route_id", "service_id", "trip_id"),
    ("trip_short_name", "block_id", "train_id"),
    needed=True,
)
_FREQUENCIES = Layout("frequencies", ("trip_id", "start_time", "end_time", "headway_secs"))
# Tram, metro, rail, cable tram, funicular and monorail, then their extended route types.
_RAIL = {0, 1, 2, 5, 7, 12, *range(100, 200), *range(300, 700), *range(900, 1000), 1400}
_DATES_NAMED = 3


@dataclass(frozen=True)
class Route:
    """The trips of a route that is not `rail` can only be ridden."""

    id: str
    short_name: str
    long_name: str
    rail: bool

    @property
    def name(self) -> str:
        return self.long_name or self.short_name or self.id


@dataclass(frozen=True)
class FeedTrip:
    """With `headways`, the trip is a template, which runs at each of their seconds."""

    id: str
    route: Route
    service: str
    short_name: str
    block_id: str
    train_id: str
    headways: tuple[range, ...]

    @property
    def runs(self) -> int:
        return sum(map(len, self.headways)) if self.headways else 1


class Feed:
    def __init__(self, files: Files) -> None:
        self.files = files
        reader = files.reader("routes", "trips", "frequencies", "calendar", "calendar_dates")
        route_rows = reader.rows(_ROUTES)
        self.routes = {name: _route(row) for name, row in by_name(route_rows, "route_id").items()}
        self.calendar = Calendar(reader)
        trip_rows = reader.rows(_TRIPS)
        trips = by_name(trip_rows, "trip_id")
        trip_names = Names(msg("is not in trips.txt"), trips if trip_rows else None)
        headways = _headways(reader, trip_names)
        routes = Names(msg("is not in routes.txt"), self.routes if route_rows else None)
        # Trimmed feeds keep trips whose dates are gone. If all are, the files do not go together.
        known = self.calendar.services
        lost = not reader.faults and known.isdisjoint(r.text("service_id") for r in trips.values())
        services = Names(
            msg("is not in calendar.txt or calendar_dates.txt"), known if lost else None
        )
        for row in trips.values():
            row.name("route_id", routes)
            row.name("service_id", services)
        reader.finish()
        self.trips = {
            name: FeedTrip(
                name,
                self.routes[row.text("route_id")],
                row.text("service_id"),
                row.text("trip_short_name"),
                row.text("block_id"),
                row.text("train_id"),
                tuple(headways.get(name, ())),
            )
            for name, row in trips.items()
        }

    def agency(self) -> str:
        """The first operator's name. Nothing depends on it, so a bad file only leaves it blank."""
        try:
            rows = self.files.reader("agency").rows(_AGENCY)
        except BadInputError:
            return ""
        return rows[0].text("agency_name") if rows else ""

    def runs_on(self, day: date) -> Counter[str]:
        """How many trains or buses each route has on a date."""
        services = self.calendar.services_on(day)
        counts: Counter[str] = Counter()
        for trip in self.trips.values():
            if trip.service in services:
                counts[trip.route.id] += trip.runs
        return counts

    def dates_near(self, day: date, routes: Collection[str] | None = None) -> list[date]:
        """Some dates with trains, on these routes or on any, the nearest first."""
        trains = (trip for trip in self.trips.values() if trip.route.rail)
        services = {trip.service for trip in trains if routes is None or trip.route.id in routes}
        return self.calendar.dates_near(day, services)

    def span(self, routes: Collection[str] | None = None) -> tuple[date, date]:
        """The first and last dates with trains."""
        first, last = (self.dates_near(end, routes) for end in (date.min, date.max))
        if not (first or last):
            why = msg("has no date on which a train of these routes runs")
            if not any(r.rail for r in self.routes.values() if not routes or r.id in routes):
                why = msg(
                    "has no rail route among those chosen. Buses need no crew, so cannot be planned"
                )
            refuse(self.files.source, why)
        return min(first + last), max(first + last)

    def choose(self, day: date, wanted: Collection[str]) -> list[FeedTrip]:
        """The day's trips on these routes, by id or by name, or with none named, on all."""
        routes = self._routes_named(wanted) if wanted else self.routes.keys()
        services = self.calendar.services_on(day)
        trips = [t for t in self.trips.values() if t.service in services and t.route.id in routes]
        if not any(trip.route.rail for trip in trips):
            first, last = self.span(routes)
            near = COMMA.join(map(str, sorted(self.dates_near(day, routes)[:_DATES_NAMED])))
            message = msg(
                "has no trains on {day}. The nearest dates with trains are {near}. They "
                "run from {first} to {last}",
                day,
                near,
                first,
                last,
            )
            refuse(self.files.source, message)
        return trips

    def _routes_named(self, wanted: Collection[str]) -> set[str]:
        by_title: dict[str, list[str]] = {}
        for route in self.routes.values():
            for title in {route.short_name, route.long_name} - {""}:
                by_title.setdefault(title, []).append(route.id)
        by_title |= {name: [name] for name in self.routes}
        known = ", ".join(list(self.routes)[:30])
        faults = []
        for name in (name for name in wanted if name not in by_title):
            message = msg("is not a route. The feed has {routes}", known)
            if guess := hint(name, by_title):
                message = msg("is not a route") + guess
            faults.append(Fault("routes.txt", message, value=name))
        if faults:
            raise BadInputError(faults)
        return {route for name in wanted for route in by_title[name]}


def _route(row: Row) -> Route:
    names = row.text("route_id"), row.text("route_short_name"), row.text("route_long_name")
    return Route(*names, rail=row.need("route_type", parse_whole, None) in _RAIL)


def _headways(reader: Reader, trips: Names) -> dict[str, list[range]]:
    spans: dict[str, list[tuple[int, int, int, Row]]] = {}
    for row in reader.rows(_FREQUENCIES) or ():
        trip = row.name("trip_id", trips)
        start, end = (row.need(column, parse_clock, 0) for column in ("start_time", "end_time"))
        headway = row.need("headway_secs", parse_whole, 1)
        if not headway:
            row.fault("headway_secs", msg("leaves no time between two trains"))
        elif row.ok and end < start:
            message = msg("is before the start_time. Past midnight, write 24:10 for 0:10")
            row.fault("end_time", message)
        elif row.ok:
            # Feeds write a lone train as a span with no length.
            spans.setdefault(trip, []).append((start, max(end, start + 1), headway, row))
    for listed in spans.values():
        listed.sort(key=lambda span: span[:2])
        for (start, end, headway, before), (later, *_, row) in pairwise(listed):
            if later <= (last := range(start, end, headway)[-1]):
                clock = format_clock(last)
                message = msg("overlaps row {row}, with a train at {time}", before.number, clock)
                row.fault("start_time", message)
    return {trip: [range(*span[:3]) for span in listed] for trip, listed in spans.items()}
