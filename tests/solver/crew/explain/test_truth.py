"""Reasons and advice on random cases, judged by trying every duty."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import count
from random import Random

import pytest

from solver import crew
from solver.crew.checking.duty import working_days
from solver.crew.explain.access import Access
from solver.crew.explain.findings import Cause
from solver.crew.explain.fixes import all_available
from solver.crew.rostering.hours import unrostered
from solver.engine.clock import Clock, TimeUpError
from tests.support import advice as user
from tests.support.brute_force import effort, legal_duties
from tests.support.cases import plan_of
from tests.support.demo import example_tables
from tests.support.once import once_a_run
from tests.support.random_cases import MAX_EFFORT, random_tables
from tests.support.random_rosters import rostered_tables

ROSTERED = range(100, 124)
SEEDS = [*range(40), *ROSTERED]
_DUTIES = {}


def is_small(case):
    return effort(case, MAX_EFFORT) < MAX_EFFORT


@cache
def explained(seed):
    tables, plan, findings = _explained(seed)
    return tables, crew.read_case(tables), plan, findings


@once_a_run
def _explained(seed):
    """A random case, often with crews away or locks, whose plan sometimes lacks a duty."""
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


def drivers(case, trip):
    """Every legal duty that drives the trip and breaks no lock."""

    def forbidden(one):
        own = (k for k in case.locks if k.depot == one.duty.depot or k.duty == one.duty.name)
        return any(lock.action == "forbid" and lock.trip in one.trips for lock in own)

    key = repr(replace(case, locks=()))
    if key not in _DUTIES:
        _DUTIES[key] = [one for depot in case.depots for one in legal_duties(case, depot)]
    return [one for one in _DUTIES[key] if trip in one.trips and not forbidden(one)]


def is_idle(case, plan, one):
    return not case.basic_duties or one.duty.name not in {duty.name for duty in plan.duties}


def has_room(case, plan, one):
    cap = case.depots[one.duty.depot].rules.max_working_days
    days = sum(working_days(d) for d in (*plan.duties, one.duty) if d.depot == one.duty.depot)
    return cap is None or days <= cap


def joiners(case, plan, trip):
    taken = user.driven(case, plan)
    free = (c for c in drivers(case, trip) if is_idle(case, plan, c) and has_room(case, plan, c))
    return [one for one in free if taken.isdisjoint(one.trips)]


def is_true(cause, case, plan, index):
    trip, able = case.trips[index], drivers(case, index)
    everyone = all_available(case)
    unlocked = replace(everyone, locks=())
    idle = [one for one in able if is_idle(case, plan, one)]
    free = [one for one in idle if has_room(case, plan, one)]
    fitting = joiners(case, plan, index)

    def pays(one):
        weight = sum(case.trips[driven].importance for driven in one.trips)
        return one.cost < weight * case.rules.cost_uncovered - 1e-9

    def unbound():
        return drivers(replace(unlocked, basic_duties={}), index)

    match cause:
        case Cause.ZONE:
            return all(d.zone and trip.stations - d.zone for d in case.depots.values())
        case Cause.TOO_LONG | Cause.MEAL | Cause.RULES:
            return not unbound()
        case Cause.NO_WAY_THERE | Cause.NO_WAY_BACK | Cause.NO_ROUND_TRIP:
            return not drivers(unlocked, index)
        case Cause.HOURS:
            return not drivers(unrostered(unlocked), index) and unbound()
        case Cause.HOME_REST:
            return not drivers(unlocked, index) and drivers(unrostered(unlocked), index)
        case Cause.UNAVAILABLE:
            return not able and drivers(everyone, index)
        case Cause.LOCKED:
            return not drivers(everyone, index) and drivers(unlocked, index)
        case Cause.BUSY:
            return able and not idle
        case Cause.CAP:
            return idle and not free
        case Cause.ENTANGLED:
            return free and not fitting
        case Cause.COST:
            return not all(map(pays, fitting))
        case Cause.UNPLACED:
            return any(map(pays, fitting))
    return False


@pytest.mark.parametrize("seed", SEEDS)
def test_each_reason_is_true(seed):
    _, case, plan, findings = explained(seed)
    assert findings.keys() == set(range(len(case.trips))) - user.driven(case, plan)
    for trip, finding in findings.items():
        assert is_true(finding.reason.cause, case, plan, trip), finding


@pytest.mark.parametrize("seed", SEEDS)
def test_each_piece_of_advice_works_and_less_does_not(seed):
    tables, case, plan, findings = explained(seed)
    for trip, finding in findings.items():
        if not (advice := finding.advice):
            continue
        changed = user.follow(tables, advice.fix)
        assert trip in crew.review_duty(changed, advice.witness).trips
        others = plan if advice.fits else replace(plan, duties=())
        assert not crew.check(changed, user.joined(changed, others, advice.witness)).violations
        less = advice.least and user.milder(case, advice.fix)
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
        again, promised = crew.solve(changed), user.joined(changed, plan, advice.witness)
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
    assert kinds.total() > len(findings) / 2


def test_the_scan_of_who_can_get_where_ends_with_the_time():
    case = crew.read_case(example_tables())
    depot, trip = case.depots["Biwano"], case.trips[1]
    assert Access(case, Clock()).there(depot, trip)
    with pytest.raises(TimeUpError):
        Access(case, Clock(ends=0.0)).there(depot, trip)
