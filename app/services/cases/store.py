"""Storing a case, and taking a snapshot of what one is put together from."""

from collections.abc import Collection
from typing import Any

from sqlalchemy import ColumnElement, Select, Subquery, func, or_, select
from sqlalchemy.orm import Session

from app.core.tables import digest_of
from app.models import BasicPlan, Phase, StoredCase
from app.services.planners.registry import PROFILES
from app.services.railways.assembly import basic_tables, rule_version
from solver.tables import Tables, to_json

# What a run is started from.
Target = Phase | BasicPlan | StoredCase


def create_case(
    session: Session, name: str, tables: Tables, planner: str = "crew", **fields: Any
) -> StoredCase:
    """Raise `BadInputError`, and store nothing, unless the whole case can be read."""
    content = {"counts": PROFILES[planner].read_counts(tables), "digest": digest_of(tables)}
    stored = StoredCase(name=name, planner=planner, tables=to_json(tables), **content, **fields)
    session.add(stored)
    session.flush()
    return stored


def snapshot(session: Session, name: str, tables: Tables, **origin: Any) -> StoredCase:
    """The stored case with these tables and this origin. It is made if there is none yet."""
    same = select(StoredCase).filter_by(name=name, digest=digest_of(tables), **origin)
    return session.scalar(same) or create_case(session, name, tables, **origin)


def basic_case(session: Session, basic: BasicPlan) -> StoredCase:
    return snapshot(
        session,
        basic.name,
        basic_tables(session, basic),
        railway_id=basic.railway_id,
        basic_plan_id=basic.id,
        phase_id=None,
        rule_version=rule_version(session, basic.railway),
        synthetic=basic.railway.synthetic,
    )


def reaches(phase_ids: Collection[int]) -> ColumnElement[bool]:
    """A condition on `StoredCase`: it has dates of one of these phases."""
    ids = list(phase_ids)
    return or_(StoredCase.phase_id.in_(ids), StoredCase.later_phases.overlap(ids))


def cases_by_phase(phase_ids: Collection[int]) -> Subquery:
    """A row for each of these phases and each case that reaches it: `phase` and `case`."""
    each = func.unnest(func.array_prepend(StoredCase.phase_id, StoredCase.later_phases))
    pairs = select(each.label("phase"), StoredCase.id.label("case")).where(reaches(phase_ids))
    found = pairs.subquery()
    return select(found).where(found.c.phase.in_(list(phase_ids))).subquery()


def case_ids(target: Target) -> Select[int]:
    cases = select(StoredCase.id)
    if isinstance(target, Phase):
        return cases.where(reaches([target.id]))
    if isinstance(target, BasicPlan):
        return cases.filter_by(basic_plan_id=target.id, phase_id=None)
    return cases.where((StoredCase.id == target.id) | (StoredCase.root_id == target.id))
