from dataclasses import replace

import pytest

from solver import crew
from solver.crew.checking.duty import review_afresh
from solver.crew.trips import uncovered_row
from solver.tables import format_clock
from tests.support.cases import (
    duty_of,
    faults_of,
    leg,
    places,
    plan_of,
    tables_of,
    tiny_case,
    tiny_plan,
    tiny_tables,
    tiny_text,
)

CASE, PLAN = tiny_case(), tiny_plan()
ONE, TWO, FOUR = PLAN.duties


def broken(case, plan):
    return [violation.rule for violation in crew.check(case, plan).violations]


def with_previous(**texts):
    return crew.read_case(tiny_tables(**texts) | crew.previous_tables(PLAN))


def test_the_summary_of_the_tiny_plan():
    assert crew.summary(CASE, replace(PLAN, lower_bound=4.5, seconds=1.234)) == {
        "cost": 4.6,
        "lower_bound": 4.5,
        "seconds": 1.23,
        "trips": 8,
        "duties": 3,
        "working_days": 4,
        "rides": 0,
        "transfers": 2,
        "uncovered": 0,
        "rides_on_uncovered": 0,
        "labour_mean_minutes": 205.0,
        "labour_sd_minutes": 83.4,
        "suspended": 1,
        "early_clock_ins": 1,
    }
    assert broken(CASE, PLAN) == []


@pytest.mark.parametrize(
    ("rules", "cost"),
    [
        ({"cost_working_day": "2"}, 8.6),
        ({"cost_transfer": "1"}, 6),
        ({"cost_early_hour": "6"}, 4.6 + 5),
        ({"cost_early_hour": "6", "early_before": "8:30"}, 4.6 + 14 + 1),
    ],
)
def test_costs(rules, cost):
    assert crew.check(tiny_case(rules), PLAN).figures["cost"] == pytest.approx(cost)


def test_a_transfer_costs_the_least_of_those_that_are_quick_enough():
    transfers = "from,to,mode,minutes,cost\nB,D,taxi,30,2\nD,B,taxi,50,1\nB,D,taxi,51,0"
    assert crew.check(tiny_case(transfers=transfers), PLAN).figures["cost"] == 6


def test_a_ride_on_a_train_that_nobody_drives_is_a_warning():
    riding = replace(
        ONE, legs=(*ONE.legs[:4], *(replace(x, activity="ride") for x in ONE.legs[4:]))
    )
    case = tiny_case({"cost_ride": "0.25", "cost_uncovered": "50"})
    verdict = crew.check(case, plan_of(case, [riding, TWO, FOUR]))
    assert verdict.violations == ()
    assert verdict.warnings[0] == "Duty 1 rides 9M from B to C, but nobody drives that train there."
    assert verdict.figures["rides_on_uncovered"] == len(verdict.warnings) == 2
    assert verdict.figures["cost"] == 4.6 + 0.5 + 50


@pytest.mark.parametrize(
    ("duty", "rule"),
    [
        (replace(ONE, clock_in=ONE.clock_in + 1), "sign_on"),
        (replace(ONE, clock_out=ONE.clock_out - 1), "sign_off"),
        (replace(ONE, legs=ONE.legs[:-1]), "whole_trip"),
        (replace(ONE, legs=ONE.legs[1:]), "whole_trip"),
        (replace(ONE, kind="overnight"), "days"),
        (replace(ONE, legs=(*ONE.legs, FOUR.legs[-1])), "days"),
    ],
)
def test_one_slip_is_one_violation(duty, rule):
    assert broken(CASE, crew.Plan((duty, TWO, FOUR), ())) == [rule]


def test_a_day_duty_that_goes_on_to_day_2_is_told_the_rule_that_allows_it():
    late = replace(ONE, legs=(*ONE.legs, FOUR.legs[-1]))
    [violation] = crew.check(CASE, crew.Plan((late, TWO, FOUR), ())).violations
    assert "cross_midnight is no" in violation.message


@pytest.mark.parametrize(
    ("kind", "activity", "rule"), [("task", "ride", "task"), ("ride", "drive", "ride_only")]
)
def test_a_task_has_no_riders_and_another_operators_train_no_driver(kind, activity, rule):
    timetable = f"train,station,arrival,departure,type\nX,B,,8:00,{kind}\nX,B,9:00,,"
    case = tiny_case(timetable=timetable)
    duty = duty_of(case, "1", "Biwano", [leg(f"1 {activity} X B B 8:00 9:00")])
    assert broken(case, plan_of(case, [duty])) == [rule]


def test_no_time_is_needed_to_stay_on_a_vehicle_but_pull_out_counts():
    timetable = "train,station,arrival,departure,working\n" + "\n".join(
        ["X,B,,8:00,U", "X,B,9:00,,U", "Y,B,,9:00,U", "Y,B,9:30,,U", "Z,B,,9:54,V", "Z,B,10:30,,V"]
    )
    legs = [leg("1 drive X B B 8:00 9:00"), leg("1 drive Y B B 9:00 9:30")]
    legs.append(leg("1 drive Z B B 9:54 10:30"))
    for pull_out, rules in (("4", []), ("5", ["min_connection"])):
        case = tiny_case({"pull_out": pull_out}, timetable=timetable)
        assert broken(case, plan_of(case, [duty_of(case, "1", "Biwano", legs)])) == rules


def test_nothing_is_driven_twice_and_no_name_is_used_twice():
    again = duty_of(CASE, "3", "Biwano", FOUR.legs[:2])
    assert broken(CASE, replace(PLAN, duties=(*PLAN.duties, again))) == ["driven_twice"]
    halves = [duty_of(CASE, "1", "Biwano", legs) for legs in (ONE.legs[:4], ONE.legs[4:])]
    assert broken(CASE, replace(PLAN, duties=(*halves, TWO, FOUR))) == ["listed_twice"]


def test_the_uncovered_table_must_list_the_very_trips():
    plan = plan_of(CASE, [ONE, FOUR])
    first, second = plan.uncovered
    assert broken(CASE, plan) == []
    for wrong, cause in [
        (first, "twice"),
        (uncovered_row(CASE, CASE.trips[0]), "has a driver"),
        (replace(second, end=0), "not a trip"),
    ]:
        listed, omitted = crew.check(CASE, replace(plan, uncovered=(first, wrong))).violations
        assert cause in listed.message
        assert "23D (D 13:00 to D 14:00)" in omitted.message


def test_an_uncovered_row_may_include_the_pull_out():
    plan = plan_of(CASE, [ONE, FOUR])
    first, second = plan.uncovered
    assert (
        broken(CASE, replace(plan, uncovered=(replace(first, start=first.start - 900), second)))
        == []
    )


@pytest.mark.parametrize(
    ("row", "rules"),
    [
        ("keep,1,,,", []),
        ("assign,1,,9M,", []),
        ("assign,2,,9M,", ["assign"]),
        ("forbid,2,,9M,", []),
        ("forbid,1,,10M,C", ["forbid"]),
        ("forbid,,Biwano,9M,", ["forbid"]),
    ],
)
def test_locks(row, rules):
    assert broken(with_previous(locks=f"action,duty,depot,train,from\n{row}"), PLAN) == rules


def test_a_kept_duty_may_be_neither_changed_nor_dropped():
    case = with_previous(locks="action,duty\nkeep,1")
    shorter = duty_of(case, "1", "Biwano", ONE.legs[:4])
    assert broken(case, plan_of(case, [shorter])) == broken(case, plan_of(case, [])) == ["keep"]


def test_unavailable_crews_may_not_be_used():
    assert broken(tiny_case(unavailable="duty\n3"), PLAN) == []
    assert broken(tiny_case(unavailable="duty\n2"), PLAN) == ["unavailable"]
    from_scratch = tiny_case(unavailable="depot\nBiwano", basic_duties=None)
    assert broken(from_scratch, PLAN) == ["unavailable"] * 3


def test_duties_changed_counts_added_dropped_and_altered():
    case = with_previous()
    assert crew.check(case, PLAN).figures["duties_changed"] == 0
    shorter = duty_of(case, "1", "Biwano", ONE.legs[:4])
    plan = plan_of(case, [shorter, replace(TWO, name="3"), FOUR])
    assert crew.check(case, plan).figures["duties_changed"] == 3


def test_a_row_may_span_several_trips_and_is_no_change():
    timetable = "train,station,arrival,departure\nX,B,,8:00\nX,B,8:30,8:31\nX,B,9:00,"
    case = tiny_case(timetable=timetable)
    split = [leg("1 drive X B B 8:00 8:30"), leg("1 drive X B B 8:31 9:00")]
    case = replace(case, previous=(duty_of(case, "1", "Biwano", split),))
    joined = duty_of(case, "1", "Biwano", [leg("1 drive X B B 8:00 9:00")])
    verdict = crew.check(case, crew.Plan((joined,), ()))
    assert verdict.violations == ()
    assert (verdict.figures["trips"], verdict.figures["duties_changed"]) == (2, 0)


def test_review_of_an_overnight_duty():
    def shown(span):
        return span.name, span.station, format_clock(span.start), format_clock(span.end)

    review = crew.review_duty(CASE, FOUR)
    assert [shown(span) for span in review.breaks] == [("", "B", "19:10", "21:40")]
    assert shown(review.sleep) == ("", "A", "22:45", "29:05")
    assert [shown(span) for span in review.meals] == [("dinner", "B", "19:10", "21:00")]
    assert (review.duty_time / 60, review.labour / 60, review.cost) == (775, 245, 2)


def test_a_plan_survives_its_tables():
    plan = replace(PLAN, uncovered=(crew.Uncovered("007", "A", "B", 60, 90, "why", "how"),))
    assert crew.read_plan(crew.plan_tables(plan)) == plan
    assert crew.read_plan(crew.plan_tables(crew.Plan((), ()))) == crew.Plan((), ())


def test_an_unreadable_plan_gives_every_fault():
    legs = tiny_text("plan/legs").replace("1,1,drive,3M", "9,3,drove,3M")
    tables = tables_of(duties=tiny_text("plan/duties").replace("6:10", "soon"), legs=legs)
    assert sorted(places(faults_of(crew.read_plan, tables))) == [
        ("duties.csv", 2, "clock_in", "soon"),
        ("legs.csv", 2, "activity", "drove"),
        ("legs.csv", 2, "day", "3"),
        ("legs.csv", 2, "duty", "9"),
    ]
    assert [f.table for f in faults_of(crew.read_plan, tables_of(legs=tiny_text("plan/legs")))] == [
        "duties"
    ]


def test_a_crew_cannot_ride_a_stretch_while_it_drives_it():
    case = tiny_case(timetable="train,station,arrival,departure\nX,B,,8:00\nX,B,9:00,")
    legs = [leg(f"1 {activity} X B B 8:00 9:00") for activity in ("drive", "ride")]
    assert broken(case, plan_of(case, [duty_of(case, "1", "Biwano", legs)])) == ["min_connection"]


def test_only_the_stretch_ridden_needs_a_driver_and_importance_prices_the_rest():
    calls = "X,B,,8:00,3\nX,B,8:20,8:20\nX,B,8:40,8:40\nX,B,9:00,"
    case = tiny_case(timetable=f"train,station,arrival,departure,importance\n{calls}")
    middle = [
        duty_of(case, name, "Biwano", [leg(f"1 {activity} X B B 8:20 8:40")])
        for name, activity in (("1", "drive"), ("2", "ride"))
    ]
    verdict = crew.check(case, plan_of(case, middle))
    assert verdict.violations == verdict.warnings == ()
    assert verdict.figures["cost"] == 2 + 0.1 + 2 * 3 * 100


def test_a_remembered_review_serves_another_name_only_where_the_name_cannot_matter():
    limits = "name,measure,max,penalty\nShort,labour,0:10,1"
    case, other = tiny_case(basic_duties=None, limits=limits), replace(ONE, name="other")
    assert crew.review_duty(case, ONE).standings[0].duty == ONE.name
    assert crew.review_duty(case, other) == review_afresh(case, other)
    assert not crew.review_duty(CASE, ONE).violations
    assert crew.review_duty(CASE, other).violations
