"""The locomotive chart as geometry: a row for each, its planned work above its new work."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from unicodedata import east_asian_width

from app.core.i18n import _, pgettext, solver_text
from app.core.i18n.formats import day_and_time, minutes_as_clock, short_day, time_of_day
from app.services.locos.fleet import Booked, Fleet, Life
from app.services.locos.subjects import step_key, step_label
from app.services.locos.words import journey, train_of
from solver.engine.moments import moment_of
from solver.locos import Case, Task
from solver.locos.walk import Move, Visit

# Pixels: the width of the whole period, the least for an hour in detail, and the room at the right
# for a convergence task that leaves later still.
_WHOLE, _HOUR, _MARGIN = 960, 30, 64
_AFTER_THE_END = 6 * 60


class Axis:
    def __init__(self, case: Case, whole: bool) -> None:
        self.first, self.last = case.start // 60 * 60, case.end + _AFTER_THE_END
        hours = (self.last - self.first) / 60
        self.hour = _WHOLE / hours if whole else max(_HOUR, _WHOLE / hours)
        self.width, self.end = round(self.x(self.last)) + _MARGIN, self.x(case.end)
        every = next((n for n in (1, 2, 3, 6, 12) if n * self.hour >= 48), 24)
        marks = [m for m in range(self.first, self.last + 1, 60) if m // 60 % every == 0]
        self.ticks = [(self.x(mark), time_of_day(mark)) for mark in marks]
        midnights = [m for m in range(self.first + 60, self.last, 60) if m % 1440 == 0]
        if not midnights or self.x(midnights[0]) > 90:
            midnights.insert(0, self.first)
        self.days = [(self.x(m), short_day(moment_of(m).date())) for m in midnights]
        self.grid = "".join(f"M{x} 0v99" for x, _label in self.ticks)

    def x(self, moment: int) -> float:
        return round(8 + (min(max(moment, self.first), self.last) - self.first) * self.hour / 60, 1)


class Label(NamedTuple):
    x: float
    text: str
    inside: bool = False


@dataclass(frozen=True)
class Bar:
    """`change` is "change", "tight" or "missed" if the connection into it is one."""

    kind: str
    x: float
    width: float
    title: str
    text: str
    below: str = ""
    change: str = ""
    key: str = ""


# Each bar with the labels that there is room for, on it and below it.
Lane = list[tuple[Bar, Label | None, Label | None]]


@dataclass(frozen=True)
class Row:
    """`planned` is None if the new lane is just as planned. `deadline` is where that falls."""

    life: Life
    planned: Lane | None
    new: Lane
    ready: float
    until: float
    deadline: float | None


def row_of(fleet: Fleet, life: Life, axis: Axis) -> Row:
    new = [_new_bar(fleet, step, axis) for step in life.walk.steps]
    planned = [_planned_bar(fleet, life, item, axis) for item in life.planned]
    deadline = life.walk.deadline
    return Row(
        life=life,
        planned=_lane(planned, axis) if life.differs else None,
        new=_lane(new, axis),
        ready=axis.x(life.loco.ready),
        until=new[-1].x if life.walk.converges else axis.x(axis.last),
        deadline=axis.x(deadline) if deadline <= axis.last else None,
    )


def _place(axis: Axis, start: int, end: int) -> tuple[float, float]:
    x = axis.x(start)
    right = axis.x(end) + (_MARGIN - 16 if end > axis.last else 0)
    return x, round(max(right - x, 3), 1)


def _kind(task: Task) -> str:
    return "standby" if task.standby else "light" if task.light else "haul"


def _new_bar(fleet: Fleet, step: Move | Visit, axis: Axis) -> Bar:
    title, key = step_label(step), step_key(step)
    if isinstance(step, Visit):
        left = _("%(time)s left", time=minutes_as_clock(step.deadline - step.begin))
        kind, text = ("inspection extra", "+") if step.extra else ("inspection", "")
        place = _place(axis, step.begin, step.end)
        return Bar(kind, *place, f"{title} ({left})", text + _("Insp."), left, key=key)
    task = step.task
    kind = _kind(task) + ("" if task.loco == step.loco else " taken")
    if absent := fleet.absent.get(task):
        kind, title = "absent", f"{title} ({_('No train')}): {solver_text(absent.reason)}"
    change = "tight" if step.tight else "change" if step.changed else ""
    place = _place(axis, task.departure, task.arrival)
    return Bar(kind, *place, title, train_of(task), task.origin, change, key)


def _planned_bar(fleet: Fleet, life: Life, item: Task | Booked, axis: Axis) -> Bar:
    if isinstance(item, Booked):
        title = _(
            "Inspection at %(station)s, %(time)s",
            station=item.station,
            time=day_and_time(item.begin),
        )
        return Bar("inspection", *_place(axis, item.begin, item.end), title, _("Insp."))
    kind, title, change = _kind(item), journey(item), ""
    if item.cancelled or item in fleet.uncovered:
        kind = "cancelled" if item.cancelled else "uncovered"
        state = pgettext("train", "Cancelled") if item.cancelled else _("Uncovered")
        title += f" ({state})"
    if life.missed and life.missed.task is item:
        change, title = "missed", f"{title}: {solver_text(life.missed.reason)}"
    place = _place(axis, item.departure, item.arrival)
    return Bar(kind, *place, title, train_of(item), change=change)


def _lane(bars: Sequence[Bar], axis: Axis) -> Lane:
    limits = [*(bar.x for bar in bars[1:]), axis.width]
    on = (_label_on(bar, limit) for bar, limit in zip(bars, limits, strict=False))
    return list(zip(bars, on, _labels_below(bars, axis), strict=True))


def _label_on(bar: Bar, limit: float) -> Label | None:
    """Inside the bar, or else in the wait after it."""
    width, indent = _width(bar.text), 8 if bar.change else 3
    if indent + width + 1 <= min(bar.width, limit - bar.x):
        return Label(round(bar.x + indent, 1), bar.text, inside=True)
    after = round(bar.x + max(bar.width + 2, indent), 1)
    return Label(after, bar.text) if after + width + 4 <= limit else None


def _labels_below(bars: Sequence[Bar], axis: Axis) -> Iterator[Label | None]:
    """A station's name gives way to the time left at an inspection."""
    free = 0.0
    for place, bar in enumerate(bars):
        later = (one.x for one in bars[place + 1 :] if one.kind.startswith("inspection"))
        end = bar.x + _width(bar.below) + 4
        fits = bar.below and bar.x >= free and end <= next(later, axis.width)
        yield Label(bar.x, bar.below) if fits else None
        free = end if fits else free


def _width(text: str) -> float:
    """At 10 px."""
    return sum(10 if east_asian_width(c) in "WF" else 5.2 if c.islower() else 6 for c in text)
