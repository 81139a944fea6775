"""Editing a dated plan: each trip stays on its date, and the past stays as it is."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from solver import crew
from solver.crew.editing import Editor, Mend, Move, Network, Suspend, Swap
from tests.support.cases import dated_case, dated_plan, dated_text, leg, plan_of
from tests.support.dated_shuttle import dated_shuttle, pasts
from tests.support.optimum import DATED_SEEDS, known_dated

ONE, TWO, THREE, FOUR = (f"{name} on 2026-03-03" for name in "1234")
NO_TAXI_TO_A = "from,to,mode,minutes\nB,D,taxi,50"


def trip_of(case, train, day="2026-03-03"):
    return case.trips_of_train[f"{train} on {day}"][0][0]


def drivers(case, plan):
    return {trip: duty.key for duty in plan.duties for trip in crew.review_duty(case, duty).trips}


def editor_of(case, plan=None):
    return Editor(Network(case), plan or dated_plan())


def to_come(case, duty):
    return list(duty.legs[len(case.worked[duty.key].legs) :])


def idle(case):
    return plan_of(case, case.worked.values())


def refusal(outcome):
    (only,) = outcome.refusals
    return only.rule, f"{only.subject} {only.message}"


def test_a_worked_trip_can_be_neither_moved_nor_swapped():
    case = dated_case()
    for edit in (Move, Swap):
        assert refusal(editor_of(case).outcome(edit(trip_of(case, "6M"), ONE, THREE))) == (
            "now",
            (
                "duty 1 on 2026-03-03 cannot give up 6M on 2026-03-03 (B 8:00 to A 8:40), which "
                "began before now (2026-03-03 08:30)"
            ),
        )


@pytest.mark.parametrize("edit", [Mend, Suspend])
def test_a_duty_that_is_over_cannot_be_changed(edit):
    assert refusal(editor_of(dated_case()).outcome(edit("1 on 2026-03-02")))[0] == "now"


def test_only_crews_of_the_trips_date_are_offered_and_others_are_refused():
    case = dated_case()
    editor, trip = editor_of(case), trip_of(case, "9M")
    offered = {outcome.edit.target for outcome in editor.options(trip, ONE)}
    assert offered == {TWO, THREE, FOUR, "4 on 2026-03-02", None}
    assert refusal(editor.outcome(Move(trip, ONE, "3 on 2026-03-02"))) == (
        "date",
        "duty 3 on 2026-03-02 does not work on 2026-03-03",
    )


def test_a_suspended_duty_that_has_begun_goes_home():
    case = dated_case()
    outcome = editor_of(case).outcome(Suspend(ONE))
    assert to_come(case, outcome.duties[ONE]) == [leg("1 transfer taxi A B 9:00 9:40")]
    assert (outcome.refusals, outcome.warnings, outcome.cost) == ((), (), 0)


def test_with_no_way_home_it_is_closed_and_the_outcome_says_so():
    case = dated_case(unavailable="duty,date\n1,2026-03-03")
    outcome = editor_of(case).outcome(Suspend(ONE))
    assert outcome.duties == {ONE: case.worked[ONE]}
    assert outcome.warnings == ("Duty 1 on 2026-03-03 is then stranded at A.",)
    assert outcome.cost == pytest.approx(300 - 0.3)


def test_mending_sends_a_stranded_crew_home_from_now_or_says_why_not():
    late = {"now": "2026-03-03 10:00"}
    case = dated_case(late)
    outcome = editor_of(case, idle(case)).outcome(Mend(ONE))
    assert to_come(case, outcome.duties[ONE]) == [leg("1 transfer taxi A B 10:00 10:40")]
    case = dated_case(late, transfers=NO_TAXI_TO_A)
    assert refusal(editor_of(case, idle(case)).outcome(Mend(ONE))) == (
        "depot_station",
        "duty 1 on 2026-03-03 finds no ride or transfer in time from A to B",
    )


def test_a_closed_duty_takes_a_trip_from_where_it_is():
    case = dated_case()
    outcome = editor_of(case, idle(case)).outcome(Move(trip_of(case, "9M"), None, ONE))
    assert [row.train for row in to_come(case, outcome.duties[ONE])] == ["taxi", "9M", "10M"]
    assert not outcome.refusals


def test_no_leg_is_added_before_now():
    """Duty 2 would have had to take its taxi by 8:40."""
    for now, legal in (("8:30", True), ("8:41", False)):
        case = dated_case({"now": f"2026-03-03 {now}"})
        outcome = editor_of(case, idle(case)).outcome(Move(trip_of(case, "21D"), None, TWO))
        assert (not outcome.refusals) == legal


def test_day_two_uses_the_next_dates_trains_and_a_transfer_only_on_its_dates():
    taxi = dated_text("transfers").replace("minutes", "minutes,date").strip()
    for day, legal in (("2026-03-03", True), ("2026-03-02", False)):
        case = dated_case(transfers=f"{taxi},{day}")
        first = trip_of(case, "1M", "2026-03-04")
        outcome = editor_of(case, idle(case)).outcome(Move(first, None, FOUR))
        assert (not outcome.refusals) == legal
        if legal:
            assert crew.review_duty(case, outcome.duties[FOUR]).trips == (first,)


def outcomes(rng, case, plan):
    editor, before = editor_of(case, plan), drivers(case, plan)
    yield from (editor.outcome(edit(d.key)) for d in plan.duties for edit in (Mend, Suspend))
    for trip in rng.sample(sorted(case.due), 10):
        for swap in (False, True) if trip in before else (False,):
            yield from editor.options(trip, before.get(trip), swap)


def test_whatever_is_offered_passes_the_check_keeps_the_past_and_costs_what_it_says():
    seen = Counter()
    for seed in range(8):
        case, plan = dated_shuttle(seed)
        rules = replace(case.rules, cost_changed_duty=0.5 * (seed % 2), cost_uncovered=0)
        case = replace(case, rules=rules, previous=plan.duties)
        editor, before, cost = editor_of(case, plan), drivers(case, plan), cost_of(case, plan)
        for outcome in outcomes(Random(seed), case, plan):
            edit = outcome.edit
            # The check should never have to catch the editor out on a date or on the past.
            assert {v.rule for v in outcome.refusals}.isdisjoint(
                {"timetable", "transfer", "worked"}
            )
            if outcome.refusals:
                continue
            edited = editor.applied(outcome.duties)
            assert cost_of(case, edited) == pytest.approx(cost + outcome.cost, abs=1e-3)
            assert pasts(case, edited) == pasts(case, plan)
            after = drivers(case, edited)
            if isinstance(edit, Move | Swap):
                assert after.get(edit.trip) == edit.target
            if isinstance(edit, Move):
                assert {t for t in before | after if before.get(t) != after.get(t)} == {edit.trip}
            seen[type(edit), not case.worked.keys().isdisjoint(outcome.duties)] += 1
            seen["two dates"] += len({duty.date for duty in outcome.duties.values() if duty}) > 1
    assert min(seen[kind, begun] for kind in (Move, Swap, Suspend) for begun in (0, 1)) >= 3, seen
    assert seen["two dates"] >= 3


def cost_of(case, plan):
    verdict = crew.check(case, plan)
    assert verdict.violations == ()
    return verdict.figures["cost"]


def test_on_cases_with_agreements_it_finds_nearly_every_trip_that_a_begun_duty_could_take():
    found = possible = 0
    for seed in DATED_SEEDS:
        case, legal = known_dated(seed)
        plan = idle(case)
        editor = editor_of(case, plan)
        ways = {
            (one.duty.key, *one.trips)
            for one in legal
            if one.duty.key in case.worked and len(one.trips) == 1 and one.trips[0] in case.due
            if not crew.check(case, editor.applied({one.duty.key: one.duty})).violations
        }
        for outcome in (each for trip in case.due for each in editor.options(trip, None)):
            if not outcome.refusals:
                cost_of(case, edited := editor.applied(outcome.duties))
                assert pasts(case, edited) == pasts(case, plan)
                found += (outcome.edit.target, outcome.edit.trip) in ways
        possible += len(ways)
    assert possible >= 10
    assert found >= 0.9 * possible
