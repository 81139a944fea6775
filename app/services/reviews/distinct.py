"""What there is to review of a plan: each distinct duty once, with the dates that it holds on."""

from collections.abc import Iterable

from app.core.cache import Recent
from app.models import StoredPlan
from app.services.plans.crew_plan import CrewPlan, crew_plan
from app.services.plans.store import plan_key
from solver import crew
from solver.crew.changes import same_course
from solver.crew.plan_tables import PREVIOUS_LEGS
from solver.tables import from_json

Distinct = dict[str, list[crew.Duty]]
_kept: Recent[set[str]] = Recent(24)
_in_force: Recent[tuple[crew.Duty, ...]] = Recent(6)


def distinct(shown: CrewPlan, keys: Iterable[str]) -> Distinct:
    """These duties, with those that differ only in name and date under the key of the first."""
    found: Distinct = {}
    first: dict[str, str] = {}
    for key in keys:
        own = first.setdefault(shown.work_keys[key], key) if shown.case.dates else key
        found.setdefault(own, []).append(shown.duties[key])
    return found


def to_review(stored: StoredPlan) -> Distinct:
    """The open duties, less those that are kept."""
    shown, kept = crew_plan(stored), kept_duties(stored)
    return distinct(shown, (key for key in shown.open if key not in kept))


def holds_on(shown: CrewPlan, key: str) -> list[crew.Duty]:
    """A dated duty on each date on which it is open, or else on its own."""
    if not shown.case.dates or key not in shown.open:
        return [shown.duties[key]]
    work = shown.work_keys
    return [duty for each, duty in shown.open.items() if work[each] == work[key]]


def kept_duties(stored: StoredPlan) -> set[str]:
    """The open, dated duties that are as in the plan that crews already work to."""
    shown = crew_plan(stored)

    def find() -> set[str]:
        both = ((old, shown.open.get(old.key)) for old in _plan_in_force(stored, shown.case))
        return {old.key for old, new in both if new and same_course(shown.case, old, new)}

    return _kept.get(plan_key(stored), find) if shown.case.dates else set()


def _plan_in_force(stored: StoredPlan, case: crew.Case) -> tuple[crew.Duty, ...]:
    """The case's own previous plan. One that a run was given may be a draft that nobody judged."""
    source = stored.case
    if not (stored.run and stored.run.form.get("previous")):
        return case.previous
    if PREVIOUS_LEGS.name not in source.tables:
        return ()
    return _in_force.get(source.digest, lambda: crew.read_case(from_json(source.tables)).previous)
