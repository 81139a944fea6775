"""What a duty's panel shows."""

from dataclasses import dataclass

from fastapi import HTTPException

from app.core.i18n import solver_text
from app.models import User
from app.pages.crew.allowances import Allowance, allowances
from app.pages.crew.selection import Selection
from app.printing.diagrams.itinerary import Entry, itinerary
from app.services.plans.editing import editor_of, may_edit
from app.services.plans.locks import HeldLock, locks_of
from solver.crew import BasicDuty, Case, Duty
from solver.crew.editing.work import Task


@dataclass(frozen=True)
class Panel:
    """A suspended duty has only its `basic`. Each drive comes with the first trip that it is of."""

    name: str
    depot: str
    duty: Duty | None
    basic: BasicDuty | None
    entries: list[tuple[Entry, int | None]]
    allowances: list[Allowance]
    broken: list[tuple[str, str]]
    editable: bool
    locks: list[HeldLock]


def panel_of(user: User, selection: Selection, is_latest: bool) -> Panel | None:
    name, shown = selection.choices.duty, selection.shown
    if not name:
        return None
    duty, basic = shown.duties.get(name), shown.case.basic_duties.get(name)
    crew = duty or basic
    if crew is None:
        raise HTTPException(404)
    violations = [v for v in selection.stored.violations if v["subject"] == f"duty {name}"]
    tasks = editor_of(shown).work(name).tasks
    entries = itinerary(duty, shown.review(name)) if duty else []
    return Panel(
        name=name,
        depot=crew.depot,
        duty=duty,
        basic=basic,
        entries=[(entry, _trip_of(shown.case, entry, tasks)) for entry in entries],
        allowances=allowances(shown.case, duty, shown.review(name)) if duty else [],
        broken=[(each["rule"], solver_text(each["message"])) for each in violations],
        editable=is_latest and may_edit(user, selection.stored, crew.depot),
        locks=locks_of(user, selection.stored, name),
    )


def _trip_of(case: Case, entry: Entry, tasks: tuple[Task, ...]) -> int | None:
    if entry.leg is None or entry.kind != "drive":
        return None
    of_train = {trip for trip, _ in case.trips_of_train.get(entry.leg.train, ())}
    mine = (task.trip for task in tasks if task.trip in of_train)
    return next((trip for trip in mine if case.trips[trip].end > entry.start), None)
