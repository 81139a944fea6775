"""What the dispatcher has changed of a proposal for the next run."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Choices:
    """A box that the page has not `shown` yet, as for a verdict given since, takes its default."""

    shown: frozenset[str] = frozenset()
    ticked: frozenset[str] = frozenset()
    values: dict[str, str] = field(default_factory=dict)
    goal: str = ""

    def on(self, box: str, default: bool = True) -> bool:
        return box in self.ticked if box in self.shown else default
