"""Holds the duties in force and the notices to the stored cells and absences, by its own rules."""

from datetime import datetime, time, timedelta
from itertools import pairwise

from sqlalchemy import select

from app.models import Absence, Attendance, CrewMember
from app.services.publishing.handout import read_handout
from app.services.rosters.almanac import almanac_of

_DAY = timedelta(1)


def _at(day, seconds=0):
    return datetime.combine(day, time()) + timedelta(seconds=seconds)


def _hours(duty):
    nights = _DAY * (duty.kind == "overnight")
    return _at(duty.date, duty.clock_in), _at(duty.date + nights, duty.clock_out)


def faults_in_force(session, basic, dates, least_rest):
    """Sentences, for a railway whose duties have one holder each."""
    almanac, members = almanac_of(session, basic), session.scalars(select(CrewMember)).all()
    cells = {(c.member_id, c.day): c for c in session.scalars(select(Attendance))}
    holders = {(day, cell.duty): member for (member, day), cell in cells.items()}
    absences = session.scalars(select(Absence).filter_by(withdrawn_at=None)).all()
    work = {}
    for day in (dates[0] - _DAY, *dates, dates[-1] + _DAY):
        for duty in almanac.duties_on(day):
            if (day, duty.name) not in holders:
                yield f"{duty.key} has nobody"
            work.setdefault(holders.get((day, duty.name)), []).append(duty)
    for member in members:
        own, away = work.get(member.id, []), [a for a in absences if a.member_id == member.id]
        for before, after in pairwise(own):
            if _hours(after)[0] - _hours(before)[1] < least_rest:
                yield f"{member.number} has too little rest before {after.key}"
        for duty in (duty for duty in own if duty.date in dates):
            yield from (f"{member.number} misses {duty.key}" for a in away if _meets(duty, a))
            basic_end = _hours(almanac.basic_duties_on(duty.date)[duty.name])[1]
            end = _hours(duty)[1]
            cell = cells.get((member.id, end.date()))
            if cell and cell.mark in ("off", "leave") and end > max(basic_end, _at(end.date())):
                yield f"{member.number} works {duty.key} into a day off"
        for day in dates:
            cell, absent = cells[member.id, day], any(_has(a, day) for a in away)
            told, due = _told(almanac, member, day, cells), _due(own, day)
            if told is not None and told not in ([due] if due else _idle(cell, absent)):
                yield f"{member.number} is told {told} for {day}, against {due or cell.mark}"


def _has(absence, day):
    return absence.first_day <= day <= (absence.last_day or day)


def _meets(duty, absence):
    start, end = _hours(duty)
    if absence.last_day and duty.date > absence.last_day:
        return False
    if absence.from_time:
        return end > datetime.combine(absence.first_day, absence.from_time)
    return absence.first_day <= (end if duty.kind == "overnight" else start).date()


def _due(duties, day):
    for duty in duties:
        if duty.date == day:
            return "duty", duty.name, duty.clock_in
        if duty.date + _DAY == day and duty.kind == "overnight":
            return "duty", duty.name, None
    return None


def _idle(cell, absent):
    if cell.mark in ("off", "leave"):
        return [cell.mark]
    return ["suspended", "absent"] if absent else ["suspended", "spare"]


def _told(almanac, member, day, cells):
    """None on a date of the basic plan. A morning is on the newer of its two dates' notices."""
    if not (issue := almanac.publication_on(day)):
        return None
    eve, night = almanac.publication_on(day - _DAY), cells[member.id, day - _DAY].duty
    basic = almanac.basic_duties_on(day - _DAY).get(night)
    if eve and eve.id > issue.id and basic and basic.kind == "overnight":
        issue = eve
    (told,) = (each for each in _days(issue)[member.number] if each.day == day)
    return ("duty", told.duty, told.new.clock_in) if told.doing == "duty" else str(told.doing)


def _days(issue):
    if not hasattr(issue, "told"):
        issue.told = {one.number: one.days for one in read_handout(issue.handout).schedules}
    return issue.told
