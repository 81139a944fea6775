"""The brute force that the search is measured against must itself be right."""

from math import inf

import pytest

from solver import crew
from solver.tables import format_clock
from tests.support.best_plan import best_plan
from tests.support.brute_force import all_legal_duties, legal_duties
from tests.support.cases import plan_of, tables_of, tiny_case, tiny_plan
from tests.support.optimum import DATED_SEEDS, known_agreed, known_dated, least_cost
from tests.support.random_agreements import agreed_tables
from tests.support.random_cases import random_tables
from tests.support.random_dates import dated_random_tables

OUT_AND_BACK = "train,station,arrival,departure\nX,B,,8:00\nX,D,9:00,\nY,B,,11:00\nY,D,11:30,"


def test_it_lists_exactly_the_duties_of_a_case_small_enough_to_work_out():
    rules = {"lunch_minutes_day": "0", "max_duty_overnight": "0"}
    case = tiny_case(rules, timetable=OUT_AND_BACK, basic_duties=None)
    found = {
        (" ".join(f"{x.activity[0]}{format_clock(x.start)}" for x in c.duty.legs), round(c.cost, 2))
        for c in legal_duties(case, "Biwano")
    }
    both = [("d", "d", 1.6), ("d", "r", 1.7), ("r", "d", 1.7)]
    assert found == {("d8:00 t9:10", 1.3), ("d11:00 t11:40", 1.3)} | {
        (f"{first}8:00 t{taxi} {second}11:00 t11:40", cost)
        for first, second, cost in both
        for taxi in ("9:10", "9:55")
    }


def test_it_finds_the_overnight_duty_of_the_tiny_plan():
    case = tiny_case({"max_gap": "150"}, transfers=None)
    assert tiny_plan().duties[2] in [found.duty for found in legal_duties(case, "Biwano")]


def test_a_seed_fixes_a_random_case():
    assert random_tables(5) == random_tables.__wrapped__(5) != random_tables(6)
    assert agreed_tables(5) == agreed_tables.__wrapped__(5) != agreed_tables(6)
    assert dated_random_tables(5) == dated_random_tables.__wrapped__(5) != dated_random_tables(6)


def two_stations(timetable, rules="", **tables):
    plain = {
        "stations": "station,relief,rest,sleep,connection\nA,yes,no,no,\nB,yes,no,no,25",
        "depots": "depot,station\nP,A",
        "timetable": f"train,station,arrival,departure\n{timetable}",
        "rules": f"rule,value\nlunch_minutes_day,0\n{rules}",
    }
    return crew.read_case(tables_of(**plain | tables))


def outlines(case):
    return {
        " ".join(f"{x.activity[0]}{x.day}/{format_clock(x.start)}" for x in each.duty.legs)
        for each in all_legal_duties(case)
    }


TAXI = "from,to,mode,minutes\nA,B,taxi,20"


def test_a_transfer_leaves_after_the_stations_connection_or_at_once_after_a_standby():
    standby = "name,station,start,end\nS,B,9:00,10:00"
    case = two_stations("X,A,,8:00\nX,B,9:00,", transfers=TAXI, standby=standby)
    starts = "d1/8:00", "r1/8:00", "t1/8:25"
    assert outlines(case) == {"d1/8:00 t1/9:25"} | {f"{x} s1/9:00 t1/10:00" for x in starts}


def test_through_the_night_a_transfer_between_the_days_is_on_day_1():
    trains = "Y,A,,1:30\nY,B,2:00,\nX,A,,23:00\nX,B,24:05,"
    case = two_stations(trains, "cross_midnight,yes", transfers=TAXI)
    assert outlines(case) == {"d1/23:00 t1/24:30", "d1/1:30 t1/2:25"} | {
        f"{first}1/23:00 t1/{taxi} {second}2/1:30 t2/2:25"
        for first, second in ("dd", "dr", "rd")
        for taxi in ("24:30", "24:55")
    }


@pytest.mark.parametrize(
    ("limit", "cost"),
    [
        ("duties,,9,,total,", 1),
        ("driving,,1:00,,,", 2),
        ("driving,,1:00,,,0.01", 1.6),
        ("driving,,1:30,,total,", 101),
        ("driving,,1:30,,total,0.1", 4),
        ("driving,,1:30,,mean,", 2),
        ("driving,,1:30,,mean,0.01", 1.3),
        ("duties,2,,,total,", 2),
        ("duties,3,,,total,", inf),
        ("duties,,50,clock_in<9:00,share,", 2),
        ("duties,,50,clock_in<9:00,share,0.4", 1.2),
    ],
)
def test_the_least_cost_of_two_trips_that_one_duty_or_two_can_drive(limit, cost):
    case = two_stations(
        "X,A,,8:00\nX,B,9:00,\nY,B,,9:30\nY,A,10:30,",
        "return_to_sign_on,no",
        depots="depot,station\nP,A\nP,B",
        limits=f"measure,min,max,when,scope,penalty\n{limit}",
    )
    assert least_cost(case, all_legal_duties(case)) == pytest.approx(cost)


def test_the_best_plan_under_an_agreement_passes_the_check_at_its_cost():
    for case, duties in map(known_agreed, range(36)):
        cost, best = best_plan(case, duties)
        verdict = crew.check(case, plan_of(case, best))
        assert bool(verdict.violations) == (cost == inf)
        assert cost == inf or verdict.figures["cost"] == pytest.approx(cost, abs=1e-3)


def out_at(now, rules=""):
    """A crew has driven to B, from where the train home is cancelled."""
    return two_stations(
        "X,A,,8:00\nX,B,9:00,",
        f"now,2026-03-02 {now}\nmax_duty_overnight,0\n{rules}",
        dates="date\n2026-03-02",
        transfers=TAXI,
        worked="date,duty,day,activity,train,from,to,start,end\n2026-03-02,1,1,drive,X,A,B,8:00,9:00",
    )


def test_a_begun_duty_may_be_closed_or_go_home_by_road_as_soon_as_it_may():
    assert outlines(out_at("8:30")) == {"d1/8:00", "d1/8:00 t1/9:25"}
    assert outlines(out_at("11:00")) == {"d1/8:00", "d1/8:00 t1/11:00"}


@pytest.mark.parametrize(
    ("rule", "cost"),
    [
        ("", 1.3),
        ("cost_stranded,0.2", 1.2),
        ("max_labour_day,60", 301),
        ("cost_changed_duty,2", 3.3),
    ],
)
def test_the_least_cost_of_a_crew_that_is_out(rule, cost):
    case = out_at("8:30", rule)
    assert least_cost(case, all_legal_duties(case)) == pytest.approx(cost)


def test_the_best_plan_over_dates_passes_the_check_at_its_cost():
    for case, duties in map(known_dated, DATED_SEEDS):
        cost, best = best_plan(case, duties)
        verdict = crew.check(case, plan_of(case, best))
        assert not verdict.violations
        assert verdict.figures["cost"] == pytest.approx(cost, abs=1e-3)
