"""Planning each run of like dates as one repeating day, and keeping to that where it is cheap.

Crews carry slack over from date to date, so a change of timetable is felt for some days.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from solver.crew.case import Case
from solver.crew.plan import Duty
from solver.crew.search.column_generation.search import Search
from solver.crew.search.like_days import LikeDays, like_days
from solver.crew.search.model import Model
from solver.engine.clock import Clock
from solver.errors import NoPlanError

# The like dates that are left free after a change of timetable and before one, as they are tried.
_MARGINS = ((0, 0), (1, 1), (1, 2), (2, 1), (2, 2), (3, 3))


class Pattern(NamedTuple):
    """A repeating day's duties, and what they cost above its LP."""

    duties: Sequence[Duty]
    waste: float


def follow_like_days(
    model: Model, search: Search, plan_day: Callable[[Case, Clock], Pattern]
) -> list[Duty]:
    """The duties that the search now favours, if any. Its root must be solved."""
    groups, clock = like_days(model.case), search.clock.share(0.4)
    patterns: list[tuple[LikeDays, Pattern]] = []
    for number, group in enumerate(groups):
        with suppress(NoPlanError):
            patterns.append((group, plan_day(group.day, clock.share(1 / (len(groups) - number)))))
    for margin in _MARGINS:
        favourites, waste = list[Duty](), 0.0
        for group, pattern in patterns:
            favourites += (own := list(group.unrolled(pattern.duties, *margin)))
            waste += pattern.waste * len(own) / max(1, len(pattern.duties))
        if favourites and search.clock.left and search.follow(model.columns(favourites), waste):
            return favourites
    return []
