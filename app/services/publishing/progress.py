"""How far each phase has come, for the lists of them. It takes a fixed number of queries."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import (
    Incident,
    Phase,
    Railway,
    Run,
    Status,
    StoredCase,
    StoredPlan,
    TimetableVersion,
    User,
)
from app.services.cases.store import reaches
from app.services.incidents.lookup import current_timetables
from app.services.plans.of_phases import leading_plans
from app.services.plans.states import State, states
from app.services.publishing.fitness import Fitness, fitness_by_plan
from app.services.publishing.lookup import OpenReview, open_reviews
from app.services.rosters.dates import today


@dataclass(frozen=True)
class PhaseProgress:
    """`plan` is the published one, or else the newest. `run` is one that has not ended.

    `fitness` has that plan's, and that of the one in review.
    """

    phase: Phase
    timetable: TimetableVersion | None
    run: Run | None
    plan: StoredPlan | None
    state: State | None
    review: OpenReview | None
    fitness: dict[int, Fitness]

    @property
    def in_force(self) -> bool:
        return self.phase.starts_on <= today(self.phase.railway) <= self.phase.ends_on

    def awaits(self, user: User) -> bool:
        """Whether a plan in review lacks the approval of one of this user's depots."""
        depots = self.review.awaited if self.review else []
        return any(user.may_review(self.phase.railway.id, depot) for depot in depots)


def progress_by_railway(
    session: Session, railways: Sequence[Railway]
) -> dict[int, dict[Incident, list[PhaseProgress]]]:
    """By railway, and then by incident, newest first. Nothing archived is among them."""
    found: dict[int, dict[Incident, list[PhaseProgress]]] = {r.id: {} for r in railways}
    live = select(Incident).where(Incident.railway_id.in_(found), Incident.archived_at.is_(None))
    incidents = session.scalars(live.order_by(Incident.id.desc())).all()
    for incident in incidents:
        found[incident.railway_id][incident] = []
    query = select(Phase).where(
        Phase.incident_id.in_([incident.id for incident in incidents]), Phase.archived_at.is_(None)
    )
    for row in progress_of_phases(
        session, session.scalars(query.order_by(Phase.starts_on, Phase.id)).all()
    ):
        found[row.phase.railway.id][row.phase.incident].append(row)
    return found


def progress_of_phases(session: Session, phases: Sequence[Phase]) -> list[PhaseProgress]:
    timetables, plans = current_timetables(session, phases), leading_plans(session, phases)
    known = states(session, [plan.id for plan in plans.values()])
    cases = select(StoredCase.id).where(reaches([phase.id for phase in phases]))
    active = select(Run).where(
        Run.case_id.in_(cases), Run.status.in_([Status.QUEUED, Status.RUNNING])
    )
    under_way = session.scalars(active.order_by(Run.id))
    runs = {phase: run for run in under_way for phase in run.case.phase_ids}
    state_of = {phase_id: known.get(plan.id) for phase_id, plan in plans.items()}
    reviews = open_reviews(session, [phase.id for phase in phases])
    fitness = fitness_by_plan(session, [*plans.values(), *(r.plan for r in reviews.values())])
    return [
        PhaseProgress(
            p,
            timetables.get(p.id),
            runs.get(p.id),
            plans.get(p.id),
            state_of.get(p.id),
            reviews.get(p.id),
            fitness,
        )
        for p in phases
    ]
