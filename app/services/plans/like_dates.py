"""A hand edit, repeated on the other dates that have the very same duties."""

from dataclasses import replace
from datetime import date

from app.services.plans.crew_plan import CrewPlan
from app.services.plans.plan_dates import plan_on
from solver.crew import Case
from solver.crew.dates import Date, dated, later, split_dated
from solver.crew.editing import Edit, Move, Swap
from solver.crew.trips import uncovered_row


def duties_named(edit: Edit) -> dict[str, str]:
    """Their keys, by the edit's field."""
    target = edit.target if isinstance(edit, Move | Swap) else None
    return {role: key for role, key in (("source", edit.source), ("target", target)) if key}


def date_of(shown: CrewPlan, edit: Edit) -> Date:
    """That of its trip, or else of its duty."""
    if isinstance(edit, Move | Swap):
        return shown.case.trips[edit.trip].date
    return shown.duties[edit.source].date


def on_like_dates(shown: CrewPlan, edit: Edit) -> dict[date, Edit]:
    """By date, the edit and its like on each other date. They have no duty in common."""
    own = date_of(shown, edit)
    if own is None:
        return {}
    found, touched = {own: edit}, set(duties_named(edit).values())
    for day in shown.case.dates:
        like = _moved(shown, edit, (day - own).days) if day != own else None
        if like and touched.isdisjoint(keys := duties_named(like).values()):
            found[day] = like
            touched.update(keys)
    return dict(sorted(found.items()))


def _moved(shown: CrewPlan, edit: Edit, days: int) -> Edit | None:
    keys = {role: _twin(shown, key, days) for role, key in duties_named(edit).items()}
    if not all(keys.values()):
        return None
    if not isinstance(edit, Move | Swap):
        return replace(edit, source=keys["source"])
    trip = _same_trip(shown.case, edit.trip, days)
    if trip is None or not (edit.source or trip in shown.uncovered):
        return None
    if isinstance(edit, Swap):
        return Swap(trip, keys["source"], keys["target"])
    return Move(trip, keys.get("source"), keys.get("target"))


def _twin(shown: CrewPlan, key: str, days: int) -> str:
    """The duty with the same work, under any name, or the same crew if it has none. Or blank."""
    name, own = split_dated(key)
    if (day := later(own, days)) not in shown.case.dates:
        return ""
    if key in shown.duties:
        work = shown.work_keys[key]
        alike = (each for each in plan_on(shown, day).duties if shown.work_keys[each] == work)
        return next((each for each in alike if each not in shown.case.worked), "")
    if (twin := dated(name, day)) in shown.duties:
        return ""
    basics = shown.case.basic_duties
    same = twin in basics and key in basics and basics[twin].available
    return twin if same or not basics else ""


def _same_trip(case: Case, index: int, days: int) -> int | None:
    row = uncovered_row(case, case.trips[index])
    row = replace(row, date=later(row.date, days))
    trips = (trip for trip, _ in case.trips_of_train.get(dated(row.train, row.date), ()))
    return next(
        (t for t in trips if t in case.due and uncovered_row(case, case.trips[t]) == row), None
    )
