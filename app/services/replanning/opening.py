"""From a moment and today's timetable to a board, by way of the phases that its dates need."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import day, local_moment
from app.core.tables import only
from app.models import BasicPlan, Days, Incident, Phase, Replan, StoredDraft, User
from app.services.audit.log import record
from app.services.exchange.drafts import Closure, basis_of, close_sections
from app.services.incidents.changes import add_phase
from app.services.incidents.lookup import current_timetable, phases_in
from app.services.incidents.timetables import add_timetable, read_upload
from app.services.railways.clock import local_now
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import trains_in, trains_of
from app.services.railways.naming import form_fault
from app.services.replanning.days import Day, closed_from, days_around
from app.services.replanning.lookup import issued_around, replans_in, unissued
from app.services.replanning.situation import situation_of
from solver.crew.closure.cutting import turning_stations
from solver.crew.closure.names import unique
from solver.crew.dates import on_clock
from solver.crew.reading.timetable import TIMETABLE
from solver.errors import BadInputError
from solver.tables import Tables, from_json, to_json

# The time that it takes to plan, and to reach the first crews.
NOTICE = timedelta(minutes=10)


@dataclass(frozen=True)
class Opening:
    """With `reopens`, a tomorrow that has no timetable yet runs the basic one."""

    incident: Incident
    basic: BasicPlan
    moment: datetime
    reopens: bool = False


def usual_moment(session: Session, incident: Incident, crew: str) -> datetime:
    """An exercise goes on an hour at a time."""
    if incident.exercise_at:
        last = next((one for one in replans_in(session, incident) if one.crew == crew), None)
        step = timedelta(hours=1 if last and last.publication_id else 0)
        return (last.moment if last else incident.exercise_at) + step
    ahead = (local_now(incident.railway) + NOTICE).replace(second=0, microsecond=0)
    return max([ahead, *(o.moment for o in issued_around(session, incident.railway, crew, ahead))])


def refuse_going_back(session: Session, incident: Incident, crew: str, moment: datetime) -> None:
    issued = issued_around(session, incident.railway, crew, moment)
    if (last := max((one.moment for one in issued), default=moment)) > moment:
        message = _(
            "A plan from %(last)s has been issued, and all before that is past. Give that moment "
            "or a later one.",
            last=local_moment(last),
        )
        raise BadInputError([form_fault(_("Plan from"), message, local_moment(moment))])


def open_board(
    session: Session, user: User, opening: Opening, tables: Tables | None = None
) -> Replan:
    """`tables` have today's timetable, unless the date keeps the one that it has.

    Raise `BadInputError`, and change nothing, if that cannot be planned.
    """
    incident, moment = opening.incident, opening.moment
    lock_to_change(session, incident)
    refuse_going_back(session, incident, opening.basic.crew, moment)
    with session.begin_nested():
        today, tomorrow = days_around(session, opening.basic, moment)
        phase = today.phase or _add_phase(session, user, incident, today)
        if tables:
            read_upload(session, phase, tables)
        # If the two share a phase that has no timetable, tomorrow's is to be its usual one.
        if tomorrow.timetable or not _stays_closed(session, user, opening, today, tomorrow, tables):
            _give_timetable(session, user, incident, tomorrow, None)
        _give_timetable(session, user, incident, replace(today, phase=phase), tables)
        replan = unissued(session, incident, opening.basic.crew)
        if replan is None:
            replan = Replan(incident=incident, phase=phase, moment=moment, author=user)
            session.add(replan)
        elif tables or (replan.phase, replan.moment) != (phase, moment):
            replan.phase, replan.moment, replan.version = phase, moment, replan.version + 1
        session.flush()
        situation_of(session, replan)
    what = f"{incident.name}: {moment:%Y-%m-%d %H:%M}"
    record(session, user, N_("Opened a board to plan from now"), what, replan.path)
    return replan


def _give_timetable(
    session: Session, user: User, incident: Incident, own: Day, tables: Tables | None
) -> None:
    """A date that runs the basic timetable needs no phase for that."""
    if (tables or not own.has_own) and (own.phase or own.timetable):
        phase = own.phase or _add_phase(session, user, incident, own)
        serves = own.timetable.serves if own.timetable and own.has_own else Days.DAILY
        whole = phase.starts_on == phase.ends_on and serves == Days.DAILY
        # A phase's other dates keep their timetables, but it needs one for every day.
        only_on = None if whole or not current_timetable(session, phase) else own.date
        given = tables or only(from_json(own.tables), TIMETABLE)
        add_timetable(session, user, phase, given, _("For planning from now"), only_on=only_on)


def _add_phase(session: Session, user: User, incident: Incident, own: Day) -> Phase:
    name = unique(day(own.date), {phase.name for phase in phases_in(session, incident)})
    return add_phase(session, user, incident, own.basic, name, own.date, own.date)


def _stays_closed(
    session: Session, user: User, opening: Opening, today: Day, tomorrow: Day, tables: Tables | None
) -> bool:
    """Draft tomorrow if so. Today's timetable would not do: its morning trains cross the cut."""
    running = trains_in(to_json(only(tables, TIMETABLE)) if tables else today.tables).values()
    now = on_clock(opening.moment, today.date)
    closed = closed_from(trains_of(today.basic).values(), running, now)
    if opening.reopens or not closed:
        return False
    phase = tomorrow.phase or _add_phase(session, user, opening.incident, tomorrow)
    basis = basis_of(session, phase)
    close_sections(session, user, phase, closed, turning_stations(basis.case, basis.track))
    Closure(session, phase, session.get_one(StoredDraft, phase.id)).adopt(user)
    return True
