"""Where two duties can be cut so as to swap their tails."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.crew.case import Case
from solver.crew.dates import Date, later
from solver.crew.editing.work import Task
from solver.crew.plan import Kind

_CUTS = 3


class Side(NamedTuple):
    """One of the two duties, with the tasks that it has yet to do."""

    tasks: Sequence[Task]
    kind: Kind
    date: Date


def exchanges(
    case: Case, trip: int, one: Side, other: Side
) -> Iterator[tuple[list[Task], list[Task]]]:
    """What the giver and the taker would drive. The taker keeps as much as it can, then less."""
    giver, taker, kinds = one.tasks, other.tasks, (one.kind, other.kind)
    cut = next(task for task in giver if task.trip == trip)
    whole = one.kind == other.kind and one.date == other.date
    days = [cut.day] if whole else [1, 2] if kinds[1] == "overnight" else [1]
    # The morning of a duty through the night is also that of the duties which begin then.
    if any(kind == "day" and _two_days(w) for kind, w in zip(kinds, (giver, taker), strict=True)):
        days = list(dict.fromkeys((*days, 1, 2)))
    if other.date:
        days = [day for day in (1, 2) if later(other.date, day - 1) == case.trips[trip].date]
    handed = [task for task in giver if task >= cut and (whole or task.day == cut.day)]
    start = case.trips[trip].start
    for step in range(_CUTS):
        for day in days:
            that_day = [task for task in taker if task.day == day]
            kept = sum(case.trips[task.trip].end <= start for task in that_day) - step
            if kept >= 0:
                returned = that_day[kept:] + [task for task in taker if whole and task.day > day]
                left = _traded(giver, handed, returned, cut.day - day)
                taken = _traded(taker, returned, handed, day - cut.day)
                if all(task.day <= 2 for task in (*left, *taken)):
                    yield left, taken


def _two_days(tasks: Sequence[Task]) -> bool:
    return any(task.day == 2 for task in tasks)


def _traded(tasks: Sequence[Task], out: list[Task], into: list[Task], shift: int) -> list[Task]:
    traded = {task.trip: task for task in tasks if task not in out}
    traded |= {task.trip: Task(task.day + shift, task.trip) for task in into}
    return sorted(traded.values())
