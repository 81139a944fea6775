"""A plan: pairings, their crews, and the trips that no pairing can contain."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.pairings.case import trip_name
from solver.planner import Outline, Shortfall


class Leg(NamedTuple):
    """A leg that is not `worked` is a transition: the crew rides as passengers."""

    train: str
    day: int
    worked: bool = True


class Assignment(NamedTuple):
    """`crew` is blank if the pairing is unassigned."""

    pairing: str
    crew: str


class Uncovered(NamedTuple):
    train: str
    day: int
    reason: str = ""


@dataclass(frozen=True)
class Plan:
    """`variant` has the rules in which a plan of a sweep differs from its case, as text.

    The bounds on crews and on the assignment's cost hold for these pairings. A plan is
    `cut_short` if a time limit or a stop ended its search.
    """

    pairings: Mapping[str, tuple[Leg, ...]]
    assignments: tuple[Assignment, ...]
    uncovered: tuple[Uncovered, ...] = ()
    variant: Mapping[str, str] = field(default_factory=dict)
    lower_bound: float | None = None
    crews_lower_bound: int | None = None
    assignment_lower_bound: float | None = None
    seconds: float = 0.0
    label: str = ""
    notes: tuple[str, ...] = ()
    alternatives: tuple["Plan", ...] = ()
    cut_short: bool = False


def outline(plan: Plan) -> Outline[Plan]:
    uncovered = tuple(Shortfall(trip_name(train, day), why) for train, day, why in plan.uncovered)
    return Outline(plan.label, plan.notes, uncovered, plan.alternatives, plan.cut_short)
