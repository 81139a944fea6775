"""Measures and limits, on duties that were worked out by hand."""

import pytest

from solver import crew
from tests.support.worked import broken, case_with, duty_in, timetable, verdict, violations

THROUGH = {"cross_midnight": "yes"}
# In minutes, kilometres or a count: the day duty's, the overnight one's, and the one through.
VALUES = {
    "duty_time": (905, 1955, 435),
    "labour": (515, 750, 325),
    "driving": (383, 680, 290),
    "km": (157.5, 243, 81),
    "stint": (175, 215, 205),
    "meal_stint": (350, 215, 205),
    "breaks": (4, 4, 1),
    "break_time": (390, 530, 110),
    "longest_break": (225, 210, 110),
    "sleep": (0, 675, 0),
    "night": (0, 0, 410),
    "changes": (4, 4, 1),
    "rides": (1, 0, 0),
    "transfers": (1, 0, 0),
    "overtime": (45, 0, 25),
    "clock_in": (340, 580, 1330),
    "clock_out": (1245, 1095, 1765),
    "duties": (1, 1, 1),
}


def limits(*rows):
    return "\n".join(("measure,min,max,when,scope,depot,kind,penalty,name", *rows))


def measured(duty, measure, overrides=None, **tables):
    case = case_with(THROUGH | (overrides or {}), **tables)
    value = crew.measure_duty(case, duty_in(case, duty))[measure]
    return value / crew.MEASURES[measure].unit.size


def penalty(*rows, duties="DNT"):
    found = verdict(duties, THROUGH, limits=limits(*rows))
    assert found.violations == ()
    return found.figures["penalty"]


@pytest.mark.parametrize("measure", crew.MEASURES)
def test_each_measure(measure):
    assert tuple(measured(duty, measure) for duty in "DNT") == VALUES[measure]


@pytest.mark.parametrize("measure", [name for name in VALUES if name != "duties"])
def test_a_limit_includes_its_ends_and_is_paid_for_by_the_unit(measure):
    value, duty = max(zip(VALUES[measure], "DNT", strict=True))
    assert broken(duty, THROUGH, limits=limits(f"{measure},{value},{value}")) == set()
    for ends in (f"{value + 1},", f",{value - 1}"):
        assert broken(duty, THROUGH, limits=limits(f"{measure},{ends}")) == {f"limit:{measure}"}
        assert penalty(f"{measure},{ends},,,,,0.25", duties=duty) == 0.25


@pytest.mark.parametrize(
    ("dusk", "dawn", "minutes"),
    [
        ("19:00", "8:00", (140 + 105, 65 + 40, 435)),
        ("19:00", "32:00", (140 + 105, 65 + 40, 435)),
        ("0:00", "6:00", (20, 0, 325)),
        ("9:00", "9:00", (0, 0, 0)),
    ],
)
def test_night_counts_breaks_but_not_the_sleep(dusk, dawn, minutes):
    hours = {"night_from": dusk, "night_until": dawn}
    assert tuple(measured(duty, "night", hours) for duty in "DNT") == minutes


def test_changes_follow_the_vehicle_and_each_day_has_its_own():
    shared = timetable("working", {1: "U", 2: "U", 4: "U", 5: "U", 21: "V", 22: "V"})
    assert [measured(duty, "changes", timetable=shared) for duty in "DT"] == [2, 1]


def test_pulling_out_is_driving_but_no_distance():
    tables = {"timetable": timetable("working", {5: "U"})}
    rules = {"pull_out": "15", "pull_in": "10"}
    assert [measured("D", name, rules, **tables) for name in ("driving", "km")] == [408, 157.5]


def test_a_listed_distance_beats_the_stations_and_holds_both_ways():
    assert measured("D", "km", distances="from,to,km\nX,Y,30") == 3 * 30 + 81


def test_there_is_no_overtime_without_a_basic_duty():
    assert measured("D", "overtime", basic_duties="duty,depot,kind,clock_in,clock_out") == 0


@pytest.mark.parametrize(
    ("when", "depot", "kind", "duties"),
    [
        ("", "", "", "DNT"),
        ("driving<383", "", "", "T"),
        ("driving<=6:23", "", "", "DT"),
        ("driving>6:23", "", "", "N"),
        ("driving>=383", "", "", "DN"),
        ("driving>=383 and km<243", "", "", "D"),
        ("km>=157.5 and km<=157.5", "", "", "D"),
        ("clock_out>24:00", "", "", "T"),
        ("", "", "day", "DT"),
        ("", "P", "overnight", "N"),
        ("", "Q", "", ""),
    ],
)
def test_whom_a_limit_concerns(when, depot, kind, duties):
    found = violations("DNT", THROUGH, limits=limits(f"duties,,0,{when},,{depot},{kind}"))
    assert [violation.subject for violation in found] == [f"duty {name}" for name in duties]


@pytest.mark.parametrize(
    ("row", "units"),
    [
        ("driving,300,6:00,,duty,,", 23 + 320 + 10),
        ("km,,400,,total,,", 81.5),
        ("km,481.5,,,total,P,", 0),
        ("km,500,,,total,,", 18.5 + 500),  # Depot Q has no duties, and so falls short by all.
        ("duties,,1,breaks>1,total,,", 1),
        ("labour,,400,,mean,,day", 515 + 325 - 2 * 400),
        ("labour,420,420,,mean,,day", 0),
        ("labour,700,,breaks>1,mean,,", 2 * 700 - 515 - 750),
        ("labour,700,,breaks>9,mean,,", 0),
        ("duties,,25,night>0,share,,day", 1 - 0.25 * 2),
        ("duties,,25,night>0,share,,", 1 - 0.25 * 3),
        ("duties,50,50,night>0,share,,day", 0),
        ("duties,100,,night>0,share,,", 2),
    ],
)
def test_each_scope_is_missed_by_its_own_units(row, units):
    assert penalty(f"{row},2") == 2 * units
    assert bool(violations("DNT", THROUGH, limits=limits(row))) == bool(units)


def test_penalties_add_up_and_are_part_of_the_cost():
    plain = verdict("DNT", THROUGH).figures
    assert (plain["cost"], "penalty" in plain) == (4 + 0.1 + 0.3 + 100, False)
    priced = verdict("DNT", THROUGH, limits=limits("changes,,3,,,,,0.5", "km,,480,,total,,,0.1"))
    assert (priced.figures["penalty"], priced.figures["cost"]) == (1.15, 105.55)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("driving,,11:00,,,,", "duty N: has 680 min of driving, 20 min over"),
        ("km,500,,,total,P,", "depot P: has a total of 481.5 km, 18.5 km short of"),
        ("labour,,400,,mean,,day", "depot P: has a mean of 7:00: in all, 40 min over"),
        ("duties,,25,night>0,share,,day", "depot P: has a share of 50%: in duties, 0.5 over"),
    ],
)
def test_a_broken_limit_says_who_misses_it_and_by_how_much(row, words):
    (violation,) = violations("DNT", THROUGH, limits=limits(f"{row},,L"))
    assert str(violation).startswith(f"{words} the limit “L” (at ")
