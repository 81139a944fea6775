"""A case, as it was read. Times are seconds from the start of day 1."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.messages import msg
from solver.pairings.rules import Rules


class Trip(NamedTuple):
    """A train on one of its days."""

    train: str
    day: int
    origin: str
    destination: str
    start: int
    end: int
    cost: float

    @property
    def key(self) -> tuple[str, int]:
        return self.train, self.day

    def later(self, seconds: int) -> "Trip":
        return self._replace(start=self.start + seconds, end=self.end + seconds)


@dataclass(frozen=True)
class Crew:
    """`train_costs` is what each leg on a train adds for this crew."""

    name: str
    depot: str
    crew_cost: float
    short_penalty: float
    pairing_cost: float
    train_costs: Mapping[str, float]


@dataclass(frozen=True)
class Case:
    """With no `crews`, each depot has as many as it needs, all alike."""

    trips: Mapping[tuple[str, int], Trip]
    depots: tuple[str, ...]
    crews: Mapping[str, Crew]
    rules: Rules

    def crew(self, name: str, depot: str) -> Crew:
        """The listed crew of that name, or else an ordinary one of the depot."""
        rules = self.rules
        return self.crews.get(name) or Crew(
            name, depot, rules.crew_cost, rules.short_penalty, 0, {}
        )


def trip_name(train: str, day: int) -> str:
    return msg("train {train} on day {day}", train, day)
