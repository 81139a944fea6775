"""What the check adds for dates and a past, on the tiny dated case and its best plan."""

from dataclasses import replace

import pytest

from solver import crew
from tests.support.cases import (
    dated_case,
    dated_plan,
    dated_text,
    duty_of,
    leg,
    plan_of,
    tiny_plan,
    tiny_tables,
)

OUT = "1 on 2026-03-03"


def verdict(overrides=None, changed=None, **texts):
    """`changed` gives duties, by key, other legs or None to drop them."""
    case, changed = dated_case(overrides, **texts), changed or {}
    own = ((duty, changed.get(duty.key, duty.legs)) for duty in dated_plan().duties)
    duties = [duty_of(case, d.name, d.depot, legs, date=d.date) for d, legs in own if legs]
    return crew.check(case, plan_of(case, duties))


def broken(*arguments, **keywords):
    found = verdict(*arguments, **keywords).violations
    return {(violation.rule, violation.subject.split(" ", 1)[1]) for violation in found}


def legs_of(key):
    return next(duty.legs for duty in dated_plan().duties if duty.key == key)


def test_the_best_plan_and_its_figures():
    found = verdict()
    figures = [found.figures[key] for key in ("cost", "trips", "stranded", "duties_changed")]
    assert (found.violations, figures) == ((), [3.8, 5, 0, 2])


def test_a_begun_duty_stays_and_begins_as_it_was_worked():
    assert broken(changed={OUT: None}) == {("worked", OUT)}
    rides = [replace(g, activity="ride") for g in legs_of(OUT)[:2]]
    assert broken(changed={OUT: [*rides, *legs_of(OUT)[2:]]}) == {("worked", OUT)}


def test_no_other_leg_starts_before_now():
    assert broken({"now": "2026-03-03 8:41"}) == {("now", "2 on 2026-03-03")}
    assert not broken({"now": "2026-03-03 8:40"})


def test_a_closed_duty_away_from_home_breaks_no_rule_and_is_paid_for():
    found = verdict({"cost_stranded": "50"}, {OUT: legs_of(OUT)[:3]})
    assert not found.violations
    assert (found.figures["stranded"], found.figures["cost"]) == (1, pytest.approx(153.5))


def test_the_past_breaks_no_rule_but_counts_toward_the_limits():
    assert {key for _, key in broken({"max_continuous": "60"})} == {
        OUT,
        "2 on 2026-03-03",
        "4 on 2026-03-03",
    }
    assert not broken({"earliest_clock_in": "7:00"})
    assert ("max_duty_day", OUT) in broken({"max_duty_day": "460"})
    assert ("max_duty_day", "1 on 2026-03-02") not in broken({"max_duty_day": "460"})


def test_a_wait_is_counted_from_now():
    home = {
        OUT: [*legs_of(OUT)[:3], leg("1 transfer taxi A B 13:30 14:10")],
        "2 on 2026-03-03": None,
    }
    assert broken({"now": "2026-03-03 9:29"}, home) == {("max_gap", OUT)}
    assert not broken({"now": "2026-03-03 9:30"}, home)


def test_a_meal_is_owed_only_while_enough_of_its_window_is_left():
    def owed(minutes):
        rules = {"breakfast_until": "9:20", "breakfast_minutes_day": minutes}
        return ("breakfast_minutes_day", OUT) in broken(rules | {"breakfast_from": "6:10"})

    assert (owed("30"), owed("31")) == (True, False)


def test_an_overnight_duty_counts_on_both_its_dates_and_a_past_over_the_cap_is_no_breach():
    assert broken({"max_working_days": "3"}) == {("max_working_days", "Biwano on 2026-03-03")}
    assert not broken({"max_working_days": "4"})
    closed = {OUT: legs_of(OUT)[:3], "2 on 2026-03-03": None, "4 on 2026-03-03": None}
    assert not broken({"max_working_days": "1"}, closed)


def test_an_unavailable_crew_that_has_begun_stays_closed():
    absent = "duty,date\n1,2026-03-03"
    assert broken(unavailable=absent) == {("unavailable", OUT)}
    assert not broken(changed={OUT: legs_of(OUT)[:3]}, unavailable=absent)


def test_beds_are_counted_for_each_night_that_is_still_to_come():
    def beds(number):
        header, *rows = dated_text("stations").splitlines()
        return "\n".join((f"{header},beds", *(f"{row},{number}" for row in rows)))

    assert broken(stations=beds(0)) == {("beds", "A on 2026-03-03")}
    assert not broken(stations=beds(1))


def test_a_transfer_is_on_offer_only_on_its_dates():
    transfers = "from,to,mode,minutes,date\nB,D,taxi,50,\nA,B,taxi,40,2026-03-0{}"
    assert not broken(transfers=transfers.format(3))
    assert ("transfer", OUT) in broken(transfers=transfers.format(4))


def test_a_changed_duty_has_its_price_without_dates_too_and_a_later_taxi_is_no_change():
    case = crew.read_case(
        tiny_tables() | crew.previous_tables(tiny_plan()), {"cost_changed_duty": "2"}
    )
    first, second, third = tiny_plan().duties
    *legs, taxi = second.legs
    later = duty_of(
        case, "2", "Biwano", [*legs, replace(taxi, start=taxi.start + 60, end=taxi.end + 60)]
    )
    for name, changed in (("2", 0), ("3", 2)):
        figures = crew.check(case, plan_of(case, [first, replace(later, name=name), third])).figures
        assert (figures["duties_changed"], figures["cost"]) == (changed, 4.6 + 2 * changed)
