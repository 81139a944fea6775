"""Why a task has no locomotive."""

import math
from collections.abc import Callable, Iterable, Mapping

from solver.engine.moments import written
from solver.locos.case import Case
from solver.locos.plan import Uncovered
from solver.locos.reach import Reach, may_take, reaches
from solver.locos.trains import Task
from solver.messages import msg


def explain(
    case: Case, left: Iterable[Task], doubt: str, tick: Callable[[], None]
) -> tuple[Uncovered, ...]:
    """`doubt` is blank if no plan leaves less importance. `tick` is called often, and may raise.

    Otherwise it is the reason of each task that some locomotive could take.
    """
    tasks = sorted(left, key=lambda task: task.departure)
    by_type, obstacles = reaches(case, tick) if tasks else {}, dict[Task, str]()
    for task in tasks:
        tick()
        earlier = case.needs.get(task)
        if earlier and earlier in obstacles and (obstacles[earlier] or not doubt):
            reason = msg("It is given up with its train's earlier leg, {task}.", earlier.name)
            obstacles[task] = reason
        else:
            obstacles[task] = _obstacle(case, task, by_type)
    blocked = {t.tandem: t.name for t in tasks if t.tandem and not t.light and obstacles[t]}
    return tuple(
        Uncovered(task.name, obstacles[task] or _choice(case, task, blocked, doubt))
        for task in tasks
    )


def unproven(cut_short: bool) -> str:
    """The reason of a task that a better plan might cover."""
    if cut_short:
        return msg(
            "The search ended before it found a locomotive for it. A longer run may find one."
        )
    return msg("The search found no locomotive for it, but has not proven that there is none.")


def _obstacle(case: Case, task: Task, by_type: Mapping[str, Reach]) -> str:
    """What would stop the task even if there were no other train to haul."""
    allowed = [reach for kind, reach in by_type.items() if may_take(case, kind, task)]
    if not allowed:
        return msg("The fleet has no locomotive of a type that may take it.")
    if any(task in reach.taken for reach in allowed):
        return ""
    origin = task.origin
    ready = min(reach.ready.get(origin, math.inf) for reach in allowed)
    if ready == math.inf:
        return msg("No locomotive that may take it can get to {station} in the period.", origin)
    if ready > task.departure:
        return msg(
            "No locomotive that may take it can be ready at {station} until {ready}, which "
            "is {late} min too late.",
            origin,
            written(int(ready)),
            ready - task.departure,
        )
    return msg("Every locomotive that could be there in time would pass its inspection deadline.")


def _choice(case: Case, task: Task, blocked: dict[str, str], doubt: str) -> str:
    if task.tandem in blocked and not task.light:
        partner = blocked[task.tandem]
        return msg("It runs in tandem with {task}, which no locomotive can take.", partner)
    if doubt:
        return doubt
    if not case.weight(task):
        return msg("It has no importance, so no change is made for it.")
    if task in case.scope.due:
        return msg(
            "Too few locomotives of type {type} can be back on planned work by the end of "
            "the period. To take it would give up as much importance or more.",
            case.planned_type(task),
        )
    return msg(
        "The locomotives that could take it, or their inspections, are needed for other "
        "trains. To take it would give up as much importance or more."
    )
