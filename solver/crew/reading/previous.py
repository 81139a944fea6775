"""The previous plan, which a case may stay close to and take its past from."""

from collections.abc import Mapping
from dataclasses import replace

from solver.crew.case import BasicDuty
from solver.crew.cells import parse_calendar_date
from solver.crew.dates import Date, dated
from solver.crew.plan import Duty, Leg
from solver.crew.plan_tables import (
    NO_SUCH_DUTY,
    PREVIOUS_DUTIES,
    PREVIOUS_LEGS,
    read_duty,
    read_leg,
)
from solver.crew.reading.calendar import Calendar, given_twice
from solver.messages import msg
from solver.tables.reader import Names, Reader, Row


def read_previous(
    reader: Reader, calendar: Calendar, basics: Mapping[str, BasicDuty]
) -> tuple[Duty, ...]:
    """A row with no date holds on every date, but for those on which its crew is absent.

    It may have dates that the case lacks, as it may have trains that no longer run.
    """
    if {PREVIOUS_DUTIES.name, PREVIOUS_LEGS.name}.isdisjoint(reader.tables):
        return ()
    reader.require(PREVIOUS_DUTIES, PREVIOUS_LEGS)
    rows = reader.rows(PREVIOUS_DUTIES) if PREVIOUS_DUTIES.name in reader.tables else None
    listed: dict[str, dict[Date, Row]] = {}
    duties = []
    for row in rows or ():
        duty = read_duty(row, row.get("date", parse_calendar_date, None), ())
        own, days = listed.setdefault(duty.name, {}), [duty.date]
        if calendar.dates and not row.text("date"):
            days = [day for day in calendar.days if not basics or dated(duty.name, day) in basics]
        for day in days if duty.name else ():
            if own.setdefault(day, row) is not row:
                row.fault("duty", given_twice(own[day], day))
                break
            duties.append((duty, day))
    names = Names(NO_SUCH_DUTY, None if rows is None else listed)
    legs: dict[tuple[str, Date], list[Leg]] = {}
    for row in reader.rows(PREVIOUS_LEGS) or ():
        name, day = row.name("duty", names), row.get("date", parse_calendar_date, None)
        own, leg = listed.get(name, {}), read_leg(row)
        if day and name in listed and day not in own and None not in own:
            row.fault("date", msg("is not a date of duty {duty} in the plan's duties", name))
        for each in [day] if day else own:
            legs.setdefault((name, each), []).append(leg)
    return tuple(replace(d, date=day, legs=tuple(legs.get((d.name, day), ()))) for d, day in duties)
