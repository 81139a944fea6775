"""Skills, places, connections, beds, standby and nights through, worked out by hand."""

import pytest

from solver import crew
from tests.support.worked import (
    DAY,
    NIGHT,
    broken,
    case_with,
    duty_in,
    stations,
    timetable,
    verdict,
    violations,
)

THROUGH = {"cross_midnight": "yes"}
DIESEL = timetable("needs", {2: "diesel", 6: "steam"})


def knowledge(*rows):
    return "\n".join(("skill,depot,duty", *rows))


@pytest.mark.parametrize(
    ("holder", "known"),
    [
        (",", True),
        ("P,", True),
        (",D", True),
        ("P,D", True),
        ("Q,", False),
        (",N", False),
        ("Q,D", False),
    ],
)
def test_a_skill_is_needed_to_drive_but_not_to_ride(holder, known):
    found = broken("D", timetable=DIESEL, knowledge=knowledge(f"diesel,{holder}"))
    assert found == (set() if known else {"knowledge"})


def test_a_trip_needs_every_skill_of_its_trains_and_calls():
    tables = {"timetable": DIESEL, "stations": stations("needs", Y="hill; tunnel")}
    found = violations("D", knowledge=knowledge("hill"), **tables)
    assert [v.message.partition("skill ")[2] for v in found] == [
        "tunnel",
        "diesel and tunnel",
        "tunnel",
    ]
    assert broken("D", knowledge=knowledge("hill", "tunnel,P", "diesel,,D"), **tables) == set()


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({}, "need diesel and steam, but there is no knowledge table"),
        ({"knowledge": knowledge("diesel", "Steam")}, "to nobody. Is it meant to be Steam?"),
        ({"knowledge": knowledge("diesel", "steam,Q,D")}, "is at P, so the row has no effect"),
        ({"timetable": timetable(), "depots": "depot,station\nP,H\np,X"}, "P and p are two depots"),
    ],
)
def test_a_likely_slip_is_a_warning(tables, words):
    found = verdict("D", **{"timetable": DIESEL} | tables)
    (warning,) = (text for text in found.warnings if "rides 6" not in text)
    assert words in warning
    assert found.violations == ()


def test_each_place_has_its_own_minutes_and_the_sleep_keeps_the_depots():
    case = case_with(depots="depot,station,sign_on,sign_off\nP,H,5,\nP,X,40,0")
    home, away, night = (
        crew.review_duty(case, duty_in(case, "D", legs=legs)) for legs in (DAY, DAY[2:4], NIGHT)
    )
    assert (home.clock_in / 60, home.clock_out / 60) == (6 * 60 - 5, 20 * 60 + 30 + 15)
    assert (away.clock_in / 60, away.clock_out / 60) == (8 * 60 + 35 - 40, 11 * 60 + 30)
    assert home.violations == away.violations == ()
    assert night.sleep.length / 60 == 675


def test_a_stations_connection_replaces_the_rule_either_way():
    assert broken("D", stations=stations("connection", Y=12)) == set()
    assert broken("D", stations=stations("connection", Y=13)) == {"min_connection"}
    assert broken("D", {"min_connection": "30"}, stations=stations("connection", Y=0)) == set()
    assert broken("D", {"min_connection": "30"}, stations=stations("connection", X=0)) == {
        "min_connection"
    }


def test_a_connection_is_not_for_one_vehicle_nor_after_a_transfer():
    one_vehicle = timetable("working", {2: "U", 3: "U"})
    assert broken("D", stations=stations("connection", Y=30), timetable=one_vehicle) == set()


@pytest.mark.parametrize(("beds", "over"), [("", 0), (2, 0), (1, 1), (0, 2)])
def test_beds_count_sleepers_and_not_those_on_a_break(beds, over):
    case = case_with(THROUGH, stations=stations("beds", X=beds, H=0))
    riding = [text.replace("drive", "ride") for text in NIGHT]
    duties = duty_in(case, "N"), duty_in(case, "N", legs=riding), duty_in(case, "T")
    found = [str(v) for v in crew.check(case, crew.Plan(duties, ())).violations if v.rule == "beds"]
    words = f"station X: has 2 asleep in a night, {over} over its beds ({beds})"
    assert found == ([words] if over else [])


def standing(at, station, start, end):
    """The day duty with a turn before its leg `at`."""
    return {
        "legs": [*DAY[:at], f"1 standby S {station} {station} {start} {end}", *DAY[at:]],
        "standby": f"name,station,start,end,importance\nS,{station},{start},{end},0.5",
    }


def test_standby_is_labour_and_neither_driving_nor_a_break_nor_a_change():
    turn = standing(5, "H", "14:00", "16:00")
    workings = timetable("working", {4: "U", 5: "U"})
    case = case_with({"max_continuous": "163"}, standby=turn["standby"], timetable=workings)
    duty = duty_in(case, "D", legs=turn["legs"])
    found = crew.measure_duty(case, duty)
    minutes = [found[name] / 60 for name in ("labour", "driving", "break_time", "stint")]
    assert minutes == [515 + 120, 383, 390 - 120, 80 + 120]
    assert (found["changes"], found["km"]) == (3, 157_500)
    assert crew.review_duty(case, duty).violations == ()


def test_standby_needs_no_connection_zone_or_skill_but_the_transfer_margin():
    assert broken("D", **standing(3, "Y", "10:00", "10:12")) == set()
    assert broken("D", **standing(3, "Y", "10:00", "10:13")) == {"min_connection"}
    assert broken("D", **standing(1, "Y", "6:35", "6:40")) == set()
    assert broken("D", **standing(1, "Y", "6:34", "6:40")) == {"transfer_margin"}
    alone = standing(0, "H", "7:00", "11:00") | {"legs": ["1 standby S H H 7:00 11:00"]}
    barred = {"zones": "depot,station\nP,X", "stations": stations("needs", H="yard")}
    assert broken("D", knowledge=knowledge("yard,Q"), **alone, **barred) == set()


def test_a_turn_is_a_trip_that_is_worked_whole_or_paid_for():
    turn, plain = standing(5, "H", "14:00", "16:00"), verdict("D").figures
    worked, left = verdict("D", **turn).figures, verdict("D", standby=turn["standby"]).figures
    extra = [
        [f[key] - plain[key] for key in ("trips", "uncovered", "cost")] for f in (worked, left)
    ]
    assert extra == [[1, 0, 0], [1, 1, pytest.approx(50)]]
    assert "standby" in broken("D", **turn | {"legs": standing(5, "H", "14:00", "15:00")["legs"]})


def test_a_night_through_is_one_working_day_under_the_day_rules():
    found = verdict("T", THROUGH).figures
    assert (found["working_days"], found["labour_mean_minutes"]) == (1, 325)
    for rule, met, missed in (
        ("max_duty_day", "435", "434"),
        ("max_gap", "110", "109"),
        ("latest_clock_out", "29:25", "29:24"),
        ("max_late_clock_out", "25", "24"),
    ):
        assert broken("T", THROUGH | {rule: met}) == set()
        assert broken("T", THROUGH | {rule: missed}) == {rule}


def test_a_night_through_owes_the_second_days_meals():
    assert broken("T", THROUGH | {"breakfast_minutes_day": "245"}) == set()
    (violation,) = violations("T", THROUGH | {"breakfast_minutes_day": "246"})
    assert "245 min for breakfast between 5:00 and 9:30 on day 2" in violation.message


def test_the_next_days_vehicle_needs_a_connection():
    tables = {"timetable": timetable("working", {21: "V", 22: "V"})}
    assert broken("T", THROUGH | {"min_connection": "110"}, **tables) == set()
    assert broken("T", THROUGH | {"min_connection": "111"}, **tables) == {"min_connection"}
