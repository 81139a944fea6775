"""Which plan a rostered duty is worked under on a date: a phase's, or else the basic plan."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from app.services.rosters.book import Part
from solver import crew
from solver.crew.dates import dated


@dataclass(frozen=True, eq=False)
class Regime:
    """A basic plan's duties as they are worked from `starts_on` to `ends_on`.

    `read_plan` gives None while there is no plan. Neither reader is called before it is needed.
    A plan for real dates has `duty_dates`, and holds both days of each duty that begins on one.
    The mornings of the dates `guessed` rest on duties that were not known when it was made.
    """

    name: str
    basic_plan_id: int
    starts_on: date
    ends_on: date
    read_plan: Callable[[], crew.Plan | None]
    read_case: Callable[[], crew.Case]
    temporary: bool = True
    plan_key: Hashable = None
    duty_dates: frozenset[date] | None = None
    guessed: frozenset[date] = frozenset()

    def holds(self, part: Part) -> bool:
        if self.duty_dates is not None:
            return part.began in self.duty_dates
        return part.plan.id == self.basic_plan_id and self.starts_on <= part.day <= self.ends_on

    @cached_property
    def duties(self) -> dict[str, crew.Duty] | None:
        plan = self.read_plan()
        return None if plan is None else {duty.key: duty for duty in plan.duties}

    @cached_property
    def case(self) -> crew.Case:
        return self.read_case()

    def whole(self, part: Part) -> crew.Duty | None:
        """The duty that takes the rostered one's place, if one does."""
        duties = self.duties or {}
        on_its_date = duties.get(dated(part.began_as or part.basic.name, part.began))
        return on_its_date or duties.get(part.basic.name)

    def duty(self, part: Part) -> crew.Duty | None:
        """The duty that is worked on this date, if one is."""
        duty = self.whole(part)
        return None if duty is None or (part.number == 2 and duty.kind == "day") else duty


def regime_of(part: Part, regimes: Iterable[Regime]) -> Regime:
    """`regimes` end with the basic plans, which hold every date."""
    return next(regime for regime in regimes if regime.holds(part))
