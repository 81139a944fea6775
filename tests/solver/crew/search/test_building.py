"""A run whose time ends while its graphs are being built."""

from dataclasses import dataclass, field, replace
from itertools import count

import pytest

from solver import crew
from solver.crew.search.goals import GOALS
from solver.crew.search.job import Job
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock, TimeUpError
from solver.planner import Stop
from tests.support.cases import tiny_case


@dataclass(frozen=True)
class Counted(Clock):
    """It ends after so many looks at it."""

    looks: int = 0
    taken: count = field(default_factory=count)

    @property
    def left(self):
        return 1000.0 * (next(self.taken) < self.looks)


def stopped():
    stop = Stop()
    stop.requested.set()
    return stop


def test_building_goes_on_from_wherever_its_time_ended():
    case, whole = tiny_case(), Counted(looks=10**9)
    trips = range(len(case.trips))
    expected, looks = Scope(case, Clock()).duties_for(trips), 0
    Scope(case, whole)
    for looks in range(0, next(whole.taken), 5):
        scope = Scope(case, Counted(looks=looks))
        with pytest.raises(TimeUpError):
            scope.duties_for(trips)
        scope.clock = Clock()
        assert scope.duties_for(trips) == expected
    assert looks > 30


@pytest.mark.parametrize("goal", ["fewest_crews", "lighter_duties", "trade_offs"])
def test_with_no_time_to_build_a_plan_still_keeps_the_locks(goal):
    case = tiny_case()
    kept, other, *_ = previous = crew.solve(case).duties
    trip = crew.review_duty(case, other).trips[0]
    locks = crew.Lock("keep", 2, kept.name), crew.Lock("assign", 3, other.name, trip=trip)
    case = replace(case, previous=previous, locks=locks, rules=replace(case.rules, goal=goal))
    plan = crew.solve(case, stop=stopped())
    assert plan.cut_short
    assert plan.lower_bound is None
    assert {duty.name for duty in plan.duties} == {kept.name, other.name}
    assert not crew.check(case, plan).violations


def test_with_no_time_to_build_least_change_keeps_the_duties_that_still_hold():
    case = tiny_case()
    _, *previous = crew.solve(case).duties
    case = replace(case, previous=tuple(previous))
    job = Job(case, 0, Counted(), None)
    assert list(GOALS["least_change"](job).duties) == previous
    assert job.cut_short


@pytest.mark.parametrize("change", ["unavailable", "forbid"])
def test_with_no_time_to_build_least_change_gives_up_only_the_duty_that_is_ruled_out(change):
    case = tiny_case()
    lost, *others = previous = crew.solve(case).duties
    if change == "unavailable":
        absent = replace(case.basic_duties[lost.name], available=False)
        case = replace(case, basic_duties={**case.basic_duties, lost.name: absent})
    else:
        trip = crew.review_duty(case, lost).trips[0]
        case = replace(case, locks=(crew.Lock("forbid", 2, lost.name, trip=trip),))
    job = Job(replace(case, previous=previous), 0, Counted(), None)
    assert list(GOALS["least_change"](job).duties) == others
