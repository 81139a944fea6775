"""Looking up incidents and phases."""

from collections.abc import Iterable, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session, undefer

from app.core.database import in_archive
from app.models import Incident, Phase, Railway, TimetableVersion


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
    query = select(TimetableVersion).filter_by(phase_id=phase.id)
    return session.scalar(query.order_by(TimetableVersion.number.desc()).limit(1))


def current_timetables(
    session: Session, phases: Iterable[Phase], whole: bool = False
) -> dict[int, TimetableVersion]:
    """By phase. If `whole`, their tables come in the same query."""
    newest = (
        select(func.max(TimetableVersion.id))
        .where(TimetableVersion.phase_id.in_([phase.id for phase in phases]))
        .group_by(TimetableVersion.phase_id)
    )
    query = select(TimetableVersion).where(TimetableVersion.id.in_(newest))
    versions = session.scalars(query.options(undefer(TimetableVersion.tables)) if whole else query)
    return {version.phase_id: version for version in versions}
