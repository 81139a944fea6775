"""What people on the ground must be told: each departure from the planned sequences, in order."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from app.core.i18n import _, solver_text
from app.core.i18n.formats import day_and_time, minutes_as_clock
from app.services.locos.fleet import Booked, Fleet, Life
from app.services.locos.words import journey, train_of
from solver.locos import Task
from solver.locos.absent_trains import Absent, absent_trains
from solver.locos.case import Point, arrival_of, tasks_of
from solver.locos.walk import Move, Visit


@dataclass(frozen=True)
class Instruction:
    """`alarm` says in a word or two why it needs most care."""

    time: int
    station: str
    loco: str
    action: str
    detail: str
    alarm: str = ""


def instructions(fleet: Fleet) -> list[Instruction]:
    found = [*map(_give_up, fleet.uncovered), *map(_cancel, fleet.cancelled)]
    found += (*_not_run(fleet), *_not_coming(fleet))
    skipped = _skipped(fleet)
    for life in fleet.lives.values():
        found += _of_life(fleet, life, skipped)
    found += _lapsed(fleet)
    return sorted(found, key=lambda one: (one.time, one.station, one.loco))


def _give_up(task: Task) -> Instruction:
    action = _("No locomotive for %(train)s", train=train_of(task))
    return Instruction(task.departure, task.origin, "", action, journey(task), _("Uncovered"))


def _cancel(task: Task) -> Instruction:
    action = _("%(train)s is cancelled", train=task.train)
    return Instruction(task.departure, task.origin, task.loco, action, journey(task))


def _not_run(fleet: Fleet) -> Iterator[Instruction]:
    """The planned light runs that no locomotive takes."""
    for task, takers in fleet.takers.items():
        if task.loco and not takers and task not in fleet.uncovered:
            action = _("Light run %(train)s called off", train=task.train)
            yield Instruction(task.departure, task.origin, task.loco, action, journey(task))


def _not_coming(fleet: Fleet) -> Iterator[Instruction]:
    """The later legs of the trains given up, where those lie beyond the plan."""
    case = fleet.case
    later = (one for task in fleet.uncovered for leg in case.trains.after(task) for one in leg)
    beyond = (task for task in later if task.name not in case.scope.tasks)
    for task, absent in absent_trains(case, beyond, fleet.uncovered).items():
        action, why = _("%(train)s will not be here", train=task.train), solver_text(absent.reason)
        yield Instruction(task.departure, task.origin, task.loco, action, why, _("No train"))


def _skipped(fleet: Fleet) -> dict[Point, Task]:
    """The cancelled task that was to come next after a point."""
    skipped = {}
    for name, work in fleet.case.planned.items():
        point: Point = fleet.case.locos[name]
        for task in tasks_of(work):
            if task.cancelled:
                skipped[point] = task
            point = task
    return skipped


def _of_life(fleet: Fleet, life: Life, skipped: Mapping[Point, Task]) -> Iterator[Instruction]:
    name, scope = life.loco.name, fleet.case.scope
    for step in life.walk.steps:
        if isinstance(step, Move):
            usual = scope.follower.get(step.after)
            if not step.changed:
                usual = skipped.get(step.after, usual)
            if absent := fleet.absent.get(step.task):
                yield _without_train(name, step, usual, absent)
            elif step.task is not usual:
                yield _change(name, step, usual)
        elif step.begin != step.planned or scope.inspection_after[step.after].loco != name:
            yield _inspect(fleet, name, step)
    if not life.walk.converges:
        station, arrival = arrival_of(life.walk.point)
        detail = _("It has no more work in the period.")
        yield Instruction(max(arrival, fleet.case.start), station, name, _("Stay here"), detail)


def _change(loco: str, move: Move, usual: Task | None) -> Instruction:
    task = move.task
    if task.standby:
        action = _("Stand by here")
    elif task.light:
        action = _("Run light as %(train)s to %(end)s", train=task.train, end=task.destination)
    else:
        action = _("Haul %(train)s to %(end)s", train=task.train, end=task.destination)
    detail, alarm = " ".join(_connection(loco, move, usual)), _("Tight change") * move.tight
    return Instruction(task.departure, task.origin, loco, action, detail, alarm)


def _without_train(loco: str, move: Move, usual: Task | None, absent: Absent) -> Instruction:
    """The plan counts on the locomotive getting to the other end all the same."""
    task = move.task
    run = {"train": task.train, "end": task.destination}
    if absent.given_up:
        action = _("Run light to %(end)s in the path of %(train)s", **run)
    elif absent.earlier.cancelled:
        action = _("Haul %(train)s to %(end)s if it is made up here, or else run light", **run)
    else:
        action = _("Ask for a new time to haul %(train)s to %(end)s", **run)
    details = [solver_text(absent.reason)]
    if task is not usual:
        details += _connection(loco, move, usual)
    return Instruction(task.departure, task.origin, loco, action, " ".join(details), _("No train"))


def _connection(loco: str, move: Move, usual: Task | None) -> Iterator[str]:
    if isinstance(move.after, Task):
        wait = minutes_as_clock(move.wait)
        yield _("Comes off %(train)s, %(wait)s before.", train=move.after.train, wait=wait)
    if usual and usual.standby:
        yield _("It leaves the reserve.")
    elif usual:
        yield _("Not %(train)s as planned.", train=usual.train)
    if move.task.loco and move.task.loco != loco:
        yield _("Planned for %(loco)s.", loco=move.task.loco)


def _inspect(fleet: Fleet, loco: str, visit: Visit) -> Instruction:
    details = [_("Until %(time)s.", time=day_and_time(visit.end))]
    if visit.planned is None:
        action = _("Extra inspection")
    else:
        booked = fleet.case.scope.inspection_after[visit.after].loco
        action = _("Inspection moved") if booked == loco else _("Inspection in place of another")
        if booked != loco:
            details.append(_("Planned for %(loco)s.", loco=booked))
        if visit.planned != visit.begin:
            details.append(_("Was at %(time)s.", time=day_and_time(visit.planned)))
    return Instruction(visit.begin, visit.station, loco, action, " ".join(details))


def _lapsed(fleet: Fleet) -> Iterator[Instruction]:
    """The planned inspections that no locomotive has."""
    visits = (visit for life in fleet.lives.values() for visit in life.walk.visits)
    kept = {fleet.case.scope.inspection_after[v.after] for v in visits if not v.extra}
    for name, life in fleet.lives.items():
        for item in life.planned:
            if isinstance(item, Booked) and item.inspection not in kept:
                yield Instruction(item.begin, item.station, name, _("Inspection called off"), "")
