"""The parts of a plan that can be commented on and compared: duties, locomotives and so on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from hashlib import sha256

from solver.crew.dates import Date


@dataclass(frozen=True)
class Subject:
    """`key` stays the same for as long as its work does. `legs` has a label for each leg's key.

    The `name` of a duty that has a `date` includes it.
    """

    kind: str = ""
    name: str = ""
    key: str = ""
    depot: str = ""
    legs: Mapping[str, str] = field(default_factory=dict)
    date: Date = None

    def stands_for(self, other: "Subject") -> bool:
        """What is said of a dated duty is said of the same duty on every date."""
        return self == other or bool(self.date and other.date and self.key == other.key)


def work_key(*parts: object) -> str:
    return sha256(repr(parts).encode()).hexdigest()[:16]


def changed_names(one: Mapping[str, str], other: Mapping[str, str]) -> list[str]:
    """Given two plans' keys by name, those whose work differs or is in one alone."""
    return [name for name in {**one, **other} if one.get(name) != other.get(name)]
