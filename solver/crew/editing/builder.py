"""Make a duty of a list of trips, by choosing a passage for each gap and asking the check.

It starts from the passages that the duty already has and the cheapest for each new gap, and
changes one or two at a time for as long as that brings the duty nearer to keeping every rule.
A legal duty that pays a penalty then tries the other passages for its new gaps.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice, pairwise, product

from solver.crew.case import DAY, Case
from solver.crew.checking.duty import DutyReview, review_afresh
from solver.crew.editing.misses import badness
from solver.crew.editing.passages import Passages
from solver.crew.editing.work import Task, Work
from solver.crew.plan import Duty, Leg
from solver.crew.trips import drive_legs
from solver.planner import Violation

Legs = tuple[Leg, ...]
Choice = tuple[Legs, ...]
# What a duty that is legal in itself would break together with the rest of the plan.
Around = Callable[[Duty, DutyReview], Sequence[Violation]]
_MOST_TRIALS = 90


@dataclass(frozen=True)
class Built:
    duty: Duty
    review: DutyReview
    shared: Sequence[Violation] = ()

    @property
    def faults(self) -> tuple[float, float]:
        return badness(self.review.violations), badness(self.shared)

    @property
    def legal(self) -> bool:
        return not (self.review.violations or self.shared)

    @property
    def rank(self) -> tuple[tuple[float, float], float, int]:
        return self.faults, round(self.review.cost, 6), self.review.labour


@dataclass(frozen=True)
class Stranded:
    """No passage leads from one task to the next. None is the depot, or where the crew is."""

    before: Task | None
    after: Task | None
    overnight: bool


class Builder:
    """`blank` has its name, date, depot and kind. `known` is its own work, then any it takes."""

    def __init__(
        self,
        case: Case,
        passages: Passages,
        blank: Duty,
        tasks: Sequence[Task],
        known: Sequence[Work],
        around: Around | None,
    ) -> None:
        self._depot, self._around = case.depot_of(blank), around
        self._worked = case.worked.get(blank.key)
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
                return Stranded(*self._gaps[gap], self._passages.has_sleep(*self._gaps[gap]))
        choice = tuple(self._ways(n)[0] if legs is None else legs for n, legs in enumerate(kept))
        return self._try(self._cheapened(self._improved(choice, new), new))

    def _cheapened(self, choice: Choice, new: list[int]) -> Choice:
        for gap in new:
            built = self._try(choice)
            if built.legal and any(standing.penalty for standing in built.review.standings):
                trials = (choice, *self._changing(choice, [gap], 1))
                choice = min(trials, key=lambda trial: self._try(trial).rank[:2])
        return choice

    def _improved(self, choice: Choice, new: list[int]) -> Choice:
        while not self._try(choice).legal:
            for trials in (
                self._changing(choice, new, 1),
                self._changing(choice, self._worth_changing(choice, new), 1),
                self._changing(choice, new, 2),
            ):
                best = self._best(choice, trials)
                if self._try(best).faults < self._try(choice).faults:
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
                if self._try(choice).legal:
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
        return [
            gap
            for gap, tasks in enumerate(self._gaps)
            if gap not in new
            and (choice[gap] or self._passages.has_sleep(*tasks) or not self._meets(*tasks))
        ]

    def _meets(self, before: Task | None, after: Task | None) -> bool:
        trips, homes = self._case.trips, set(self._passages.homes)
        here = {trips[before.trip].destination} if before else set(self._passages.origins)
        return not here.isdisjoint({trips[after.trip].origin} if after else homes)

    def _kept(self, gap: int) -> Legs | None:
        """The passage of a gap that the edit leaves alone."""
        for work, had in zip(self._known, self._had, strict=True):
            legs = had.get(self._gaps[gap])
            if legs is not None and self._may_reuse(work, gap, legs):
                return legs
        return None

    def _may_reuse(self, work: Work, gap: int, legs: Sequence[Leg]) -> bool:
        """Another duty's way to and from its own depot is of no use, nor one to another place."""
        (before, after), trips = self._gaps[gap], self._case.trips
        first, last = self._passages.days(before, after)
        if not all(first <= leg.day <= last for leg in legs):
            return False
        if before and after:
            return True
        if after and self._worked:
            return work is self._known[0]
        if after:
            end = legs[0].origin if legs else trips[after.trip].origin
        elif legs:
            end = legs[-1].destination
        elif before:
            end = trips[before.trip].destination
        else:
            return False
        elsewhere = end in self._depot.homes and end not in self._passages.homes
        return work is self._known[0] and not elsewhere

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
        legs = [*(self._worked.legs if self._worked else ()), *choice[0]]
        for drive, passage in zip(self._drives, choice[1:], strict=True):
            legs += (*drive, *passage)
        trips, first, last = self._case.trips, self._gaps[0][1], self._gaps[-1][0]
        start = trips[first.trip].start if first and not choice[0] else legs[0].start
        end = trips[last.trip].end if last and not choice[-1] else legs[-1].end
        clock_in = start - self._depot.sign_on(legs[0].origin)
        clock_out = end + self._depot.sign_off(legs[-1].destination) + DAY * (legs[-1].day - 1)
        ins, outs = [clock_in], [clock_out]
        if margins := self._known[0].margins:
            ins, outs = [margins[0].kept(clock_in), *ins], [margins[1].kept(clock_out), *outs]
        tries = dict.fromkeys(product([self._worked.clock_in] if self._worked else ins, outs))
        return min((self._built(tuple(legs), *hours) for hours in tries), key=lambda b: b.faults)

    def _built(self, legs: Legs, clock_in: int, end: int) -> Built:
        clock_out = end - DAY * (self._blank.kind == "overnight" and legs[-1].day == 2)
        duty = replace(self._blank, legs=legs, clock_in=clock_in, clock_out=clock_out)
        review = review_afresh(self._case, duty)
        if self._around is None or review.violations:
            return Built(duty, review)
        return Built(duty, review, self._around(duty, review))
