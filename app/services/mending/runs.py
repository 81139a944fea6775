"""Starting the least change that mends a stretch, or the search for cover."""

from collections.abc import Sequence
from datetime import date
from itertools import count, takewhile

from sqlalchemy.orm import Session

from app.core.i18n import N_, _, speaking
from app.core.i18n.formats import short_days
from app.core.i18n.languages import LANGUAGES
from app.core.tables import filled, only
from app.models import Incident, Phase, Railway, Run, StoredPlan, User
from app.services.audit.log import record
from app.services.incidents.assembly import phase_case
from app.services.incidents.changes import add_phase, create_incident
from app.services.incidents.lookup import incidents_of, phases_in
from app.services.incidents.spans import Span
from app.services.incidents.timetables import add_timetable
from app.services.mending.losses import Stretch, Way
from app.services.plans.store import store_plans
from app.services.plans.uploading import judge_upload
from app.services.railways.lookup import legs_of
from app.services.replanning import issuing
from app.services.replanning.opening import Opening, open_board, usual_moment
from app.services.rosters.almanac import Almanac
from app.services.rosters.dates import ONE_DAY, dates_between, today
from app.services.runs.control import start_run
from app.services.runs.form import RunForm
from solver import crew
from solver.crew.closure.names import unique
from solver.crew.reading.network import DISTANCES, TRANSFERS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.tables import from_json, to_json

USUAL_SECONDS = 60


def mend(session: Session, user: User, stretch: Stretch, time_limit: str = "") -> Run:
    """Its railway must be held. Raise `BadInputError`, and change nothing, for a fault."""
    almanac = stretch.almanac
    with session.begin_nested():
        if stretch.way is Way.FROM_NOW:
            day = today(almanac.weekday.railway)
            phase = stretch.phase or _new_phase(session, user, almanac, [day, day + ONE_DAY])
            moment = usual_moment(session, phase.incident, almanac.weekday.crew)
            opening = Opening(phase.incident, almanac.basic_on(day), moment, reopens=True)
            return issuing.start(session, user, open_board(session, user, opening), time_limit)
        dates = stretch.dates
        phase = stretch.phase or _new_phase(session, user, almanac, dates)
        span = Span(phase, dates[0], dates[-1])
        seconds = time_limit or str(USUAL_SECONDS)
        form = RunForm(goal="least_change", time_limit=seconds, rules=issuing.AIMS, hurried=True)
        return start_run(session, span, form, user)


def plan_to_cover(session: Session, user: User, stretch: Stretch) -> StoredPlan:
    """The basic plan's duties as a phase's plan, since cover and notices are a plan's."""
    almanac, days = stretch.almanac, [loss.gap.day for loss in stretch.losses]
    with session.begin_nested():
        dates = dates_between(days[0], max(days))
        phase = almanac.phase_on(days[0]) or _new_phase(session, user, almanac, dates)
        case, duties = phase_case(session, phase), crew.Plan(legs_of(phase.basic_plan), ())
        judged = judge_upload(case, _("Basic plan"), crew.plan_tables(duties))
        (stored,) = store_plans(session, case, [judged], author=user)
    record(session, user, N_("Took the basic plan to find cover"), case.name, stored.path)
    return stored


def _new_phase(session: Session, user: User, almanac: Almanac, dates: Sequence[date]) -> Phase:
    """A plan is published under a phase, so dates that have none get one that changes nothing."""
    bare = takewhile(lambda day: not (almanac.phase_on(day) or almanac.publication_on(day)), dates)
    incident = _standing_incident(session, user, almanac.weekday.railway)
    return _usual_phases(session, user, incident, almanac, list(bare))[0]


def _standing_incident(session: Session, user: User, railway: Railway) -> Incident:
    """The one called "Absences", in whichever language it was opened."""
    names = set()
    for language in LANGUAGES:
        with speaking(language):
            names.add(_("Absences"))
    incidents = incidents_of(session, railway)
    for incident in incidents:
        if incident.name.rstrip(" 0123456789") in names and not incident.archived:
            return incident
    taken = {incident.name.casefold() for incident in incidents}
    free = (f"{_('Absences')} {n}".removesuffix(" 1") for n in count(1))
    return create_incident(
        session, user, railway, next(n for n in free if n.casefold() not in taken)
    )


def _usual_phases(
    session: Session, user: User, incident: Incident, almanac: Almanac, dates: Sequence[date]
) -> list[Phase]:
    """One for each basic plan that runs on those dates, with its trains, taxis and standby."""
    name = unique(short_days(dates), {phase.name for phase in phases_in(session, incident)})
    phases = []
    for basic in dict.fromkeys(map(almanac.basic_on, dates)):
        phase = add_phase(session, user, incident, basic, name, dates[0], dates[-1])
        tables = filled(from_json(basic.tables))
        phase.tables = to_json(only(tables, TRANSFERS, STANDBY))
        trains = only(tables, TIMETABLE, DISTANCES)
        add_timetable(session, user, phase, trains, _("The basic plan’s timetable"))
        phases.append(phase)
    return phases
