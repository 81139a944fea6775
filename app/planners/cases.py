"""Cases and their versions. A change adds a version; the first one carries the name and place."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session, aliased

from app.accounts.models import User
from app.audit.service import record
from app.cache import Recent
from app.cases.models import StoredCase
from app.cases.tables import digest_of
from app.i18n import N_, _
from app.incidents.models import Incident
from app.planners.desk import NAMES, Desk, desk_of
from app.plans.models import StoredPlan
from app.railways.locking import lock_to_change
from app.runs.targets import case_ids
from solver.errors import BadInputError, Fault
from solver.registry import get_planner
from solver.tables import Tables, from_json, to_json

_read: Recent[Any] = Recent(6)


@dataclass(frozen=True)
class Listed:
    root: StoredCase
    last: StoredCase
    plan: StoredPlan | None


def counts_of(desk: Desk, tables: Tables) -> dict[str, int]:
    """Raise `BadInputError` unless the whole case can be read."""
    return desk.counts(get_planner(desk.name).read_case(tables))


def create_case(
    session: Session,
    user: User | None,
    desk: Desk,
    name: str,
    tables: Tables,
    incident: Incident | None = None,
) -> StoredCase:
    if incident:
        lock_to_change(session, incident)
    stored = _store(session, desk, tables, name=name, incident=incident)
    record(session, user, N_("Uploaded a case"), name, stored.path)
    return stored


def revise(
    session: Session,
    user: User,
    root: StoredCase,
    change: Callable[[Tables], Tables],
    action: str,
    note: str,
) -> StoredCase:
    """Apply `change` to the latest version, so that two people's changes both count.

    `action` is for the audit log. If nothing changes, no version is added.
    """
    session.refresh(root, with_for_update={"of": StoredCase, "key_share": True})
    if root.archived:
        raise BadInputError([Fault(root.name, _("It is archived. Restore it to change it."))])
    last = latest(session, root)
    tables = change(from_json(last.tables))
    if digest_of(tables) == last.digest:
        return last
    same = {"name": root.name, "incident": root.incident, "synthetic": root.synthetic}
    desk, number = desk_of(root.planner), last.version + 1
    stored = _store(session, desk, tables, root=root, version=number, note=note, **same)
    record(session, user, action, f"{root.name}: {note}", root.path)
    return stored


def _store(session: Session, desk: Desk, tables: Tables, **fields: Any) -> StoredCase:
    content = {"counts": counts_of(desk, tables), "digest": digest_of(tables)}
    stored = StoredCase(planner=desk.name, tables=to_json(tables), **content, **fields)
    session.add(stored)
    session.flush()
    return stored


def read_case(stored: StoredCase) -> Any:
    """As its planner reads it. Never change what this gives."""
    key: Hashable = stored.id, stored.created_at
    return _read.get(key, lambda: get_planner(stored.planner).read_case(from_json(stored.tables)))


def versions(root: StoredCase) -> Select[StoredCase]:
    """Newest first."""
    own = select(StoredCase).where((StoredCase.id == root.id) | (StoredCase.root_id == root.id))
    return own.order_by(StoredCase.version.desc())


def latest(session: Session, root: StoredCase) -> StoredCase:
    return session.scalars(versions(root).limit(1)).one()


def plans_of(root: StoredCase) -> Select[StoredPlan]:
    """Those of every version, newest first."""
    query = select(StoredPlan).where(StoredPlan.case_id.in_(case_ids(root)))
    return query.order_by(StoredPlan.id.desc())


def roots(incident: Incident | None, archived: bool = False) -> Select[StoredCase]:
    """The cases of an incident, or those of none, newest first."""
    state = StoredCase.archived_at.is_not(None) if archived else StoredCase.archived_at.is_(None)
    query = select(StoredCase).filter_by(root_id=None, incident_id=incident and incident.id)
    return query.where(StoredCase.planner.in_(NAMES), state).order_by(StoredCase.id.desc())


def listed(session: Session, found: Sequence[StoredCase]) -> list[Listed]:
    """Each with its latest version and plan."""
    case = aliased(StoredCase)
    family, ids = func.coalesce(case.root_id, case.id), [root.id for root in found]
    newest = select(func.max(case.id)).where(family.in_(ids)).group_by(family)
    last = session.scalars(select(StoredCase).where(StoredCase.id.in_(newest)))
    made = select(func.max(StoredPlan.id)).join(case, case.id == StoredPlan.case_id)
    made = made.where(family.in_(ids)).group_by(family)
    plans = session.scalars(select(StoredPlan).where(StoredPlan.id.in_(made.correlate(None))))
    lasts = {one.root_id or one.id: one for one in last}
    by_root = {plan.case.root_id or plan.case_id: plan for plan in plans}
    return [Listed(root, lasts[root.id], by_root.get(root.id)) for root in found]
