"""A case's standby turns, which it keeps among its trains."""

from collections.abc import Collection
from dataclasses import replace

from solver.crew.case import Case, Train
from solver.crew.trips import cut_trips


def turns_of(case: Case) -> dict[str, Train]:
    return {name: train for name, train in case.trains.items() if train.type == "standby"}


def timetable_of(case: Case) -> dict[str, Train]:
    return {name: train for name, train in case.trains.items() if train.type != "standby"}


def crewed_trains(case: Case) -> int:
    """How many of the timetable's trains need a crew."""
    return sum(train.type in ("train", "task") for train in case.trains.values())


def without_turns(case: Case) -> Case:
    """Its locks go too, as they know a trip by its place."""
    if not turns_of(case):
        return case
    trips = tuple(trip for trip in case.trips if not trip.standby)
    return replace(case, trains=timetable_of(case), trips=trips, locks=())


def with_turns(case: Case, turns: Collection[Train]) -> Case:
    """For the check only: the new trips come last, so that the others keep their places."""
    added = {turn.key: turn for turn in turns}
    trips = cut_trips(added, {}, case.rules)
    return replace(case, trains=case.trains | added, trips=case.trips + trips)
