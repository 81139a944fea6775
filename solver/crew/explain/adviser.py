"""Finding the one change that lets a trip be driven, and then the least of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count

from solver.crew.case import Case
from solver.crew.explain.agreement_fixes import GiveSkills
from solver.crew.explain.brief import brief_duties
from solver.crew.explain.findings import Advice
from solver.crew.explain.fixes import (
    AddBasicDuty,
    Fix,
    RecallDepot,
    RecallDuty,
    RemoveLock,
    all_available,
    extra_name,
)
from solver.crew.explain.graded_fixes import GradedFix, boldest
from solver.crew.explain.hindrances import hindrances, of_limit, skills_lacking
from solver.crew.explain.terms import skill_fixes
from solver.crew.explain.trials import BudgetError, Trials
from solver.crew.explain.workforce import Workforce, rows_against
from solver.crew.plan import Duty


@dataclass
class _Range:
    """A trip can be driven at step `works` of a graded fix, and not at step `fails`.

    It is `tight` if `works` is what a witness needs, rather than the step that was tried.
    """

    graded: GradedFix
    spare: bool
    works: int
    fails: int = 0
    tight: bool = False

    @property
    def closed(self) -> bool:
        return self.works - self.fails == 1


class Adviser:
    """Fills `advice`, which holds only what has passed the check, however early it is stopped.

    With `spare`, a trial has only the crews and trips that the plan leaves over. `broken` holds
    the words for the fewest rules that any duty found for a trip breaks.
    """

    def __init__(self, trials: Trials, workforce: Workforce, budget: int) -> None:
        self.case, self._trials, self._workforce = workforce.case, trials, workforce
        self.clock, self._limit = trials.clock, trials.work + budget
        self.advice: dict[int, Advice] = {}
        self.broken: dict[int, list[str]] = {}
        self._ranges: dict[int, _Range] = {}

    def recall(self, trips: Iterable[int]) -> None:
        """Try the crews that are unavailable."""
        everyone = all_available(self.case)
        if everyone != self.case:
            for trip, duty in self._try(everyone, trips).items():
                named = duty.key if self.case.basic_duties else None
                fix: Fix = RecallDepot(duty.depot, named, duty.date)
                if self.case.depot_of(duty).available:
                    fix = RecallDuty(duty.key)
                self._offer(trip, fix, duty)

    def hire(self, trips: Iterable[int]) -> None:
        """Try a new basic duty, with whatever hours it takes."""
        if not self.case.basic_duties:
            return
        trips = [trip for trip in trips if trip not in self.advice]
        anyone = replace(self.case, basic_duties={}, worked={})
        for trip, duty in brief_duties(self._try, anyone, trips).items():
            self._offer(trip, AddBasicDuty.to_hold(extra_name(self.case), duty), duty)

    def teach(self, trips: Sequence[int], spare: bool = True) -> None:
        """Try everyone with a trip's skills, and then give one crew just those that it lacks."""
        for graded in skill_fixes(self.case, trips):
            trips = [trip for trip in trips if trip not in self.advice]
            for trip, duty in self._run(boldest(self.case, [graded]), trips, spare).items():
                if skills := tuple(sorted(skills_lacking(self.case, duty))):
                    name = duty.name if self.case.basic_duties else ""
                    self._offer(trip, GiveSkills(skills, duty.depot, name), duty, spare)

    def relax(self, fixes: Sequence[GradedFix], trips: Iterable[int], spare: bool = True) -> None:
        """Give each trip a fix that is enough alone.

        Fixes are tried together and then in parts, so that few trials rule most of them out.
        """
        trips = [trip for trip in trips if trip not in self.advice]
        days = {self.case.trips[trip].date for trip in trips}
        fixes = [graded for graded in fixes if graded.bears_on(days)]
        if not fixes or not trips:
            return
        eased, likely = boldest(self.case, self.clock.heeding(fixes)), set[GradedFix]()
        found = self._run(eased, trips, spare)
        for trip, duty in found.items():
            needs = self._needs(trip, duty)
            used = [graded for graded in fixes if graded.subject in needs or len(fixes) == 1]
            whole = _Range(used[0], spare, used[0].steps) if len(used) == 1 else None
            if not (whole and self._narrow(trip, whole, whole.works, duty)):
                likely.update(used)
        if len(fixes) > 1:
            for part in _split(fixes, likely):
                self.relax(part, found, spare)

    def refine(self, budget: int) -> None:
        """Close every range by halving it, or by trying just below a witness that may be best."""
        self._limit = max(self._limit, self._trials.work) + budget
        for number in count():
            spans = [span for span in self._ranges.values() if not span.closed]
            if not spans:
                return
            for span in (span for span in spans if not span.closed):
                bold = span.tight and number % 3 != 1
                self._probe(span, span.works - 1 if bold else (span.works + span.fails) // 2)

    def _needs(self, trip: int, duty: Duty) -> set[object]:
        """The subjects of the fixes that a duty may rely on."""
        self.clock.check()
        found = hindrances(self.case, duty)
        if (words := [each.words for each in found]) and all(words):
            self.broken[trip] = min(self.broken.get(trip, words), words, key=len)
        standings = self._workforce.sharing.standings(duty)
        found += (of_limit(self.case, each) for each in standings if each.broken)
        broken = (each.subject for each in found)
        roads = (
            frozenset((g.origin, g.destination)) for g in duty.legs if g.activity == "transfer"
        )
        return {*broken, *roads, *map(RemoveLock, rows_against(self.case, duty))}

    def _probe(self, lead: _Range, step: int) -> None:
        spans = {
            trip: span
            for trip, span in self._ranges.items()
            if span.graded is lead.graded
            and span.spare == lead.spare
            and span.fails < step < span.works
        }
        found = self._run(lead.graded.at(step).apply(self.case), list(spans), lead.spare)
        for trip, span in spans.items():
            if trip not in found or not self._narrow(trip, span, step, found[trip]):
                span.fails = step
            self.advice[trip] = replace(self.advice[trip], least=span.closed)

    def _narrow(self, trip: int, span: _Range, step: int, duty: Duty) -> bool:
        """Take the lowest step, up to this one, at which the check accepts the duty."""

        def accepted(at: int) -> Advice | None:
            self.clock.check()
            advice = self._workforce.advice(span.graded.at(at), duty)
            return advice if advice and (advice.fits or not span.spare) else None

        if not (best := accepted(step)):
            return False
        fails, works = span.fails, step
        while works - fails > 1:
            middle = (works + fails) // 2
            if advice := accepted(middle):
                works, best = middle, advice
            else:
                fails = middle
        span.works, span.tight, self._ranges[trip] = works, works < step, span
        self.advice[trip] = replace(best, least=span.closed)
        return True

    def _offer(self, trip: int, fix: Fix, duty: Duty, spare: bool = True) -> None:
        self.clock.check()
        if (advice := self._workforce.advice(fix, duty)) and (advice.fits or not spare):
            self.advice[trip] = advice

    def _try(self, case: Case, trips: Iterable[int]) -> dict[int, Duty]:
        return self._run(case, [trip for trip in trips if trip not in self.advice], spare=True)

    def _run(self, case: Case, trips: list[int], spare: bool) -> dict[int, Duty]:
        if not trips:
            return {}
        if self._trials.work >= self._limit:
            raise BudgetError
        return self._workforce.trial(self._trials, case, trips, spare)


def _split(fixes: Sequence[GradedFix], likely: set[GradedFix]) -> list[Sequence[GradedFix]]:
    if 0 < len(likely) < len(fixes):
        return [[d for d in fixes if d in likely], [d for d in fixes if d not in likely]]
    return [fixes[: len(fixes) // 2], fixes[len(fixes) // 2 :]]
