"""A crew case, read and consistent. Times and durations are whole seconds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from solver.crew.plan import Duty, Kind
from solver.crew.rules import CaseRules, DepotRules

DAY = 24 * 3600


@dataclass(frozen=True)
class Station:
    id: str
    name: str
    relief: bool
    rest: bool
    sleep: bool
    line: str = ""
    km: float | None = None


@dataclass(frozen=True)
class Depot:
    """An empty `zone` means that its crews may drive anywhere."""

    name: str
    station: str
    zone: frozenset[str]
    rules: DepotRules
    available: bool = True


@dataclass(frozen=True)
class Call:
    """A blank first arrival or last departure takes the call's other time."""

    station: str
    arrival: int
    departure: int


@dataclass(frozen=True)
class Train:
    name: str
    calls: tuple[Call, ...]
    working: str = ""
    type: Literal["train", "task", "ride"] = "train"
    importance: float = 1.0

    @property
    def vehicle(self) -> tuple[str, str]:
        """Equal for trains that a crew can pass between without alighting."""
        return ("working", self.working) if self.working else ("train", self.name)


@dataclass(frozen=True)
class Section:
    """A train's run from its call number `first` to its call number `last`."""

    train: str
    first: int
    last: int


@dataclass(frozen=True)
class Trip:
    """The smallest piece of work. `start` and `end` include any pull-out and pull-in."""

    vehicle: tuple[str, str]
    origin: str
    destination: str
    start: int
    end: int
    importance: float
    sections: tuple[Section, ...]
    stations: frozenset[str]


@dataclass(frozen=True)
class Transfer:
    """Travel on demand, in either direction. `cost` already holds the default."""

    origin: str
    destination: str
    mode: str
    duration: int
    cost: float


@dataclass(frozen=True)
class Neighbour:
    """A duty that some crew member works just before a basic duty, or just after it.

    `rostered` is its clock-out if it comes before and its clock-in if it comes after, on the clock
    of a day that begins at `midnight` on the basic duty's own. `settled` is that time as it will
    be worked, unless a plan may still move it.
    """

    name: str
    midnight: int
    rostered: int
    settled: int | None = None
    in_plan: bool = True


@dataclass(frozen=True)
class BasicDuty:
    """An overnight duty's `clock_out` is on its second day's clock.

    `day_off` is when the soonest day off after it begins, on its first day's clock.
    """

    name: str
    depot: str
    kind: Kind
    clock_in: int
    clock_out: int
    available: bool = True
    follows: tuple[Neighbour, ...] = ()
    precedes: tuple[Neighbour, ...] = ()
    day_off: int | None = None


@dataclass(frozen=True)
class Lock:
    """A planner's decision that the search must respect.

    `keep`: `duty` stays as it is in the previous plan. `assign`: `duty` drives `trip`.
    `forbid`: `duty`, or every duty of `depot`, does not drive `trip`.
    `trip` indexes `Case.trips`; `row` is the lock's row in its table.
    """

    action: Literal["keep", "assign", "forbid"]
    row: int
    duty: str | None = None
    depot: str | None = None
    trip: int | None = None


@dataclass(frozen=True)
class Rejected:
    """No duty of `depot` may drive just these trips, nor `with_more` these and others."""

    name: str
    depot: str
    trips: frozenset[Trip]
    with_more: bool = False


@dataclass(frozen=True)
class Case:
    """`previous` is a plan to stay close to; it may refer to trains that no longer run."""

    stations: dict[str, Station]
    depots: dict[str, Depot]
    trains: dict[str, Train]
    trips: tuple[Trip, ...]
    transfers: tuple[Transfer, ...]
    basic_duties: dict[str, BasicDuty]
    rules: CaseRules
    locks: tuple[Lock, ...] = ()
    previous: tuple[Duty, ...] = ()
    rejected: tuple[Rejected, ...] = ()

    @cached_property
    def _reviews(self) -> dict[Duty, Any]:
        """What `review_duty` has already worked out for this case."""
        return {}

    @cached_property
    def trips_of_train(self) -> dict[str, list[tuple[int, Section]]]:
        """Each crewed train's sections, with the index of the trip that each belongs to."""
        found: dict[str, list[tuple[int, Section]]] = {}
        for index, trip in enumerate(self.trips):
            for section in trip.sections:
                found.setdefault(section.train, []).append((index, section))
        return found
