"""Locomotives and their tasks, as things to comment on."""

from collections.abc import Iterator

from app.i18n import _
from app.locos.fleet import Life, fleet_of, key_of
from app.locos.words import journey, when
from app.plans.models import StoredPlan
from solver.locos.walk import Move, Visit


def step_key(step: Move | Visit) -> str:
    if isinstance(step, Move):
        return key_of(step.task.name, step.task.departure, step.task.arrival)
    return key_of(step.station, step.begin)


def step_label(step: Move | Visit) -> str:
    if isinstance(step, Move):
        return journey(step.task)
    return _("Inspection at %(station)s, %(time)s", station=step.station, time=when(step.begin))


def described(stored: StoredPlan) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Each locomotive's name, a key that lasts while its work does, and its steps' labels."""
    return (_described(life) for life in fleet_of(stored).lives.values())


def _described(life: Life) -> tuple[str, str, dict[str, str]]:
    steps = {step_key(step): step_label(step) for step in life.walk.steps}
    return life.loco.name, key_of(life.loco.name, *steps), steps
