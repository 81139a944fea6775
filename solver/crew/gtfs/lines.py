"""A line and a kilometre for each station, so that a train graph can be drawn."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate, pairwise

from solver.crew.case import Station
from solver.crew.closure.names import unique
from solver.crew.closure.strands import strands
from solver.crew.closure.track import Track
from solver.crew.gtfs.stops import Stop, kilometres
from solver.crew.gtfs.trains import Run


def with_lines(
    stations: Mapping[str, Station], stops: Mapping[str, Stop], runs: Iterable[Run], track: Track
) -> dict[str, Station]:
    """A line is a strand, named after the route with most of it. Kilometres run from its start."""
    routes: dict[str, Counter[str]] = defaultdict(Counter)
    for run in runs:
        for call in run.train.calls if run.trip.route.rail else ():
            routes[call.station][run.trip.route.name] += 1
    placed, taken = dict(stations), set[str]()
    for strand in strands(track, stations):
        way = strand.stations[: len(strand.stations) - strand.rejoins]
        along = [0.0, *accumulate(kilometres(stops[a], stops[b]) for a, b in pairwise(way))]
        own = list(zip(way, along, strict=True))[strand.parent is not None :]
        if own:
            calls = sum((routes[station] for station, _ in own), Counter[str]())
            reach = Counter(route for station, _ in own for route in routes[station])
            line = unique(max(calls, key=lambda route: (reach[route], calls[route])), taken)
            for station, km in own:
                known = round(km, 2) if along[-1] < math.inf and along[-1] <= 100_000 else None
                placed[station] = replace(stations[station], line=line, km=known)
    return placed
