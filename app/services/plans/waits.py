"""The waits between a duty's legs, each with the least that the rules ask of it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from solver.crew import Case, Duty, DutyReview
from solver.crew.activities import shifts


class Wait(NamedTuple):
    """`rule` is blank where a crew needs no time: on one vehicle, or next to a standby.

    `by_station` says that `least` is the station's own connection time. `from_now` is the
    part of its length that counts towards the longest wait.
    """

    length: int
    station: str
    before_transfer: bool
    from_now: int
    rule: str = ""
    least: int = 0
    by_station: bool = False

    @property
    def slack(self) -> int:
        return self.length - self.least


def waits(case: Case, duty: Duty, review: DutyReview) -> Iterator[Wait]:
    """The sleep is not one, and those before a leg that has begun are past judging."""
    worked = review.steps[: review.begun]
    for before, after in (pair for steps in shifts(review) for pair in pairwise(steps)):
        if after in worked:
            continue
        rules, station = case.depot_of(duty).rules, after.origin
        from_now = after.start - max(before.end, case.now_on(duty.date))
        gap = after.start - before.end, station, after.activity == "transfer", from_now
        if before.activity == "transfer":
            yield Wait(*gap, "transfer_margin", rules.transfer_margin)
        elif before.shares_vehicle(after) or "standby" in (before.activity, after.activity):
            yield Wait(*gap)
        else:
            own = case.stations[station].connection is not None
            yield Wait(*gap, "min_connection", case.connection(rules, station), own)
