"""What differs between two plans."""

import json
from collections.abc import Iterable
from dataclasses import replace
from hashlib import sha256

from solver.crew.case import Case
from solver.crew.plan import Duty, Leg
from solver.crew.trips import section_of, train_key


def same_work(one: Duty, other: Duty) -> bool:
    """Whether two duties have the same legs, however their drives are split into rows."""
    return one.depot == other.depot and duty_legs(one) == duty_legs(other)


def changed_duties(before: Iterable[Duty], after: Iterable[Duty]) -> set[str]:
    """The keys of the duties that were added, dropped or given other legs."""
    old, new = ({duty.key: duty for duty in duties} for duties in (before, after))
    same = {name for name in old.keys() & new.keys() if same_work(old[name], new[name])}
    return (old.keys() | new.keys()) - same


def same_course(case: Case, one: Duty, other: Duty) -> bool:
    """Whether two duties run the same hops of today's trains, and make the same transfers.

    A transfer may be at another time.
    """
    course = _course(case, one)
    return course is not None and course == _course(case, other)


def _course(case: Case, duty: Duty) -> list[tuple[object, ...]] | None:
    course: list[tuple[object, ...]] = []
    for leg in sorted(duty.legs, key=lambda leg: leg.day):
        if leg.activity in ("transfer", "standby"):
            course.append((leg.day, leg.activity, leg.train, leg.origin, leg.destination))
            continue
        if not (part := section_of(case, leg, duty.date)):
            return None
        course += ((leg.day, leg.activity, leg.train, n) for n in range(part.first, part.last))
    return course


def changed_from_previous(case: Case, duties: Iterable[Duty]) -> set[str]:
    """The keys of those that `duties_changed` counts: by their courses, if it has a price."""
    if not case.rules.cost_changed_duty:
        return changed_duties(case.previous, duties) if case.previous else set()
    old, new = ({d.key: d for d in own if d.legs} for own in (case.previous, duties))
    same = {key for key in old.keys() & new.keys() if same_course(case, old[key], new[key])}
    return (old.keys() | new.keys()) - same


def trips_like(case: Case, duty: Duty) -> frozenset[int]:
    """Today's trips that a previous duty drove, even if they have been retimed a little."""
    trips = set[int]()
    for leg in duty.legs:
        train = train_key(leg, duty.date)
        if leg.activity in ("drive", "standby") and train in case.trips_of_train:
            stations = [call.station for call in case.trains[train].calls]
            first = stations.index(leg.origin) if leg.origin in stations else 0
            onward = leg.destination in stations[first + 1 :]
            last = stations.index(leg.destination, first + 1) if onward else len(stations)
            parts = case.trips_of_train[train]
            trips.update(trip for trip, part in parts if part.first < last and first < part.last)
    return frozenset(trips)


def duty_key(duty: Duty) -> str:
    """Equal for duties of one depot with the same hours and legs, whatever their names and dates.

    Keys are stored, so what goes into one must never change.
    """
    return _digest(duty.depot, duty.clock_in, duty.clock_out, *map(leg_key, duty_legs(duty)))


def leg_key(leg: Leg) -> str:
    """Names one of `duty_legs`, in any plan that has it."""
    return _digest(
        leg.day, leg.activity, leg.train, leg.origin, leg.destination, leg.start, leg.end
    )


def _digest(*parts: str | int) -> str:
    return sha256(json.dumps(parts).encode()).hexdigest()[:16]


def duty_legs(duty: Duty) -> list[Leg]:
    """A duty's legs, with the rows that drive on along one train joined."""
    legs: list[Leg] = []
    for leg in sorted(duty.legs, key=lambda leg: leg.day):
        if legs and _drives_on(legs[-1], leg):
            legs[-1] = replace(legs[-1], destination=leg.destination, end=leg.end)
        else:
            legs.append(leg)
    return legs


def _drives_on(before: Leg, after: Leg) -> bool:
    same_train = (before.day, before.train) == (after.day, after.train)
    driven = before.activity == after.activity == "drive"
    return driven and same_train and before.destination == after.origin
