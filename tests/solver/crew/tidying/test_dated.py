"""Tidying a dated plan: the past, like days, and the trips that are new to their duty."""

from dataclasses import replace

import pytest

from solver import crew
from solver.crew.changes import changed_from_previous, trips_like
from solver.crew.checking.duty import days_by_date
from solver.crew.tidying import tidy
from solver.engine.clock import Clock
from tests.solver.crew.tidying.test_examples import (
    BASIC,
    CROSSED,
    STRAIGHT,
    TWO,
    line,
    planned,
    texts,
    tidied,
)
from tests.support.cases import plan_of
from tests.support.dated_shuttle import DATES, dated_shuttle, pasts

ALL_DATES = "date,service\n" + "\n".join(f"{day},usual" for day in DATES)
PRICED = {"cost_changed_duty": "1"}


def changes(case, plan):
    return sum(crew.measure_duty(case, duty)["changes"] for duty in plan.duties)


def kept_trips(case, plan):
    had = {duty.key: trips_like(case, duty) for duty in case.previous}
    return sum(
        t in had.get(d.key, ()) for d in plan.duties for t in crew.review_duty(case, d).trips
    )


def tidied_soundly(case, plan):
    after = tidy(case, plan, Clock())
    old, new = crew.check(case, plan), crew.check(case, after)
    assert old.violations == new.violations == ()
    assert new.figures["cost"] <= old.figures["cost"]
    assert pasts(case, after) == pasts(case, plan)
    assert days_by_date(after.duties) == days_by_date(plan.duties)
    return after


def test_random_plans_get_better_and_begun_duties_take_part():
    better = begun = 0
    for seed in range(12):
        case, plan = dated_shuttle(seed)
        after = tidied_soundly(case, plan)
        better += changes(case, after) < changes(case, plan)
        begun += any(duty.key in case.worked for duty in set(after.duties) - set(plan.duties))
    assert better >= 9
    assert begun >= 5


def test_with_a_price_on_changes_trips_go_back_and_no_other_duty_changes():
    returned = 0
    for seed in range(12):
        bare, first = dated_shuttle(seed)
        plan = tidy(bare, first, Clock())
        rules = replace(bare.rules, cost_changed_duty=1.0)
        case = replace(bare, rules=rules, previous=first.duties)
        after = tidied_soundly(case, plan)
        assert changed_from_previous(case, after.duties) <= changed_from_previous(case, plan.duties)
        assert kept_trips(case, after) >= kept_trips(case, plan)
        returned += kept_trips(case, after) > kept_trips(case, plan)
    assert returned >= 9


def on_dates(case, *each):
    days = (planned(line(TWO), duties).duties for duties in each)
    return plan_of(
        case, [replace(d, date=n) for n, own in zip(DATES, days, strict=True) for d in own]
    )


def test_duties_that_are_equal_on_several_dates_stay_equal(monkeypatch):
    # Otherwise the lone date would take the others' duties.
    monkeypatch.setattr("solver.crew.tidying.echoed", lambda case, plan, clock: plan)
    case, lone = line(TWO, dates=ALL_DATES), {"P3": "x1 y2", "P4": "y1 x2"}
    after = tidied_soundly(case, on_dates(case, CROSSED, CROSSED, lone))
    by_date = [texts(crew.Plan(tuple(d for d in after.duties if d.date == n), ())) for n in DATES]
    assert by_date == [CROSSED, CROSSED, {"P3": "x1 x2", "P4": "y1 y2"}]


@pytest.mark.parametrize(("rules", "expected"), [(PRICED, CROSSED), ({}, STRAIGHT)])
def test_fewer_new_trips_come_before_fewer_vehicle_changes(rules, expected):
    """Both duties have lost a trip to a cancellation, so they change whatever is done."""
    more = TWO + ", z1 A A 8:00 8:10, w1 A A 8:05 8:15"
    previous = planned(line(more), {"P1": "x1 y2 z1", "P2": "y1 x2 w1"}).duties
    assert tidied(replace(line(TWO, rules), previous=previous), STRAIGHT) == expected


def test_work_goes_back_to_a_crew_that_was_dropped_but_no_idle_crew_is_called_in():
    roster = (
        BASIC + "P1,P,day,5:30,7:40\nP2,P,day,5:45,7:40\nP3,P,day,5:30,9:00\nP4,P,day,5:30,9:00"
    )
    case = line(TWO, PRICED, STRAIGHT, basic_duties=roster)
    assert tidied(case, {"P2": "y1 y2", "P3": "x1 x2"}) == STRAIGHT
