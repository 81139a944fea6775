"""Moments, margins and tasks in the words of the pages."""

from app.i18n import _
from app.web.formats import minutes_as_clock, short_day
from app.web.templating import templates
from solver.engine.moments import moment_of
from solver.locos import Task


def when(minutes: int) -> str:
    return f"{short_day(moment_of(minutes).date())} {time_of_day(minutes)}"


def time_of_day(minutes: int) -> str:
    return minutes_as_clock(minutes % 1440)


def train_of(task: Task) -> str:
    return _("Standby") if task.standby else task.train


def journey(task: Task) -> str:
    if task.standby:
        return _("Standby at %(station)s", station=task.origin)
    ends = f"{task.origin} {when(task.departure)} → {task.destination} {when(task.arrival)}"
    return f"{task.train} {ends}"


templates.filters.update(when=when, train_of=train_of, journey=journey)
