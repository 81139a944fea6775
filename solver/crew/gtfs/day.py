"""One day of a feed, as a crew case."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from solver.crew.case import Station, Train
from solver.crew.closure.track import Track
from solver.crew.closure.transfers import DraftTransfer, transfers_table
from solver.crew.gtfs.depots import depot_names
from solver.crew.gtfs.feed import Feed, FeedTrip
from solver.crew.gtfs.lines import with_lines
from solver.crew.gtfs.links import STOP_COLUMN, Link, timetable_table
from solver.crew.gtfs.proposal import Proposal, propose
from solver.crew.gtfs.stop_times import StopTime, StopTimes
from solver.crew.gtfs.stops import Stop, read_stops, station_ids, stations_of
from solver.crew.gtfs.taxis import taxis
from solver.crew.gtfs.trains import DAY_BEGINS, Run, make_runs
from solver.crew.gtfs.workings import find_workings
from solver.messages import msg
from solver.tables import Tables, format_clock, make_table
from solver.tables.bulk import in_bulk
from solver.tables.limits import refuse


@dataclass(frozen=True)
class ImportedDay:
    """`platforms` has a stop of the feed for each station. `notes` say what was assumed."""

    stations: dict[str, Station]
    trains: dict[str, Train]
    proposal: Proposal
    transfers: tuple[DraftTransfer, ...]
    notes: tuple[str, ...]
    links: dict[str, Link]
    platforms: dict[str, str]

    def tables(self, confirmed: Proposal | None = None) -> Tables:
        """The case, with the proposal or with what the user made of it."""
        chosen = confirmed or self.proposal
        flags = chosen.relief, chosen.rest, chosen.sleep
        stations = []
        for name, station in self.stations.items():
            ticks = ("yes" if name in flag else "no" for flag in flags)
            km = "" if station.km is None else f"{station.km:.2f}"
            stations.append((name, station.name, *ticks, station.line, km, self.platforms[name]))
        columns = "station", "name", "relief", "rest", "sleep", "line", "km", STOP_COLUMN
        depots = ((name, at) for at, name in depot_names(self.stations, chosen.depots).items())
        transfers = {"transfers": transfers_table(self.transfers)} if self.transfers else {}
        return transfers | {
            "stations": make_table("stations.csv", columns, stations),
            "depots": make_table("depots.csv", ("depot", "station"), depots),
            "timetable": timetable_table(self.trains.values(), self.links),
        }


@in_bulk()
def import_day(feed: Feed, day: date, routes: Collection[str] = ()) -> ImportedDay:
    """Raise `BadInputError` with every fault. With no `routes`, all are taken."""
    chosen = feed.choose(day, routes)
    stops, times, filled = _read_calls(feed, chosen)
    trips = [trip for trip in chosen if trip.id in times]
    station_of, places = _stations(stops, trips, times)
    runs = make_runs(trips, times, station_of, day)
    if all(run.train.type == "ride" for run in runs):
        refuse("stop_times.txt", msg("has no train that calls at two stations on {day}", day))
    track = Track(run.train for run in runs)
    workings, working_notes = find_workings(runs, track)
    trains = {r.train.name: replace(r.train, working=workings.get(r.train.name, "")) for r in runs}
    platforms = dict(reversed([tie for run in runs for tie in run.link.stops]))
    stations = {
        name: Station(name, stop.name, False, False, False)
        for name, stop in places.items()
        if name in platforms
    }
    proposal = propose(trains.values())
    transfers = tuple(taxis(trains.values(), track, proposal))
    return ImportedDay(
        stations=_by_line(with_lines(stations, places, runs, track)),
        trains=trains,
        proposal=proposal,
        transfers=transfers,
        notes=(*working_notes, *_notes(feed, chosen, runs, filled), *map(_taxi_note, transfers)),
        links={run.train.name: run.link for run in runs},
        platforms=platforms,
    )


def _read_calls(
    feed: Feed, trips: Sequence[FeedTrip]
) -> tuple[dict[str, Stop], dict[str, list[StopTime]], int]:
    reader = feed.files.reader("stops", "stop_times")
    stops, names = read_stops(reader)
    stop_times = StopTimes(stops, names)
    times = stop_times.read(reader, feed.trips, [trip.id for trip in trips])
    reader.finish()
    return stops, times, stop_times.filled


def _stations(
    stops: Mapping[str, Stop], trips: Sequence[FeedTrip], times: Mapping[str, list[StopTime]]
) -> tuple[dict[str, str], dict[str, Stop]]:
    """The station of each stop, and the stop that gives each station its name and position."""
    rail, road = (
        {call.stop for trip in trips if trip.route.rail is kind for call in times[trip.id]}
        for kind in (True, False)
    )
    heads = stations_of(stops, rail, road)
    ids = station_ids(dict.fromkeys(heads.values()), {heads[stop] for stop in rail})
    return (
        {stop: ids[head.id] for stop, head in heads.items()},
        {ids[head.id]: head for head in heads.values()},
    )


def _by_line(stations: dict[str, Station]) -> dict[str, Station]:
    """Line by line, the longest first, and then the stops that only buses serve."""
    lines: dict[str, list[Station]] = {}
    for station in stations.values():
        lines.setdefault(station.line, []).append(station)
    ordered = sorted(lines.values(), key=lambda line: (not line[0].line, -len(line)))
    return {s.id: s for line in ordered for s in sorted(line, key=lambda s: s.km or 0.0)}


def _taxi_note(taxi: DraftTransfer) -> str:
    return msg(
        "Many trains run only one way at {station}, so a taxi from {depot} is proposed. "
        "Its {minutes:g} minutes are an estimate.",
        taxi.destination,
        taxi.origin,
        taxi.minutes,
    )


def _notes(
    feed: Feed, chosen: Sequence[FeedTrip], runs: Sequence[Run], filled: int
) -> Iterator[str]:
    if timed := sum(bool(run.trip.headways) for run in runs):
        yield msg("Runs made from the headways in frequencies.txt: {count:,}.", timed)
    if moved := sum(run.moved for run in runs):
        clock = format_clock(DAY_BEGINS)
        yield msg(
            "Runs that leave before {time}, moved to the end of the service day: {count:,}.",
            clock,
            moved,
        )
    if filled:
        yield msg("Calls with no time in the feed, timed by their distance: {count:,}.", filled)
    if rides := sum(run.train.type == "ride" for run in runs):
        yield msg("Runs by bus or ferry, which crews can ride but do not drive: {count:,}.", rides)
    made = {run.trip.id for run in runs}
    if short := [trip.id for trip in chosen if trip.id not in made]:
        facts = len(short), short[0]
        yield msg(
            "Trips left out for having under two stations: {count:,}, such as {trip}.", *facts
        )
    services = feed.calendar.services
    if lost := [trip.id for trip in feed.trips.values() if trip.service not in services]:
        facts = len(lost), lost[0]
        yield msg("Trips whose service_id is in no calendar: {count:,}, such as {trip}.", *facts)
