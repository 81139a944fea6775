"""Each reason that a railway's own agreement adds, and its advice put to use."""

import ast
import re
from pathlib import Path

import pytest

from solver import crew
from solver.crew import explain
from solver.crew.explain.standby_words import FOR_TURNS
from solver.crew.reachability import unreachable_trips
from tests.solver.crew.explain.test_examples import (
    BASICS,
    RULES,
    TWO_AT_ONCE,
    assert_explained,
    railway,
    trains,
)

LIMITS = "name,measure,min,max,when,scope,penalty\n"
ONE_CREW = BASICS + "1,P,day,7:00,12:00"
IN_TURN = trains("A 8:00 B 8:30 A 9:00", "A 9:30 C 10:00 A 10:30")
RIDE_ONLY = "train,station,arrival,departure,type\n1,A,,15:00,ride\n1,B,15:30,,ride"
STANDBY = "name,station,start,end\n"


def stations(column, at_a="", at_b=""):
    header = f"station,name,relief,rest,sleep,{column}"
    return f"{header}\nA,Ash,yes,yes,no,{at_a}\nB,Bay,no,no,yes,{at_b}\nC,Cove,no,no,no,"


HILL = stations("needs", at_b="hill")
EXAMPLES = {
    "nobody has the skill": (
        {"stations": HILL, "knowledge": "skill\nemu"},
        "No crew has the skill hill.",
        "Give the skill hill to depot P. A crew of depot P can then drive it.",
    ),
    "the crew in time lacks the skill": (
        {
            "stations": HILL,
            "basic_duties": ONE_CREW + "\n2,P,day,15:00,20:00",
            "knowledge": "skill,duty\nhill,2",
        },
        "Basic duty 1 could drive it, but for the lack of the skill hill.",
        "Give the skill hill to basic duty 1, or to all of depot P.",
    ),
    "the skilled crew is out of hours": (
        {
            "stations": HILL,
            "basic_duties": BASICS + "1,P,day,5:00,8:00",
            "knowledge": "skill,duty\nhill,1",
        },
        "No basic duty's hours fit.",
        "Set max_late_clock_out to 75 instead of 60.",
    ),
    "a maximum": (
        {"limits": LIMITS + "Work,labour,,1:20,,,\nSpare,driving,,9:00,,,"},
        "A crew of depot P could drive it, but for the limit “Work” (at most 1:20).",
        "Raise the maximum of the limit “Work” (at most 1:20) to 1:35.",
    ),
    "a trip that passes a limit on its own": (
        {"limits": LIMITS + "Short,stint,,0:50,,,"},
        "It takes 60 min with no change of crew, too long for the limit “Short” (at most 0:50).",
        "Raise the maximum of the limit “Short” (at most 0:50) to 1:35.",
    ),
    "a trip that runs too far": (
        {"distances": "from,to,km\nA,B,20.2", "limits": LIMITS + "Near,km,,30,,,"},
        "It runs 40.4 km with no change of crew, too far for the limit “Near” (at most 30 km).",
        "Raise the maximum of the limit “Near” (at most 30 km) to 41 km.",
    ),
    "a maximum that holds back a crew at work": (
        {"timetable": IN_TURN, "basic_duties": ONE_CREW, "limits": LIMITS + "W,driving,,1:30,,,"},
        "has other work. If duty 1 drove it, then duty 1 has 120 min of driving, 30 min over",
        "Raise the maximum of the limit “W” (at most 1:30) to 2:00. Duty 1 can then drive it.",
    ),
    "a minimum with a condition": (
        {"limits": LIMITS + "Worth it,duty_time,4:00,,clock_in<8:00,,"},
        "but for the limit “Worth it” (at least 4:00).",
        "Lower the minimum of the limit “Worth it” (at least 4:00) to 1:35.",
    ),
    "overtime": (
        {"basic_duties": BASICS + "1,P,day,7:00,9:00", "limits": LIMITS + "Home,overtime,,5,,,"},
        "Basic duty 1 could drive it, but for the limit “Home” (at most 0:05).",
        "Raise the maximum of the limit “Home” (at most 0:05) to 0:15.",
    ),
    "no beds": (
        {
            "stations": stations("beds", at_b=0),
            "timetable": trains("A 21:00 B 21:30", "B 7:00 A 7:30"),
        },
        "but for the lack of beds at Bay (B).",
        "Set the beds at Bay (B) to 1 instead of 0.",
    ),
    "beds full": (
        {
            "stations": stations("beds", at_b=1),
            "timetable": trains("A 21:00 B 21:30", "A 21:05 B 21:35", "B 7:00 A 7:30"),
        },
        "No bed is left for its crew. If one more crew at depot P drove it, then station B has 2",
        "Set the beds at Bay (B) to 2 instead of 1.",
    ),
    "connection": (
        {
            "stations": stations("connection", at_b=20),
            "timetable": trains("A 8:00 B 8:30", "B 8:42 A 9:10"),
            "rules": RULES + "max_duty_overnight,600,",
        },
        "but for the connection time of 20 min at Bay (B).",
        "Set the connection time at Bay (B) to 12 min instead of 20.",
    ),
    "another place": (
        {"depots": "depot,station\nP,A\nP,B", "timetable": trains("A 8:00 B 8:30")},
        "but for return_to_sign_on (yes).",
        "Set return_to_sign_on to no instead of yes.",
    ),
    "midnight": (
        {
            "timetable": trains("B 1:00 A 1:40", "A 23:30 B 24:10"),
            "basic_duties": BASICS + "1,P,day,23:00,26:00",
        },
        "Basic duty 1 could drive it, but for cross_midnight (no).",
        "Set cross_midnight to yes instead of no.",
    ),
    "a total": (
        {"timetable": TWO_AT_ONCE, "limits": LIMITS + "Work,driving,,1:30,,total,"},
        "If one more crew at depot P drove it, then depot P has a total of 2:00, 30 min over",
        "Raise the maximum of the limit “Work” (at most 1:30) to 2:00.",
    ),
    "a mean": (
        {
            "timetable": trains("A 8:00 B 8:30 A 9:00", "A 8:10 C 8:40 A 9:30"),
            "limits": LIMITS + "Work,driving,,1:05,,mean,",
        },
        "A depot's hard limit leaves no room for it.",
        "Raise the maximum of the limit “Work” (at most 1:05) to 1:10.",
    ),
    "a share": (
        {"timetable": TWO_AT_ONCE, "limits": LIMITS + "Early,duties,,20,clock_in<7:45,share,"},
        "depot P has a share of 50%",
        "Raise the maximum of the limit “Early” (at most 20%) to 50%.",
    ),
    "a total that holds back a crew at work": (
        {
            "timetable": IN_TURN,
            "basic_duties": ONE_CREW,
            "limits": LIMITS + "Work,driving,,1:30,,total,",
        },
        "If duty 1 drove it, then depot P has a total of 2:00, 30 min over",
        "Raise the maximum of the limit “Work” (at most 1:30) to 2:00. Duty 1 can then drive it.",
    ),
    "a penalty": (
        {"limits": LIMITS + "Wheel,driving,,0:45,,,10"},
        "saves 100 in cost_uncovered. Penalties make the difference: 150 under the limit “Wheel”",
        "Set cost_uncovered to 152 instead of 100.",
    ),
    "a depot's penalty on a crew at work": (
        {
            "timetable": IN_TURN,
            "basic_duties": ONE_CREW,
            "limits": LIMITS + "Work,driving,,1:00,,total,2",
        },
        "by an addition to duty 1, costs 120 and saves 100",
        "Set cost_uncovered to 121 instead of 100. Duty 1 can then drive it.",
    ),
    "standby": (
        {"standby": STANDBY + "S,A,7:00,8:00", "basic_duties": ONE_CREW, "timetable": RIDE_ONLY},
        "No basic duty's hours fit. A duty at depot P from 6:40 to 8:15 could take it.",
        "Set max_early_clock_in to 20 instead of 0. Basic duty 1 can then take it.",
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_solved_plan_says_why_and_its_advice_is_just_enough(name):
    assert_explained(*EXAMPLES[name])


def test_two_terms_in_the_way_are_both_named_and_both_advised():
    limits = LIMITS + "Work,labour,,1:20,,,\nShort,duty_time,,1:00,,,"
    (row,) = crew.solve(crew.read_case(railway(limits=limits))).uncovered
    assert row.reason.endswith("“Work” (at most 1:20) and the limit “Short” (at most 1:00).")
    assert row.advice.count("Raise the maximum") == row.advice.count("to 1:35.") == 2


def test_no_advice_takes_the_one_working_day_that_a_hard_total_needs():
    tables = railway(
        timetable=trains("A 8:00 B 8:30 A 9:00", "A 19:30 B 20:30 A 21:20"),
        rules=RULES + "max_continuous,100,\nmax_working_days,1,",
        limits=LIMITS + "Early,duties,1,,clock_in<8:00,total,",
    )
    (row,) = crew.solve(crew.read_case(tables)).uncovered
    assert row.reason.endswith("max_continuous (100).")
    assert row.advice.startswith("Make 2 changes together. Set max_working_days to 2 instead of 1")


def test_a_standby_turn_may_outlast_the_longest_driving_but_not_a_duty():
    texts = {"rules": RULES + "max_continuous,60,\nmax_labour_overnight,540,"}
    turns = STANDBY + "S1,A,14:00,17:00\nS2,A,5:00,15:00"
    (row,) = unreachable_trips(crew.read_case(railway(**texts, standby=turns))).trips
    assert (row.train, row.reason[:30]) == ("S2", "It lasts 600 min, too long for")


def test_every_sentence_about_driving_has_one_for_a_standby_turn():
    found = {
        call.args[0].value
        for path in Path(explain.__file__).parent.glob("*.py")
        for call in ast.walk(ast.parse(path.read_text()))
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "msg"
    }
    assert {t for t in found if re.search(r"\b(drives?|drove|this trip)\b", t)} == FOR_TURNS.keys()
