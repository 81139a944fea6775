import io
import json
import zipfile
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Select, exists, select
from sqlalchemy.orm import Session, aliased

from app.core.cache import Recent
from app.core.tables import only, records
from app.models import Run, StoredCase, StoredPlan, User
from app.services.cases.store import Target, case_ids
from app.services.plans.record import PlanRecord
from solver.crew import Case
from solver.crew.plan_tables import DUTIES
from solver.crew.reading.standby import STANDBY
from solver.crew.stated_hours import taking_stated_hours
from solver.registry import get_planner
from solver.tables import Tables, from_json, zip_tables

_cases: Recent[Any] = Recent(6)
_plans: Recent[Any] = Recent(24)
_working_days: Recent[int] = Recent(1000)


def store_plans(
    session: Session,
    case: StoredCase,
    records: Iterable[PlanRecord],
    run: Run | None = None,
    author: User | None = None,
) -> list[StoredPlan]:
    plans = [StoredPlan(case=case, run=run, author=author, **vars(record)) for record in records]
    if run:
        # For lists of runs, which load no plans.
        cut_short = any(plan.summary.get("cut_short") for plan in plans)
        run.progress = run.progress | {"cut_short": cut_short, "summaries_tell": True}
    session.add_all(plans)
    session.flush()
    return plans


@cache
def is_latest() -> ColumnElement[bool]:
    """A condition on `StoredPlan`: no later version exists."""
    later = aliased(StoredPlan)
    return ~exists().where(later.parent_id == StoredPlan.id)


def versions_of(session: Session, stored: StoredPlan) -> Sequence[StoredPlan]:
    return session.scalars(_family(stored).order_by(StoredPlan.version)).all()


def latest_version(session: Session, stored: StoredPlan) -> StoredPlan:
    return session.scalars(_family(stored).order_by(StoredPlan.version.desc()).limit(1)).one()


def _family(stored: StoredPlan) -> Select[StoredPlan]:
    first = stored.family_id
    return select(StoredPlan).where((StoredPlan.id == first) | (StoredPlan.root_id == first))


def plans_of_run(session: Session, run: Run | None) -> Sequence[StoredPlan]:
    """As the search gave them, before any edit. An uploaded plan has no run."""
    if run is None:
        return []
    query = select(StoredPlan).where(StoredPlan.run_id == run.id, StoredPlan.parent_id.is_(None))
    return session.scalars(query.order_by(StoredPlan.id)).all()


def plan_key(stored: StoredPlan) -> Hashable:
    """Tells a row from one with the same id in another database, as after a restore."""
    return stored.id, stored.created_at


def case_key(stored: StoredPlan) -> Hashable:
    return _source_key(stored.case, stored.run), *stored.lifted


def _source_key(case: StoredCase, run: Run | None) -> Hashable:
    return case.id, case.created_at, run and (run.id, run.created_at)


def read_stored_plan(stored: StoredPlan) -> Any:
    planner = get_planner(stored.case.planner)
    return _plans.get(plan_key(stored), lambda: planner.read_plan(from_json(stored.tables)))


def own_working_days(stored: StoredPlan) -> int:
    """Without a span's dates on either side, and without reading its case."""
    if not (own := {day.isoformat() for day in stored.case.own_dates}):
        return int(stored.summary["working_days"] or 0)

    def count() -> int:
        rows = records(from_json({DUTIES.name: stored.tables[DUTIES.name]}), DUTIES.dated)
        return sum(2 if row["kind"] == "overnight" else 1 for row in rows if row["date"] in own)

    return _working_days.get(plan_key(stored), count)


def is_dated(stored: StoredPlan) -> bool:
    """Without reading its case."""
    return "dates" in stored.case.counts


def read_frozen_case(stored: StoredPlan) -> Any:
    """The case that the plan was made for and checked against."""
    return case_without(stored.case, stored.run, stored.lifted)


def case_without(source: StoredCase, run: Run | None, lifted: Collection[int]) -> Any:
    """With all its run's locks but those in these rows."""
    case = _cases.get(_source_key(source, run), lambda: _read_case(source, run))
    if not lifted:
        return case
    return replace(case, locks=tuple(lock for lock in case.locks if lock.row not in lifted))


def _read_case(source: StoredCase, run: Run | None) -> Any:
    planner = get_planner(source.planner)
    if run is None:
        case = planner.read_case(from_json(source.tables))
        return taking_stated_hours(case) if isinstance(case, Case) else case
    added = only(from_json(source.tables), STANDBY) if source.id != run.case_id else {}
    return planner.read_case(from_json(run.tables) | added, run.overrides)


def zip_plan(stored: StoredPlan) -> bytes:
    return zip_of(from_json(stored.tables), stored.summary)


def zip_of(tables: Tables, summary: Mapping[str, object]) -> bytes:
    buffer = io.BytesIO(zip_tables(tables))
    with zipfile.ZipFile(buffer, "a") as archive:
        archive.writestr("summary.json", json.dumps(summary, indent=2) + "\n")
    return buffer.getvalue()


def plans_of(target: Target) -> Select[StoredPlan]:
    """Each in its latest version."""
    return select(StoredPlan).where(StoredPlan.case_id.in_(case_ids(target)), is_latest())
