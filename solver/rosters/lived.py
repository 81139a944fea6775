"""A cycle's days as the check reads them.

Any date may be a holiday, so a day counts with the worse of its weekday and holiday duties.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.rosters.case import Case, Duty
from solver.rosters.plan import SPARE, Day


@dataclass(frozen=True)
class Lived:
    """`duties` may begin on it. It is a `morning` if an overnight duty may end on it."""

    duties: tuple[Duty, ...]
    morning: bool
    spare: bool
    labour: int
    early: bool
    night: bool

    @property
    def off(self) -> bool:
        return not (self.duties or self.morning or self.spare)


def lived(case: Case, cycle: Sequence[Day]) -> list[Lived]:
    begun = [_duties(case, day) for day in cycle]
    days = []
    for place, (day, duties) in enumerate(zip(cycle, begun, strict=True)):
        mornings = [duty.labour[1] for duty in begun[place - 1] if duty.overnight]
        spare = SPARE in day and not (duties or mornings)
        own = max((duty.labour[0] for duty in duties), default=case.spare_labour * spare)
        early = any(duty.start < case.early_before for duty in duties)
        night = any(duty.overnight or duty.end > case.night_after for duty in duties)
        days.append(
            Lived(duties, bool(mornings), spare, own + max(mornings, default=0), early, night)
        )
    return days


def _duties(case: Case, day: Day) -> tuple[Duty, ...]:
    either = case.duties.get(day.usual), case.holiday_duties.get(day.holiday or day.usual)
    return tuple(filter(None, either))


def totals(values: Sequence[int], days: int) -> list[int]:
    """What each member has in the same run of dates: a sum from each day of the cycle on."""
    ahead = list(values) * (2 + days // len(values))
    return [sum(ahead[first : first + days]) for first in range(len(values))]
