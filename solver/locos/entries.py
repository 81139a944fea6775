"""Delays and cancellations that were entered against the uploaded timetable.

Each entry is kept in the row of its task. The times, the `cancelled` column and the locomotives'
`ready` are worked out from all the entries together, beside a note of how far each has been moved.
So the order of entry makes no difference, and taking one back leaves no trace of it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from solver.engine.moments import written
from solver.errors import BadInputError
from solver.locos.case import Case, Loco
from solver.locos.layouts import (
    DELAY,
    HELD,
    OLD_STATUS,
    OWN_DELAY,
    OWN_STATUS,
    TASKS,
    minutes_entered,
)
from solver.locos.reading import read_case
from solver.locos.trains import Task
from solver.tables import Table, Tables
from solver.tables.spelling.words import flag_of
from solver.tables.table import key_of

CANCELLED, CANCELLED_ONWARD, REINSTATED = "cancelled", "cancelled-onward", "reinstated"
_ONWARD = "onward"
# In `OLD_STATUS`, a cell that was blank.
_BLANK = "blank"
_ADDED = DELAY, HELD, OWN_DELAY, OWN_STATUS, OLD_STATUS

Cells = dict[str, dict[str, str]]


@dataclass(frozen=True)
class Entry:
    """What was entered for one task. With `onward`, the delay is its train's later legs' too."""

    delay: int = 0
    onward: bool = False
    status: str = ""

    def __bool__(self) -> bool:
        return bool(self.delay or self.status)

    def note(self, task: str) -> str:
        """In no language."""
        marks = {"": "", REINSTATED: " ○"}.get(self.status, " ✕")
        return task + (f" {self.delay:+d}" if self.delay else "") + marks


class Effect(NamedTuple):
    """What the entries come to for a task, and the earlier legs from which it has that, if any."""

    delay: int
    cancelled: bool
    delayed_with: Task | None
    cancelled_with: Task | None


class Entries:
    """Those in some clean tables, of which `case` is the reading. `own` has every task's."""

    def __init__(self, tables: Tables, case: Case | None = None) -> None:
        self.case = case or read_case(tables)
        self.tables = tables | {name: _respelt(tables[name]) for name in ("tasks", "locos")}
        self._rows = _cells(self.tables["tasks"], "task")
        self._has_entries = any(row.get(OWN_DELAY) for row in self._rows.values())
        self.own = {name: self._entry(task) for name, task in self.case.timetable.items()}

    def uploaded_cancelled(self, task: Task) -> bool:
        return bool(flag_of(self._uploaded_status(task)))

    def uploaded_times(self, task: Task) -> tuple[int, int]:
        return task.departure - self._held(task), task.arrival - task.delay

    def effect(self, task: Task, own: Mapping[str, Entry] | None = None) -> Effect:
        """Of the delays that reach a task, the largest counts."""
        own = self.own if own is None else own
        entry, before = own[task.name], [t for leg in self.case.trains.before(task) for t in leg]
        reaching = [task] * bool(entry.delay) + [t for t in before if own[t.name].onward]
        source = max(reaching, key=lambda one: own[one.name].delay, default=task)
        ended = next((t for t in before if own[t.name].status == CANCELLED_ONWARD), None)
        cancelled = entry.status != REINSTATED if entry.status else self.uploaded_cancelled(task)
        delayed_with = None if source is task else source
        return Effect(own[source.name].delay, cancelled or bool(ended), delayed_with, ended)

    def held(self, task: Task, delay: int) -> int:
        """How late it leaves, given this delay. Once it has left, only its arrival can move."""
        if task.departure >= self.case.start:
            return delay
        return min(self._held(task), max(delay, 0))

    def with_entries(self, own: Mapping[str, Entry]) -> Tables:
        """The tables, were these the entries."""
        effects = {task: self.effect(task, own) for task in self.case.timetable.values()}
        tasks = {t.name: self._task_cells(t, own[t.name], one) for t, one in effects.items()}
        locos = {}
        for name, loco in self.case.locos.items():
            delay = effects[task].delay if (task := self.under_way(loco)) else 0
            locos[name] = _ready_cells(loco, delay - self.counted(loco), delay)
        return self.tables | {
            "tasks": _changed(self.tables["tasks"], "task", tasks),
            "locos": _changed(self.tables["locos"], "loco", locos),
        }

    def under_way(self, loco: Loco) -> Task | None:
        """The train on which it gets to its station."""
        task = self._last_started.get(loco.name)
        return task if task and task.destination == loco.station else None

    def counted(self, loco: Loco) -> int:
        """How much of an entered delay its `ready` includes.

        A table that does not say includes the delay if it has the locomotive ready no sooner than
        the late train arrives.
        """
        if DELAY in self.tables["locos"].columns:
            return minutes_entered(self._fleet[loco.name][DELAY])
        task = self.under_way(loco)
        if task and task.delay < 0:
            return task.delay if loco.ready < task.uploaded_times[1] else 0
        return task.delay if task and loco.ready >= task.arrival else 0

    @cached_property
    def _fleet(self) -> Cells:
        return _cells(self.tables["locos"], "loco")

    @cached_property
    def _last_started(self) -> dict[str, Task]:
        tasks = sorted(self.case.timetable.values(), key=lambda task: task.departure)
        return {t.loco: t for t in tasks if t.departure < self.case.start and not t.cancelled}

    def _entry(self, task: Task) -> Entry:
        row = self._rows[task.name]
        status = row.get(OWN_STATUS, "")
        status = status if status in (CANCELLED, CANCELLED_ONWARD, REINSTATED) else ""
        if not self._has_entries:
            return replace(self._inferred(task), status=status)
        minutes, _, reach = row[OWN_DELAY].partition(" ")
        delay = minutes_entered(minutes)
        return Entry(delay, bool(delay) and reach == _ONWARD, status)

    def _inferred(self, task: Task) -> Entry:
        """Release 0.1.0 kept only each task's delay. One that all later legs have went onward."""
        trains = self.case.trains

        def goes_on(one: Task) -> bool:
            later = [t.delay for leg in trains.after(one) for t in leg]
            return bool(one.delay) and all(delay and delay >= one.delay for delay in later)

        earlier = (t for leg in trains.before(task) for t in leg)
        if any(one.delay == task.delay and goes_on(one) for one in earlier):
            return Entry()
        return Entry(task.delay, goes_on(task))

    def _held(self, task: Task) -> int:
        return task.held if self._has_entries or task.departure >= self.case.start else 0

    def _uploaded_status(self, task: Task) -> str:
        row = self._rows[task.name]
        text = row.get(OLD_STATUS) or row.get("cancelled", "")
        return "" if text == _BLANK else text

    def _task_cells(self, task: Task, entry: Entry, effect: Effect) -> dict[str, str]:
        held, uploaded = self.held(task, effect.delay), self._uploaded_status(task)
        cells = {
            DELAY: str(effect.delay or ""),
            HELD: str(held or ""),
            OWN_DELAY: f"{entry.delay or ''} {_ONWARD * entry.onward}".strip(),
            OWN_STATUS: entry.status,
            "cancelled": uploaded,
            OLD_STATUS: "",
        }
        if effect.cancelled != self.uploaded_cancelled(task):
            cells["cancelled"] = "yes" if effect.cancelled else "no"
            cells[OLD_STATUS] = uploaded or _BLANK
        if shift := held - self._held(task):
            cells["departure"] = written(task.departure + shift)
        if shift := effect.delay - task.delay:
            cells["arrival"] = written(task.arrival + shift)
        return cells


def replaced(old: Tables, new: Tables) -> tuple[Tables, list[str], list[str]]:
    """The tables with `new` in their place, and a note of each entry kept and each dropped.

    An entry is kept if the legs that it reaches are uploaded just as before, as a changed time may
    be that very delay. Raise `BadInputError` if the tables cannot be read.
    """
    marked = any(key_of(c) in _ADDED for one in (old, old | new) for c in one["tasks"].columns)
    if not marked or not new.keys() & {"tasks", "locos"}:
        return old | new, [], []
    before = Entries(old)
    entered = {name: entry for name, entry in before.own.items() if entry}
    after = _with_ready_settled(before, Entries(old | new), "locos" in new)
    fitting = {name: entry for name, entry in entered.items() if _fits(before, after, name)}
    own = after.own | {name: entry for name, entry in fitting.items() if not after.own[name]}
    tables = after.with_entries(own)
    try:
        read_case(tables)
    except BadInputError:
        own, tables = after.own, after.with_entries(after.own)
    notes = {name: entry.note(name) for name, entry in entered.items()}
    kept = [note for name, note in notes.items() if own.get(name) == entered[name]]
    return tables, kept, [note for note in notes.values() if note not in kept]


def _fits(before: Entries, after: Entries, name: str) -> bool:
    if name not in after.own:
        return False
    entry, task = before.own[name], after.case.timetable[name]
    onward = entry.onward or entry.status == CANCELLED_ONWARD

    def reached(entries: Entries) -> list[object]:
        first = entries.case.timetable[name]
        legs = [(first,), *(entries.case.trains.after(first) if onward else ())]
        tasks = (leg[0] for leg in legs)
        return [(t.train, t.origin, t.destination, entries.uploaded_times(t)) for t in tasks]

    has_left = task.departure < after.case.start
    moot = entry.status == REINSTATED and not after.uploaded_cancelled(task)
    stood = before.held(before.case.timetable[name], entry.delay) or entry.status
    return reached(before) == reached(after) and not moot and not (has_left and stood)


def _with_ready_settled(before: Entries, after: Entries, new_fleet: bool) -> Entries:
    """Settle how much of a delay each `ready` includes, while both timetables are at hand."""
    locos = {}
    for name, loco in after.case.locos.items():
        counted, was = after.counted(loco), before.case.locos.get(name)
        if was and (delay := before.counted(was)):
            if not new_fleet or loco.ready == was.ready:
                counted = delay
            elif loco.ready == was.ready - delay:
                counted = 0
            # The new timetable may have the train arrive as late as was entered.
            if (task := after.under_way(loco)) and counted > 0:
                counted = min(counted, max(0, loco.ready - after.uploaded_times(task)[1]))
        locos[name] = {DELAY: str(counted)}
    return Entries(after.tables | {"locos": _changed(after.tables["locos"], "loco", locos)})


def _ready_cells(loco: Loco, shift: int, delay: int) -> dict[str, str]:
    return {DELAY: str(delay or "")} | ({"ready": written(loco.ready + shift)} if shift else {})


def _respelt(table: Table) -> Table:
    """Cleaning leaves the headings of the added columns as they were saved."""
    columns = tuple(key_of(c) if key_of(c) in _ADDED else c for c in table.columns)
    return table if columns == table.columns else replace(table, columns=columns)


def _cells(table: Table, key: str) -> Cells:
    rows = (dict(zip(table.columns, row, strict=True)) for row in table.rows)
    return {row[key]: row for row in rows}


def _changed(table: Table, key: str, changes: Cells) -> Table:
    """A column comes with its first text and goes with its last."""
    old = _cells(table, key)
    rows = [cells | changes[name] for name, cells in old.items()]
    blank = [c for c in table.columns if not any(cells[c] for cells in old.values())]
    filled = {column for cells in rows for column, text in cells.items() if text}
    theirs = [c for c in table.columns if c in (*filled, *blank) and c not in _ADDED]
    if "cancelled" in filled - {*theirs}:
        # Where cleaning would put it, so that a download that is uploaded again is no change.
        order = TASKS.columns + TASKS.optional
        theirs.insert(sum(c in order[: order.index("cancelled")] for c in theirs), "cancelled")
    columns = (*theirs, *(column for column in _ADDED if column in filled))
    body = tuple(tuple(cells.get(column, "") for column in columns) for cells in rows)
    same = (columns, body) == (table.columns, table.rows)
    return table if same else replace(table, columns=columns, rows=body)
