"""Looking up incidents and phases."""

from collections.abc import Iterable, Sequence
from datetime import date

from sqlalchemy import func, select
from sqlalchemy.orm import Session, undefer

from app.core.database import in_archive
from app.models import Days, Incident, Phase, Railway, TimetableVersion


def incidents_of(session: Session, railway: Railway, archived: bool = False) -> Sequence[Incident]:
    """Newest first."""
    query = select(Incident).where(
        Incident.railway_id == railway.id, in_archive(Incident, archived)
    )
    return session.scalars(query.order_by(Incident.id.desc())).all()


def phases_in(session: Session, incident: Incident, archived: bool = False) -> Sequence[Phase]:
    query = select(Phase).where(Phase.incident_id == incident.id, in_archive(Phase, archived))
    return session.scalars(query.order_by(Phase.starts_on, Phase.id)).all()


def phase_before(session: Session, phase: Phase) -> Phase | None:
    """The incident's last earlier phase on the same basic plan. Days may lie between them."""
    earlier = [
        other
        for other in phases_in(session, phase.incident)
        if other.basic_plan_id == phase.basic_plan_id and other.ends_on < phase.starts_on
    ]
    return earlier[-1] if earlier else None


def timetables_of(session: Session, phase: Phase) -> Sequence[TimetableVersion]:
    """Newest first."""
    query = select(TimetableVersion).filter_by(phase_id=phase.id)
    return session.scalars(query.order_by(TimetableVersion.number.desc())).all()


def current_timetable(session: Session, phase: Phase) -> TimetableVersion | None:
    return current_timetables(session, [phase]).get(phase.id)


def current_timetables(
    session: Session, phases: Iterable[Phase], whole: bool = False
) -> dict[int, TimetableVersion]:
    """By phase, the one for every day. If `whole`, their tables come in the same query."""
    newest = (
        select(func.max(TimetableVersion.id))
        .where(TimetableVersion.phase_id.in_([phase.id for phase in phases]))
        .filter_by(days=Days.DAILY, only_on=None)
        .group_by(TimetableVersion.phase_id)
    )
    query = select(TimetableVersion).where(TimetableVersion.id.in_(newest))
    versions = session.scalars(query.options(undefer(TimetableVersion.tables)) if whole else query)
    return {version.phase_id: version for version in versions}


def timetables_by_phase(
    session: Session, phases: Iterable[Phase]
) -> dict[int, list[TimetableVersion]]:
    """Newest first."""
    found: dict[int, list[TimetableVersion]] = {phase.id: [] for phase in phases}
    query = select(TimetableVersion).where(TimetableVersion.phase_id.in_(found))
    for version in session.scalars(query.order_by(TimetableVersion.number.desc())):
        found[version.phase_id].append(version)
    return found


def timetables_in_force(versions: Sequence[TimetableVersion]) -> dict[date | str, TimetableVersion]:
    """Of a phase's, newest first. By the date or the kind of day that each serves."""
    newest = {version.serves: version for version in reversed(versions)}
    return {serves: version for serves, version in newest.items() if not version.withdraws}


def timetable_on(
    versions: Sequence[TimetableVersion], day: date, holiday: bool
) -> TimetableVersion | None:
    """The date's own, or else that for its kind of day, or else the one for every day."""
    own = timetables_in_force(versions)
    return own.get(day) or own.get(Days.HOLIDAY if holiday else Days.WEEKDAY) or own.get(Days.DAILY)
