"""Rest at home and days off: the tables, the check, and the hours that the search keeps to."""

from dataclasses import replace
from functools import cache

import pytest

from solver import crew
from solver.crew.case import DAY
from solver.crew.explain.findings import Cause
from solver.crew.explain.fixes import SetRule
from solver.crew.explain.workforce import Workforce
from solver.crew.rostering.hours import allowed_hours, unrostered
from solver.tables import format_clock
from tests.support.advice import findings_of
from tests.support.brute_force import legal_duties
from tests.support.cases import duty_of, faults_of, places, plan_of, tiny_case, tiny_plan, tiny_text
from tests.support.optimum import least_cost
from tests.support.random_rosters import rostered_tables

HEADER = "duty,next,days,clock_out,clock_in,moved_to\n"
# In the tiny plan, duty 1 runs 6:10 to 13:55 and duty 2 runs 8:20 to 15:25.
MOVED = (
    tiny_text("basic_duties")
    .replace("6:00,14:00", "6:30,14:00")
    .replace("7:30,16:30", "8:30,15:00")
)
SEEDS = range(20)


def moved_case(rest, *rows, **rules):
    """Duty 1 comes 20 min early, and duty 2 comes 10 min early and leaves 25 min late."""
    rules = {"min_home_rest": str(rest), "max_early_clock_in": "30"} | rules
    return tiny_case(rules, basic_duties=MOVED, successions=HEADER + "\n".join(rows))


def broken(case):
    return [str(violation) for violation in crew.check(case, tiny_plan()).violations]


def hours(case, name):
    basic = case.basic_duties[name]
    return tuple(map(format_clock, allowed_hours(basic, case.depots[basic.depot].rules)))


def test_the_late_clock_out_has_first_call_on_what_a_rest_can_spare():
    # From 15:00 to 6:30 is 930 min.
    for rest, latest, earliest in (
        (840, "16:00", "6:00"),
        (860, "16:00", "6:20"),
        (900, "15:30", "6:30"),
        (990, "15:00", "6:30"),
    ):
        case = moved_case(rest, "2,1,1")
        assert (hours(case, "2")[1], hours(case, "1")[0]) == (latest, earliest)


def test_a_rest_is_counted_from_the_last_day_of_an_overnight_duty():
    assert hours(moved_case(1260, "4,1,1"), "4") == ("14:30", "33:30")
    assert hours(moved_case(1260, "4,1,2"), "4") == ("14:30", "34:00")


def test_the_check_measures_a_rest_that_both_duties_shorten():
    assert broken(moved_case(885, "2,1,1", max_late_clock_out="25")) == []
    assert broken(moved_case(890, "2,1,1", max_late_clock_out="25")) == [
        (
            "duty 1: leaves 885 min at home if duty 2 clocks out at 15:25, "
            "5 min short of min_home_rest (890)"
        ),
        "duty 2: leaves 885 min at home as duty 1 moves too, 5 min short of min_home_rest (890)",
    ]


@pytest.mark.parametrize(
    ("row", "rest", "words"),
    [
        ("2,X,1,,6:00,", 875, "duty 2: leaves 875 min at home before duty X"),
        ("2,X,1,,6:00,5:40", 855, "duty 2: leaves 855 min at home before duty X"),
        ("X,1,1,20:00,,", 610, "duty 1: leaves 610 min at home after duty X"),
        ("X,1,1,20:00,,20:45", 565, "duty 1: leaves 565 min at home after duty X"),
        ("X,1,1,20:00,,open", 550, "duty 1: leaves 550 min at home if duty X clocks out at 21:00"),
    ],
)
def test_the_rest_holds_against_a_duty_of_another_plan(row, rest, words):
    assert broken(moved_case(rest, row)) == []
    assert broken(moved_case(rest + 1, row)) == [
        f"{words}, 1 min short of min_home_rest ({rest + 1})"
    ]


def test_a_rostered_rest_that_is_too_short_is_reported_and_may_not_get_shorter():
    verdict = crew.check(
        tiny_case({"min_home_rest": "900"}, successions=HEADER + "2,1,1\n2,1,1,16:30"), tiny_plan()
    )
    assert not verdict.violations
    assert verdict.figures["rides_on_uncovered"] == 0
    assert verdict.warnings == (
        (
            "The roster leaves 810 min at home between duties 2 and 1, "
            "less than min_home_rest (900). No plan may shorten it further."
        ),
    )
    assert broken(moved_case(1000, "2,X,1,,6:00,")) == [
        (
            "duty 2: leaves 875 min at home before duty X, "
            "25 min short of min_home_rest, which the roster already cuts to 900"
        )
    ]


def night_case(clock_out, **tables):
    """The one duty that can drive these trains runs from 21:40 to 24:20."""
    return tiny_case(
        {"latest_clock_out": "48:00"},
        rules=None,
        timetable="""train,station,arrival,departure
            1,B,,22:00\n1,C,22:50,\n2,C,,23:10\n2,B,24:05,""".replace(" ", ""),
        basic_duties=f"duty,depot,kind,clock_in,clock_out\n1,Biwano,day,21:00,{clock_out}",
        **tables,
    )


def test_a_late_clock_out_stops_at_the_midnight_before_a_day_off():
    plan = crew.solve(night_case("23:30"))
    assert not plan.uncovered
    case = night_case("23:30", days_off="duty\n1")
    assert [str(v) for v in crew.check(case, plan).violations] == [
        "duty 1: clocks out 20 min after a day off begins"
    ]
    plan = crew.solve(case)
    assert not plan.duties
    assert {f.reason.cause for f in findings_of(case, plan).values()} == {Cause.HOME_REST}
    assert plan.uncovered[0].reason == (
        "The roster leaves no crew free for it. Basic duty 1 would have to work into a day off."
    )
    assert plan.uncovered[0].advice.startswith("Add a basic duty")
    assert not crew.solve(night_case("23:30", days_off="duty,days\n1,2")).uncovered


def test_a_basic_duty_that_runs_into_a_day_off_is_reported_and_may_not_get_later():
    case = night_case("24:20", days_off="duty\n1")
    verdict = crew.check(case, crew.solve(case))
    assert verdict.figures["uncovered"] == 0
    assert "20 min into a day off" in verdict.warnings[0]
    assert crew.solve(night_case("24:19", days_off="duty\n1")).uncovered


def test_advice_gives_the_rest_that_would_cover_a_trip():
    case = night_case("23:30", successions=HEADER + "1,X,1,,10:00,")
    depot = case.depots["Biwano"]
    depot = replace(depot, rules=replace(depot.rules, min_home_rest=600 * 60))
    row = crew.solve(replace(case, depots={"Biwano": depot})).uncovered[0]
    assert row.reason.endswith("Basic duty 1 could drive it, but for min_home_rest.")
    assert row.advice == "Set min_home_rest to 580 instead of 600. Basic duty 1 can then drive it."


def test_advice_does_not_fit_if_it_takes_away_another_duty_s_early_clock_in():
    case = moved_case(885, "2,1,1", max_late_clock_out="25")
    *others, night = tiny_plan().duties
    workforce, evening = (
        Workforce(case, plan_of(case, others)),
        duty_of(case, "3", "Biwano", night.legs[:2]),
    )
    assert workforce.advice(SetRule("max_gap", 300 * 60), evening).fits
    assert not workforce.advice(SetRule("max_late_clock_out", 26 * 60), evening).fits


def test_a_duty_cannot_be_kept_once_the_roster_rules_it_out():
    tables = {f"previous_{n}": tiny_text(f"plan/{n}") for n in ("duties", "legs")}
    tables |= {"locks": "action,duty\nkeep,2", "successions": HEADER + "2,X,1,,6:00,"}
    rules = {"min_home_rest": "900", "max_early_clock_in": "30"}
    (fault,) = faults_of(tiny_case, rules, basic_duties=MOVED, **tables)
    assert "short of min_home_rest (900)" in fault.message


def test_every_bad_row_is_named():
    rows = ("9,1,1", "1,2,-1", "1,2,1.5", "X,Y,1,20:00,6:00", "1,2,1,,,open", "1,X,1,,6:00,soon")
    faults = faults_of(
        tiny_case, successions=HEADER + "\n".join(rows), days_off="duty,days\n8\n1,0"
    )
    assert places(faults) == [
        ("successions.csv", 2, "duty", "9"),
        ("successions.csv", 3, "days", "-1"),
        ("successions.csv", 4, "days", "1.5"),
        ("successions.csv", 5, "clock_in", "6:00"),
        ("successions.csv", 6, "moved_to", "open"),
        ("successions.csv", 7, "moved_to", "soon"),
        ("days_off.csv", 2, "duty", "8"),
        ("days_off.csv", 3, "days", "0"),
    ]


@cache
def drawn(seed):
    case = crew.read_case(rostered_tables(seed))
    free = [one for depot in case.depots for one in legal_duties(unrostered(case), depot)]
    return case, free, [one for one in free if not crew.review_duty(case, one.duty).violations]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_has_exactly_the_hours_that_the_check_allows(seed):
    case, free, legal = drawn(seed)
    for one in free:
        duty, basic = one.duty, case.basic_duties[one.duty.name]
        earliest, latest = allowed_hours(basic, case.depots[basic.depot].rules)
        end = duty.clock_out + DAY * (duty.kind == "overnight")
        assert (earliest <= duty.clock_in and end <= latest) == (one in legal)
    cost = crew.check(case, crew.solve(case)).figures["cost"]
    assert cost == pytest.approx(least_cost(case, legal), abs=1e-3)


def test_the_random_rosters_often_bind():
    assert sum(len(legal) < len(free) for _, free, legal in map(drawn, SEEDS)) >= 10
