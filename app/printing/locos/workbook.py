"""A plan's changes as the sheets of a workbook."""

from app.core.i18n import _, pgettext, solver_text
from app.printing.workbooks import Rows, Sheets, workbook_of
from app.services.locos.fleet import Fleet
from app.services.locos.instructions import instructions
from app.services.locos.words import train_of
from solver.engine.moments import written
from solver.locos import Task
from solver.locos.walk import Move


def fleet_workbook(fleet: Fleet) -> bytes:
    loco, station, time, planned = _("Locomotive"), _("Station"), _("Time"), _("Planned")
    task = _("Task"), _("Train"), _("Origin"), _("Departure"), _("Destination"), _("Arrival")
    numbers = importance, left, count, capacity = (
        _("Importance"),
        _("Minutes left to the deadline"),
        _("Inspections"),
        _("Capacity"),
    )
    told = (
        (written(one.time), one.station, one.loco, one.action, one.detail, one.alarm)
        for one in instructions(fleet)
    )
    caution, cancelled = _("Caution"), ((*_task(t), t.loco) for t in fleet.cancelled)
    given_up = ((*_task(t), t.importance, solver_text(why)) for t, why in fleet.uncovered.items())
    new = pgettext("sequence", "New")
    spans = (
        (depot, written(span.start), len(span.visits), span.capacity)
        for depot, own in fleet.depots.items()
        for span in own
    )
    content: Sheets = {
        _("Instructions"): ((time, station, loco, _("Instruction"), _("Details"), caution), told),
        _("Reassigned tasks"): ((*task, planned, new, caution), _reassigned(fleet)),
        _("Uncovered"): ((*task, importance, _("Reason")), given_up),
        pgettext("train", "Cancelled"): ((*task, planned), cancelled),
        _("Sequences"): ((loco, *task, _("Connection"), left, caution), _sequences(fleet)),
        _("Inspection depots"): ((station, _("Span from"), count, capacity), spans),
    }
    return workbook_of(content, numbers)


def _task(task: Task) -> tuple[str, ...]:
    times = written(task.departure), written(task.arrival)
    name = "" if task.standby else task.name
    return name, train_of(task), task.origin, times[0], task.destination, times[1]


def _caution(fleet: Fleet, task: Task) -> str:
    absent = fleet.absent.get(task)
    return f"{_('No train')}: {solver_text(absent.reason)}" if absent else ""


def _reassigned(fleet: Fleet) -> Rows:
    for task, takers in sorted(fleet.takers.items(), key=lambda pair: pair[0].departure):
        if takers != ([task.loco] if task.loco else []):
            yield *_task(task), task.loco, ", ".join(takers), _caution(fleet, task)


def _sequences(fleet: Fleet) -> Rows:
    for name, life in fleet.lives.items():
        for step in life.walk.steps:
            if isinstance(step, Move):
                change = _("Tight change") if step.tight else _("Changed") if step.changed else ""
                left = step.deadline - step.task.arrival
                yield name, *_task(step.task), change, left, _caution(fleet, step.task)
            else:
                kind = _("Extra inspection") if step.extra else _("Inspection")
                place = step.station, written(step.begin), step.station, written(step.end)
                yield name, "", kind, *place, "", step.deadline - step.begin, ""
