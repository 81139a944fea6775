"""A plan: what each locomotive does, and the tasks that none takes."""

from collections.abc import Mapping
from dataclasses import dataclass

from solver.planner import Outline, Shortfall


@dataclass(frozen=True)
class Inspection:
    begin: int


# A task by its name, or an inspection where the locomotive then stands.
Entry = str | Inspection


@dataclass(frozen=True)
class Uncovered:
    task: str
    reason: str = ""


@dataclass(frozen=True)
class Plan:
    """A locomotive that has no sequence stays idle.

    `importance_bound` is the uncovered importance that no plan can go below. `lower_bound` holds
    for the cost of plans that leave no more than this one does. `full_cover_hours` is the
    shortest longer period in which nothing is left, if one was found. `cut_short` says that a time
    limit or a request ended the search.
    """

    sequences: Mapping[str, tuple[Entry, ...]]
    uncovered: tuple[Uncovered, ...] = ()
    lower_bound: int | None = None
    importance_bound: int | None = None
    full_cover_hours: int | None = None
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    cut_short: bool = False


def outline(plan: Plan) -> Outline[Plan]:
    uncovered = tuple(Shortfall(row.task, row.reason) for row in plan.uncovered)
    return Outline(notes=plan.notes, uncovered=uncovered, cut_short=plan.cut_short)
