"""What the dispatcher has changed of a proposal for the next run."""

from dataclasses import dataclass, field
from typing import Self

from app.web.requests import Submission

_VALUE = "value:"


@dataclass(frozen=True)
class Choices:
    """A box that the page has not `shown` yet, as for a verdict given since, takes its default."""

    shown: frozenset[str] = frozenset()
    ticked: frozenset[str] = frozenset()
    values: dict[str, str] = field(default_factory=dict)
    goal: str = ""

    @classmethod
    def from_submission(cls, posted: Submission) -> Self:
        names = [name for name in posted.fields if name.startswith(_VALUE)]
        goal = posted.text("goal")
        return cls(
            shown=frozenset(posted.fields.get("shown", ())),
            ticked=frozenset(posted.fields.get("on", ())),
            values={name.removeprefix(_VALUE): posted.text(name) for name in names},
            goal="" if goal == posted.text("suggested_goal") else goal,
        )

    def on(self, box: str, default: bool = True) -> bool:
        return box in self.ticked if box in self.shown else default
