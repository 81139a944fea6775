"""Like dates get the same duties, wherever that costs nothing."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from solver import crew
from solver.crew.changes import duty_key
from solver.crew.search.like_days import like_days
from solver.crew.tidying.echo import echoed
from solver.engine.clock import Clock
from tests.support.cases import dated_tables, tables_of

FIRST = date(2026, 3, 2)
# Any of the three can take either turn, so every date has several plans of one cost.
BASICS = """
    duty,depot,kind,clock_in,clock_out
    1,Biwano,day,6:00,16:30
    2,Biwano,day,6:00,16:30
    3,Biwano,day,6:00,21:00
    4,Biwano,overnight,15:00,9:00
"""


def calendar(services, **texts):
    days = [f"{FIRST + timedelta(n)},{service}" for n, service in enumerate(services.split())]
    last = FIRST + timedelta(len(days) - 1)
    rules = f"rule,value\npull_out,15\npull_in,10\nnow,{FIRST} 6:00\nuntil,{last} 3:00"
    gone = dict.fromkeys(("worked", "previous_duties", "previous_legs"))
    own = {"dates": "\n".join(["date,service", *days]), "rules": rules, "basic_duties": BASICS}
    return crew.read_case(dated_tables(**gone) | tables_of(**own | texts))


def looks(plan, day):
    return {(d.name, duty_key(d)) for d in plan.duties if d.date == FIRST + timedelta(day)}


def days_of(group):
    return [(day - FIRST).days for day in group.dates]


def test_only_dates_that_are_alike_and_wholly_due_form_a_repeating_day():
    case = calendar("normal " * 5 + "struck struck normal normal")
    (group,) = like_days(case)
    assert days_of(group) == [1, 2, 3, 4, 7]
    assert not group.day.dates
    assert len(group.day.trips) == sum(trip.date == group.dates[0] for trip in case.trips)


def test_an_absence_sets_its_date_apart():
    case = calendar("normal " * 7, unavailable="duty,date\n2,2026-03-06")
    assert [days_of(group) for group in like_days(case)] == [[1, 2, 3, 5]]


@pytest.mark.parametrize("seed", range(3))
def test_a_run_of_like_dates_has_one_set_of_duties_at_the_least_cost(seed):
    case = calendar("normal " * 8)
    plan = crew.solve(case, seed=seed)
    assert looks(plan, 1)
    assert all(looks(plan, day) == looks(plan, 1) for day in range(2, 6))
    assert crew.summary(case, plan)["cost"] == pytest.approx(plan.lower_bound)


def test_weeks_with_a_weekend_repeat():
    plan = crew.solve(calendar("normal " + ("normal " * 5 + "struck struck ") * 3 + "normal"))
    assert all(looks(plan, day) == looks(plan, day + 7) for day in range(2, 13))


def swapped_names(plan, day):
    names = {"1": "2", "2": "3", "3": "1"}
    own = FIRST + timedelta(day)
    duties = (
        replace(d, name=names.get(d.name, d.name)) if d.date == own else d for d in plan.duties
    )
    return replace(plan, duties=tuple(duties))


def test_a_date_that_differs_for_no_gain_is_made_like_its_neighbours():
    case = calendar("normal " * 6, basic_duties=BASICS.replace("16:30", "21:00"))
    plan = swapped_names(crew.solve(case), 2)
    assert looks(plan, 2) != looks(plan, 1)
    after = echoed(case, plan, Clock())
    assert looks(after, 2) == looks(after, 1) == looks(after, 3)
    assert crew.check(case, after).figures == crew.check(case, plan).figures


def test_a_lock_keeps_its_date_apart():
    case = calendar("normal " * 6)
    driver = next(d for d in crew.solve(case).duties if d.legs[0].train == "3M").name
    case = calendar("normal " * 6, locks=f"action,duty,train,date\nforbid,{driver},3M,2026-03-04")
    plan = crew.solve(case)
    assert not plan.uncovered
    assert all(
        leg.train != "3M"
        for d in plan.duties
        if d.key == f"{driver} on 2026-03-04"
        for leg in d.legs
        if leg.activity == "drive"
    )
