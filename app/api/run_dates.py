"""The dates that a run's request asks for, as the span to plan."""

from dataclasses import replace
from datetime import date, timedelta

from sqlalchemy.orm import Session

from app.api.run_request import Dates, RunRequest
from app.core.i18n import _
from app.models import Phase
from app.services.incidents.spans import Span, default_span, span_of
from app.services.rosters.almanac import almanac_of
from solver.errors import BadInputError, Fault


def span_asked_for(session: Session, phase: Phase, asked: RunRequest) -> Span:
    """Raise `BadInputError`, naming the request's field."""
    dates, now = asked.dates or Dates(), asked.now and asked.now.replace(second=0, microsecond=0)
    if now and dates.first not in (None, now.date()):
        raise _refusal("dates.first", _("It must be the date of now."), dates.first)
    usual = default_span(session, phase)
    first = now.date() if now else dates.first or usual.first
    soonest = first + timedelta(1) if first < date.max else first
    try:
        span = span_of(
            session, phase, first, dates.last or (soonest if now else max(first, usual.last))
        )
    except BadInputError as error:
        (fault,) = error.faults
        field = "dates.last" if fault.column == _("Last day") else "now" if now else "dates.first"
        raise _refusal(field, fault.message, fault.value) from error
    almanac = almanac_of(session, span.phase.basic_plan)
    if now and any(almanac.duties_on(first - timedelta(days)) is None for days in (0, 1)):
        advice = _("The duties in force have no legs, so it is not known where the crews are.")
        raise _refusal("now", advice, now.isoformat())
    return replace(span, now=now)


def _refusal(field: str, message: str, value: object) -> BadInputError:
    return BadInputError([Fault("body", message, column=field, value=str(value))])
