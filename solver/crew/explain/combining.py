"""Advice of several changes, for a trip that no one change covers.

Every remedy is granted at once. Then each that the trip can do without is taken back, the largest
first, and each amount that is left is lessened. So no change in the advice can be left out.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.explain.brief import shortened
from solver.crew.explain.findings import Advice
from solver.crew.explain.fixes import AddTransfer, AllOf
from solver.crew.explain.graded_fixes import GradedFix
from solver.crew.explain.remedies import for_duty, remedies
from solver.crew.explain.trials import BudgetError, Trials
from solver.crew.explain.workforce import Workforce
from solver.crew.plan import Duty

Steps = Mapping[GradedFix, int]
# A new transfer is given one of these times, if it can be, before any rule is lessened.
_LIKELY_MINUTES = 45, 20
# The trials for lessening each amount.
_TRIALS = 4


def combinations(
    trials: Trials, workforce: Workforce, trips: Iterable[int], budget: int
) -> Iterator[tuple[int, Advice]]:
    """`budget` is of `Trials.work`."""
    case, most = workforce.case, trials.work + budget
    tiers = (True, False) if workforce.holds_back(case) else (True,)
    # What served one trip is the place to start for the others that its duty drives.
    starts: dict[int, tuple[bool, Steps, Duty]] = {}
    for trip in trips:
        for spare in starts[trip][:1] if trip in starts else tiers:
            attempt = _Attempt(trials, workforce, trip, spare, most)
            if trip in starts:
                _, attempt.steps, attempt.duty = starts[trip]
            elif not attempt.begin(remedies(case, trip, trials.clock)):
                continue
            if advice := attempt.least():
                yield trip, advice
                start = spare, attempt.steps, attempt.duty
                starts |= dict.fromkeys(review_duty(case, attempt.duty).trips, start)
                break


class _Attempt:
    """Once begun, `duty` drives the trip with each fix at its step."""

    steps: Steps
    duty: Duty

    def __init__(
        self, trials: Trials, workforce: Workforce, trip: int, spare: bool, most: int
    ) -> None:
        self._trials, self._workforce = trials, workforce
        self._trip, self._spare, self._most = trip, spare, most

    def begin(self, groups: list[list[GradedFix]]) -> bool:
        if not self._found({fix: fix.steps for group in groups for fix in group}):
            return False
        for group in reversed(groups):
            self._do_without(group)
        self._drop_unused(list(self.steps))
        return True

    def least(self) -> Advice | None:
        for fix in reversed(list(self.steps)):
            self._do_without([fix])
        for fix in [fix for fix in self.steps if isinstance(fix.at(1), AddTransfer)]:
            for step in (_taking(fix, minutes) for minutes in _LIKELY_MINUTES):
                if step >= self.steps[fix] or self._serves(fix, step):
                    break
        for fix in reversed(list(self.steps)):
            self._lessen(fix)
        case, named = self._workforce.case, self._advice(self.steps, self.duty)
        if named and named.witness.key not in case.basic_duties and case.basic_duties:
            changed = _fixes(self.steps).apply(case)
            brief = shortened(self._run, changed, named.witness, [self._trip])
            named = self._advice(self.steps, brief) or named
        if not (named and self.steps):
            return None
        first, *others = (for_duty(case, one, named.witness) for one in _fixes(self.steps).fixes)
        return self._workforce.advice(AllOf((first, *others)) if others else first, named.witness)

    def _do_without(self, fixes: list[GradedFix]) -> None:
        if not self._holds(rest := self._less(fixes)):
            self._found(rest)

    def _drop_unused(self, fixes: list[GradedFix]) -> None:
        if not self._holds(self._less(fixes)) and len(fixes) > 1:
            self._drop_unused(fixes[len(fixes) // 2 :])
            self._drop_unused(fixes[: len(fixes) // 2])

    def _lessen(self, fix: GradedFix) -> None:
        """To what the duty needs, and then to what another needs, if one is found with less."""
        fails = 0
        for number in range(_TRIALS + 1):
            too_little = fails
            while (works := self.steps[fix]) - too_little > 1:
                middle = (works + too_little) // 2
                too_little = too_little if self._holds({**self.steps, fix: middle}) else middle
            if works - fails <= 1 or number == _TRIALS:
                return
            # The first duty's need is often the least that any has.
            step = (works + fails) // 2 if number else works - 1
            fails = fails if self._serves(fix, step) else step

    def _serves(self, fix: GradedFix, step: int) -> bool:
        with suppress(BudgetError):
            return self._found({**self.steps, fix: step})
        return False

    def _less(self, fixes: list[GradedFix]) -> Steps:
        return {fix: step for fix, step in self.steps.items() if fix not in fixes}

    def _found(self, steps: Steps) -> bool:
        """Take these steps if the search finds a duty for them."""
        case = _fixes(steps).apply(self._workforce.case)
        duty = self._run(case, [self._trip]).get(self._trip)
        if not (duty and self._advice(steps, duty)):
            return False
        self.steps, self.duty = steps, duty
        return True

    def _run(self, case: Case, trips: list[int]) -> dict[int, Duty]:
        if self._trials.work >= self._most:
            raise BudgetError
        return self._workforce.trial(self._trials, case, trips, self._spare)

    def _holds(self, steps: Steps) -> bool:
        """Take these steps if the check still accepts the duty."""
        if accepted := self._advice(steps, self.duty):
            self.steps = steps
        return bool(accepted)

    def _advice(self, steps: Steps, duty: Duty) -> Advice | None:
        self._trials.clock.check()
        advice = self._workforce.advice(_fixes(steps), duty)
        return advice if advice and (advice.fits or not self._spare) else None


def _taking(transfer: GradedFix, minutes: int) -> int:
    """The step at which it takes this long."""
    ways = map(transfer.at, range(1, transfer.steps + 1))
    return sum(isinstance(way, AddTransfer) and way.duration >= 60 * minutes for way in ways)


def _fixes(steps: Steps) -> AllOf:
    return AllOf(tuple(fix.at(step) for fix, step in steps.items()))
