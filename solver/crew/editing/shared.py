"""What duties share, and so what an edit to one does to the rest: depots' limits, and beds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from solver.crew.case import Case
from solver.crew.check import shared_violations, standings
from solver.crew.checking.duty import DutyReview, review_duty
from solver.crew.checking.limits import Standing
from solver.crew.editing.builder import Around
from solver.crew.editing.misses import worsened
from solver.crew.limits import ROUNDING, Limit
from solver.crew.plan import Duty
from solver.planner import Violation

Changes = Mapping[str, Duty | None]


class Shared:
    def __init__(self, case: Case, duties: Mapping[str, Duty]) -> None:
        self._case, self._duties = case, dict(duties)

    def changed(self, changes: Changes) -> list[Duty]:
        return [duty for duty in {**self._duties, **changes}.values() if duty]

    def around(self, changes: Changes, name: str) -> Around:
        """For another try at the duty `name`, with the other changes as they are."""
        others = self._reviews(self.changed({**changes, name: None}))

        def broken(duty: Duty, review: DutyReview) -> list[Violation]:
            after = shared_violations(self._case, [*others, (duty, review)])
            return worsened(self._violations, after, same_limits=True)

        return broken

    def is_broken(self, changes: Changes) -> bool:
        after = shared_violations(self._case, self._reviews(self.changed(changes)))
        return bool(worsened(self._violations, after, same_limits=True))

    def penalties(self, changes: Changes) -> dict[Limit, float]:
        """What each soft limit would take more than now, or less. The dearest comes first."""
        if all(limit.hard for limit in self._case.limits):
            return {}
        more: dict[Limit, float] = defaultdict(float)
        for sign, found in (1, standings(self._case, self.changed(changes))), (-1, self._standings):
            for standing in found:
                more[standing.limit] += sign * standing.penalty
        ranked = sorted(more.items(), key=lambda pair: -pair[1])
        return {limit: amount for limit, amount in ranked if abs(amount) > ROUNDING}

    def _reviews(self, duties: Iterable[Duty]) -> list[tuple[Duty, DutyReview]]:
        return [(duty, review_duty(self._case, duty)) for duty in duties]

    @cached_property
    def _violations(self) -> list[Violation]:
        return list(shared_violations(self._case, self._reviews(self._duties.values())))

    @cached_property
    def _standings(self) -> tuple[Standing, ...]:
        return standings(self._case, self._duties.values())
