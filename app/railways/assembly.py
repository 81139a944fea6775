"""From a railway's standing data to the tables that the planner reads."""

from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.cases.service import snapshot
from app.cases.tables import only
from app.railways.models import BasicPlan, Railway
from solver.crew.reading.timetable import TIMETABLE
from solver.tables import Tables, from_json


def rule_version(session: Session, railway: Railway) -> int | None:
    """The number of the version in force. Until one is saved, every rule has its default."""
    return None


def standing_tables(session: Session, railway: Railway) -> Tables:
    """Its stations, depots, zones and transfers, and the rules in force."""
    return from_json(railway.tables)


def basic_tables(session: Session, basic: BasicPlan) -> Tables:
    """The case of planning its timetable from scratch, which its own duties are a plan for."""
    return standing_tables(session, basic.railway) | only(from_json(basic.tables), TIMETABLE)


def basic_case(session: Session, basic: BasicPlan) -> StoredCase:
    return snapshot(
        session,
        basic.name,
        basic_tables(session, basic),
        railway_id=basic.railway_id,
        basic_plan_id=basic.id,
        rule_version=rule_version(session, basic.railway),
        synthetic=basic.railway.synthetic,
    )
