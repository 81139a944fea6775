"""Make a duty of a list of trips, by choosing a passage for each gap and asking the check.

It starts from the passages that the duty already has and the cheapest for each new gap, and
changes one or two at a time for as long as that brings the duty nearer to keeping every rule.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice, pairwise, product

from solver.crew.case import Case
from solver.crew.checking.duty import DutyReview, review_afresh
from solver.crew.editing.misses import badness
from solver.crew.editing.passages import Passages
from solver.crew.editing.work import Task, Work
from solver.crew.plan import Duty, Leg
from solver.crew.trips import drive_legs

Legs = tuple[Leg, ...]
Choice = tuple[Legs, ...]
_MOST_TRIALS = 90


@dataclass(frozen=True)
class Built:
    duty: Duty
    review: DutyReview

    @property
    def rank(self) -> tuple[float, float, int]:
        return badness(self.review.violations), round(self.review.cost, 6), self.review.labour


@dataclass(frozen=True)
class Stranded:
    """No passage leads from one task to the next. None is the depot."""

    before: Task | None
    after: Task | None
    overnight: bool


class Builder:
    """`blank` gives the name, depot and kind. `known` is its own work, then any that it takes."""

    def __init__(
        self,
        case: Case,
        passages: Passages,
        blank: Duty,
        tasks: Sequence[Task],
        known: Sequence[Work],
    ) -> None:
        self._case, self._passages, self._blank = case, passages, blank
        self._gaps = list(pairwise([None, *tasks, None]))
        self._drives = [drive_legs(case, case.trips[trip], day) for day, trip in tasks]
        self._known = known
        self._had = [
            dict(zip(pairwise([None, *work.tasks, None]), work.gaps or (), strict=False))
            for work in known
        ]
        self._options: dict[int, list[Legs]] = {}
        self._tried: dict[Choice, Built] = {}

    def build(self) -> Built | Stranded:
        kept = [self._kept(gap) for gap in range(len(self._gaps))]
        new = [gap for gap, legs in enumerate(kept) if legs is None]
        for gap in new:
            if not self._ways(gap):
                return Stranded(*self._gaps[gap], self._days_of(gap) == (1, 2))
        choice = tuple(self._ways(n)[0] if legs is None else legs for n, legs in enumerate(kept))
        return self._try(self._improved(choice, new))

    def _improved(self, choice: Choice, new: list[int]) -> Choice:
        while self._try(choice).review.violations:
            for trials in (
                self._changing(choice, new, 1),
                self._changing(choice, self._worth_changing(choice, new), 1),
                self._changing(choice, new, 2),
            ):
                best = self._best(choice, trials)
                if self._try(best).rank[0] < self._try(choice).rank[0]:
                    choice = best
                    break
            else:
                break
        return choice

    def _best(self, choice: Choice, trials: Iterator[Choice]) -> Choice:
        """Options come cheapest first, so the first legal trial will do."""
        for trial in trials:
            if len(self._tried) >= _MOST_TRIALS + len(self._gaps):
                break
            if self._try(trial).rank < self._try(choice).rank:
                choice = trial
                if not self._try(choice).review.violations:
                    break
        return choice

    def _changing(self, choice: Choice, gaps: Sequence[int], count: int) -> Iterator[Choice]:
        for changed in combinations(gaps, count):
            few = (islice(self._ways(gap), None if count == 1 else 5) for gap in changed)
            for ways in product(*few):
                picked = dict(zip(changed, ways, strict=True))
                yield tuple(picked.get(gap, legs) for gap, legs in enumerate(choice))

    def _worth_changing(self, choice: Choice, new: list[int]) -> list[int]:
        """The old gaps that have legs, or lack some. A plain wait is as restful as a gap gets."""
        trips, home = self._case.trips, self._case.depots[self._blank.depot].station
        return [
            gap
            for gap, (before, after) in enumerate(self._gaps)
            if gap not in new
            and (
                choice[gap]
                or self._days_of(gap) == (1, 2)
                or (trips[before.trip].destination if before else home)
                != (trips[after.trip].origin if after else home)
            )
        ]

    def _days_of(self, gap: int) -> tuple[int, int]:
        before, after = self._gaps[gap]
        last = 2 if self._blank.kind == "overnight" else 1
        return before.day if before else 1, after.day if after else last

    def _kept(self, gap: int) -> Legs | None:
        """The passage of a gap that the edit leaves alone."""
        for work, had in zip(self._known, self._had, strict=True):
            legs = had.get(self._gaps[gap])
            if legs is not None and self._may_reuse(work, gap, legs):
                return legs
        return None

    def _may_reuse(self, work: Work, gap: int, legs: Sequence[Leg]) -> bool:
        """Another duty's way to and from its own depot is of no use."""
        first, last = self._days_of(gap)
        own = work is self._known[0] or None not in self._gaps[gap]
        return own and all(first <= leg.day <= last for leg in legs)

    def _ways(self, gap: int) -> list[Legs]:
        if gap not in self._options:
            ways = self._passages.between(*self._gaps[gap])
            # Riding what it used to drive keeps the duty's times, and so nearly always its rules.
            for work in self._known:
                legs = work.as_passenger(self._case, *self._gaps[gap])
                if legs and self._may_reuse(work, gap, legs) and self._passages.allows(legs):
                    ways.append(tuple(legs))
            self._options[gap] = ways
        return self._options[gap]

    def _try(self, choice: Choice) -> Built:
        if choice not in self._tried:
            self._tried[choice] = self._judge(choice)
        return self._tried[choice]

    def _judge(self, choice: Choice) -> Built:
        legs = list(choice[0])
        for drive, passage in zip(self._drives, choice[1:], strict=True):
            legs += (*drive, *passage)
        trips, rules = self._case.trips, self._case.depots[self._blank.depot].rules
        first, last = self._gaps[0][1], self._gaps[-1][0]
        start = trips[first.trip].start if first and not choice[0] else legs[0].start
        end = trips[last.trip].end if last and not choice[-1] else legs[-1].end
        clock_in, clock_out = start - rules.sign_on, end + rules.sign_off
        duty = replace(self._blank, legs=tuple(legs), clock_in=clock_in, clock_out=clock_out)
        return Built(duty, review_afresh(self._case, duty))
