"""A span: some dates of an incident in a row, to be planned together for one kind of crews."""

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import takewhile

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Phase, StoredCase
from app.services.railways.naming import form_fault
from app.services.rosters.almanac import Almanac, almanac_of
from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR, dates_between, today
from solver.errors import BadInputError
from solver.tables import Tables, from_json

LONGEST_SPAN = 62


@dataclass(frozen=True)
class Span:
    """Its case, runs and plans hang on `phase`. With no `now`, it begins in the small hours.

    A row of `extra` is added to the table of that name. Among the rules and the basic duties, it
    takes the place of the row that it restates.
    """

    phase: Phase
    first: date
    last: date
    now: datetime | None = None
    extra: Tables = field(default_factory=dict, compare=False)

    @property
    def dates(self) -> list[date]:
        return dates_between(self.first, self.last)

    @property
    def path(self) -> str:
        return f"{self.phase.path}/plan-dates?first={self.first}&last={self.last}"


def span_of(session: Session, phase: Phase, first: date, last: date) -> Span:
    """For the crews of `phase`, and within its incident. Raise `BadInputError`."""
    own = almanac_of(session, phase.basic_plan).phase_on(first) if _in_reach(first) else None
    if own is None or own.incident_id != phase.incident_id:
        message = _("No phase of this incident has that date.")
        raise BadInputError([form_fault(_("First day"), message, first.isoformat())])
    if last < first:
        message = _("It is before the first day.")
    elif (last - first).days >= LONGEST_SPAN:
        message = _(
            "At most %(most)s dates can be planned at once. Publish those, and plan on from there.",
            most=LONGEST_SPAN,
        )
    else:
        return Span(own, first, last)
    raise BadInputError([form_fault(_("Last day"), message, last.isoformat())])


def _in_reach(day: date) -> bool:
    return FIRST_YEAR <= day.year <= LAST_YEAR


def span_of_case(case: StoredCase) -> Span | None:
    if not (case.phase and case.first_date and case.last_date):
        return None
    extra = from_json(case.outline["extra"])
    return Span(case.phase, case.first_date, case.last_date, case.planned_from, extra)


def incident_dates(almanac: Almanac, phase: Phase) -> list[date]:
    """Those of every phase that the same crews have in its incident."""
    own = (each for each in almanac.phases if each.incident_id == phase.incident_id)
    return sorted({day for each in own for day in each.dates})


def default_span(session: Session, phase: Phase, whole_incident: bool = True) -> Span:
    return next_span(almanac_of(session, phase.basic_plan), phase, whole_incident)


def next_span(almanac: Almanac, phase: Phase, whole_incident: bool = True) -> Span:
    """The first run of dates that are neither over nor published. Failing that, all to come."""
    now = today(phase.railway)
    dates = (whole_incident and incident_dates(almanac, phase)) or phase.dates
    ahead = [day for day in dates if day >= now] or dates
    wanted = [day for day in ahead if not almanac.publication_on(day)] or ahead
    run = (wanted[0] + timedelta(n) for n in range(min(len(wanted), LONGEST_SPAN)))
    *_before, last = takewhile(set(wanted).__contains__, run)
    return Span(almanac.phase_on(wanted[0]) or phase, wanted[0], last)
