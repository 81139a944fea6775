"""What a search is to read: a case's tables, and the rules that its form sets otherwise."""

from typing import Any

from sqlalchemy.orm import Session

from app.models import StoredCase
from app.services.planners.registry import PROFILES
from app.services.runs.form import RunForm
from solver.errors import Fault
from solver.tables import from_json


class RunInput:
    """A rule that is as in the case is left to the case. Subclasses add `faults`.

    So is a blank one, unless blank is its default, which has a meaning of its own.
    """

    def __init__(self, session: Session, case: StoredCase, form: RunForm) -> None:
        self.profile, self.tables = PROFILES[case.planner], from_json(case.tables)
        own = self.profile.own_rules(self.tables)
        blankable = {name for name, rule in self.profile.rules.items() if not rule.default}
        self.overrides = {
            name: text
            for name, text in self.profile.spelt(form.rules).items()
            if text != own.get(name) and (text or name in blankable)
        }
        self.typed = form.model_dump(include={"seed", "time_limit"})
        self.faults: list[Fault] = []

    def reworded(self, fault: Fault) -> Fault:
        return fault

    def settle(self, read: Any) -> str:
        """The run's title, given the case as its planner has read it."""
        return self.profile.plan_title
