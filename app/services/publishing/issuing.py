"""Putting a plan in force on its dates. Other dates stay as they are."""

from dataclasses import replace
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.errors import found
from app.models import Phase, Publication, StoredPlan
from app.services.rosters.almanac import Almanac


def issue(session: Session, almanac: Almanac, stored: StoredPlan, **fields: Any) -> Publication:
    """Those that it leaves with no date are superseded."""
    phase = found(stored.case.phase)
    dates, duty_dates = almanac.dates_for(stored)
    number = _next_number(session, phase, dated=stored.case.first_date is not None)
    new = Publication(phase_id=phase.id, number=number, dates=dates, duty_dates=duty_dates)
    with session.no_autoflush:
        new.plan = stored
        after, taken = replace(almanac, live=[new, *almanac.live]), set(new.issued_for)
        for old in almanac.live:
            same_phase = old.dates is dates is None and old.phase_id == phase.id
            touched = not taken.isdisjoint(old.issued_for) and _shares_days(old, new)
            if same_phase or old.plan_id == stored.id or (touched and not after.held(old)):
                old.superseded_at = func.now()
    session.flush()
    for name, value in fields.items():
        setattr(new, name, value)
    session.add(new)
    return new


def _shares_days(one: Publication, other: Publication) -> bool:
    """A repeating weekday and a repeating holiday have none in common, whatever their dates."""
    dated = one.plan.case.first_date or other.plan.case.first_date
    return bool(dated) or one.phase_id == other.phase_id


def _next_number(session: Session, phase: Phase, dated: bool) -> int:
    """A repeating day's count on within its phase, and those for dates through the incident."""
    query = select(func.max(Publication.number)).join(Phase, Phase.id == Publication.phase_id)
    query = query.where(Phase.incident_id == phase.incident_id)
    if not dated:
        query = query.where((Phase.id == phase.id) | Publication.dates.is_not(None))
    return (session.scalar(query) or 0) + 1
