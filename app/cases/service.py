from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from solver import crew
from solver.tables import Tables, to_json


def create_case(
    session: Session, name: str, tables: Tables, demo_key: str | None = None
) -> StoredCase:
    """Raise `BadInputError`, and store nothing, unless the whole case can be read."""
    case = crew.read_case(tables)
    counts = {
        "trains": len(case.trips_of_train),
        "trips": len(case.trips),
        "basic_duties": len(case.basic_duties),
    }
    stored = StoredCase(
        name=name, planner="crew", tables=to_json(tables), counts=counts, demo_key=demo_key
    )
    session.add(stored)
    session.flush()
    return stored


def list_cases(session: Session) -> Sequence[StoredCase]:
    """Uploads, newest first, and then the demo in its own order."""
    order = (StoredCase.demo_key.nulls_first(), StoredCase.id.desc())
    return session.scalars(select(StoredCase).order_by(*order)).all()
