"""Entering a train's delay or cancellation, as a change to the case's tables.

The tasks table keeps the minutes entered in a column of its own. So a delay always counts from the
timetable as it was uploaded, and entering one again replaces it.
"""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import replace
from difflib import get_close_matches

from pydantic import BaseModel

from app.core.i18n import _
from solver.engine.moments import written
from solver.errors import BadInputError, Fault
from solver.locos import Case, Task, read_case
from solver.rules import whole_between
from solver.tables import Table, Tables
from solver.tables.cells import CellError, parse_clock

COLUMN = "entered_delay"
_MINUTES = whole_between(-24 * 60, 72 * 60)
# A task under the same train number that leaves later than this is the next day's train.
_LONGEST_STOP = 12 * 60

Changes = Mapping[str, Mapping[str, str]]


class DelayForm(BaseModel):
    """As it was typed. `task` may also be a train's number."""

    task: str = ""
    delay: str = ""
    cancelled: bool = False
    onward: bool = True


def entered_delays(tables: Tables) -> dict[str, int]:
    """By task. What is no number there, as an upload could make it, counts as none."""
    table = tables["tasks"]
    if COLUMN not in table.columns:
        return {}
    name, delay = table.columns.index("task"), table.columns.index(COLUMN)
    return {row[name]: minutes for row in table.rows if (minutes := _minutes(row[delay]))}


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


def with_delay(tables: Tables, form: DelayForm) -> Tables:
    """Raise `BadInputError`, with the form's field as the column, if it cannot be so."""
    case, entered = read_case(tables), entered_delays(tables)
    first, delay = find_task(case, form.task), _minutes(form.delay)
    if delay is None:
        raise _refusal("delay", _("Write whole minutes or H:MM, up to 72 hours."), form.delay)
    tasks: dict[str, dict[str, str]] = {}
    locos: dict[str, dict[str, str]] = {}
    for task in _train(case, first, entered, form.onward):
        shift = delay - entered.get(task.name, 0)
        _check(case, task, shift, form)
        running = task.departure < case.start
        tasks[task.name] = {
            "departure": written(task.departure + (0 if running else shift)),
            "arrival": written(task.arrival + shift),
            COLUMN: str(delay or ""),
        }
        if form.cancelled != task.cancelled:
            tasks[task.name]["cancelled"] = "yes" if form.cancelled else "no"
        loco = case.locos.get(task.loco)
        if running and loco and loco.station == task.destination and not task.cancelled:
            locos[loco.name] = {"ready": written(loco.ready + shift)}
    changed = _changed(tables["tasks"], "task", tasks), _changed(tables["locos"], "loco", locos)
    return tables | dict(zip(("tasks", "locos"), changed, strict=True))


def note_of(task: Task, form: DelayForm) -> str:
    """For the list of versions and the audit log, in no language."""
    return f"{task.name} {'✕' if form.cancelled else format(_minutes(form.delay) or 0, '+d')}"


def _check(case: Case, task: Task, shift: int, form: DelayForm) -> None:
    running = task.departure < case.start
    if running and task.arrival <= case.start:
        raise _refusal("task", _("It arrived before the period starts."), form.task)
    if running and form.cancelled != task.cancelled:
        message = _("It left before the period starts, so only its delay can be changed.")
        raise _refusal("cancelled", message)
    if task.arrival + shift <= case.start or (not running and task.departure + shift < case.start):
        raise _refusal("delay", _("That would move it to before the period starts."), form.delay)


def _train(case: Case, first: Task, entered: Mapping[str, int], onward: bool) -> Iterator[Task]:
    """The task and its tandem, and with `onward` the same train's later tasks."""
    own = [task for task in case.timetable.values() if task.train == first.train]
    own.sort(key=lambda task: task.departure - entered.get(task.name, 0))
    leg: Task | None = first
    seen = set()
    while leg:
        seen.add(leg.origin)
        yield from (t for t in own if t is leg or _in_tandem(t, leg))
        arrival, station = leg.arrival - entered.get(leg.name, 0), leg.destination
        later = (
            task
            for task in own
            if task.origin == station
            and 0 <= task.departure - entered.get(task.name, 0) - arrival <= _LONGEST_STOP
        )
        leg = next(later, None) if onward and station not in seen else None


def _in_tandem(task: Task, other: Task) -> bool:
    return bool(task.tandem) and (task.tandem, task.origin) == (other.tandem, other.origin)


def _minutes(text: str) -> int | None:
    plain = unicodedata.normalize("NFKC", text).strip()
    try:
        return _MINUTES(str(parse_clock(plain) / 60) if ":" in plain else plain or "0")
    except CellError:
        return None


def _changed(table: Table, key: str, changes: Changes) -> Table:
    """A column is added only if there is something to put in it."""
    filled = (column for cells in changes.values() for column, text in cells.items() if text)
    columns = tuple(dict.fromkeys([*table.columns, *filled]))
    rows = []
    for row in table.rows:
        cells = dict(zip(table.columns, row, strict=True))
        cells |= changes.get(cells[key], {})
        rows.append(tuple(cells.get(column, "") for column in columns))
    return replace(table, columns=columns, rows=tuple(rows))


def _refusal(field: str, message: str, value: str = "") -> BadInputError:
    return BadInputError([Fault("", message, column=field, value=value or None)])
