"""The limits that a phase relaxes, and those that it relaxed when a case was made."""

from sqlalchemy.orm import object_session

from app.models import Phase, StoredCase
from app.services.rules.changes import LimitChange, limit_changes
from app.services.rules.easing import with_eased
from app.services.rules.limits import read_rows
from app.services.rules.store import current_version, limits_of
from solver.crew.reading.limits import cells_of


def relaxed_limits(holder: Phase | StoredCase) -> list[LimitChange]:
    """Only those that differ from the normal limit."""
    if isinstance(holder, StoredCase):
        pairs = ((*read_rows(rows), None) for rows in holder.relaxed_limits)
        return [LimitChange(pair[0], pair[1]) for pair in pairs]
    if not holder.relaxed_limits or not (session := object_session(holder)):
        return []
    normal = limits_of(current_version(session, holder.railway.id))
    return limit_changes(normal, with_eased(normal, holder.relaxed_limits))


def relaxes(holder: Phase | StoredCase) -> bool:
    return bool(holder.relaxed_rules or relaxed_limits(holder))


def frozen_relaxed_limits(phase: Phase) -> list[list[dict[str, str]]]:
    """As a case keeps them."""
    return [[cells_of(x) for x in (one.old, one.new) if x] for one in relaxed_limits(phase)]
