"""The calls of the chosen trips, in order, with every time filled in."""

import math
from collections.abc import Collection, Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

from solver.crew.case import DAY
from solver.crew.gtfs.stops import Stop, kilometres
from solver.crew.gtfs.values import parse_decimal, parse_whole
from solver.messages import msg
from solver.tables import format_clock
from solver.tables.cells import parse_clock
from solver.tables.reader import Layout, Names, Reader, Row

_STOP_TIMES = Layout(
    "stop_times",
    ("trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"),
    ("shape_dist_traveled", "location_id", "location_group_id"),
    needed=True,
)


class StopTime(NamedTuple):
    stop: str
    arrival: int
    departure: int


class StopTimes:
    """`filled` counts the calls whose times were blank."""

    def __init__(self, stops: Mapping[str, Stop], stop_names: Names) -> None:
        self._stops, self._stop_names = stops, stop_names
        self.filled = 0

    def read(
        self, reader: Reader, known: Collection[str], chosen: Collection[str]
    ) -> dict[str, list[StopTime]]:
        """The calls of each chosen trip that has at least two, and no fault."""
        trips = Names(msg("is not in trips.txt"), known)
        groups: dict[str, list[Row]] = {trip: [] for trip in chosen}
        for row in reader.rows(_STOP_TIMES) or ():
            if (trip := row.text("trip_id")) in groups:
                if row.text("stop_id") or not _on_demand(row):
                    groups[trip].append(row)
            elif trip not in known:
                row.name("trip_id", trips)
        found = {trip: self._calls(rows) for trip, rows in groups.items() if len(rows) > 1}
        return {trip: calls for trip, calls in found.items() if calls}

    def _calls(self, rows: list[Row]) -> list[StopTime]:
        rows = _in_order(rows)
        stops = [row.name("stop_id", self._stop_names) for row in rows]
        times = _times(rows)
        if not all(row.ok for row in rows) or not self._stops:
            return []
        for first, last in pairwise(sorted(times)):
            if last > first + 1:
                self._fill(times, first, rows[first : last + 1])
        return [StopTime(stop, *times[place]) for place, stop in enumerate(stops)]

    def _fill(self, times: dict[int, tuple[int, int]], first: int, rows: list[Row]) -> None:
        """Share out the time between two timed calls by distance."""
        start, end = times[first][1], times[first + len(rows) - 1][0]
        along = self._distances(rows)
        for step in range(1, len(rows) - 1):
            time = start + round((end - start) * along[step] / along[-1])
            times[first + step] = time, time
            self.filled += 1

    def _distances(self, rows: list[Row]) -> list[float]:
        """From the first row: as the feed gives them, or as the crow flies, or in equal steps."""
        given = [row.get("shape_dist_traveled", parse_decimal, math.nan) for row in rows]
        stops = [self._stops[row.text("stop_id")] for row in rows]
        for steps in (
            [b - a for a, b in pairwise(given)],
            [kilometres(a, b) for a, b in pairwise(stops)],
        ):
            if all(0 < step < math.inf for step in steps):
                return [0.0, *accumulate(steps)]
        return [float(step) for step in range(len(rows))]


def _on_demand(row: Row) -> bool:
    return bool(row.text("location_id") or row.text("location_group_id"))


def _in_order(rows: list[Row]) -> list[Row]:
    placed: dict[int, Row] = {}
    for row in rows:
        place = row.need("stop_sequence", parse_whole, None)
        if place is not None and placed.setdefault(place, row) is not row:
            message = msg("is already in row {row} for this trip", placed[place].number)
            row.fault("stop_sequence", message)
    return [placed[place] for place in sorted(placed)] if len(placed) == len(rows) else rows


def _times(rows: list[Row]) -> dict[int, tuple[int, int]]:
    """The arrival and departure of each call that has either, by its place in the trip."""
    ordered = all(row.ok for row in rows)
    times = {}
    latest, latest_row, nights = 0, rows[0], 0
    for place, row in enumerate(rows):
        given = []
        for column in ("arrival_time", "departure_time"):
            if (time := row.get(column, parse_clock, None)) is None:
                continue
            # Some feeds go from 23:59 to 0:01 within a trip.
            if not nights and time + DAY // 2 < latest <= time + DAY:
                nights = DAY
            time += nights if time + DAY // 2 < latest else 0
            if time < latest and ordered:
                clock, where = format_clock(latest), msg("row {row}", latest_row.number)
                row.fault(column, msg("is earlier than {time} in {where}", clock, where))
            latest, latest_row = time, row
            given.append(time)
        if given:
            times[place] = given[0], given[-1]
        elif row.ok and ordered and place in (0, len(rows) - 1):
            column = "arrival_time" if place else "departure_time"
            row.fault(column, msg("is blank, but a trip's first and last stops need a time"))
    return times
