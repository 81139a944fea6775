"""Making incidents and phases, and giving a phase its timetables."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date

from sqlalchemy.orm import Session

from app.core.database import StoredTables
from app.core.i18n import N_, _
from app.core.i18n.formats import day
from app.core.tables import filled, only, records, table_of
from app.models import BasicPlan, Days, Incident, Phase, Railway, TimetableVersion, User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.incidents import distances
from app.services.incidents.assembly import phase_tables
from app.services.incidents.conditions import LISTS, condition_key, own_tables
from app.services.incidents.lookup import (
    current_timetable,
    incidents_of,
    phases_in,
    timetables_in_force,
    timetables_of,
)
from app.services.planners.crew import CREW
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import basic_duties_of, phases_of, trains_in, trains_of
from app.services.railways.naming import form_fault, name_faults
from solver import crew
from solver.crew import closure
from solver.crew.reading.network import read_distances
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.crew.standby.turns import without_turns
from solver.errors import BadInputError, Fault
from solver.tables import Tables, from_json, to_json
from solver.tables.reader import Names, Reader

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
            _store_version(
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


def read_serves(session: Session, phase: Phase, text: str) -> date | str:
    """The kind of day or the one date that a timetable is for. Raise `BadInputError`."""
    known: dict[str, date | str] = {str(each): each for each in (*Days, *phase.dates)}
    if (serves := known.get(text or Days.DAILY)) is None:
        message = _("Give daily, weekday, holiday or one of the phase’s dates.")
    elif serves != Days.DAILY and not current_timetable(session, phase):
        message = _("Give the phase its timetable for every day first.")
    else:
        return serves
    raise BadInputError([form_fault(_("It runs on"), message, text)])


def read_upload(session: Session, phase: Phase, tables: Tables) -> crew.Case:
    """The case that the phase would have with these tables. Raise `BadInputError` if none."""
    # Once joined to the railway's, a distance no longer has its row in the user's file.
    reader = Reader(tables)
    read_distances(reader, Names("", None))
    reader.finish()
    others = phase_tables(session, phase)
    others.pop(TIMETABLE.name, None)
    given = only(filled(tables), TIMETABLE, *LISTS)
    return crew.read_case(others | given | distances.joined(others, tables))


def add_timetable(
    session: Session,
    user: User | None,
    phase: Phase,
    tables: Tables,
    note: str = "",
    closed_sections: Iterable[Sequence[str]] | None = None,
    *,
    days: str = Days.DAILY,
    only_on: date | None = None,
) -> TimetableVersion:
    """Any rows of the phase's `LISTS` among the tables replace its own.

    `days` is a kind of day, or a date as text. Closed sections that nobody has set by hand
    follow the timetable for every day, unless they are given.
    """
    lock_to_change(session, phase)
    serves = read_serves(session, phase, str(only_on or days))
    case, tables = read_upload(session, phase, tables), filled(tables)
    if closed_sections is None:
        usual = serves == Days.DAILY
        closed_sections = _closed_now(session, phase, case) if usual else phase.closed_sections
    closed = sorted(sorted(section) for section in closed_sections)
    changed = list(only(tables, *LISTS))
    if closed != phase.closed_sections:
        changed.append("sections")
    phase.closed_sections, phase.tables = closed, to_json(own_tables(phase, tables))
    if user:
        for name in changed:
            Edit.begin(session, condition_key(phase, name)).saved(user)
    in_force = timetables_in_force(timetables_of(session, phase))
    last = in_force.get(serves) or in_force.get(Days.DAILY)
    known = distances.joined(from_json(last.tables) if last else {}, tables)
    own = distances.beyond(from_json(phase.railway.tables), known, case.trains.values())
    counts = CREW.counts(without_turns(case))
    kept = only(tables, TIMETABLE) | own
    version = _store_version(session, user, phase, kept, counts, note, serves)
    what = f"{phase.name} ({version.number})"
    record(session, user, N_("Added a timetable version"), what, phase.path)
    return version


def withdraw_timetable(session: Session, user: User, phase: Phase, old: TimetableVersion) -> None:
    """Its days go back to the phase's other timetables. That for every day can only be replaced."""
    lock_to_change(session, phase)
    in_force = timetables_in_force(timetables_of(session, phase))
    if old.serves != Days.DAILY and old in in_force.values():
        _store_version(session, user, phase, {}, {}, "", old.serves)
        what = f"{phase.name} ({old.number})"
        record(session, user, N_("Withdrew a timetable"), what, phase.path)


def _closed_now(session: Session, phase: Phase, case: crew.Case) -> Iterable[Sequence[str]]:
    basic, last = trains_of(phase.basic_plan).values(), current_timetable(session, phase)
    implied = closure.closed_sections(basic, trains_in(last.tables).values()) if last else []
    if set(implied) != set(map(tuple, phase.closed_sections)):
        return phase.closed_sections
    return closure.closed_sections(basic, case.trains.values())


def _store_version(
    session: Session,
    user: User | None,
    phase: Phase,
    tables: Tables,
    counts: dict[str, int],
    note: str,
    serves: date | str,
) -> TimetableVersion:
    last = next(iter(timetables_of(session, phase)), None)
    version = TimetableVersion(
        phase_id=phase.id,
        number=last.number + 1 if last else 1,
        tables=to_json(tables),
        counts=counts,
        source=tables[TIMETABLE.name].source if tables else "",
        days=serves if isinstance(serves, str) else Days.DAILY,
        only_on=None if isinstance(serves, str) else serves,
        note=note,
        author=user,
    )
    session.add(version)
    session.flush()
    return version
