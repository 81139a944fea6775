"""Looking up incidents and phases. Any subject may import this."""

from collections.abc import Iterable, Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.incidents.models import Incident, Phase, TimetableVersion
from app.plans.models import StoredPlan
from app.railways.models import Railway


def incidents_of(session: Session, railway: Railway, archived: bool = False) -> Sequence[Incident]:
    """Newest first."""
    state = Incident.archived_at.is_not(None) if archived else Incident.archived_at.is_(None)
    query = select(Incident).where(Incident.railway_id == railway.id, state)
    return session.scalars(query.order_by(Incident.id.desc())).all()


def phases_of(session: Session, railway: Railway) -> Sequence[Phase]:
    """Those of all its incidents that are not archived, by date."""
    live = select(Incident.id).filter_by(railway_id=railway.id, archived_at=None)
    query = select(Phase).where(Phase.incident_id.in_(live), Phase.archived_at.is_(None))
    return session.scalars(query.order_by(Phase.starts_on, Phase.id)).all()


def phases_in(session: Session, incident: Incident, archived: bool = False) -> Sequence[Phase]:
    state = Phase.archived_at.is_not(None) if archived else Phase.archived_at.is_(None)
    query = select(Phase).where(Phase.incident_id == incident.id, state)
    return session.scalars(query.order_by(Phase.starts_on, Phase.id)).all()


def phase_before(session: Session, phase: Phase) -> Phase | None:
    """The incident's last earlier phase for the same crews. There may be days between them."""
    earlier = [p for p in _same_crews(session, phase) if p.ends_on < phase.starts_on]
    return max(earlier, key=lambda p: (p.ends_on, _same_basic_plan(p, phase)), default=None)


def phase_after(session: Session, phase: Phase) -> Phase | None:
    later = [p for p in _same_crews(session, phase) if p.starts_on > phase.ends_on]
    return min(later, key=lambda p: (p.starts_on, not _same_basic_plan(p, phase)), default=None)


def _same_crews(session: Session, phase: Phase) -> list[Phase]:
    others = phases_in(session, phase.incident)
    return [other for other in others if other.basic_plan.shares_crews_with(phase.basic_plan)]


def _same_basic_plan(one: Phase, other: Phase) -> bool:
    return one.basic_plan_id == other.basic_plan_id


def timetables_of(session: Session, phase: Phase) -> Sequence[TimetableVersion]:
    """Newest first."""
    query = select(TimetableVersion).filter_by(phase_id=phase.id)
    return session.scalars(query.order_by(TimetableVersion.number.desc())).all()


def current_timetable(session: Session, phase: Phase) -> TimetableVersion | None:
    query = select(TimetableVersion).filter_by(phase_id=phase.id)
    return session.scalar(query.order_by(TimetableVersion.number.desc()).limit(1))


def current_timetables(session: Session, phases: Iterable[Phase]) -> dict[int, TimetableVersion]:
    """By phase."""
    newest = (
        select(func.max(TimetableVersion.id))
        .where(TimetableVersion.phase_id.in_([phase.id for phase in phases]))
        .group_by(TimetableVersion.phase_id)
    )
    versions = session.scalars(select(TimetableVersion).where(TimetableVersion.id.in_(newest)))
    return {version.phase_id: version for version in versions}


def plans_of_phase(session: Session, phase: Phase) -> Sequence[StoredPlan]:
    """Oldest first, whichever timetable and rules each was made for."""
    cases = select(StoredCase.id).filter_by(phase_id=phase.id)
    query = select(StoredPlan).where(StoredPlan.case_id.in_(cases))
    return session.scalars(query.order_by(StoredPlan.id)).all()


def latest_plans(session: Session, phases: Iterable[Phase]) -> dict[int, StoredPlan]:
    """By phase."""
    newest = (
        select(func.max(StoredPlan.id))
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .where(StoredCase.phase_id.in_([phase.id for phase in phases]))
        .group_by(StoredCase.phase_id)
    )
    plans = session.scalars(select(StoredPlan).where(StoredPlan.id.in_(newest)))
    return {plan.case.phase_id: plan for plan in plans if plan.case.phase_id}
