"""Workings for a draft. One that lost nothing stays as it was; the others' trains are pooled."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise

from solver.crew.case import Case, Train
from solver.crew.closure.cutting import Piece
from solver.crew.closure.names import unique
from solver.crew.closure.stamina import Stamina
from solver.crew.closure.track import Track
from solver.crew.closure.vehicles import arrival, chain, departure
from solver.crew.trips import cut_trips, workings

_SHORTEST_TURN, _LONGEST_TURN = 2 * 60, 10 * 60


def rebuild_workings(basic: Case, track: Track, pieces: Mapping[str, Piece]) -> dict[str, Train]:
    """The pieces' trains, with their new workings. A train that had none gets none."""
    trains = {name: piece.train for name, piece in pieces.items()}
    named = [working for working in workings(basic.trains.values()) if working[0].working]
    touched = {t.working for working in named for t in working if trains.get(t.name) != t}
    touched |= {piece.basic.working for name, piece in pieces.items() if name != piece.basic.name}
    pool = [t for t in trains.values() if t.working and t.working in touched and t.type != "ride"]
    follows = _kept_joints(named, pieces)
    taken = {train.working for train in trains.values()} - {train.working for train in pool}
    crews = [Stamina(partial(getattr, depot.rules)) for depot in basic.depots.values()]
    for vehicle in chain(pool, follows, track, _turn(named), lambda a, b: a.working == b.working):
        for working in _relievable(basic, vehicle, crews):
            name = working[0].working
            # A numbered name must not be one that a later working of the pool still has.
            name = name if name not in taken else unique(name, taken | touched)
            taken.add(name)
            trains.update((train.name, replace(train, working=name)) for train in working)
    return trains


def _turn(named: list[list[Train]]) -> int:
    """As quick a turn as the basic timetable makes with any regularity."""
    joints = (joint for working in named for joint in pairwise(working))
    stands = sorted(departure(after) - arrival(before) for before, after in joints)
    usual = stands[len(stands) // 10] if stands else _LONGEST_TURN
    return min(max(usual, _SHORTEST_TURN), _LONGEST_TURN)


def _kept_joints(named: list[list[Train]], pieces: Mapping[str, Piece]) -> dict[str, str]:
    """Where one train still arrives as it did, and the next still leaves as it did."""
    starts: dict[str, str] = {}
    ends: dict[str, str] = {}
    for name, piece in pieces.items():
        if piece.train.calls[0] == piece.basic.calls[0]:
            starts.setdefault(piece.basic.name, name)
        if piece.train.calls[-1] == piece.basic.calls[-1]:
            ends.setdefault(piece.basic.name, name)
    return {
        starts[after.name]: ends[before.name]
        for working in named
        for before, after in pairwise(working)
        if after.name in starts and before.name in ends
    }


def _relievable(basic: Case, vehicle: list[Train], crews: list[Stamina]) -> Iterator[list[Train]]:
    """A shuttle that meets no relief station would be one trip all day, so divide its working."""
    trains = {train.name: replace(train, working="one") for train in vehicle}
    openers = set()
    for trip in cut_trips(trains, basic.stations, basic.rules):
        since = trip.start
        for section in trip.sections[1:]:
            train = trains[section.train]
            if all(crew.exceeded(since, train.calls[section.last].arrival) for crew in crews):
                openers.add(train.name)
                since = departure(train)
    cuts = [place for place, train in enumerate(vehicle) if train.name in openers]
    return (vehicle[start:end] for start, end in pairwise([0, *cuts, len(vehicle)]))
