"""What absences leave of a span's past, and of the rows that its plan was asked for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime

from app.core.tables import Record, records, table_of
from app.services.rosters.presence import Presence, Present, is_after
from solver import crew
from solver.crew.case import DAY
from solver.crew.dates import dated, on_clock
from solver.crew.reading.calendar import DATES
from solver.crew.reading.locks import LOCKS
from solver.crew.reading.network import BASIC_DUTIES
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import Tables, format_clock

# A pull-out begins less than this before its train leaves.
_PULL_OUT = 3600


def really_worked(
    tables: Tables, in_force: Sequence[crew.Duty], now: datetime, presence: Presence
) -> Tables:
    """The table `worked`, if the duties in force have past legs that nobody was there for."""
    trimmed = [replace(duty, legs=tuple(_attended(duty, presence))) for duty in in_force]
    missed = (
        leg.start + DAY * (leg.day - 1) - on_clock(now, duty.date)
        for duty, own in zip(in_force, trimmed, strict=True)
        for leg in duty.legs[len(own.legs) :]
        if duty.date
    )
    if min(missed, default=_PULL_OUT) >= _PULL_OUT:
        return {}
    previous = crew.previous_tables(crew.Plan(tuple(duty for duty in trimmed if duty.legs), ()))
    unlocked = {name: table for name, table in tables.items() if name != LOCKS.name}
    return crew.worked_tables(crew.read_case(unlocked | previous).worked.values())


def _attended(duty: crew.Duty, presence: Presence) -> Iterator[crew.Leg]:
    cut = presence.cut.get(duty.key)
    for leg in () if duty.key in presence.vacant else duty.legs:
        if cut is None or not is_after(leg, cut):
            yield leg


def still_asked(extra: Tables, dates: Tables, present: Present) -> Tables:
    """A row from before an absence must not bring its duty back, nor name one that is gone."""
    altered, result = present.presence.altered, dict(extra)

    def holds(row: Record) -> bool:
        key = dated(row["duty"], date.fromisoformat(row["date"]) if row["date"] else None)
        if key not in altered:
            return True
        basic = present.basics.get(key)
        ends = basic and (basic.kind, format_clock(basic.clock_out))
        return bool(ends) and ("kind" not in row or (row["kind"], row["clock_out"]) == ends)

    for layout in (BASIC_DUTIES, UNAVAILABLE) if altered else ():
        if layout.name in extra:
            rows = records(extra | {DATES.name: dates[DATES.name]}, layout)
            result[layout.name] = table_of(layout, [row for row in rows if holds(row)])
    return result
