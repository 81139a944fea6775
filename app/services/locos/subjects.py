"""Locomotives and their tasks, as things to comment on."""

from collections.abc import Iterator

from app.core.i18n import _
from app.core.i18n.formats import day_and_time
from app.models import StoredPlan
from app.services.locos.fleet import fleet_of
from app.services.locos.words import journey
from app.services.plans.subjects import Subject, work_key
from solver.locos.walk import Move, Visit


def step_key(step: Move | Visit) -> str:
    if isinstance(step, Move):
        return work_key(step.task.name, step.task.departure, step.task.arrival)
    return work_key(step.station, step.begin)


def step_label(step: Move | Visit) -> str:
    if isinstance(step, Move):
        return journey(step.task)
    return _(
        "Inspection at %(station)s, %(time)s", station=step.station, time=day_and_time(step.begin)
    )


def locos(stored: StoredPlan) -> Iterator[Subject]:
    for name, life in fleet_of(stored).lives.items():
        steps = {step_key(step): step_label(step) for step in life.walk.steps}
        yield Subject("loco", name, work_key(name, *steps), "", steps)
