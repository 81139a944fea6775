"""Reasons and advice on random dated cases, judged by trying every duty."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

from solver import crew
from solver.crew.explain.access import Access
from solver.crew.explain.fixes import all_available
from solver.crew.reachability import unreachable_trips
from solver.crew.trips import uncovered_rows
from solver.engine.clock import Clock
from tests.support import advice as user
from tests.support.best_plan import best_plan
from tests.support.brute_force import all_legal_duties
from tests.support.cases import plan_of
from tests.support.optimum import DATED_SEEDS
from tests.support.random_dates import dated_random_case, phased_random_case
from tests.support.reasons import drivers, is_true

each_seed = pytest.mark.parametrize("seed", DATED_SEEDS)


@cache
def explained(seed):
    """Half have rules that differ by date. Some plans leave a crew idle that could work."""
    case = (phased_random_case if seed // 10 % 2 else dated_random_case)(seed)
    plan = plan_of(case, best_plan(case, all_legal_duties(case)).duties)
    if plan.duties and Random(seed).random() < 0.3:
        gone = Random(seed).choice(plan.duties)
        rest = (case.worked.get(d.key) if d is gone else d for d in plan.duties)
        fewer = plan_of(case, list(filter(None, rest)))
        plan = plan if crew.check(case, fewer).violations else fewer
    return case, plan, user.findings_of(case, plan)


@each_seed
def test_each_due_trip_with_no_driver_has_a_true_reason(seed):
    case, plan, findings = explained(seed)
    assert findings.keys() == case.due - user.driven(case, plan)
    for trip, finding in findings.items():
        assert is_true(finding.reason, case, plan, trip), finding


@each_seed
def test_each_piece_of_advice_works(seed):
    case, plan, findings = explained(seed)
    for trip, advice in ((trip, each.advice) for trip, each in findings.items() if each.advice):
        changed, witness = advice.fix.apply(case), advice.witness
        assert advice.text(case)
        assert trip in crew.review_duty(changed, witness).trips
        taken = set(crew.review_duty(changed, witness).to_drive)
        stay = [
            duty
            for duty in plan.duties
            if advice.fits
            or (duty.key != witness.key and taken.isdisjoint(crew.review_duty(case, duty).trips))
        ]
        plans = (case.worked | {duty.key: duty for duty in own} for own in (stay, ()))
        ways = [
            user.joined(changed, replace(plan, duties=tuple(own.values())), witness, advice.extends)
            for own in plans
        ]
        assert not all(crew.check(changed, w).violations for w in ways[: 2 - advice.fits]), advice


@each_seed
def test_no_crew_is_said_to_be_cut_off_from_a_trip_that_it_can_drive(seed):
    case = all_available(explained(seed)[0])
    access = Access(case, Clock())
    for index in case.due:
        for depot in {one.duty.depot for one in drivers(case, index)}:
            assert access.there(case.depots[depot], case.trips[index])
            assert access.back(case.depots[depot], case.trips[index])


@pytest.mark.parametrize("seed", DATED_SEEDS[::3])
def test_the_unreachable_trips_are_just_the_due_ones_that_no_duty_drives(seed):
    case = explained(seed)[0]
    found = [replace(row, reason="") for row in unreachable_trips(case).trips]
    assert found == list(uncovered_rows(case, (t for t in case.due if not drivers(case, t))))


def test_the_cases_meet_many_causes_and_advice_for_begun_duties():
    cases = [explained(seed) for seed in DATED_SEEDS]
    findings = [(case, each) for case, _, found in cases for each in found.values()]
    causes = {each.reason.cause for _, each in findings}
    assert len(causes) >= 8
    assert any(each.advice and each.advice.witness.key in case.worked for case, each in findings)
