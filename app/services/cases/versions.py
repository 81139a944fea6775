"""Uploaded cases. A change adds a version; the first one carries the name and the place."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session, aliased

from app.core.cache import Recent
from app.core.database import in_archive
from app.core.errors import found
from app.core.i18n import N_
from app.core.tables import digest_of
from app.models import Incident, StoredCase, StoredPlan, User
from app.services.audit.log import record
from app.services.cases.store import create_case
from app.services.planners.profile import Profile
from app.services.railways.locking import lock_to_change
from solver.registry import get_planner
from solver.tables import Tables, from_json

_read: Recent[Any] = Recent(6)


@dataclass(frozen=True)
class Listed:
    root: StoredCase
    last: StoredCase
    plan: StoredPlan | None


def add_case(
    session: Session,
    user: User | None,
    profile: Profile,
    name: str,
    tables: Tables,
    incident: Incident | None = None,
) -> StoredCase:
    if incident:
        lock_to_change(session, incident)
    stored = create_case(session, name, tables, profile.name, incident=incident)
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
    lock_to_change(session, root)
    last = latest_version(session, root)
    tables = change(from_json(last.tables))
    if digest_of(tables) == last.digest:
        return last
    same = {"incident": root.incident, "synthetic": root.synthetic, "root": root}
    new = {"version": last.version + 1, "note": note}
    stored = create_case(session, root.name, tables, root.planner, **same, **new)
    record(session, user, action, f"{root.name}: {note}", root.path)
    return stored


def read_case(stored: StoredCase) -> Any:
    """As its planner reads it. Never change what this gives."""
    key: Hashable = stored.id, stored.created_at
    return _read.get(key, lambda: get_planner(stored.planner).read_case(from_json(stored.tables)))


def versions_of(root: StoredCase) -> Select[StoredCase]:
    """Newest first."""
    own = select(StoredCase).where((StoredCase.id == root.id) | (StoredCase.root_id == root.id))
    return own.order_by(StoredCase.version.desc())


def latest_version(session: Session, root: StoredCase) -> StoredCase:
    return session.scalars(versions_of(root).limit(1)).one()


def latest_versions(session: Session, root_ids: Collection[int]) -> dict[int, StoredCase]:
    """By first version."""
    case = aliased(StoredCase)
    family = func.coalesce(case.root_id, case.id)
    newest = select(func.max(case.id)).where(family.in_(root_ids)).group_by(family)
    last = session.scalars(select(StoredCase).where(StoredCase.id.in_(newest)))
    return {one.root_id or one.id: one for one in last}


def roots(
    planners: Collection[str], incident: Incident | None = None, archived: bool = False
) -> Select[StoredCase]:
    """The uploaded cases of an incident, or those of none, newest first."""
    place = {"root_id": None, "railway_id": None, "incident_id": incident and incident.id}
    own = select(StoredCase).filter_by(**place).where(StoredCase.planner.in_(planners))
    return own.where(in_archive(StoredCase, archived)).order_by(StoredCase.id.desc())


def place_of(session: Session, profile: Profile, incident: int | None) -> Incident | None:
    """The incident that a new case goes under, which only some planners have."""
    if not profile.under_incident:
        return None
    return found(session.get(Incident, incident) if incident else None)


def listed(session: Session, cases: Sequence[StoredCase]) -> list[Listed]:
    """Each with its latest version and plan."""
    case = aliased(StoredCase)
    family, ids = func.coalesce(case.root_id, case.id), [root.id for root in cases]
    made = select(func.max(StoredPlan.id)).join(case, case.id == StoredPlan.case_id)
    made = made.where(family.in_(ids)).group_by(family)
    plans = session.scalars(select(StoredPlan).where(StoredPlan.id.in_(made.correlate(None))))
    lasts = latest_versions(session, ids)
    by_root = {plan.case.root_id or plan.case_id: plan for plan in plans}
    return [Listed(root, lasts[root.id], by_root.get(root.id)) for root in cases]
