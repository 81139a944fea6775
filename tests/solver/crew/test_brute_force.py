"""The brute force that the search is measured against must itself be right."""

from solver.tables import format_clock
from tests.support.brute_force import legal_duties
from tests.support.cases import tiny_case, tiny_plan
from tests.support.random_cases import random_tables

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
