"""What was read from a phase's timetable, for a dispatcher to compare with what was meant."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import pairwise

from app.models import Phase
from app.services.incidents.conditions import Section, closed_in, sections_of
from app.services.incidents.differences import differences, tally
from app.services.railways.lookup import trains_of
from solver.crew import Case, Train, closure
from solver.crew.closure.track import Track, pair
from solver.crew.standby.turns import timetable_of


@dataclass(frozen=True)
class Traffic:
    """The trains over a section, in the basic timetable and in this one."""

    section: Section
    usual: int
    now: int
    closed: bool


@dataclass(frozen=True)
class Isolated:
    """Stations with trains but no rail link to a depot, and how else a crew might get there."""

    stations: tuple[str, ...]
    modes: list[str]
    ridden: bool


@dataclass(frozen=True)
class Reading:
    changes: dict[str, int]
    traffic: list[Traffic]
    isolated: list[Isolated]

    @property
    def trespassed(self) -> list[Traffic]:
        return [row for row in self.traffic if row.closed and row.now]


def reading(phase: Phase, case: Case) -> Reading:
    usual, trains = trains_of(phase.basic_plan), timetable_of(case)
    return Reading(
        changes=tally(differences(usual, trains)),
        traffic=traffic(phase, Track(usual.values()), trains.values()),
        isolated=[_isolated(case, stations) for stations in closure.isolated_sections(case)],
    )


def traffic(phase: Phase, track: Track, trains: Iterable[Train]) -> list[Traffic]:
    """`track` is that of the basic timetable."""
    closed = closed_in(phase)
    usual, now = track.traffic(), Counter[Section]()
    for train in trains:
        if train.type != "ride":
            stations = track.through(call.station for call in train.calls)
            now.update(pair(*hop) for hop in pairwise(stations))
    return [Traffic(s, usual[s], now[s], s in closed) for s in sections_of(phase, track)]


def _isolated(case: Case, stations: tuple[str, ...]) -> Isolated:
    def leaves(places: Collection[str]) -> bool:
        return len({place in stations for place in places}) == 2

    modes = {way.mode for way in case.transfers if leaves((way.origin, way.destination))}
    rides = (train for train in case.trains.values() if train.type == "ride")
    ridden = any(leaves([call.station for call in train.calls]) for train in rides)
    return Isolated(stations, sorted(modes), ridden)
