"""Each planner's synthetic case."""

from sqlalchemy.orm import Session

from app.core.resources import DEMO
from app.models import Incident
from app.services.cases.versions import add_case
from app.services.planners.registry import PROFILES
from solver.tables import clean_tables, load_tables


def load(session: Session, incident: Incident) -> None:
    for profile in PROFILES.values():
        if profile.demo:
            name, folder = profile.demo
            tables = clean_tables(load_tables(DEMO / folder), profile.layouts)
            place = incident if profile.under_incident else None
            add_case(session, None, profile, name, tables, place).synthetic = True
