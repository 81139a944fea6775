"""The lists of these planners' cases, on an incident's page and among the one-off cases."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.incidents.models import Incident
from app.planners.cases import Listed, listed, roots
from app.planners.desk import Desk, desks


@dataclass(frozen=True)
class Shelf:
    desk: Desk
    cases: list[Listed]
    archived: list[StoredCase]


def shelves(session: Session, incident: Incident | None) -> list[Shelf]:
    """One for each planner whose cases are kept in that place."""
    live = listed(session, session.scalars(roots(incident)).all())
    archived = session.scalars(roots(incident, archived=True)).all()
    return [
        Shelf(
            desk,
            [one for one in live if one.root.planner == desk.name],
            [one for one in archived if one.planner == desk.name],
        )
        for desk in desks()
        if desk.under_incident == (incident is not None)
    ]
