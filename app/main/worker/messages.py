"""What a worker and its solver process say to each other."""

from dataclasses import dataclass
from typing import Any

from app.services.plans.record import PlanRecord

STOP = "stop"


@dataclass(frozen=True)
class Job:
    run_id: int
    attempt: int
    planner: str
    tables: dict[str, Any]
    overrides: dict[str, str]
    seed: int
    time_limit: float | None


@dataclass(frozen=True)
class Cores:
    """The most that the search may use from now on."""

    count: int


@dataclass(frozen=True)
class Report:
    """A run's progress. `preparing` lasts while the solver is being compiled or loaded.

    It is `searching` once the case has been read too, and can then be asked for a plan.
    """

    stage: str
    preparing: bool = False
    cost: float | None = None
    lower_bound: float | None = None
    uncovered: int | None = None
    seconds: float = 0.0
    searching: bool = False


@dataclass(frozen=True)
class Solved:
    plans: list[PlanRecord]


@dataclass(frozen=True)
class Failed:
    reason: str


@dataclass(frozen=True)
class Died:
    """The process ended without an answer."""

    cause: str


Outcome = Solved | Failed | Died
