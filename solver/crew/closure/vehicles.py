"""Chaining trains into the days of their vehicles."""

from bisect import bisect, insort
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from solver.crew.case import Train
from solver.crew.closure.track import Track


def departure(train: Train) -> int:
    return train.calls[0].departure


def arrival(train: Train) -> int:
    return train.calls[-1].arrival


def chain(
    trains: Iterable[Train],
    follows: Mapping[str, str],
    track: Track,
    turn: int,
    alike: Callable[[Train, Train], bool],
) -> list[list[Train]]:
    """Each train takes a vehicle that has stood `turn` seconds at its station, or a new one.

    `follows` names the train before, where that is known. Otherwise the vehicle must be `alike`,
    or go back the way it came with the same needs, so that it never jumps to another line or type.
    The last to have come in leaves first, which keeps turns short and parks the spare vehicles.
    """

    def retraces(before: Train, after: Train) -> bool:
        if before.needs != after.needs:
            return False
        came = track.way(before.calls[-1].station, before.calls[-2].station)
        return came[1] == track.way(after.calls[0].station, after.calls[1].station)[1]

    def take(stabled: list[Train], train: Train) -> str | None:
        ready = bisect(stabled, departure(train) - turn, key=arrival)
        for suits in (alike, retraces):
            for place in reversed(range(ready)):
                if suits(stabled[place], train):
                    return stabled.pop(place).name
        return None

    promised = set(follows.values())
    chains: list[list[Train]] = []
    ending: dict[str, list[Train]] = {}
    stabled: dict[str, list[Train]] = defaultdict(list)
    for train in sorted(trains, key=lambda train: (departure(train), arrival(train))):
        before = follows.get(train.name)
        if before is None:
            before = take(stabled[train.calls[0].station], train)
        vehicle = ending.pop(before, None) if before else None
        if vehicle is None:
            chains.append(vehicle := [])
        vehicle.append(train)
        ending[train.name] = vehicle
        if train.name not in promised:
            insort(stabled[train.calls[-1].station], train, key=arrival)
    return chains
