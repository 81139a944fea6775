"""What a search is to read: a case's tables, and the rules that its form sets otherwise."""

from typing import Any

from sqlalchemy.orm import Session

from app.models import StoredCase
from app.services.planners.registry import PROFILES
from app.services.runs.form import RunForm
from solver.errors import Fault
from solver.tables import from_json


class RunInput:
    """A rule that is blank, or as in the case, is left to the case. Subclasses add `faults`."""

    def __init__(self, session: Session, case: StoredCase, form: RunForm) -> None:
        self.profile, self.tables = PROFILES[case.planner], from_json(case.tables)
        own = self.profile.own_rules(self.tables)
        self.overrides = {k: text for k, text in form.rules.items() if text not in ("", own.get(k))}
        self.typed = form.model_dump(include={"seed", "time_limit"})
        self.faults: list[Fault] = []

    def reworded(self, fault: Fault) -> Fault:
        return fault

    def settle(self, read: Any) -> str:
        """The run's title, given the case as its planner has read it."""
        return self.profile.plan_title
