"""The order of the search: a first roster, then the fewest people, and then evenness."""

from dataclasses import replace
from functools import cache

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.progress import Listener, Reporter, passed, start_clock
from solver.errors import NoPlanError
from solver.messages import LINE_BREAK, msg
from solver.planner import Stop
from solver.rosters.case import Case
from solver.rosters.check import check
from solver.rosters.obstacles import obstacles
from solver.rosters.plan import Plan
from solver.rosters.reading import read_case
from solver.rosters.search.annealing import Annealer
from solver.rosters.search.fewest import counting_bound, fewest
from solver.rosters.search.first import first_cycle, stride_of
from solver.rosters.search.turns import (
    OFF,
    SPARE,
    Problem,
    Whole,
    problem_of,
    turns_by_group,
    written,
)
from solver.tables.table import tables_of_lines

# The most of a time limit that goes into the number of people, and of that into its bound.
_FOR_PEOPLE, _FOR_BOUND = 0.7, 0.7


def solve(case: Case, seed: int, stop: Stop, on_progress: Listener[Plan]) -> Plan:
    if reasons := list(obstacles(case)):
        raise NoPlanError(LINE_BREAK.join(reasons))
    return _Search(case, seed, start_clock(stop, on_progress, warm_up), on_progress).run()


@cache
def warm_up() -> None:
    case = read_case(
        tables_of_lines({"duties": ("duty,kind,clock_in,clock_out", "1,day,8:00,9:00")})
    )
    first_cycle(problem_of(case, turns_by_group(case)[""]))


class _Search:
    def __init__(self, case: Case, seed: int, clock: Clock, listener: Listener[Plan]) -> None:
        self._case, self._clock, self._turns = case, clock, turns_by_group(case)
        self._reporter = Reporter(clock, listener, msg("first plan"))
        self._problems = {group: problem_of(case, own) for group, own in self._turns.items()}
        self._cycles = {group: first_cycle(own) for group, own in self._problems.items()}
        self._bounds = {group: counting_bound(own) for group, own in self._problems.items()}
        self._random = np.random.default_rng(seed % 2**64)
        self._cut_short = False

    def run(self) -> Plan:
        self._show(stage=msg("looking for the fewest people"))
        for_people = self._clock.share(_FOR_PEOPLE)
        for done, group in enumerate(self._cycles):
            clock = for_people.share(1 / (len(self._cycles) - done))
            try:
                self._shorten(group, clock)
            except TimeUpError:
                self._cut_short = True
        self._reporter.announce(stage=msg("evening out the work"))
        for done, (group, cycle) in enumerate(self._cycles.items()):
            clock = self._clock.share(1 / (len(self._cycles) - done))
            self._cycles[group] = self._annealer(group).even_out(cycle, clock)
            self._cut_short |= not clock.left
            plan = self._show()
        return replace(plan, cut_short=self._cut_short)

    def _shorten(self, group: str, clock: Clock) -> None:
        """Try the bound first, since it is mostly reached, and then halve what lies between."""
        problem, most = self._problems[group], len(self._cycles[group])
        if most == self._bounds[group]:
            return
        for_bound = clock.share(_FOR_BOUND)
        bound, shortest = fewest(problem, most, for_bound, self._reporter.pulse)
        self._cut_short |= not for_bound.left
        self._bounds[group] = max(self._bounds[group], bound)
        self._show()
        if shortest is None:
            return
        stride, annealer = stride_of(problem), self._annealer(group)
        low, high, extra = 0, (most - len(shortest)) // stride, 0
        while low < high:
            starts = _lengthened(problem, shortest, extra * stride)
            tries = (annealer.mend(start, clock) for start in starts)
            if (mended := next((one for one in tries if one is not None), None)) is None:
                low = extra + 1
            else:
                self._cycles[group], high = mended, extra
                self._show()
            clock.check()
            extra = (low + high) // 2

    def _annealer(self, group: str) -> Annealer:
        return Annealer(self._problems[group], self._random, self._reporter.pulse)

    def _show(self, **news: str) -> Plan:
        case, bound = self._case, sum(self._bounds.values())
        cycles = {g: written(case, self._turns[g], cycle) for g, cycle in self._cycles.items()}
        paired = msg("The bound holds for this pairing of weekday and holiday duties.")
        plan = Plan(cycles, bound, self._clock.seconds, (paired,) * bool(case.holiday_duties))
        people = passed(check(case, plan))["people"] or 0
        if bound > people:
            raise AssertionError("the search's bound is above its roster's people")
        self._reporter.announce(plan, cost=people, lower_bound=bound, **news)
        return plan


def _lengthened(problem: Problem, cycle: Whole, days: int) -> list[Whole]:
    """With more days off, shared among its breaks, and with one more round of a longer pattern.

    No single move can add such a round.
    """
    if problem.fixed:
        return [np.append(cycle, np.full(days, OFF))]
    breaks = np.flatnonzero((cycle == OFF) & (np.roll(cycle, 1) != OFF))
    ways = [np.insert(cycle, breaks[np.arange(days) * len(breaks) // max(days, 1)], OFF)]
    more = [day for off in problem.off.tolist() for day in (SPARE, *[OFF] * off)]
    if len(problem.off) > 1 and len(more) <= days:
        ways += _lengthened(problem, np.append(cycle, more), days - len(more))[:1]
    return ways
