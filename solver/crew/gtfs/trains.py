"""From a day's trips to trains: templates run, platforms merged, and the night's last moved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from solver.crew.case import DAY, Call, Train
from solver.crew.closure.cutting import shifted, trimmed
from solver.crew.closure.names import unique
from solver.crew.gtfs.feed import FeedTrip
from solver.crew.gtfs.links import Link, fingerprint
from solver.crew.gtfs.stop_times import StopTime
from solver.crew.gtfs.values import format_date
from solver.messages import msg
from solver.tables.cells import LAST_HOUR, format_clock
from solver.tables.limits import refuse

DAY_BEGINS = 3 * 3600
MAX_RUNS, MAX_CALLS = 50_000, 1_000_000
_LONGEST_ID = 24


@dataclass(frozen=True)
class Run:
    """A train, and the trip that it came from."""

    train: Train
    trip: FeedTrip
    link: Link
    moved: bool


def make_runs(
    trips: Sequence[FeedTrip],
    times: Mapping[str, Sequence[StopTime]],
    stations: Mapping[str, str],
    day: date,
) -> list[Run]:
    """In order of departure. A trip that calls at only one station gives none."""
    if sum(trip.runs for trip in trips) > MAX_RUNS:
        message = msg("gives more than {most:,} runs a day. Choose fewer routes", MAX_RUNS)
        refuse("trips.txt", message)
    if sum(trip.runs * len(times[trip.id]) for trip in trips) > MAX_CALLS:
        message = msg("gives more than {most:,} calls a day. Choose fewer routes", MAX_CALLS)
        refuse("stop_times.txt", message)
    timed = [
        (start + DAY * (start < DAY_BEGINS), start, trip, stops, calls)
        for trip in trips
        for stops, calls in [_merged(times[trip.id], stations)]
        if calls
        for start in _starts(trip, calls[0].departure)
    ]
    short_ids = all(len(trip.id.encode()) <= _LONGEST_ID for trip in trips)
    taken: set[str] = set()
    runs = []
    for leaves, listed, trip, stops, calls in sorted(timed, key=lambda run: run[0]):
        mark = "" if trip.headways else fingerprint(stops, calls)
        ties = tuple((call.station, stop) for call, stop in zip(calls, stops, strict=True))
        link = Link(
            trip.id, trip.route.id, trip.service, trip.block_id, format_date(day), mark, ties
        )
        name = unique(_name(trip, leaves, short_ids), taken)
        moved = shifted(calls, leaves - calls[0].departure)
        if moved[-1].arrival > LAST_HOUR * 3600:
            time = format_clock(LAST_HOUR * 3600)
            message = msg("has the trip {trip}, which would end after {time}", trip.id, time)
            refuse("stop_times.txt", message)
        train = Train(name, moved, type="train" if trip.route.rail else "ride")
        runs.append(Run(train, trip, link, leaves != listed))
    return runs


def _name(trip: FeedTrip, departure: int, short_ids: bool) -> str:
    """Its public number, or a short id, or else its route and the time that it leaves."""
    own = trip.short_name or (trip.id if short_ids else "")
    if own and not trip.headways:
        return own
    hours, minutes = divmod(departure // 60, 60)
    return f"{own or trip.route.short_name or trip.route.id}-{hours:02}{minutes:02}"


def _starts(trip: FeedTrip, listed: int) -> Iterator[int]:
    return (start for span in trip.headways or ([listed],) for start in span)


def _merged(
    times: Sequence[StopTime], stations: Mapping[str, str]
) -> tuple[list[str], Sequence[Call]]:
    """Two stops in a row at one station are one call."""
    stops: list[str] = []
    calls: list[Call] = []
    for stop, arrival, departure in times:
        station = stations[stop]
        if calls and calls[-1].station == station:
            calls[-1] = Call(station, calls[-1].arrival, departure)
        else:
            stops.append(stop)
            calls.append(Call(station, arrival, departure))
    return stops, trimmed(calls) if len(calls) > 1 else ()
