"""The locks that a plan's run was given, and lifting one. That makes a version, as an edit does."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.core.errors import ConflictError
from app.core.i18n import _
from app.core.i18n.formats import listed
from app.models import StoredPlan, User
from app.services.plans import history
from app.services.plans.crew_plan import crew_plan
from app.services.plans.editing import depot_of_lock, may_edit, require_depots, trip_name
from app.services.plans.store import read_stored_plan
from solver.crew import Lock


@dataclass(frozen=True)
class HeldLock:
    """A row of the locks table, on the duty or depot `name`. It can refuse edits of `duties`."""

    row: int
    words: str
    name: str
    depot: str
    duties: frozenset[str]
    liftable: bool


def locks_of(user: User, stored: StoredPlan, duty: str = "") -> list[HeldLock]:
    """With a `duty`, only those that bear on it."""
    rows: dict[int, list[Lock]] = {}
    for lock in crew_plan(stored).case.locks:
        rows.setdefault(lock.row, []).append(lock)
    held = (_held(user, stored, own) for own in rows.values())
    return [lock for lock in held if not duty or duty in lock.duties]


def _held(user: User, stored: StoredPlan, locks: list[Lock]) -> HeldLock:
    shown, lock = crew_plan(stored), locks[0]
    crews, depot = shown.case.basic_duties | shown.duties, depot_of_lock(shown, lock)
    duties = [lock.duty] if lock.duty else [n for n, each in crews.items() if each.depot == depot]
    trips = listed(trip_name(shown.case, each.trip) for each in locks if each.trip is not None)
    if lock.action == "keep":
        words = _("Duty %(duty)s is locked, to stay as it is.", duty=lock.duty)
    elif lock.action == "assign":
        words = _("%(trips)s is locked into duty %(duty)s.", trips=trips, duty=lock.duty)
    elif lock.duty:
        words = _("%(trips)s is locked out of duty %(duty)s.", trips=trips, duty=lock.duty)
    else:
        words = _("%(trips)s is locked out of depot %(depot)s.", trips=trips, depot=depot)
    return HeldLock(
        lock.row, words, lock.duty or depot, depot, frozenset(duties), may_edit(user, stored, depot)
    )


def lift(session: Session, user: User, stored: StoredPlan, row: int) -> StoredPlan:
    """It goes on top of the latest version, since it changes no duty."""
    latest = history.locked_latest(session, stored)
    lock = next((each for each in locks_of(user, latest) if each.row == row), None)
    if lock is None:
        raise ConflictError(_("That lock has already been lifted."))
    require_depots(user, stored, [lock.depot])
    change = {"kind": "unlock", "source": lock.name, "lifted": [*latest.lifted, row]}
    return history.append(session, latest, read_stored_plan(latest), user, change)
