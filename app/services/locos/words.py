"""Tasks in the words of the pages."""

from app.core.i18n import _
from app.core.i18n.formats import day_and_time
from solver.locos import Task


def train_of(task: Task) -> str:
    return _("Standby") if task.standby else task.train


def journey(task: Task) -> str:
    if task.standby:
        return _("Standby at %(station)s", station=task.origin)
    leaves, arrives = day_and_time(task.departure), day_and_time(task.arrival)
    return f"{task.train} {task.origin} {leaves} → {task.destination} {arrives}"
