"""What a duty's panel shows."""

from collections.abc import Sequence
from dataclasses import dataclass

from fastapi import HTTPException

from app.core.i18n import solver_text
from app.models import User
from app.pages.crew.allowances import Allowance, allowances
from app.pages.crew.limits import Use, uses
from app.pages.crew.selection import Selection
from app.printing.crew.wording import places
from app.printing.diagrams.itinerary import hours_of, length, minutes, name_of, place_of
from app.services.plans.editing import editor_of, may_edit
from app.services.plans.like_dates import on_like_dates
from app.services.plans.locks import HeldLock, locks_of
from app.services.reviews.distinct import holds_on
from solver.crew import BasicDuty, Case, Duty
from solver.crew.activities import Activity
from solver.crew.changes import leg_key
from solver.crew.dates import Date, dated, later
from solver.crew.editing import Suspend
from solver.crew.editing.work import Task


@dataclass(frozen=True)
class Entry:
    """A row of the leg list. `key` names its leg, and `trip` is the first that can be moved."""

    activity: Activity
    hours: str
    name: str
    place: str
    labour: str
    key: str
    trip: int | None
    worked: bool


@dataclass(frozen=True)
class Panel:
    """A suspended duty has only its `basic` and its crew's `skills`.

    `needs` are those that its trips need, and `places` where it clocks in and out. `alike` is
    the same duty on each of its dates, and `edit_dates` those on which it can be edited as one.
    """

    key: str
    name: str
    date: Date
    depot: str
    duty: Duty | None
    basic: BasicDuty | None
    entries: list[Entry]
    labour: str
    allowances: list[Allowance]
    broken: list[tuple[str, str]]
    editable: bool
    locks: list[HeldLock]
    limits: list[Use]
    skills: list[str]
    needs: list[str]
    places: tuple[str, str] | None
    alike: list[Duty]
    edit_dates: list[Date]


def panel_of(user: User, selection: Selection, is_latest: bool) -> Panel | None:
    name, shown = selection.choices.duty, selection.shown
    if not name:
        return None
    duty, basic = shown.duties.get(name), shown.case.basic_duties.get(name)
    crew = duty or basic
    if crew is None:
        raise HTTPException(404)
    violations = [v for v in selection.stored.violations if v["subject"] == f"duty {name}"]
    tasks, worked = editor_of(shown).work(name).tasks, shown.worked(name) if duty else 0
    case, done = shown.case, shown.activities(name) if duty else []
    trips = shown.review(name).trips if duty and case.knowledge else ()
    return Panel(
        key=name,
        name=crew.name,
        date=crew.date,
        depot=crew.depot,
        duty=duty,
        basic=basic,
        entries=[_entry(case, each, crew.date, tasks, n < worked) for n, each in enumerate(done)],
        labour=length(shown.review(name).labour) if duty else "",
        allowances=allowances(shown.case, duty, shown.review(name)) if duty else [],
        broken=[(each["rule"], solver_text(each["message"])) for each in violations],
        editable=is_latest and may_edit(user, selection.stored, crew.depot),
        locks=locks_of(user, selection.stored, name),
        limits=list(uses(shown, name)) if duty else [],
        skills=sorted(case.skills(crew.depot, crew.name, crew.date)),
        needs=sorted({skill for trip in trips for skill in case.trips[trip].needs}),
        places=places(case, duty) if duty else None,
        alike=holds_on(shown, name) if duty else [],
        edit_dates=list(on_like_dates(shown, Suspend(name))) if duty and duty.date else [],
    )


def _entry(
    case: Case, activity: Activity, date: Date, tasks: Sequence[Task], worked: bool
) -> Entry:
    moves = activity.kind in ("drive", "standby") and not worked
    return Entry(
        activity,
        hours_of(activity),
        name_of(activity),
        place_of(activity),
        labour=minutes(activity.length) if activity.is_labour else "",
        key=leg_key(activity.leg) if activity.leg else "",
        trip=_trip_of(case, activity, date, tasks) if moves else None,
        worked=worked,
    )


def _trip_of(case: Case, drive: Activity, date: Date, tasks: Sequence[Task]) -> int | None:
    day = min(drive.day, max((task.day for task in tasks), default=1))
    train = dated(drive.train, later(date, day - 1))
    of_train = {trip for trip, _ in case.trips_of_train.get(train, ())}
    mine = (task.trip for task in tasks if task.trip in of_train and task.day == day)
    return next((trip for trip in mine if case.trips[trip].end > drive.start), None)
