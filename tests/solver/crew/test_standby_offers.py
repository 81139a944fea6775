"""Standby for suspended crews, on the synthetic tiny case."""

from itertools import pairwise

import pytest

from solver import crew
from solver.crew.changes import duty_key
from solver.crew.reading.standby import standby_table
from solver.crew.standby.offers import offers
from solver.crew.standby.spares import staffed
from solver.tables import format_clock
from tests.support.cases import (
    dated_case,
    dated_plan,
    dated_tables,
    plan_of,
    tiny_tables,
    tiny_text,
)

HEAD = "duty,depot,kind,clock_in,clock_out\n"
LIMITS = "measure,min,max,when,scope,penalty\n"


def offered(rules=None, **texts):
    """With every crew suspended: the offers, and their duties by name as a case reads them back."""
    tables = tiny_tables(**texts)
    case = crew.read_case(tables, rules)
    found = offers(case, plan_of(case, ()))
    turns, duties = staffed(case, [*found.suggested, *found.others])
    case = crew.read_case(tables | {"standby": standby_table(turns)}, rules)
    assert not crew.check(case, plan_of(case, duties)).violations
    for duty in duties:
        basic = case.basic_duties[duty.name]
        assert basic.clock_in <= duty.clock_in
        assert duty.kind != basic.kind or duty.clock_out <= basic.clock_out
    return found, {duty.name: (duty, crew.measure_duty(case, duty)) for duty in duties}


def turns(duty):
    return [f"{format_clock(leg.start)}-{format_clock(leg.end)}" for leg in duty.legs]


def test_a_crew_waits_through_its_hours_with_the_breaks_that_it_is_owed():
    _, duties = offered()
    evening, overnight = duties["3"][0], duties["4"][0]
    assert (evening.clock_in, evening.clock_out) == (13 * 3600, 21 * 3600)
    ((before, after),) = pairwise(evening.legs)
    assert before.end >= 17 * 3600
    assert after.start - before.end == 45 * 60
    assert (overnight.kind, overnight.clock_in, overnight.clock_out) == (
        "overnight",
        15 * 3600,
        9 * 3600,
    )
    assert set(duties) == set("1234")


def test_a_short_wait_is_one_turn_and_too_short_a_duty_has_none():
    found, duties = offered(basic_duties=HEAD + "1,Biwano,day,6:00,10:00\n2,Biwano,day,6:00,7:30")
    assert turns(duties["1"][0]) == ["6:20-9:45"]
    assert "no room" in found.left_out["2"]


def test_a_night_duty_waits_past_midnight():
    night = HEAD + "N,Biwano,day,22:00,30:00"
    _, duties = offered({"latest_clock_out": "32:00", "cross_midnight": "yes"}, basic_duties=night)
    assert (duties["N"][0].clock_in, duties["N"][0].clock_out) == (22 * 3600, 30 * 3600)


@pytest.mark.parametrize(
    ("limit", "measure", "least", "most"),
    [
        ("stint,,2:30,,,", "stint", 60, 150),
        ("meal_stint,,3:00,,,", "meal_stint", 60, 180),
        ("longest_break,1:10,,,,", "longest_break", 70, 70),
        ("labour,,5:00,,mean,", "labour", 270, 300),
        ("labour,,6:00,,,0.01", "labour", 330, 360),
        ("duties,,10,duty_time>6:00,share,", "duty_time", 330, 360),
        ("clock_in,15:00,,labour>1:00,,", "clock_in", 900, 900),
    ],
)
def test_it_bends_to_a_limit_no_more_than_it_must(limit, measure, least, most):
    _, duties = offered(limits=LIMITS + limit, basic_duties=HEAD + "3,Biwano,day,13:00,21:00")
    assert least <= duties["3"][1][measure] / 60 <= most


def test_what_rules_a_crew_out_is_said():
    found, duties = offered(limits=LIMITS + "driving,1:00,,,,")
    assert (duties, set(found.left_out)) == ({}, set("1234"))
    assert "60 min short" in found.left_out["1"]

    bare = tiny_text("stations").replace("Biwano,yes,yes,yes", "Biwano,yes,no,no")
    found, duties = offered(stations=bare, unavailable="duty\n2")
    assert {name: len(duty.legs) for name, (duty, _) in duties.items()} == {"1": 1, "3": 1}
    assert list(found.left_out) == ["4"]
    assert offered({"overnight_may_become_day": "yes"}, stations=bare)[1]["4"][0].kind == "day"
    _, duties = offered(stations=bare, depots="depot,station,sign_on\nBiwano,B,\nBiwano,A,45")
    first = duties["4"][0].legs[0]
    assert (first.origin, format_clock(first.start)) == ("A", "15:45")


def test_crews_are_spread_over_the_day_within_the_working_days():
    hours = ["6:00,14:00"] * 3 + ["14:00,22:00"]
    basics = HEAD + "\n".join(f"{n},Biwano,day,{each}" for n, each in enumerate(hours, 1))
    found, duties = offered(basic_duties=basics)
    assert ({spare.duty for spare in found.suggested}, len(duties)) == ({"1", "4"}, 4)
    assert turns(duties["1"][0]) != turns(duties["2"][0])
    found, duties = offered({"max_working_days": "2"}, basic_duties=basics)
    assert set(duties) == {"1", "4"}
    assert "3 working days, 1 over" in found.left_out["2"]


def offered_on_dates(plan=None, **rules):
    """The dated case's offers, which must pass the check once the case has their turns."""
    case = dated_case(rules, worked=None)
    plan = plan or plan_of(case, case.worked.values())
    found = offers(case, plan)
    turns, duties = staffed(case, [*found.suggested, *found.others])
    case = crew.read_case(dated_tables(worked=None) | {"standby": standby_table(turns)}, rules)
    assert not crew.check(case, plan_of(case, [*plan.duties, *duties])).violations
    return found, {duty.key: duty for duty in duties}


def test_only_crews_whose_hours_are_not_over_are_offered_and_from_now():
    found, duties = offered_on_dates(dated_plan())
    assert (list(duties), found.left_out) == (["3 on 2026-03-03"], {})
    _, duties = offered_on_dates(now="2026-03-03 15:02")
    assert turns(duties["3 on 2026-03-03"])[0].startswith("15:25-")


def test_like_dates_get_the_same_standby_and_day_two_is_on_the_next_date():
    dates = "date\n2026-03-02\n2026-03-03\n2026-03-04\n2026-03-05"
    case = crew.read_case(tiny_tables(dates=dates))
    found = offers(case, plan_of(case, ()))
    turns, duties = staffed(case, [*found.suggested, *found.others])
    case = crew.read_case(tiny_tables(dates=dates) | {"standby": standby_table(turns)})
    assert not crew.check(case, plan_of(case, duties)).violations
    one, other = ({(d.name, duty_key(d)) for d in duties if d.date.day == day} for day in (3, 4))
    assert one == other
    assert len(one) == 4
    assert list(found.left_out) == ["4 on 2026-03-05"]
