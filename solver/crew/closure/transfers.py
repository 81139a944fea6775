"""Taxis to make up for closed track. No road map is known, so their times are estimates."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from solver.crew.case import DAY, Case, Train
from solver.crew.closure.track import Pair, Track, pair, spread
from solver.crew.trips import workings
from solver.tables import Table, make_table

MODE = "taxi"
# By road is taken to be this many times the train's time, plus one step, in whole steps.
_SLOWER, _STEP_MINUTES = 1.5, 5
# From a depot further off by rail than this, crews do better to ride as far as they can.
_LONGEST_RUN = 90 * 60


@dataclass(frozen=True)
class DraftTransfer:
    origin: str
    destination: str
    mode: str
    minutes: float
    estimate: bool = False

    @property
    def ends(self) -> Pair:
        return pair(self.origin, self.destination)


def estimated(origin: str, destination: str, rail_seconds: int) -> DraftTransfer:
    steps = math.ceil(rail_seconds * _SLOWER / 60 / _STEP_MINUTES) + 1
    return DraftTransfer(origin, destination, MODE, min(steps * _STEP_MINUTES, DAY // 60), True)


def transfers_table(transfers: Collection[DraftTransfer]) -> Table:
    rows = (
        (t.origin, t.destination, t.mode, f"{t.minutes:.10g}", "", "yes" if t.estimate else "no")
        for t in transfers
    )
    return make_table("transfers.csv", ("from", "to", "mode", "minutes", "cost", "estimate"), rows)


def propose_transfers(
    basic: Case, track: Track, trains: Collection[Train], isolated: Collection[Collection[str]]
) -> list[DraftTransfer]:
    """Those that the railway does not have already."""
    known = {pair(transfer.origin, transfer.destination) for transfer in basic.transfers}
    ways = [*_bridges(basic, track, trains), *_from_depots(basic, track, trains, isolated)]
    found: dict[Pair, DraftTransfer] = {}
    for seconds, origin, destination in ways:
        if origin != destination and pair(origin, destination) not in known:
            found.setdefault(pair(origin, destination), estimated(origin, destination, seconds))
    return list(found.values())


def _bridges(basic: Case, track: Track, trains: Collection[Train]) -> list[tuple[int, str, str]]:
    """Across each stretch that has lost its trains, between the stations that border on it."""
    used = track.used_by(trains)
    idle = {
        a: {b: run for b, run in near.items() if pair(a, b) not in used}
        for a, near in track.seconds.items()
    }
    shores = {call.station for train in trains if train.type != "ride" for call in train.calls}
    shores |= {station for depot in basic.depots.values() for station in depot.homes}
    nearest: dict[str, tuple[int, str]] = {}
    for time, station, before in spread(idle, shores):
        nearest[station] = time, station if station == before else nearest[before][1]
    return sorted(
        (nearest[a][0] + run + nearest[b][0], *pair(nearest[a][1], nearest[b][1]))
        for a in nearest
        for b, run in idle.get(a, {}).items()
    )


def _from_depots(
    basic: Case, track: Track, trains: Collection[Train], isolated: Collection[Collection[str]]
) -> Iterator[tuple[int, str, str]]:
    """To each isolated section, and to where a vehicle now spends the night but a crew cannot."""
    places = [(depot, home) for depot in basic.depots.values() for home in depot.homes]
    times = {
        home: {station: time for time, station, _ in spread(track.seconds, [home])}
        for _, home in places
    }

    def nearest(stations: Collection[str]) -> list[tuple[int, str, str]]:
        ways = (
            (times[home][station], home, station)
            for depot, home in places
            for station in stations
            if times[home].get(station, math.inf) <= _LONGEST_RUN
            and (not depot.zone or station in depot.zone)
        )
        return sorted(ways)[:1]

    for part in isolated:
        yield from nearest([station for station in part if basic.stations[station].relief] or part)
    for station in sorted(_stabling(trains) - _stabling(basic.trains.values())):
        if not basic.stations[station].sleep:
            yield from nearest([station])


def _stabling(trains: Collection[Train]) -> set[str]:
    """Where the day's first train to call begins, or the last one ends."""
    first: dict[str, tuple[int, bool]] = {}
    last: dict[str, tuple[int, bool]] = {}
    for train in (train for working in workings(trains) for train in working):
        for place, call in enumerate(train.calls):
            comes = call.arrival, place == 0
            goes = call.departure, place == len(train.calls) - 1
            first[call.station] = min(first.get(call.station, comes), comes)
            last[call.station] = max(last.get(call.station, goes), goes)
    return {station for station in first if first[station][1] or last[station][1]}
