"""What people on the ground must be told: each departure from the planned sequences, in order."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.core.i18n import _
from app.core.i18n.formats import day_and_time, minutes_as_clock
from app.services.locos.fleet import Booked, Fleet, Life
from app.services.locos.words import journey, train_of
from solver.locos import Task
from solver.locos.case import arrival_of
from solver.locos.walk import Move, Visit


@dataclass(frozen=True)
class Instruction:
    time: int
    station: str
    loco: str
    action: str
    detail: str
    urgent: bool = False


def instructions(fleet: Fleet) -> list[Instruction]:
    found = [_give_up(task) for task in fleet.uncovered]
    for life in fleet.lives.values():
        found += _of_life(fleet, life)
    found += _lapsed(fleet)
    return sorted(found, key=lambda one: (one.time, one.station, one.loco))


def _give_up(task: Task) -> Instruction:
    action = _("No locomotive for %(train)s", train=train_of(task))
    return Instruction(task.departure, task.origin, "", action, journey(task), urgent=True)


def _of_life(fleet: Fleet, life: Life) -> Iterator[Instruction]:
    name, scope = life.loco.name, fleet.case.scope
    for step in life.walk.steps:
        if isinstance(step, Move):
            if step.changed:
                yield _change(name, step, scope.follower.get(step.after))
        elif step.begin != step.planned or scope.inspection_after[step.after].loco != name:
            yield _inspect(fleet, name, step)
    if not life.walk.converges:
        station, arrival = arrival_of(life.walk.point)
        detail = _("It has no more work in the period.")
        yield Instruction(max(arrival, fleet.case.start), station, name, _("Stay here"), detail)


def _change(loco: str, move: Move, usual: Task | None) -> Instruction:
    task, wait = move.task, minutes_as_clock(move.wait)
    if task.standby:
        action = _("Stand by here")
    elif task.light:
        action = _("Run light as %(train)s to %(end)s", train=task.train, end=task.destination)
    else:
        action = _("Haul %(train)s to %(end)s", train=task.train, end=task.destination)
    details = []
    if isinstance(move.after, Task):
        details.append(
            _("Comes off %(train)s, %(wait)s before.", train=move.after.train, wait=wait)
        )
    if usual and usual.standby:
        details.append(_("It leaves the reserve."))
    elif usual:
        details.append(_("Not %(train)s as planned.", train=usual.train))
    if task.loco and task.loco != loco:
        details.append(_("Planned for %(loco)s.", loco=task.loco))
    return Instruction(task.departure, task.origin, loco, action, " ".join(details), move.tight)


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
