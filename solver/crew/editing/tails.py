"""Where two duties can be cut so as to swap their tails."""

from collections.abc import Iterator, Sequence

from solver.crew.case import Case
from solver.crew.editing.work import Task
from solver.crew.plan import Kind

_CUTS = 3


def exchanges(
    case: Case, trip: int, giver: Sequence[Task], taker: Sequence[Task], *kinds: Kind
) -> Iterator[tuple[list[Task], list[Task]]]:
    """What the giver and the taker would drive. The taker keeps as much as it can, then less."""
    cut = next(task for task in giver if task.trip == trip)
    whole = kinds[0] == kinds[1]
    days = [cut.day] if whole else [1, 2] if kinds[1] == "overnight" else [1]
    # The morning of a duty through the night is also that of the duties which begin then.
    if any(kind == "day" and _two_days(w) for kind, w in zip(kinds, (giver, taker), strict=True)):
        days = list(dict.fromkeys((*days, 1, 2)))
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
