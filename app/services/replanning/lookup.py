"""Looking up plannings from now, with their corrections, runs and calls."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.models import (
    BasicPlan,
    Correction,
    CrewCall,
    Incident,
    Phase,
    Railway,
    Replan,
    ReplanRun,
    StoredPlan,
)
from app.services.plans.store import latest_version, plans_of_run
from app.services.rosters.book import people_of
from app.services.rosters.lookup import books_of, rosters_of
from solver.crew.dates import dated

# Two plannings that are further apart have no duty in common.
REACH = timedelta(3)


def replans_in(session: Session, incident: Incident) -> list[Replan]:
    """Newest first."""
    query = select(Replan).filter_by(incident_id=incident.id).order_by(Replan.id.desc())
    return [replan for replan in session.scalars(query) if replan.phase.archived_at is None]


def unissued(session: Session, incident: Incident, crew: str) -> Replan | None:
    """All dispatchers share one board for these crews."""
    own = (one for one in replans_in(session, incident) if one.crew == crew)
    return next((one for one in own if one.publication_id is None), None)


def issued_around(session: Session, railway: Railway, crew: str, moment: datetime) -> list[Replan]:
    """For these crews under any of the railway's incidents, the last one first."""
    basics = select(BasicPlan.id).filter_by(railway_id=railway.id, crew=crew)
    query = select(Replan).where(
        Replan.phase_id.in_(select(Phase.id).where(Phase.basic_plan_id.in_(basics))),
        Replan.publication_id.is_not(None),
        Replan.moment.between(moment - REACH, moment + REACH),
    )
    found = session.scalars(query.order_by(Replan.publication_id.desc()))
    return [replan for replan in found if not replan.archived]


def issued_before(session: Session, replan: Replan) -> list[Replan]:
    others = issued_around(session, replan.railway, replan.crew, replan.moment)
    own = replan.publication_id
    return [one for one in others if own is None or (one.publication_id or 0) < own]


def successor(session: Session, replan: Replan) -> Replan | None:
    """The newest call list, if that is a later one than this issued one."""
    others = issued_around(session, replan.railway, replan.crew, replan.moment)
    return others[0] if replan.publication_id and others and others[0] != replan else None


def corrections_of(session: Session, replan: Replan) -> Sequence[Correction]:
    """Its own and those of the plannings before it, undone or not, the oldest first."""
    ids = [one.id for one in (replan, *issued_before(session, replan))]
    query = select(Correction).where(Correction.replan_id.in_(ids))
    return session.scalars(query.order_by(Correction.id)).all()


def runs_of(replan: Replan) -> Select[ReplanRun]:
    return select(ReplanRun).filter_by(replan_id=replan.id).order_by(ReplanRun.run_id.desc())


def last_run(session: Session, replan: Replan) -> ReplanRun | None:
    return session.scalar(runs_of(replan).limit(1))


def plan_of(session: Session, replan: Replan) -> StoredPlan | None:
    """The one that was issued, or else that of its last run with any edits."""
    if replan.publication:
        return session.get(StoredPlan, replan.publication.plan_id)
    started = last_run(session, replan)
    plans = plans_of_run(session, started.run if started else None)
    return latest_version(session, plans[0]) if plans else None


def replan_of(session: Session, run_id: int | None) -> Replan | None:
    started = session.get(ReplanRun, run_id) if run_id else None
    return session.get(Replan, started.replan_id) if started else None


def calls_of(session: Session, replan: Replan) -> dict[str, CrewCall]:
    """By duty's key. There are none until it is issued."""
    return {c.key: c for c in session.scalars(select(CrewCall).filter_by(replan_id=replan.id))}


def names_by_duty(session: Session, replan: Replan, days: Sequence[date]) -> dict[str, list[str]]:
    """By key: the numbers and names of whoever the attendance table gives it to."""
    rosters = [one for one in rosters_of(session, replan.railway) if one.crew == replan.crew]
    found: dict[str, list[str]] = {}
    for book, member in people_of(books_of(session, rosters, days[0], days[-1])):
        for day, duty in (turn.key for turn in book.turns(member)):
            found.setdefault(dated(duty, day), []).append(f"{member.number} {member.name}".strip())
    return found
