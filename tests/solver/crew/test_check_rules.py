"""Each rule, set exactly at what one duty needs and then just past it."""

from dataclasses import fields

import pytest

from solver import crew
from tests.support.cases import duty_of, leg, plan_of, tables_of

TABLES = {
    "stations": "station,relief,rest,sleep\nH,yes,yes,no\nX,yes,yes,yes\nY,yes,no,no",
    "depots": "depot,station\nP,H\nQ,H",
    "transfers": "from,to,mode,minutes\nH,Y,taxi,20",
    "basic_duties": """
        duty,depot,kind,clock_in,clock_out
        D,P,day,5:50,20:00
        N,P,overnight,9:00,20:00
    """,
    "rules": """
        rule,value
        max_duty_day,2000
        max_labour_day,2000
        max_duty_overnight,3000
        max_labour_overnight,3000
        max_early_clock_in,60
    """,
}
# 5:40 to 20:45, with breaks of 35, 70, 225 and 60 minutes: 515 minutes of labour.
DAY = [
    "1 transfer taxi H Y 6:00 6:20",
    "1 drive 1 Y X 6:40 8:00",
    "1 drive 2 X Y 8:35 10:00",
    "1 drive 3 Y X 10:12 11:30",
    "1 drive 4 X H 12:40 14:00",
    "1 drive 5 H X 17:45 18:45",
    "1 ride 6 X H 19:45 20:30",
]
# 9:40 to 18:15 the next day, with breaks of 75, 180, 65 and 210 minutes and 675 of sleep.
NIGHT = [
    "1 drive 11 H X 10:00 11:30",
    "1 drive 12 X H 12:45 14:00",
    "1 drive 13 H X 17:00 19:50",
    "2 drive 14 X H 7:40 10:55",
    "2 drive 15 H X 12:00 13:00",
    "2 drive 16 X H 16:30 18:00",
]
LEGS = {"D": DAY, "N": NIGHT}


def case_with(overrides=None, **tables):
    timetable = "train,station,arrival,departure"
    for *_, train, origin, destination, start, end in map(str.split, DAY[1:] + NIGHT):
        timetable += f"\n{train},{origin},,{start}\n{train},{destination},{end},"
    return crew.read_case(tables_of(**TABLES | {"timetable": timetable} | tables), overrides)


def violations(duty, overrides=None, *, name=None, depot="P", legs=None, **tables):
    case = case_with(overrides, **tables)
    rows = [leg(text) for text in legs or LEGS[duty]]
    return crew.check(case, plan_of(case, [duty_of(case, name or duty, depot, rows)])).violations


def broken(*arguments, **keywords):
    return {violation.rule for violation in violations(*arguments, **keywords)}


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


def test_every_labour_rule_is_tested_here():
    tested = {row[0] for row in LIMITS} | {"breakfast_until", "overnight_may_become_day"}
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
