"""The reader, and the check of rosters that people made."""

import random

import pytest

from solver import rosters
from solver.errors import BadInputError
from tests.solver.rosters.exhaustive import case_of, cycles_of, is_legal, plan_of, random_case

DUTIES = "E,day,5:00,13:00", "F,day,6:00,14:00", "L,day,14:00,23:00", "N,overnight,13:00,9:00"
GOOD = "E F L N ~ off off"


def said(cycle, **rules):
    return [str(v) for v in rosters.check(case_of(*DUTIES, **rules), plan_of(cycle)).violations]


@pytest.mark.parametrize(
    ("cycle", "rules", "words"),
    [
        ("E F spare N ~ off off", {}, "Duty L is on 0 days of the roster"),
        (f"{GOOD} E off off", {}, "Duty E is on 2 days"),
        (f"{GOOD} X off off", {}, "There is no duty X."),
        ("E F L N off off off", {}, "Day 5: is the second day of an overnight duty"),
        (GOOD, {"pattern": "4+2"}, "Day 1: begins 5 days at work, against pattern (4+2)"),
        (GOOD, {"pattern": "5+3"}, "Day 6: begins too few days off: 2"),
        (GOOD, {"pattern": "5+2, 5+2"}, "end in mid-pattern"),
        (f"{GOOD} off", {"fixed_pattern": "yes"}, "8 days are no multiple of 7"),
        (GOOD, {"fixed_pattern": "yes", "pattern": "4+3"}, "is not a day off"),
        (f"{GOOD} spare off off", {"spare_lines": 1}, "Whole spells of spare days: 0"),
        ("F L off off N ~ E off off", {"min_home_rest": 1201}, "Day 7: leaves 20:00 at home"),
        ("F N ~ off off E L", {}, "Day 1: leaves 7:00 at home between L and F"),
        (GOOD, {"max_earlies_in_row": 1}, "Day 2: is one too many"),
        (GOOD, {"max_nights_in_row": 1, "night_after": "22:00"}, "Day 4: is one too many"),
        (GOOD, {"mean_week_hours": 44.5}, "A week has 45 hours"),
        (f"{GOOD} off", {"max_week_hours": 44}, "Day 1: begins 7 days of 45 hours"),
    ],
)
def test_each_rule_is_found_broken_at_its_day(cycle, rules, words):
    assert not said(GOOD)
    assert any(words in each for each in said(cycle, **rules))


def test_it_agrees_with_living_the_cycle_out():
    outcomes = []
    for seed in range(60):
        case, draw = random_case(seed, most=3), random.Random(seed)
        cycles = list(cycles_of(case, draw.randint(5, 8)))
        legal = [cycle for cycle in cycles if is_legal(case, cycle)]
        for cycle in [*draw.sample(cycles, min(6, len(cycles))), *legal[:: 1 + len(legal) // 4]]:
            turn = draw.randrange(len(cycle))
            verdict = rosters.check(case, plan_of(" ".join(cycle[turn:] + cycle[:turn])))
            assert bool(verdict.violations) == (cycle not in legal), (seed, cycle)
            outcomes.append(cycle in legal)
    assert min(outcomes.count(True), outcomes.count(False)) > 80


def test_holiday_duties_are_held_once_and_keep_the_rest():
    case = case_of(*DUTIES[:2], holidays=("E,day,14:00,23:00,", "H,day,9:00,17:00,"))
    found = [str(v) for v in rosters.check(case, plan_of("E F off off")).violations]
    assert found[0] == "On holidays: Duty H is on 0 days of the roster, not on one."
    assert "leaves 7:00 at home between E and F" in found[1]
    assert not rosters.check(case, plan_of("F/H E off off")).violations


def test_weekends_even_out_only_in_a_cycle_that_is_no_whole_number_of_weeks():
    case = case_of(*DUTIES)
    week, longer = (rosters.check(case, plan_of(cycle)) for cycle in (GOOD, f"{GOOD} off"))
    assert [week.figures[f"weekend_days_off_{end}"] for end in ("least", "most")] == [0, 26]
    assert week.figures["week_hours_spread"] == 0
    assert "some members have 0 Saturdays and Sundays off, and others 2" in week.warnings[0]
    assert longer.figures["year_weekend_days_off_mean"] == 104 * 3 / 8
    assert (
        longer.figures["year_weekend_days_off_spread"]
        < week.figures["year_weekend_days_off_spread"] / 10
    )
    assert not longer.warnings
    # A week of an eight-day cycle lacks one day: at worst the overnight duty's evening.
    assert [longer.figures[f"week_hours_{end}"] for end in ("least", "most")] == [34, 45]


@pytest.mark.parametrize(
    "text", ["5+2, 4+3", "5 on 2 off; 4 on, 3 off", "５勤２休、4勤3休", "5/2 4-3"]
)
def test_a_pattern_is_read_as_people_write_it(text):
    assert case_of(*DUTIES, pattern=text).pattern == ((5, 2), (4, 3))


def test_every_fault_is_named():
    duties = "A,day,9:00,8:00,,", "off,day,8:00,9:00,,", "B,day,8:00,9:00,61,"
    with pytest.raises(BadInputError) as caught:
        case_of(*duties, "C,overnight,8:00,9:00,60,61", columns=",labour,labour_day_2", pattern=5)
    places = [(fault.row, fault.column) for fault in caught.value.faults]
    assert places == [
        (2, "clock_out"),
        (3, "duty"),
        (4, "labour"),
        (5, "labour_day_2"),
        (None, "pattern"),
    ]
