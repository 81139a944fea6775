import io
import json
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.plans.models import StoredPlan
from app.plans.record import PlanRecord
from app.runs.models import Run
from solver.registry import get_planner
from solver.tables import from_json, zip_tables


def store_plans(
    session: Session, case: StoredCase, records: Iterable[PlanRecord], run: Run | None = None
) -> None:
    for record in records:
        session.add(StoredPlan(case=case, run=run, **vars(record)))
    session.flush()


def all_plans(session: Session) -> Sequence[StoredPlan]:
    order = (StoredPlan.case_id.desc(), StoredPlan.id.desc())
    return session.scalars(select(StoredPlan).order_by(*order)).all()


def plans_of_case(session: Session, case: StoredCase) -> Sequence[StoredPlan]:
    query = select(StoredPlan).where(StoredPlan.case_id == case.id).order_by(StoredPlan.id)
    return session.scalars(query).all()


def plans_of_run(session: Session, run: Run) -> Sequence[StoredPlan]:
    query = select(StoredPlan).where(StoredPlan.run_id == run.id).order_by(StoredPlan.id)
    return session.scalars(query).all()


def latest_plans(session: Session) -> dict[int, StoredPlan]:
    """By case."""
    latest = select(func.max(StoredPlan.id)).group_by(StoredPlan.case_id)
    plans = session.scalars(select(StoredPlan).where(StoredPlan.id.in_(latest)))
    return {plan.case_id: plan for plan in plans}


def read_stored_plan(stored: StoredPlan) -> Any:
    return get_planner(stored.case.planner).read_plan(from_json(stored.tables))


def read_frozen_case(stored: StoredPlan) -> Any:
    """The case that the plan was made for and checked against."""
    planner = get_planner(stored.case.planner)
    if stored.run is None:
        return planner.read_case(from_json(stored.case.tables))
    return planner.read_case(from_json(stored.run.tables), stored.run.overrides)


def zip_plan(stored: StoredPlan) -> bytes:
    buffer = io.BytesIO(zip_tables(from_json(stored.tables)))
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.writestr("summary.json", json.dumps(stored.summary, indent=2) + "\n")
    return buffer.getvalue()
