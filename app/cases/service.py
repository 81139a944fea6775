from typing import Any

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.cases.tables import digest_of
from solver import crew
from solver.tables import Tables, to_json


def create_case(session: Session, name: str, tables: Tables, **fields: Any) -> StoredCase:
    """Raise `BadInputError`, and store nothing, unless the whole case can be read."""
    counts = counts_of(crew.read_case(tables))
    stored = StoredCase(name=name, planner="crew", tables=to_json(tables), counts=counts, **fields)
    session.add(stored)
    session.flush()
    return stored


def snapshot(session: Session, name: str, tables: Tables, **origin: Any) -> StoredCase:
    """The stored case with these tables and this origin. It is made if there is none yet."""
    digest = digest_of(tables)
    same = select(StoredCase).filter_by(name=name, digest=digest, **origin)
    return session.scalar(same) or create_case(session, name, tables, digest=digest, **origin)


def counts_of(case: crew.Case) -> dict[str, int]:
    return {
        "trains": len(case.trips_of_train),
        "trips": len(case.trips),
        "basic_duties": len(case.basic_duties),
    }


def one_off_cases(archived: bool = False) -> Select[StoredCase]:
    """Newest first."""
    state = StoredCase.archived_at.is_not(None) if archived else StoredCase.archived_at.is_(None)
    uploaded = select(StoredCase).filter_by(planner="crew", railway_id=None).where(state)
    return uploaded.order_by(StoredCase.id.desc())
