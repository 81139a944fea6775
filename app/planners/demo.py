"""Each planner's synthetic case."""

from sqlalchemy.orm import Session

from app.incidents.models import Incident
from app.planners.cases import create_case
from app.planners.desk import desks
from solver.tables import clean_tables, load_tables


def load(session: Session, incident: Incident) -> None:
    for desk in desks():
        if desk.demo:
            name, folder = desk.demo
            tables = clean_tables(load_tables(folder), desk.layouts)
            place = incident if desk.under_incident else None
            create_case(session, None, desk, name, tables, place).synthetic = True
