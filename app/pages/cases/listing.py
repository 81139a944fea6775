"""The lists of these planners' cases, on an incident's page and among the one-off cases."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.models import Incident, StoredCase
from app.services.cases.versions import Listed, listed, roots
from app.services.planners.profile import Profile
from app.services.planners.registry import RULE_PLANNERS
from app.services.publishing.fitness import Fitness, fitness_by_plan


@dataclass(frozen=True)
class Shelf:
    profile: Profile
    cases: list[Listed]
    archived: list[StoredCase]
    fitness: dict[int, Fitness]


def shelves(session: Session, incident: Incident | None) -> list[Shelf]:
    """One for each planner whose cases are kept in that place."""
    live = listed(session, session.scalars(roots(RULE_PLANNERS, incident)).all())
    archived = session.scalars(roots(RULE_PLANNERS, incident, archived=True)).all()
    fitness = fitness_by_plan(session, [one.plan for one in live if one.plan])
    return [
        Shelf(
            profile,
            [one for one in live if one.root.planner == profile.name],
            [one for one in archived if one.planner == profile.name],
            fitness,
        )
        for profile in RULE_PLANNERS.values()
        if profile.under_incident == (incident is not None)
    ]
