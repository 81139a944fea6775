"""Which plan a rostered duty is worked under on a date: a phase's, or else the basic plan."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from app.services.rosters.book import Part
from solver import crew


@dataclass(frozen=True, eq=False)
class Regime:
    """A basic plan's duties as they are worked from `starts_on` to `ends_on`.

    `read_plan` gives None while there is no plan. Neither reader is called before it is needed.
    """

    name: str
    basic_plan_id: int
    starts_on: date
    ends_on: date
    read_plan: Callable[[], crew.Plan | None]
    read_case: Callable[[], crew.Case]
    temporary: bool = True
    plan_key: Hashable = None

    def holds(self, part: Part) -> bool:
        return part.plan.id == self.basic_plan_id and self.starts_on <= part.day <= self.ends_on

    @cached_property
    def duties(self) -> dict[str, crew.Duty] | None:
        plan = self.read_plan()
        return None if plan is None else {duty.name: duty for duty in plan.duties}

    @cached_property
    def case(self) -> crew.Case:
        return self.read_case()

    def duty(self, part: Part) -> crew.Duty | None:
        """The duty that is worked on this date, if one is."""
        duty = (self.duties or {}).get(part.basic.name)
        return None if duty is None or (part.number == 2 and duty.kind == "day") else duty


def regime_of(part: Part, regimes: Iterable[Regime]) -> Regime:
    """`regimes` end with the basic plans, which hold every date."""
    return next(regime for regime in regimes if regime.holds(part))
