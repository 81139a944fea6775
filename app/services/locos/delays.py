"""Entering a train's delay or cancellation, or taking one back, as a change to the tables."""

import unicodedata
from dataclasses import dataclass, replace
from difflib import get_close_matches

from pydantic import BaseModel

from app.core.i18n import N_, _
from solver.errors import BadInputError, Fault
from solver.locos import Case, Task
from solver.locos.entries import CANCELLED, CANCELLED_ONWARD, REINSTATED, Effect, Entries, Entry
from solver.locos.layouts import parse_delay
from solver.tables import Tables
from solver.tables.cells import CellError, parse_clock


class DelayForm(BaseModel):
    """As it was typed. `task` may also be a train's number.

    It changes only what it fills in. `restore` takes back a cancellation, or a reinstatement.
    """

    task: str = ""
    delay: str = ""
    cancelled: bool = False
    onward: bool = True
    restore: bool = False


@dataclass(frozen=True)
class Disturbed:
    task: Task
    entry: Entry
    effect: Effect


def disturbed(entries: Entries) -> list[Disturbed]:
    """The tasks that are cancelled or delayed, or have an entry, in order of time."""
    tasks = sorted(entries.case.timetable.values(), key=lambda task: task.departure)
    return [
        Disturbed(task, entries.own[task.name], entries.effect(task))
        for task in tasks
        if task.cancelled or task.delay or entries.own[task.name]
    ]


def find_task(case: Case, text: str) -> Task:
    """For a train's number, its first task that has not arrived by the start."""
    if not text:
        raise _refusal("task", _("Name the train or the task."))
    waiting = [task for task in case.timetable.values() if task.arrival > case.start]
    for name in (text, unicodedata.normalize("NFKC", text)):
        if name in case.timetable:
            return case.timetable[name]
        if own := [task for task in waiting if task.train == name]:
            return min(own, key=lambda task: task.departure)
    names = {name for task in waiting for name in (task.name, task.train)}
    message = _("The timetable has no such train or task.")
    for guess in get_close_matches(text[:100], sorted(names), n=1):
        message += " " + _("Did you mean “%(name)s”?", name=guess)
    raise _refusal("task", message, text)


def meant(entries: Entries, form: DelayForm) -> DelayForm:
    """With the task by its name. A blank form takes back its delay, or else its cancellation."""
    task = find_task(entries.case, form.task)
    if form.delay.strip() or form.cancelled or form.restore:
        return form.model_copy(update={"task": task.name})
    restores = task.cancelled and not entries.own[task.name].delay
    undoing = {"restore": True} if restores else {"delay": "0"}
    return form.model_copy(update={"task": task.name, **undoing})


def with_delay(tables: Tables, form: DelayForm) -> Tables:
    """Raise `BadInputError`, with the form's field as the column, if it cannot be so."""
    entries = Entries(tables)
    case, form, own = entries.case, meant(entries, form), dict(entries.own)
    first = case.timetable[form.task]
    if first.departure < case.start and first.arrival <= case.start:
        raise _refusal("task", _("It arrived before the period starts."), form.task)
    if form.delay.strip():
        own |= _delayed(entries, first, form)
    if form.cancelled or form.restore:
        if first.departure < case.start:
            message = _("It left before the period starts, so only its delay can be changed.")
            raise _refusal("cancelled", message)
        for name, status in _statuses(entries, first, form).items():
            own[name] = replace(own[name], status=status)
    for leg in (case.trains.leg(first), *case.trains.after(first)):
        for task in leg:
            _check_times(entries, task, entries.effect(task, own).delay, form)
    return entries.with_entries(own)


def logged_as(form: DelayForm) -> tuple[str, str]:
    """The action for the audit log, and a note for that and the versions, in no language."""
    note = form.task + (f" {_minutes(form.delay) or 0:+d}" if form.delay.strip() else "")
    if form.cancelled:
        return N_("Cancelled a train"), f"{note} ✕"
    if form.restore:
        return N_("Changed a train’s cancellation"), f"{note} ↩"
    return N_("Entered a train’s delay"), note


def _delayed(entries: Entries, first: Task, form: DelayForm) -> dict[str, Entry]:
    delay, source = _minutes(form.delay), entries.effect(first).delayed_with
    if delay is None:
        raise _refusal("delay", _("Write whole minutes or H:MM, up to 72 hours."), form.delay)
    if source and not delay and not entries.own[first.name].delay:
        message = _("It has its delay from %(task)s. Change it there.", task=source.name)
        raise _refusal("delay", message)
    onward = form.onward and bool(delay)
    names = (task.name for task in entries.case.trains.leg(first))
    return {name: replace(entries.own[name], delay=delay, onward=onward) for name in names}


def _statuses(entries: Entries, first: Task, form: DelayForm) -> dict[str, str]:
    trains, uploaded = entries.case.trains, entries.uploaded_cancelled
    leg = trains.leg(first)
    if form.cancelled:
        if form.onward and trains.after(first):
            return {task.name: CANCELLED_ONWARD for task in leg}
        return {task.name: "" if uploaded(task) else CANCELLED for task in leg}
    if any(entries.own[task.name].status for task in leg):
        return {task.name: "" for task in leg}
    if source := entries.effect(first).cancelled_with:
        message = _("It is cancelled with %(task)s. Change it there.", task=source.name)
        raise _refusal("cancelled", message)
    legs = (leg, *(trains.after(first) if form.onward else ()))
    return {task.name: REINSTATED for one in legs for task in one if uploaded(task)}


def _check_times(entries: Entries, task: Task, delay: int, form: DelayForm) -> None:
    start, shift = entries.case.start, delay - task.delay
    early = task.arrival + shift <= start or task.departure + shift < start <= task.departure
    if shift and early:
        raise _refusal("delay", _("That would move it to before the period starts."), form.delay)


def _minutes(text: str) -> int | None:
    plain = unicodedata.normalize("NFKC", text).strip()
    try:
        return parse_delay(str(parse_clock(plain) / 60) if ":" in plain else plain)
    except CellError:
        return None


def _refusal(field: str, message: str, value: str = "") -> BadInputError:
    return BadInputError([Fault("", message, column=field, value=value or None)])
