"""Locks, too few crews, and rides on trains that nobody drives."""

import pytest

from solver import crew
from solver.errors import NoPlanError
from tests.support.cases import tables_of, tiny_plan, tiny_tables
from tests.support.shuttle import shuttle_tables


def solved(tables, **texts):
    case = crew.read_case(tables | tables_of(**texts))
    plan = crew.solve(case)
    verdict = crew.check(case, plan)
    assert not verdict.violations
    return plan, verdict


def drivers(plan):
    return {leg.train: duty for duty in plan.duties for leg in duty.legs if leg.activity == "drive"}


def locks(*rows):
    return "\n".join(("action,duty,depot,train,from", *rows))


@pytest.fixture(scope="module")
def free_plan():
    return solved(shuttle_tables(depots="A,A\nB,B"))[0]


def test_a_kept_duty_stays_though_it_is_wasteful():
    tables = shuttle_tables()
    lighter = crew.solve(
        crew.read_case(tables, {"goal": "lighter_duties", "max_working_days": "16"})
    )
    kept = lighter.duties[3]
    plan, _ = solved(tables | crew.previous_tables(lighter), locks=locks(f"keep,{kept.name},,,"))
    assert kept in plan.duties
    assert not plan.uncovered
    assert len(plan.duties) < len(lighter.duties)


def test_an_assigned_trip_goes_to_a_duty_that_would_be_suspended():
    plan, verdict = solved(tiny_tables(), locks=locks("assign,3,,11M,"))
    assert drivers(plan)["11M"].name == "3"
    assert verdict.figures["cost"] == 5.6
    assert plan.lower_bound <= 5.6 + 1e-9


@pytest.mark.parametrize("with_basic_duties", [True, False])
def test_two_trips_of_different_duties_can_be_put_in_one(free_plan, with_basic_duties):
    first = drivers(free_plan)["102"]
    other = next(t for t in ("104", "204", "304", "205") if drivers(free_plan)[t] != first)
    tables = shuttle_tables(depots="A,A\nB,B") | crew.previous_tables(free_plan)
    if with_basic_duties:
        rows = (f"{duty.name},{duty.depot},day,5:00,23:00" for duty in free_plan.duties)
        tables |= tables_of(basic_duties="\n".join(("duty,depot,kind,clock_in,clock_out", *rows)))
    plan, _ = solved(tables, locks=locks(*(f"assign,{first.name},,{t}," for t in ("102", other))))
    assert drivers(plan)["102"].name == drivers(plan)[other].name == first.name


def test_a_lock_on_every_duty_still_leaves_a_full_plan(free_plan):
    firsts = {duty.name: train for train, duty in reversed(drivers(free_plan).items())}
    tables = shuttle_tables(depots="A,A\nB,B") | crew.previous_tables(free_plan)
    plan, _ = solved(tables, locks=locks(*(f"assign,{d},,{t}," for d, t in firsts.items())))
    assert {name: drivers(plan)[train].name for name, train in firsts.items()} == {
        name: name for name in firsts
    }
    assert not plan.uncovered


def test_a_forbidden_trip_goes_to_another_duty():
    plan, _ = solved(tiny_tables(), locks=locks("forbid,4,,11M,"))
    assert drivers(plan)["11M"].name == "3"


def test_a_trip_forbidden_to_a_depot_goes_to_the_other(free_plan):
    depot = drivers(free_plan)["205"].depot
    plan, _ = solved(shuttle_tables(depots="A,A\nB,B"), locks=locks(f"forbid,,{depot},205,"))
    assert drivers(plan)["205"].depot != depot


def test_locks_that_no_legal_duty_can_meet_are_named():
    """The two trips do not overlap, but no taxi is quick enough to join them."""
    tables = tiny_tables(locks=locks("assign,2,,7M,", "assign,2,,21D,"))
    with pytest.raises(NoPlanError, match=r"hours of 2 .*\(locks row 2\) and .*\(locks row 3\)"):
        crew.solve(crew.read_case(tables))


def test_locks_that_together_pass_a_cap_are_named():
    tables = tiny_tables(locks=locks("assign,1,,3M,", "assign,3,,11M,"))
    with pytest.raises(NoPlanError, match=r"rows 2, 3 .*max_working_days"):
        crew.solve(crew.read_case(tables, {"max_working_days": "1"}))


def test_a_lock_holds_under_least_change():
    tables = tiny_tables(locks=locks("assign,3,,11M,")) | crew.previous_tables(tiny_plan())
    case = crew.read_case(tables, {"goal": "least_change"})
    plan = crew.solve(case)
    assert drivers(plan)["11M"].name == "3"
    assert crew.summary(case, plan)["duties_changed"] == 2


@pytest.mark.parametrize("vital", [1, 2, 3])
def test_with_too_few_crews_the_least_important_trips_are_given_up(vital):
    tables = shuttle_tables(importance=lambda vehicle: 20 if vehicle == vital else 1)
    plan, _ = solved(tables, rules="rule,value\nmax_working_days,4")
    assert len(plan.duties) == 4
    assert plan.uncovered
    assert not [row for row in plan.uncovered if row.train.startswith(str(vital))]


def test_an_unavailable_depot_gets_no_duty():
    plan, _ = solved(shuttle_tables(depots="A,A\nB,B"), unavailable="duty,depot\n,B")
    assert {duty.depot for duty in plan.duties} == {"A"}
    assert not plan.uncovered


def test_with_nobody_available_every_trip_is_uncovered():
    plan, verdict = solved(tiny_tables(), unavailable="duty,depot\n,Biwano")
    assert (plan.duties, verdict.figures["cost"]) == ((), 800)
    assert plan.lower_bound == pytest.approx(800)


def ride_home(**more):
    """Only train 2 leads home from B, and no depot may drive it, as it passes through C."""
    return solved(
        tables_of(
            stations="station,relief,rest,sleep\nA,yes,yes,no\nB,yes,yes,no\nC,no,no,no",
            depots="depot,station\nA,A",
            zones="depot,station\nA,A\nA,B",
            timetable="""train,station,arrival,departure
            1,A,,8:00
            1,B,8:30,
            2,B,,9:00
            2,C,9:15,9:16
            2,A,9:30,""",
        ),
        **more,
    )


def test_a_dearer_taxi_is_taken_rather_than_a_train_that_nobody_drives():
    plan, verdict = ride_home(transfers="from,to,mode,minutes,cost\nA,B,taxi,40,2")
    assert [leg.activity for leg in plan.duties[0].legs] == ["drive", "transfer"]
    assert not verdict.warnings


def test_a_ride_that_nobody_drives_is_warned_of_where_there_is_no_other_way():
    plan, verdict = ride_home()
    assert [leg.activity for leg in plan.duties[0].legs] == ["drive", "ride"]
    assert "nobody drives" in verdict.warnings[0]


def test_the_last_two_days_of_a_cap_go_to_the_overnight_duty_that_covers_more():
    """The LP spends them on a day duty and half an overnight one, and a dive keeps the former."""
    tables = tiny_tables() | crew.previous_tables(tiny_plan())
    tables |= tables_of(locks="action,duty\nkeep,1", unavailable="duty,depot\n3,")
    case = crew.read_case(tables, {"max_working_days": "3", "cost_early_hour": "0.5"})
    plan = crew.solve(case)
    assert [duty.name for duty in plan.duties] == ["1", "4"]
    assert len(plan.uncovered) == 2
