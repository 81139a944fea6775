"""Each rule, set exactly at what one duty needs and then just past it."""

from dataclasses import fields, replace

import pytest

from solver import crew
from tests.support.worked import DAY, NIGHT, TABLES, broken, case_with, duty_in, violations

# The rule, the duty, a value that it just meets, one that it just misses, and what is then broken.
LIMITS = [
    ("min_connection", "D", "12", "13", None),
    ("transfer_margin", "D", "20", "21", None),
    ("max_gap", "D", "225", "224", None),
    ("max_duty_day", "D", "905", "904", None),
    ("max_duty_overnight", "N", "1955", "1954", None),
    ("max_labour_day", "D", "515", "514", None),
    ("max_labour_overnight", "N", "750", "749", None),
    ("min_rest_over_6h", "D", "390", "391", None),
    ("min_rest_over_8h", "D", "390", "391", None),
    ("max_continuous", "D", "163", "162", None),
    ("max_continuous", "N", "195", "194", None),
    ("min_sleep", "N", "675", "676", None),
    ("min_break", "D", "35", "36", "max_continuous"),
    ("breakfast_minutes_day", "D", "40", "41", None),
    ("breakfast_minutes_overnight", "N", "140", "141", None),
    ("breakfast_from", "N", "6:50", "6:51", "breakfast_minutes_overnight"),
    ("lunch_minutes_day", "D", "70", "71", None),
    ("lunch_minutes_overnight", "N", "60", "61", None),
    ("lunch_from", "D", "11:50", "11:51", "lunch_minutes_day"),
    ("lunch_until", "D", "12:20", "12:19", "lunch_minutes_day"),
    ("dinner_minutes_day", "D", "60", "61", None),
    ("dinner_minutes_overnight", "N", "55", "56", None),
    ("dinner_from", "D", "19:05", "19:06", "dinner_minutes_day"),
    ("dinner_until", "N", "20:45", "20:44", "dinner_minutes_overnight"),
    ("earliest_clock_in", "D", "5:40", "5:40:01", None),
    ("latest_clock_out", "D", "20:45", "20:44:59", None),
    ("latest_clock_out", "N", "18:15", "18:14", None),
    ("max_early_clock_in", "D", "10", "9", None),
    ("max_late_clock_out", "D", "45", "44", None),
    ("max_working_days", "D", "1", "0", None),
    ("max_working_days", "N", "2", "1", None),
    ("sign_on", "D", "70", "71", "max_early_clock_in"),
    ("sign_off", "D", "30", "31", "max_late_clock_out"),
]


@pytest.mark.parametrize(("rule", "duty", "met", "missed", "name"), LIMITS)
def test_a_rule_holds_at_its_limit_and_breaks_just_past_it(rule, duty, met, missed, name):
    assert broken(duty, {rule: met}) == set()
    assert broken(duty, {rule: missed}) == {name or rule}
    assert broken(duty, {f"{rule}@P": missed}) == {name or rule}
    assert broken(duty, {f"{rule}@Q": missed}) == set()


def test_breakfast_until():
    late_breakfast = {"breakfast_from": "7:00", "breakfast_minutes_day": "30"}
    assert broken("D", late_breakfast | {"breakfast_until": "8:30"}) == set()
    assert broken("D", late_breakfast | {"breakfast_until": "8:29"}) == {"breakfast_minutes_day"}


def test_overnight_may_become_day():
    legs = NIGHT[:2]
    assert broken("N", legs=legs) == {"overnight_may_become_day"}
    assert broken("N", {"overnight_may_become_day": "yes"}, legs=legs) == set()


# Rules that only shape a measure: a limit on it, a value that just keeps that, and one that misses.
MEASURED = [
    ("min_meal_break", "D", "meal_stint,175", "35", "36"),
    ("night_from", "D", "night,45", "20:00", "19:59"),
    ("night_until", "D", "night,20", "6:00", "6:01"),
    ("night_from", "N", "night,5", "20:00", "19:59"),
    ("night_until", "N", "night,40", "8:00", "8:01"),
]


@pytest.mark.parametrize(("rule", "duty", "limit", "met", "missed"), MEASURED)
def test_a_rule_that_shapes_a_measure(rule, duty, limit, met, missed):
    limits = f"measure,max,name\n{limit},L"
    assert broken(duty, {rule: met}, limits=limits) == set()
    assert broken(duty, {f"{rule}@P": missed}, limits=limits) == {"limit:L"}
    assert broken(duty, {rule: met, f"{rule}@Q": missed}, limits=limits) == set()


def test_return_to_sign_on():
    one_way = {"legs": DAY[:-1], "depots": "depot,station\nP,H\nP,X\nQ,H"}
    assert broken("D", **one_way) == {"return_to_sign_on"}
    assert broken("D", {"return_to_sign_on@Q": "no"}, **one_way) == {"return_to_sign_on"}
    assert broken("D", {"return_to_sign_on@P": "no"}, **one_way) == set()
    assert broken("D", {"return_to_sign_on": "no"}, legs=DAY[:-1]) == {"depot_station"}


def test_cross_midnight():
    assert broken("T") == broken("T", {"cross_midnight@Q": "yes"}) == {"days"}
    assert broken("T", {"cross_midnight@P": "yes"}) == set()


@pytest.mark.parametrize(("duty", "labour"), [("D", 515), ("N", 750)])
@pytest.mark.parametrize(("rule", "before", "after"), [("sign_on", 9, 0), ("sign_off", 0, 9)])
def test_wider_hours_are_labour_up_to_their_rule(duty, labour, rule, before, after):
    own = duty_in(case_with(), duty)
    wide = replace(own, clock_in=own.clock_in - 60 * before, clock_out=own.clock_out + 60 * after)
    kept, over = (crew.review_duty(case_with({f"max_extra_{rule}": n}), wide) for n in "98")
    assert (kept.violations, kept.labour / 60) == ((), labour + 9)
    assert [violation.rule for violation in over.violations] == [rule]


def test_every_labour_rule_is_tested_here():
    tested = {row[0] for row in LIMITS + MEASURED} | {"breakfast_until", "overnight_may_become_day"}
    tested |= {"return_to_sign_on", "cross_midnight", "max_extra_sign_on", "max_extra_sign_off"}
    # That one needs a roster, and has test_home_rest.py to itself.
    assert tested == {field.name for field in fields(crew.DepotRules)} - {"min_home_rest"}


def test_a_violation_says_by_how_much():
    (violation,) = violations("D", {"max_labour_day": "500.5"})
    assert str(violation) == "duty D: has 515 min of labour, 14.5 min over max_labour_day (500.5)"


@pytest.mark.parametrize(
    ("rule", "sign_on"), [("min_rest_over_6h", 180), ("min_rest_over_8h", 300)]
)
def test_rest_is_owed_only_over_the_hours_not_at_them(rule, sign_on):
    rules = {rule: "200", "max_early_clock_in": "999", "breakfast_minutes_day": "0"}
    assert broken("D", rules | {"sign_on": str(sign_on)}, legs=NIGHT[:2]) == set()
    assert broken("D", rules | {"sign_on": str(sign_on + 1)}, legs=NIGHT[:2]) == {rule}


def test_an_overnight_duty_is_late_on_its_second_days_clock():
    basic = "duty,depot,kind,clock_in,clock_out\nN,P,overnight,9:00,17:15"
    assert broken("N", basic_duties=basic) == set()
    assert broken("N", {"max_late_clock_out": "59"}, basic_duties=basic) == {"max_late_clock_out"}


def test_a_gap_is_a_break_only_at_a_rest_station():
    stations = TABLES["stations"].replace("X,yes,yes", "X,yes,no")
    assert "max_continuous" in broken("D", stations=stations)


def test_sleeping_needs_a_sleep_station():
    stations = TABLES["stations"].replace("X,yes,yes,yes", "X,yes,yes,no")
    assert broken("N", stations=stations) == {"sleep_station"}


def test_a_zone_binds_driving_but_not_riding():
    zones = "depot,station\nP,H\nP,X"
    assert broken("D", zones=zones) == {"zone"}
    ridden = [text.replace("drive", "ride") if " Y " in text else text for text in DAY]
    assert broken("D", legs=ridden, zones=zones) == set()


@pytest.mark.parametrize(
    ("legs", "rule"),
    [
        (DAY[1:], "depot_station"),
        (DAY[:-1], "depot_station"),
        (DAY[:2] + DAY[3:], "continuity"),
        (["1 transfer taxi H Y 6:01 6:20", *DAY[1:]], "transfer"),
        (["1 transfer bus H Y 6:00 6:20", *DAY[1:]], "transfer"),
        ([*DAY[:-1], "1 ride 6 X H 19:45 20:31"], "timetable"),
        ([*DAY[:-1], "1 ride 99 X H 19:45 20:30"], "timetable"),
    ],
)
def test_the_chain_of_legs(legs, rule):
    assert broken("D", legs=legs) == {rule}


def test_a_duty_stands_in_for_its_own_basic_duty():
    assert broken("D", name="Z") == {"basic_duty"}
    assert broken("D", depot="Q") == {"basic_duty"}
    assert broken("N", name="D") == {"basic_duty"}
    assert broken("D", depot="R") == {"depot"}
