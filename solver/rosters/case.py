"""The duties to be rostered, and the rules of the roster. Times and hours are in seconds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

HOUR, DAY, WEEK = 3600, 86400, 7
# Members are compared over so many weeks, besides a single one. Weekends come round more slowly.
MONTH_WEEKS, QUARTER_WEEKS = 4, 13
MOST_DUTIES, MOST_PEOPLE = 1000, 3000


class Spell(NamedTuple):
    """Days at work, and the days off that follow them."""

    on: int
    off: int


@dataclass(frozen=True)
class Duty:
    """`labour` has an item for each of its days. Both times are on the first day's clock.

    A holiday duty may name the `weekday_duty` whose day of the cycle it is to share.
    """

    name: str
    start: int
    end: int
    labour: tuple[int, ...]
    group: str = ""
    weekday_duty: str = ""

    @property
    def overnight(self) -> bool:
        return len(self.labour) > 1


@dataclass(frozen=True)
class Case:
    """`holiday_duties` is empty if every day runs the same duties. None is no limit."""

    duties: Mapping[str, Duty]
    holiday_duties: Mapping[str, Duty]
    pattern: tuple[Spell, ...]
    fixed_pattern: bool
    spare_lines: int
    spare_labour: int
    mean_week: int | None
    max_week: int | None
    min_rest: int
    max_earlies: int | None
    max_nights: int | None
    early_before: int
    night_after: int

    @property
    def groups(self) -> list[str]:
        return sorted({duty.group for duty in self.duties.values()})


def in_hours(seconds: float) -> float:
    return round(seconds / HOUR, 2)
