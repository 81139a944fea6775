"""Skills and lodgings that differ by date."""

import pytest

from solver import crew
from tests.solver.crew.search.test_like_days import FIRST, calendar
from tests.support.cases import dated_text, faults_of

NEEDS = dated_text("stations").replace("km", "km,needs").replace("Main,90", "Main,90,branch")


def on(plan, day):
    return [duty for duty in plan.duties if (duty.date - FIRST).days == day]


def branch_drivers(plan, day):
    return {d.name for d in on(plan, day) for leg in d.legs if leg.train in ("21D", "24D")}


def sleeps(case, plan, day):
    return {crew.review_duty(case, duty).bed for duty in on(plan, day)} - {""}


@pytest.fixture
def skilled():
    rows = "skill,duty,date\nbranch,1,2026-03-02\nbranch,2,2026-03-03\nbranch,3,2026-03-04"
    return calendar("normal " * 5, stations=NEEDS, knowledge=rows)


def test_only_who_has_the_skill_on_a_date_drives_what_needs_it(skilled):
    plan = crew.solve(skilled)
    assert [branch_drivers(plan, day) for day in range(4)] == [{"1"}, {"2"}, {"3"}, set()]
    assert {(row.date - FIRST).days for row in plan.uncovered if row.train == "21D"} == {3}


def test_the_check_refuses_a_skill_of_another_date(skilled):
    free = crew.solve(calendar("normal " * 5, stations=NEEDS, knowledge="skill,duty\nbranch,1"))
    broken = {v.subject for v in crew.check(skilled, free).violations if v.rule == "knowledge"}
    assert broken == {f"duty 1 on 2026-03-0{day}" for day in (3, 4, 5)}


def test_nobody_sleeps_at_a_lodging_in_the_night_that_it_is_closed():
    usual = crew.solve(calendar("normal " * 5))
    case = calendar("normal " * 5, lodgings="station,beds,date\nA,0,2026-03-03")
    plan = crew.solve(case)
    assert ["A" in sleeps(case, plan, day) for day in range(3)] == [True, False, True]
    assert [v.subject for v in crew.check(case, usual).violations] == ["station A on 2026-03-03"]
    assert any("beds at" in row.advice for row in plan.uncovered)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("C,1,", "is not a station where crews can sleep"),
        ("A,1.5,", "is not a whole number"),
        ("A,1,\nA,0,2026-03-03", "is already given for 2026-03-03 in row 2"),
    ],
)
def test_a_lodging_at_fault_is_named(rows, cause):
    (fault,) = faults_of(calendar, "normal " * 3, lodgings=f"station,beds,date\n{rows}")
    assert cause in str(fault)
