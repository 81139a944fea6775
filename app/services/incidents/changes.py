"""Making incidents and phases."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date

from sqlalchemy.orm import Session

from app.core.database import StoredTables
from app.core.i18n import N_, _
from app.core.i18n.formats import day
from app.core.tables import records, table_of
from app.models import BasicPlan, Incident, Phase, Railway, User
from app.services.audit.log import record
from app.services.incidents.lookup import (
    incidents_of,
    phases_in,
    timetables_in_force,
    timetables_of,
)
from app.services.incidents.timetables import store_version
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import basic_duties_of, phases_of
from app.services.railways.naming import form_fault, name_faults
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.errors import BadInputError, Fault
from solver.tables import from_json, to_json

LONGEST_PHASE_DAYS = 366


def create_incident(session: Session, user: User | None, railway: Railway, name: str) -> Incident:
    lock_to_change(session, railway)
    if faults := name_faults(name, (other.name for other in incidents_of(session, railway))):
        raise BadInputError(faults)
    incident = Incident(railway=railway, name=name)
    session.add(incident)
    session.flush()
    record(session, user, N_("Opened an incident"), f"{railway.name}: {name}", incident.path)
    return incident


def phase_faults(
    session: Session,
    incident: Incident,
    basic: BasicPlan,
    name: str,
    dates: tuple[date, date],
    own: int | None = None,
) -> list[Fault]:
    """`own` is the id of the phase that these are for, if it exists."""

    def rivals(phases: Iterable[Phase]) -> list[Phase]:
        return [p for p in phases if p.id != own and p.basic_plan_id == basic.id]

    return [
        *name_faults(name, (other.name for other in rivals(phases_in(session, incident)))),
        *_basic_plan_faults(incident, basic),
        *_date_faults(*dates, rivals(phases_of(session, incident.railway))),
    ]


def _basic_plan_faults(incident: Incident, basic: BasicPlan) -> list[Fault]:
    if basic.railway_id != incident.railway_id:
        message = _("It belongs to another railway.")
    elif basic.archived:
        message = _("It is archived. Restore it first.")
    elif not basic.counts.get("basic_duties"):
        message = _("It has no duties yet. Upload them, or generate and adopt some.")
    else:
        return []
    return [form_fault(_("Basic plan"), message, basic.name)]


def _date_faults(first: date, last: date, rivals: Sequence[Phase]) -> list[Fault]:
    if last < first:
        return [form_fault(_("Last day"), _("It is before the first day."), last.isoformat())]
    if (last - first).days >= LONGEST_PHASE_DAYS:
        message = _("A phase may last at most %(most)s days.", most=LONGEST_PHASE_DAYS)
        return [form_fault(_("Last day"), message, last.isoformat())]
    return [
        form_fault(
            _("First day") if other.starts_on <= first else _("Last day"),
            _(
                "The dates overlap “%(phase)s” of “%(incident)s”, which lasts from %(first)s to "
                "%(last)s. Change these dates or those.",
                phase=other.name,
                incident=other.incident.name,
                first=day(other.starts_on),
                last=day(other.ends_on),
            ),
            (first if other.starts_on <= first else last).isoformat(),
        )
        for other in rivals
        if other.starts_on <= last and first <= other.ends_on
    ]


def add_phase(
    session: Session,
    user: User | None,
    incident: Incident,
    basic: BasicPlan,
    name: str,
    starts_on: date,
    ends_on: date,
    copy_of: Phase | None = None,
) -> Phase:
    lock_to_change(session, incident)
    if faults := phase_faults(session, incident, basic, name, (starts_on, ends_on)):
        raise BadInputError(faults)
    phase = Phase(
        incident=incident, basic_plan=basic, name=name, starts_on=starts_on, ends_on=ends_on
    )
    session.add(phase)
    session.flush()
    if copy_of:
        _copy(session, user, copy_of, phase)
    record(session, user, N_("Added a phase"), f"{incident.name}: {name}", phase.path)
    return phase


def _copy(session: Session, user: User | None, source: Phase, phase: Phase) -> None:
    phase.closed_sections = source.closed_sections
    phase.tables = without_duties(source, strange_duties(source, phase.basic_plan))
    phase.relaxed_rules, phase.relaxed_reason = source.relaxed_rules, source.relaxed_reason
    phase.relaxed_limits = source.relaxed_limits
    note = _("Copied from “%(name)s”", name=source.name)
    for last in timetables_in_force(timetables_of(session, source)).values():
        if not last.only_on:
            store_version(
                session, user, phase, from_json(last.tables), last.counts, note, last.days
            )


def strange_duties(phase: Phase, basic: BasicPlan) -> list[str]:
    """Its unavailable duties that mean nothing under that basic plan.

    A conductor's duty with a driver's number is still another person's.
    """
    known = basic_duties_of(basic) if basic.crew == phase.basic_plan.crew else {}
    rows = records(from_json(phase.tables), UNAVAILABLE)
    return [row["duty"] for row in rows if row["duty"] and row["duty"] not in known]


def without_duties(phase: Phase, duties: Collection[str]) -> StoredTables:
    """Its tables, with these no longer among the unavailable."""
    tables = from_json(phase.tables)
    rows = (r | {"duty": ""} if r["duty"] in duties else r for r in records(tables, UNAVAILABLE))
    kept = table_of(UNAVAILABLE, (row for row in rows if any(row.values())))
    return to_json(tables | {UNAVAILABLE.name: kept})
