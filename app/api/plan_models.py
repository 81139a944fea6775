"""A plan as JSON."""

import datetime
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import PlainSerializer, WithJsonSchema

from app.api.shapes import IfDated, Reply, Sentence
from app.models import CrewMember
from app.services.plans.states import State
from app.services.rosters.rests import BrokenRest
from app.services.rosters.staffed import MissingSkill, Staffing
from app.services.rosters.staffing import Gap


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
    """1, or 2 for the next day's trains, with or without a sleep before them."""
    activity: Literal["drive", "ride", "transfer", "standby"]
    train: str
    """The train's number, a transfer's mode or a standby turn's name."""
    origin: str
    destination: str
    start: Clock
    end: Clock
    date: IfDated[datetime.date] = None
    """The train's."""
    worked: IfDated[bool] = None
    """It began before `now`, or its trip did."""


class Duty(Reply):
    """An overnight duty's `clock_out` is on day 2's clock, and a day duty's always on day 1's."""

    name: str
    depot: str
    kind: Literal["day", "overnight"]
    clock_in: Clock
    clock_out: Clock
    legs: list[Leg]
    date: IfDated[datetime.date] = None
    """That of its first day. In a dated plan, a duty is known by its date and its name."""
    stranded: IfDated[bool] = None
    """It has begun, and ends away from its depot."""
    changed: IfDated[bool] = None
    """It counts in the summary's `duties_changed`, and is on a date that the plan settles."""


class DatedName(Reply):
    date: datetime.date
    name: str


class StrandedDuty(DatedName):
    station: str
    reason: Sentence
    advice: Sentence
    """The quickest way home, with the rules that it would break."""


class UncoveredTrip(Reply):
    train: str
    origin: str
    destination: str
    start: Clock
    end: Clock
    reason: Sentence
    advice: Sentence
    date: IfDated[datetime.date] = None
    """The train's."""


class Violation(Reply):
    rule: str
    subject: str | None
    message: Sentence


class Standing(Reply):
    """Amounts are minutes, kilometres or counts."""

    depot: str
    duty: str | None
    """Null for a depot's total, mean or share."""
    value: float | None
    """A share is a percentage. Null for the mean or share of no duties."""
    excess: float
    """How far beyond the limit; negative if short of it. For a mean it is the sum's, and for a
    share it counts duties."""
    penalty: float
    date: IfDated[datetime.date] = None


class LimitResult(Reply):
    name: str
    sentence: Sentence
    rule: str
    """What a violation of it has as its `rule`."""
    measure: str
    scope: Literal["duty", "total", "mean", "share"]
    hard: bool
    penalty: float
    """What the plan pays for it."""
    standings: list[Standing]
    """The duties that miss it, the furthest first. For a total, mean or share, every depot."""


class CrewWork(Reply):
    duties: list[Duty]
    suspended: list[str]
    """Basic duties that have no work. In a dated plan, a name comes once for each such date."""
    uncovered: list[UncoveredTrip]
    vehicle_changes: int
    limits: list[LimitResult]
    """Against the limits of its own input. Their penalties add up to the summary's `penalty`."""
    dates: IfDated[list[datetime.date]] = None
    """All those of its case, from the eve on."""
    now: IfDated[datetime.datetime] = None
    """On the railway's own clock, with no time zone. What began before it is fixed."""
    until: IfDated[datetime.datetime] = None
    """Trips that start from this moment on are outside the plan."""
    suspended_on: IfDated[list[DatedName]] = None
    """`suspended` with its dates."""
    stranded: IfDated[list[StrandedDuty]] = None


class Unstaffed(Reply):
    fault: Literal["nobody", "rest", "skill"]
    date: datetime.date
    depot: str
    duty: str
    employees: list[str]
    """Whom it is about. For a duty with nobody, those who hold it and are absent."""
    message: str

    @classmethod
    def all_in(cls, staffing: Staffing) -> list[Self]:
        found: list[tuple[str, Gap | BrokenRest | MissingSkill, Sequence[CrewMember]]] = [
            *(("nobody", gap, gap.absent) for gap in staffing.gaps),
            *(("rest", each, [each.member]) for each in staffing.rests),
            *(("skill", each, [each.member]) for each in staffing.skills),
        ]
        return [
            cls.of_row(
                each,
                fault=fault,
                date=each.day,
                employees=[m.number for m in who],
                message=each.text,
            )
            for fault, each, who in found
        ]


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
    staffed: bool | None
    """Each duty has someone who is there, rested and qualified. Null with no attendance table."""
    accepted: bool
    """No duty is judged unworkable, and each depot has approved it if it is a phase's."""
    finished: bool
    """Neither a stop nor a time limit cut its search short."""
    summary: dict[str, bool | int | float | list[list[int | float]] | None]
    """The figures of `summary.json`."""
    chosen_point: str | None = None
    """The point of a shunting plan's frontier that a dispatcher has chosen, if any."""
    created_at: datetime.datetime
    first_date: IfDated[datetime.date] = None
    """With `last_date`, the dates of an incident that it plans."""
    last_date: IfDated[datetime.date] = None


class Plan(PlanInBrief):
    notes: list[Sentence]
    warnings: list[Sentence]
    violations: list[Violation]
    unstaffed: list[Unstaffed]
    """Why it is not `staffed`."""
    crew: CrewWork | None
    """Null for a plan of another planner, whose tables are in its zip."""
