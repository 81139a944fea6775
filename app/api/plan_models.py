"""A plan as JSON."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import PlainSerializer, WithJsonSchema

from app.api.shapes import Reply, Sentence
from app.services.plans.states import State


def _clock(seconds: int) -> str:
    minutes, rest = divmod(abs(seconds), 60)
    return f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{rest:02}"


_CLOCK = {
    "type": "string",
    "pattern": r"^-?\d{2,}:\d\d:\d\d$",
    "description": "On the clock of its own day, which runs on past 24:00:00.",
    "examples": ["06:10:00", "25:10:00"],
}
Clock = Annotated[int, PlainSerializer(_clock), WithJsonSchema(_CLOCK)]


class Leg(Reply):
    day: int
    """1, or 2 after an overnight duty's sleep."""
    activity: Literal["drive", "ride", "transfer"]
    train: str
    """The train's number, or a transfer's mode."""
    origin: str
    destination: str
    start: Clock
    end: Clock


class Duty(Reply):
    """An overnight duty clocks out on day 2."""

    name: str
    depot: str
    kind: Literal["day", "overnight"]
    clock_in: Clock
    clock_out: Clock
    legs: list[Leg]


class UncoveredTrip(Reply):
    train: str
    origin: str
    destination: str
    start: Clock
    end: Clock
    reason: Sentence
    advice: Sentence


class Violation(Reply):
    rule: str
    subject: str | None
    message: Sentence


class CrewWork(Reply):
    duties: list[Duty]
    suspended: list[str]
    """Basic duties that have no work."""
    uncovered: list[UncoveredTrip]


class PlanInBrief(Reply):
    id: int
    planner: str
    title: str
    phase_id: int | None
    run_id: int | None
    version: int
    """An edit by hand makes the next version, which has an id of its own."""
    parent_id: int | None
    state: State
    current: bool
    """It was made for the input as that is today."""
    changed: list[str]
    """If not, which of `timetable`, `network`, `basic_plan`, `rules`, `unavailable`, `attendance`
    and `tables` differ."""
    legal: bool
    """It keeps every rule under today's input."""
    covered: bool
    uncovered: int
    """How much of today's work it leaves undone. `summary` has the figure for its own input."""
    accepted: bool
    """No duty is judged unworkable, and each depot has approved it if it is a phase's."""
    finished: bool
    """Neither a stop nor a time limit cut its search short."""
    summary: dict[str, bool | int | float | list[list[int | float]] | None]
    """The figures of `summary.json`."""
    chosen_point: str | None = None
    """The point of a shunting plan's frontier that a dispatcher has chosen, if any."""
    created_at: datetime


class Plan(PlanInBrief):
    notes: list[Sentence]
    warnings: list[Sentence]
    violations: list[Violation]
    crew: CrewWork | None
    """Null for a plan of another planner, whose tables are in its zip."""
