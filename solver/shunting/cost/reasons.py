"""Why each task of a plan is cancelled."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from solver.messages import msg
from solver.shunting.case import Case, Task
from solver.shunting.obstacles import Obstacles, obstacles
from solver.shunting.plan import Cancelled, Duty, Plan
from solver.shunting.rules import RULES


def explained(
    case: Case, plan: Plan, drivable: Collection[str], proven: bool
) -> tuple[Cancelled, ...]:
    """`drivable` names the tasks that some legal duty holds."""
    cancelled = {row.task for row in plan.cancelled}
    found = obstacles(case, cancelled) if case.cancel_dependents else Obstacles()
    in_the_way = _in_the_way(case, cancelled, found)

    def reason(task: Task) -> str:
        if task.name not in drivable:
            rule = RULES["max_work"].mention
            return msg("No duty can hold it within the sign-in windows and {rule}.", rule)
        if cause := found.causes.get(task.name):
            return cause.rules_out(task)
        if not case.drivers:
            return msg("No driver is available.")
        if not proven:
            return msg("The search ended before it could tell whether driving it would pay.")
        if other := in_the_way.get(task.name):
            return msg(
                "It would leave {train} on {track}, in the way of task {task}, and driving the "
                "train on as well would save nothing.",
                task.train,
                case.track_at(other.target),
                other.name,
            )
        if len(plan.duties) < len(case.drivers):
            return msg("Driving it would cost at least as much as its penalty.")
        return _no_driver_to_spare(plan.duties, task)

    return tuple(replace(row, reason=reason(case.tasks[row.task])) for row in plan.cancelled)


def _no_driver_to_spare(duties: Sequence[Duty], task: Task) -> str:
    present = sum(duty.sign_in <= task.start < duty.sign_out for duty in duties)
    if present == len(duties):
        return msg("Every driver is on duty, and making room for it would save nothing.")
    return msg(
        "Every driver has a duty, with {present} of {total} signed in at that time. Making room "
        "for it would save nothing.",
        present,
        len(duties),
    )


def _in_the_way(case: Case, cancelled: Collection[str], found: Obstacles) -> dict[str, Task]:
    """For a train's first cancelled move, a driven one that it would block if made alone."""
    firsts = {one.move.name for one in found.standing.values()}
    moved: dict[str, str] = {}
    waiting: dict[str, list[str]] = {}
    blocks: dict[str, Task] = {}
    for task, track, arrives in case.events:
        if not arrives:
            if case.is_move(task) and task.train in moved:
                waiting.setdefault(track, []).append(moved.pop(task.train))
        elif task.name in firsts:
            moved[task.train] = task.name
        elif task.name not in cancelled:
            blocks |= dict.fromkeys(waiting.pop(track, ()), task)
    return blocks
