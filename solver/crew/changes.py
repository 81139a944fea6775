"""What differs between two plans."""

from collections.abc import Iterable
from dataclasses import replace

from solver.crew.plan import Duty, Leg


def same_work(one: Duty, other: Duty) -> bool:
    """Whether two duties have the same legs, however their drives are split into rows."""
    return one.depot == other.depot and _joined(one) == _joined(other)


def changed_duties(before: Iterable[Duty], after: Iterable[Duty]) -> set[str]:
    """The names of the duties that were added, dropped or given other legs."""
    old, new = ({duty.name: duty for duty in duties} for duties in (before, after))
    same = {name for name in old.keys() & new.keys() if same_work(old[name], new[name])}
    return (old.keys() | new.keys()) - same


def _joined(duty: Duty) -> list[Leg]:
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
