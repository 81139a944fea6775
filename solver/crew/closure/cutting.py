"""Trains cut back to the stations where they can turn."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, pairwise

from solver.crew.case import Call, Case, Train
from solver.crew.closure.names import unique
from solver.crew.closure.track import Pair, Track, pair


@dataclass(frozen=True)
class Piece:
    """A train of the draft, and the train of the basic timetable that it is all or part of."""

    train: Train
    basic: Train


def shifted(calls: Sequence[Call], by: int) -> tuple[Call, ...]:
    if not by:
        return tuple(calls)
    return tuple(Call(call.station, call.arrival + by, call.departure + by) for call in calls)


def trimmed(calls: Sequence[Call]) -> tuple[Call, ...]:
    """A train's first call has no arrival of its own, and its last no departure."""
    first, *between, last = calls
    return replace(first, arrival=first.departure), *between, replace(last, departure=last.arrival)


def turning_stations(basic: Case, track: Track) -> set[str]:
    """The ends of the line, relief stations, and wherever some trains end and others begin."""
    own = [train for train in basic.trains.values() if train.type == "train"]
    origins, destinations = ({train.calls[end].station for train in own} for end in (0, -1))
    return {
        station
        for station, neighbours in track.seconds.items()
        if len(neighbours) == 1
        or basic.stations[station].relief
        or (station in origins and station in destinations)
    }


def cut_back(
    trains: Mapping[str, Train], track: Track, closed: Collection[Pair], turning: Collection[str]
) -> dict[str, Piece]:
    """What can still run. A train's first piece keeps its name. Others' trains are left alone."""

    @cache
    def blocked(calls: tuple[str, ...]) -> bool:
        return any(pair(*hop) in closed for hop in pairwise(track.through(calls)))

    taken = set(trains)
    pieces = {}
    for train in trains.values():
        if train.type == "ride" or not blocked(tuple(call.station for call in train.calls)):
            pieces[train.name] = Piece(train, train)
            continue
        for number, calls in enumerate(_open_runs(train, track, closed, turning)):
            name = unique(train.name, taken) if number else train.name
            pieces[name] = Piece(replace(train, name=name, calls=calls), train)
    return _without_idle_tasks(pieces, track)


def _open_runs(
    train: Train, track: Track, closed: Collection[Pair], turning: Collection[str]
) -> Iterator[tuple[Call, ...]]:
    points = list(_points(train, track))
    last = len(points) - 1
    breaks = [
        place
        for place, ((before, _), (after, _)) in enumerate(pairwise(points), 1)
        if pair(before.station, after.station) in closed
    ]
    for start, end in pairwise([0, *breaks, len(points)]):
        ends = [n for n in range(start, end) if n in (0, last) or points[n][0].station in turning]
        if len(ends) > 1:
            between = (call for call, stops in points[ends[0] + 1 : ends[-1]] if stops)
            calls = trimmed([points[ends[0]][0], *between, points[ends[-1]][0]])
            if all(before != after for before, after in pairwise(calls)):
                yield calls


def _points(train: Train, track: Track) -> Iterator[tuple[Call, bool]]:
    """Each station on the train's way, with when it is there and whether it stops."""
    yield train.calls[0], True
    for before, after in pairwise(train.calls):
        way = track.way(before.station, after.station)
        if len(way) > 2:
            along = list(accumulate(track.seconds[a][b] for a, b in pairwise(way)))
            step = 1 if before.departure % 60 or after.arrival % 60 else 60
            steps = (after.arrival - before.departure) // step
            for station, run in zip(way[1:-1], along, strict=False):
                time = before.departure + step * round(steps * run / along[-1])
                yield Call(station, time, time), False
        yield after, True


def _without_idle_tasks(pieces: dict[str, Piece], track: Track) -> dict[str, Piece]:
    """There is nothing to shunt at a station that has lost all its trains."""
    own = (piece.train for piece in pieces.values() if piece.train.type == "train")
    served = {call.station for train in own for call in train.calls}
    return {
        name: piece
        for name, piece in pieces.items()
        if piece.train.type != "task"
        or any(c.station in served or c.station not in track.seconds for c in piece.train.calls)
    }
