"""What a client may ask of a run. It becomes the form that the page would have sent."""
# ruff: noqa: RUF012 - pydantic copies a default for each instance

import datetime
from typing import Annotated, Literal

from pydantic import Field, NaiveDatetime

from app.api.shapes import IfDated, Request, Text
from app.core.database import LARGEST_ID
from app.core.settings import LONGEST_TIME_LIMIT
from app.services.runs.form import OFF, RunForm, TripLock

_Id = Annotated[int, Field(ge=1, le=LARGEST_ID, strict=True)]


class Lock(Request):
    """Gives a trip to a basic duty, or keeps it from a basic duty or a whole depot."""

    action: Literal["assign", "forbid"]
    train: Text
    origin: Text = ""
    """Where the trip starts, if the train has several."""
    duty: Text = ""
    depot: Text = ""
    date: IfDated[datetime.date] = None
    """The duty's, or with only a depot the train's. Without one, every date that is planned."""


class Dates(Request):
    """Dates of the phase's incident, which may run on into later phases."""

    first: datetime.date | None = None
    """By default, the first that is neither over nor published."""
    last: datetime.date | None = None
    """By default, the last of those that follow it in a row."""


class RunRequest(Request):
    """Every field may be left out."""

    goal: Literal["fewest_crews", "lighter_duties", "least_change", "trade_offs"] | None = None
    """The railway's rules give the default."""
    previous_plan: _Id | Literal["basic"] | None = None
    """The id of the plan to stay close to and keep duties from, or `basic` for the basic plan."""
    keep: list[Text] = []
    """Duties of `previous_plan` that must stay as they are. `A1 on 2026-03-03` is one date's."""
    locks: list[Lock] = []
    unavailable_duties: list[Text] = []
    unavailable_depots: list[Text] = []
    spare_days_percent: Annotated[float, Field(ge=0)] | None = None
    """For `lighter_duties`: how many more working days than the fewest it may use."""
    cost_early_hour: Annotated[float, Field(ge=0)] | None = None
    """For `lighter_duties`: the price of each hour of an early clock-in, in working days."""
    max_working_days: dict[Text, Annotated[int, Field(ge=0)]] = {}
    """For `lighter_duties`: a cap for each depot named."""
    time_limit: Annotated[float, Field(ge=1, le=LONGEST_TIME_LIMIT)] | None = None
    """In seconds. Without one, the search ends by itself."""
    seed: Annotated[int, Field(ge=0, le=LARGEST_ID)] = 0
    feedback: bool = True
    """Keep out the duties that were judged unworkable, and keep the settings of a review."""
    dates: IfDated[Dates] = None
    """Plans these as a run of dates. With neither this nor `now`, it plans one repeating day."""
    now: IfDated[NaiveDatetime] = None
    """Plans from this moment on the railway's own clock, by default for its date and the next.
    What the duties in force began before it stays as it is."""

    def misplaced(self) -> list[str]:
        """Fields that this goal would pass over in silence."""
        own = ("spare_days_percent", "cost_early_hour", "max_working_days")
        given = [name for name in own if getattr(self, name) not in (None, {})]
        return [] if self.goal == "lighter_duties" else given

    def as_form(self) -> RunForm:
        return RunForm(
            goal=_text(self.goal),
            feedback="" if self.feedback else OFF,
            previous=_text(self.previous_plan),
            keep=self.keep,
            locks=[TripLock(**lock.model_dump(mode="json")) for lock in self.locks],
            unavailable_duties=self.unavailable_duties,
            unavailable_depots=self.unavailable_depots,
            spare_days_percent=_text(self.spare_days_percent),
            cost_early_hour=_text(self.cost_early_hour),
            caps={depot: str(days) for depot, days in self.max_working_days.items()},
            time_limit=_text(self.time_limit),
            seed=str(self.seed),
        )


class RulesRequest(Request):
    """Every field may be left out."""

    rules: dict[Text, Text | int | float] = Field(default_factory=dict)
    """Values in place of the case's own, written as in its rules table."""
    time_limit: Annotated[float, Field(ge=1, le=LONGEST_TIME_LIMIT)] | None = None
    """In seconds. Without one, the search ends by itself."""
    seed: Annotated[int, Field(ge=0, le=LARGEST_ID)] = 0

    def as_form(self) -> RunForm:
        rules = {name: str(value) for name, value in self.rules.items()}
        return RunForm(rules=rules, seed=str(self.seed), time_limit=_text(self.time_limit))


def _text(value: object) -> str:
    return "" if value is None else str(value).removesuffix(".0")
