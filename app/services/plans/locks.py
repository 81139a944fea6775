"""The locks that a plan's run was given, and lifting one. That makes a version, as an edit does."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.core.errors import ConflictError
from app.core.i18n import _
from app.core.i18n.formats import listed, short_days
from app.models import StoredPlan, User
from app.services.plans import history
from app.services.plans.crew_plan import crew_plan
from app.services.plans.editing import depot_of_lock, may_edit, require_depots, trip_name
from app.services.plans.store import read_stored_plan
from solver.crew import Lock
from solver.crew.dates import Date, later, split_dated


@dataclass(frozen=True)
class HeldLock:
    """A row of the locks table, on the duty or depot `name`. It can refuse edits of `duties`.

    `name` has no date, since a row may hold on several `dates`.
    """

    row: int
    words: str
    name: str
    depot: str
    duties: frozenset[str]
    liftable: bool
    dates: frozenset[Date]


def locks_of(user: User, stored: StoredPlan, duty: str = "") -> list[HeldLock]:
    """With a `duty`, only those that bear on it."""
    rows: dict[int, list[Lock]] = {}
    for lock in crew_plan(stored).case.locks:
        rows.setdefault(lock.row, []).append(lock)
    near = (own for own in rows.values() if not duty or any(k.duty in (duty, None) for k in own))
    held = (_held(user, stored, own) for own in near)
    return [lock for lock in held if not duty or duty in lock.duties]


def _held(user: User, stored: StoredPlan, locks: list[Lock]) -> HeldLock:
    shown, lock = crew_plan(stored), locks[0]
    case, depot = shown.case, depot_of_lock(shown, lock)
    duties = {each.duty for each in locks if each.duty}
    named = [split_dated(key) if case.dates else (key, None) for key in duties]
    dates = {day for _name, day in named} or {case.trips[each.trip or 0].date for each in locks}
    name = named[0][0] if named else ""
    if not duties:
        near, crews = dates | {later(day, -1) for day in dates}, case.basic_duties | shown.duties
        duties = {key for key, each in crews.items() if each.depot == depot and each.date in near}
    trips = listed(
        dict.fromkeys(trip_name(case, one.trip) for one in locks if one.trip is not None)
    )
    if lock.action == "keep":
        words = _("Duty %(duty)s is locked, to stay as it is.", duty=name)
    elif lock.action == "assign":
        words = _("%(trips)s is locked into duty %(duty)s.", trips=trips, duty=name)
    elif name:
        words = _("%(trips)s is locked out of duty %(duty)s.", trips=trips, duty=name)
    else:
        words = _("%(trips)s is locked out of depot %(depot)s.", trips=trips, depot=depot)
    if case.dates:
        words = _("%(dates)s: %(change)s", dates=short_days(filter(None, dates)), change=words)
    # Those on a span's border are what joins it to the next date.
    liftable = may_edit(user, stored, depot) and any(map(shown.frozen.settles, dates))
    return HeldLock(
        lock.row, words, name or depot, depot, frozenset(duties), liftable, frozenset(dates)
    )


def lift(session: Session, user: User, stored: StoredPlan, row: int) -> StoredPlan:
    """It goes on top of the latest version, since it changes no duty."""
    latest = history.locked_latest(session, stored)
    lock = next((each for each in locks_of(user, latest) if each.row == row), None)
    if lock is None:
        raise ConflictError(_("That lock has already been lifted."))
    require_depots(user, stored, [lock.depot])
    if not lock.liftable:
        raise ConflictError(_("That duty is on a date which this plan leaves as it is."))
    change: dict[str, object] = {
        "kind": "unlock",
        "source": lock.name,
        "lifted": [*latest.lifted, row],
    }
    if days := sorted(day.isoformat() for day in lock.dates if day):
        change["dates"] = days
    return history.append(session, latest, read_stored_plan(latest), user, change)
