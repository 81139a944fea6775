"""Reasons and advice on random cases, judged by trying every duty."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import count
from random import Random

import pytest

from solver import crew
from solver.crew.explain import agreement_fixes
from solver.crew.explain.access import Access
from solver.crew.explain.findings import Cause
from solver.crew.explain.fixes import AllOf, all_available
from solver.crew.explain.room import room_left
from solver.crew.explain.seeking import IMPOSSIBLE
from solver.crew.explain.sharing import binds
from solver.engine.clock import Clock, TimeUpError
from tests.support import advice as user
from tests.support.best_plan import best_plan
from tests.support.brute_force import effort
from tests.support.cases import plan_of
from tests.support.demo import example_tables
from tests.support.once import once_a_run
from tests.support.optimum import known_agreed
from tests.support.random_agreements import agreed_tables
from tests.support.random_cases import MAX_EFFORT, random_tables
from tests.support.random_rosters import rostered_tables
from tests.support.reasons import drivers, has_room, is_true, joiners

ROSTERED = range(100, 124)
# Less 200, these are the seeds of cases with agreements.
AGREED = [200 + seed for seed in (0, 1, 2, 4, 6, 10, 16, 17, 18, 28, 31, 39)]
SEEDS = [*range(40), *ROSTERED, *AGREED]


def is_small(case):
    return effort(case, MAX_EFFORT) < MAX_EFFORT


@cache
def explained(seed):
    tables, plan, findings = _explained(seed)
    return tables, crew.read_case(tables), plan, findings


@once_a_run
def _explained(seed):
    """A random case, often with crews away or locks, whose plan sometimes lacks a duty."""
    if seed in AGREED:
        return _agreed(seed - 200)
    draw = rostered_tables if seed in ROSTERED else random_tables
    rng, draws = Random(seed), map(draw, count(seed, 1000))
    tables = next(t for t in draws if is_small(replace(crew.read_case(t), basic_duties={})))
    case = crew.read_case(tables)
    crews = [{"duty": name} for name in case.basic_duties] + [{"depot": d} for d in case.depots]
    if rng.random() < 0.25:
        tables = user.with_rows(tables, "unavailable", [rng.choice(crews)])
    if rng.random() < 0.3:
        trips = rng.sample(range(len(case.trips)), 2)
        locks = [user.trip_lock(case, "forbid", trip, **rng.choice(crews)) for trip in trips]
        tables = user.with_rows(tables, "locks", locks)
    case = crew.read_case(tables)
    plan = crew.solve(case)
    if rng.random() < 0.2:
        plan = plan_of(case, plan.duties[1:])
    return tables, plan, user.findings_of(case, plan)


def _agreed(seed):
    """The plan is the best by brute force."""
    case, duties = known_agreed(seed)
    plan = plan_of(case, best_plan(case, duties).duties)
    return agreed_tables(seed), plan, user.findings_of(case, plan)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_reason_is_true(seed):
    _, case, plan, findings = explained(seed)
    assert findings.keys() == set(range(len(case.trips))) - user.driven(case, plan)
    for trip, finding in findings.items():
        assert is_true(finding.reason, case, plan, trip), finding


@pytest.mark.parametrize("seed", SEEDS)
def test_each_piece_of_advice_works_and_less_does_not(seed):
    tables, case, plan, findings = explained(seed)
    for trip, finding in findings.items():
        if not (advice := finding.advice):
            continue
        changed = user.follow(tables, advice.fix)
        assert trip in crew.review_duty(changed, advice.witness).trips
        others = plan if advice.fits else replace(plan, duties=())
        ways = [user.joined(changed, others, advice.witness, advice.extends)]
        if not advice.fits:
            # A total or a mean may need the duties that it leaves alone.
            apart = [d for d in plan.duties if d.name != advice.witness.name]
            taken = user.driven(changed, ways[0])
            apart = [d for d in apart if taken.isdisjoint(crew.review_duty(case, d).trips)]
            ways.append(user.joined(changed, plan_of(case, apart), advice.witness))
        assert not all(crew.check(changed, way).violations for way in ways), finding
        # Among working crews, a trial cannot tell what a depot's limits would allow.
        exact = advice.fits or not binds(case)
        less = advice.least and exact and user.milder(case, advice.fix)
        # A new transfer can give brute force too many duties to try.
        if less and is_small(short := user.follow(tables, less)):
            able = [one for one in drivers(short, trip) if has_room(short, plan_of(short, []), one)]
            assert not (joiners(short, plan, trip) if advice.fits else able), finding


@pytest.mark.parametrize("seed", SEEDS)
def test_planning_again_after_advice_that_fits_does_as_well_as_promised(seed):
    tables, _, plan, findings = explained(seed)
    fitting = ((t, f.advice) for t, f in findings.items() if f.advice and f.advice.fits)
    for trip, advice in list(fitting)[:1]:
        changed = user.follow(tables, advice.fix)
        again, promised = (
            crew.solve(changed),
            user.joined(changed, plan, advice.witness, advice.extends),
        )
        cost, offer = (crew.check(changed, one).figures["cost"] for one in (again, promised))
        assert trip in user.driven(changed, again) or cost <= offer + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_a_crew_is_never_said_to_be_cut_off_from_a_trip_that_it_can_drive(seed):
    case = all_available(explained(seed)[1])
    access = Access(case, Clock())
    for index, trip in enumerate(case.trips):
        for depot in {one.duty.depot for one in drivers(case, index)}:
            assert access.there(case.depots[depot], trip)
            assert access.back(case.depots[depot], trip)


def test_the_random_cases_meet_most_causes_and_mostly_get_advice():
    findings = [finding for seed in SEEDS for finding in explained(seed)[3].values()]
    assert len({finding.reason.cause for finding in findings}) >= 10
    assert any(finding.reason.cause is Cause.HOME_REST for finding in findings)
    kinds = Counter(type(finding.advice.fix) for finding in findings if finding.advice)
    assert len(kinds) >= 6
    assert kinds[AllOf] >= 10
    assert all(finding.advice for finding in findings if finding.reason.cause in IMPOSSIBLE)


@pytest.mark.parametrize("seed", AGREED)
def test_the_room_that_a_depots_limit_leaves_admits_just_the_duties_that_can_join(seed):
    case, legal = known_agreed(seed - 200)
    rng = Random(seed)
    duties = [one.duty for one in rng.sample(legal, min(len(legal), 12))]
    for limit in (replace(one, penalty=None) for one in case.limits if one.scope != "duty"):
        others, alone = duties[: rng.randint(0, 3)], replace(case, limits=(limit,))
        measured = [(duty, crew.measure_duty(case, duty)) for duty in others]
        confined = replace(case, limits=tuple(room_left(case, limit, measured)))
        missed = {each.depot for each in crew.standings(alone, others) if each.broken}
        for duty in (duty for duty in duties if duty.depot not in missed):
            after = crew.standings(alone, [*others, duty])
            breaks = any(each.broken for each in after if each.depot == duty.depot)
            assert breaks == bool(crew.review_duty(confined, duty).violations)


def test_advice_never_rests_on_a_duty_that_only_a_hand_edit_could_make():
    """Here the least addition to the one duty would leave its first day just a taxi ride."""
    tables = agreed_tables(260)
    rules = [*user.rows_of(tables, "rules"), {"rule": "max_working_days", "value": 1}]
    hard = [row | {"penalty": ""} for row in user.rows_of(tables, "limits")]
    tables = user.with_rows(user.with_rows(tables, "rules", rules), "limits", hard)
    case = crew.read_case(tables)
    findings = user.findings_of(case, crew.solve(case))
    advised = {trip: each.advice for trip, each in findings.items() if each.advice}
    assert advised
    for trip, advice in advised.items():
        known = drivers(user.follow(tables, advice.fix), trip)
        assert advice.witness.legs in [one.duty.legs for one in known]


def test_the_cases_with_agreements_meet_their_own_causes_and_fixes():
    findings = [finding for seed in AGREED for finding in explained(seed)[3].values()]
    assert {each.reason.cause for each in findings} >= {Cause.SKILL, Cause.LIMIT, Cause.TOTAL}
    kinds = {type(finding.advice.fix) for finding in findings if finding.advice}
    assert kinds >= {agreement_fixes.EaseLimit, agreement_fixes.GiveSkills}


def test_the_scan_of_who_can_get_where_ends_with_the_time():
    case = crew.read_case(example_tables())
    depot, trip = case.depots["Biwano"], case.trips[1]
    assert Access(case, Clock()).there(depot, trip)
    with pytest.raises(TimeUpError):
        Access(case, Clock(ends=0.0)).there(depot, trip)
