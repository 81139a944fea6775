"""An uploaded plan's hours are those of its attendance tables, even if its legs need less."""

from app.models import StoredPlan
from solver.crew import Case
from solver.crew.stated_hours import EXTRA_RULES, taking_stated_hours


def states_own_hours(stored: StoredPlan) -> bool:
    """It was uploaded, or its run could keep the duties of a plan that was."""
    return stored.run is None or any(key.startswith(EXTRA_RULES) for key in stored.run.overrides)


def case_to_judge(stored: StoredPlan, case: Case) -> Case:
    return taking_stated_hours(case) if states_own_hours(stored) else case
