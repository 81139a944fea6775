"""Where a span's case begins and ends, and how it leaves the date after as it is."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from app.core.cache import Recent
from app.core.tables import Record, digest_of, table_of
from app.services.incidents.outline import Border, Outline, Running
from app.services.railways.lookup import trains_in
from solver import crew
from solver.crew.case import DAY
from solver.crew.reading.locks import LOCKS
from solver.errors import BadInputError
from solver.tables import Tables

_HOUR = 3600
_SMALL_HOURS = 3 * _HOUR
# Before a date's first trip, for a taxi to it. After its last, for one from it.
_TO_SET_OUT, _TO_GET_IN = 2 * _HOUR, _HOUR
# Where its duties are not known, the eve is planned from one, and the date after until the other.
_NOON, _MORNING = 12 * _HOUR, 10 * _HOUR
_unkeepable: Recent[frozenset[int]] = Recent(64)


def small_hours(outline: Outline, pull_out: int) -> datetime:
    """After the eve's last train if that can be, and always before the first date's first trip."""
    arrivals = (t.calls[-1].arrival for t in trains_in(outline.eve.timetable.tables).values())
    ends = max(arrivals, default=0) - DAY + _TO_GET_IN
    starts = _first_start(outline.own[0], pull_out)
    seconds = max(min(_SMALL_HOURS, starts - _TO_SET_OUT), min(ends, starts))
    return _moment(outline.own[0].day, seconds)


def until(outline: Outline, pull_out: int) -> datetime:
    if outline.end is not Border.IN_FORCE or not outline.beyond:
        return _moment(outline.after.day, _MORNING)
    return _moment(outline.beyond.day, min(_first_start(outline.beyond, pull_out), 0))


def _first_start(running: Running, pull_out: int) -> int:
    trains = trains_in(running.timetable.tables).values()
    starts = (t.calls[0].departure - pull_out for t in trains if t.type != "ride")
    return min(starts, default=DAY)


def _moment(day: date, seconds: int) -> datetime:
    return datetime.combine(day, time()) + timedelta(minutes=seconds // 60)


def from_noon(running: Running, calls: Sequence[Record]) -> list[Record]:
    """Its earlier trains want no driver, and still take crews to wherever the afternoon begins."""
    trains = trains_in(running.timetable.tables)
    early = {name: t for name, t in trains.items() if t.calls[0].departure < _NOON}
    return [
        row | {"type": "ride", "working": ""} if row["train"] in early else row
        for row in calls
        if row["train"] not in early or early[row["train"]].type != "task"
    ]


def keep_locks(duties: Sequence[crew.Duty]) -> Tables:
    rows = [{"action": "keep", "duty": duty.name, "date": str(duty.date)} for duty in duties]
    return {LOCKS.name: table_of(LOCKS, rows)} if rows else {}


def unkeepable(duties: Sequence[crew.Duty], their_case: Tables) -> list[crew.Duty]:
    """Those that break a rule or no longer fit their timetable, which no lock could hold."""
    tables = their_case | keep_locks(duties)

    def refused() -> frozenset[int]:
        try:
            crew.read_case(tables)
        except BadInputError as error:
            return frozenset(f.row for f in error.faults if f.table == LOCKS.name and f.row)
        return frozenset()

    if not duties:
        return []
    rows = _unkeepable.get(digest_of(tables), refused)
    return [d for d, row in zip(duties, tables[LOCKS.name].numbers, strict=True) if row in rows]
