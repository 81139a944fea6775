"""A railway's rule versions. With none, the built-in defaults hold."""

import re
from collections.abc import Collection, Iterable, Mapping

from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.core.i18n import N_
from app.models import Railway, RuleVersion, User
from app.services.audit.log import record
from app.services.rules.agreement import Agreement
from app.services.rules.limits import NEW, Limits, from_stored, identified, to_stored
from app.services.rules.values import Values
from solver.crew import Limit


def versions(railway_id: int) -> Select[RuleVersion]:
    """Newest first."""
    query = select(RuleVersion).where(RuleVersion.railway_id == railway_id)
    return query.order_by(RuleVersion.number.desc())


def current_version(session: Session, railway_id: int) -> RuleVersion | None:
    return session.scalar(versions(railway_id).limit(1))


def current_versions(session: Session, railway_ids: Collection[int]) -> dict[int, RuleVersion]:
    """By railway."""
    newest = select(func.max(RuleVersion.id)).where(RuleVersion.railway_id.in_(railway_ids))
    query = select(RuleVersion).where(RuleVersion.id.in_(newest.group_by(RuleVersion.railway_id)))
    return {version.railway_id: version for version in session.scalars(query)}


def numbered_version(session: Session, railway_id: int, number: int) -> RuleVersion | None:
    return session.scalar(versions(railway_id).where(RuleVersion.number == number))


def lock_rules(session: Session, railway_id: int) -> RuleVersion | None:
    """The current version, which stays so until this transaction ends."""
    hold_lock(session, f"rules of railway {railway_id}")
    return current_version(session, railway_id)


def values_of(version: RuleVersion | None) -> Values:
    return version.values if version else {}


def limits_of(version: RuleVersion | None) -> dict[str, Limit]:
    return from_stored(version.limits) if version and version.limits else {}


def agreement_of(version: RuleVersion | None) -> Agreement:
    return Agreement(values_of(version), limits_of(version))


def save_version(
    session: Session,
    railway_id: int,
    values: Values,
    author: User | None,
    reason: str,
    restores: int | None = None,
    limits: Limits | Iterable[Limit] | None = None,
) -> RuleVersion:
    """All must have been checked. If all is as in the current version, nothing is stored.

    Without `limits`, the current ones are kept.
    """
    current = lock_rules(session, railway_id)
    number, kept = current.number + 1 if current else 1, limits_of(current)
    if limits is not None and not isinstance(limits, Mapping):
        limits = identified(limits, kept)
    # With the version's number in it, an id is never used again for another limit.
    given = (kept if limits is None else limits).items()
    rows = to_stored({re.sub(f"^{NEW}", f"{number}-", key): limit for key, limit in given})
    if current and (current.values, current.limits) == (values, rows):
        return current
    version = RuleVersion(
        railway_id=railway_id,
        number=number,
        values=dict(values),
        limits=rows,
        reason=reason,
        restores=restores,
        author=author,
    )
    session.add(version)
    session.flush()
    action = N_("Restored labour rules") if restores else N_("Changed labour rules")
    name = session.get_one(Railway, railway_id).name
    record(session, author, action, what=f"{name}: {reason}", path=version.path)
    return version
