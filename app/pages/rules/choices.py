"""The proposals that an admin has ticked, and the values typed beside them."""

import json
import unicodedata
from dataclasses import dataclass
from hashlib import sha256
from typing import Self

from app.core.i18n import _, solver_text
from app.web.requests import Submission
from solver.crew.checking.measures import Unit
from solver.crew.learning import Lessons, Proposal
from solver.crew.learning.settings import LimitEnd, RuleValue
from solver.crew.stated_hours import EXTRA_RULES
from solver.tables.cells import CellError


@dataclass
class Choice:
    proposal: Proposal
    ticked: bool
    text: str

    @classmethod
    def at(cls, proposal: Proposal, value: float) -> Self:
        return cls(proposal, value != proposal.present, proposal.setting.text(value))

    @property
    def value(self) -> float:
        """The rounded one while what is typed cannot be read."""
        return self._read()[0]

    @property
    def error(self) -> str:
        return self._read()[1] if self.ticked else ""

    @property
    def unit(self) -> str:
        setting = self.proposal.setting
        if isinstance(setting, LimitEnd) and setting.limit.scope == "share":
            return "%"
        return {Unit.MINUTES: _("min or h:mm"), Unit.KM: "km", None: ""}.get(setting.unit, "")

    @property
    def present(self) -> str:
        setting, value = self.proposal.setting, self.proposal.present
        shown = setting.unit and value is not None and not self._unbounded(value)
        return solver_text(setting.amount(value or 0)) if shown else ""

    @property
    def warning(self) -> str:
        """What this choice by itself does to the plan."""
        proposal, setting = self.proposal, self.proposal.setting
        soft = isinstance(setting, LimitEnd) and not setting.limit.hard
        if not self.ticked:
            needed = proposal.needed and not soft and not self._unbounded(proposal.present)
            return _("Without this, the plan breaks a rule.") if needed else ""
        if self.error or proposal.keeps(self.value) or self._unbounded(self.value):
            return ""
        exact = solver_text(setting.amount(proposal.exact))
        if soft:
            return _("The plan would pay a penalty. It pays none at %(value)s.", value=exact)
        return _("The plan would break this. It keeps %(value)s.", value=exact)

    def _unbounded(self, value: float | None) -> bool:
        """On the pages, an uploaded plan's extra time is free until a railway bounds it."""
        setting = self.proposal.setting
        return isinstance(setting, RuleValue) and setting.rule in EXTRA_RULES and not value

    def _read(self) -> tuple[float, str]:
        setting, rounded = self.proposal.setting, self.proposal.rounded
        if not setting.unit:
            return rounded, ""
        if not self.text:
            return rounded, _("Type a value, or take the tick away.")
        try:
            return setting.parse(unicodedata.normalize("NFKC", self.text)), ""
        except CellError as error:
            return rounded, f"“{self.text}” {solver_text(str(error))}"


class Choices(dict[str, Choice]):
    """By the key of each proposal."""

    @classmethod
    def proposed(cls, lessons: Lessons) -> Self:
        return cls({each.key: Choice.at(each, each.rounded) for each in lessons.proposals})

    def take(self, posted: Submission) -> None:
        """A proposal that the form did not have is left unticked."""
        ticked, every = posted.fields.get("take", []), posted.text("every")
        for key, choice in self.items():
            choice.ticked = every == "tick" or (key in ticked and every != "untick")
            if every in ("exact", "rounded"):
                choice.text = choice.proposal.setting.text(getattr(choice.proposal, every))
            elif f"value-{key}" in posted.fields:
                choice.text = posted.text(f"value-{key}")

    @property
    def sound(self) -> bool:
        return not any(choice.error for choice in self.values())

    @property
    def taken(self) -> dict[str, float]:
        return {key: choice.value for key, choice in self.items() if choice.ticked}

    @property
    def brought(self) -> set[str]:
        """Those that are not ticked, but that a ticked one cannot do without."""
        taken = self.taken.keys()
        return {other.key for key in taken for other in self[key].proposal.brings} - taken

    def digest(self, source: str) -> str:
        """A preview sends this back, to show that it was of these values."""
        return sha256(json.dumps([source, self.taken]).encode()).hexdigest()[:16]
