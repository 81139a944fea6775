"""Whole searches of small random dated cases, against exhaustive search and the outside checker."""

from functools import cache

import pytest

from solver import crew
from solver.crew import run
from solver.crew.case import DAY
from solver.crew.search import job
from solver.tables import write_tables
from tests.support.brute_force import all_legal_duties
from tests.support.optimum import DATED_SEEDS, known_dated, least_cost
from tests.support.outside import outside_check_many, shared
from tests.support.random_dates import dated_random_tables, phased_random_case

# In these a previous duty sleeps where there is no bed, has a quicker bus, or splits a ride.
SEEDS = (*DATED_SEEDS, 23, 36, 41)


@cache
def solved(seed):
    return without_detours(known_dated(seed).case, explained=seed < 10)


def without_detours(case, explained=False):
    """Brute force knows nothing of keeping off trains that nobody drives. Reasons take longest."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(job, "_DETOUR_ATTEMPTS", 0)
        if not explained:
            patch.setattr(run, "explain", lambda _scope, plan, _clock: plan)
        return crew.solve(case)


def assert_is_optimal(case, plan, duties):
    optimum, verdict = least_cost(case, duties), crew.check(case, plan)
    assert not verdict.violations
    assert verdict.figures["cost"] == pytest.approx(optimum, abs=5e-3)
    assert plan.lower_bound is None or plan.lower_bound <= optimum + 1e-6


def test_the_search_equals_exhaustive_search_and_its_bound_is_never_above():
    for seed in SEEDS:
        print("seed", seed)
        case, duties = known_dated(seed)
        assert_is_optimal(case, solved(seed), duties)
    assert sum(bool(solved(seed).lower_bound) for seed in SEEDS) > 0.8 * len(SEEDS)


def test_so_it_does_where_rules_transfers_and_limits_differ_by_date():
    # In the last two, a previous duty keeps its legs under another sign-on time, or another depot.
    for seed in (*range(8), 399, 468):
        print("seed", seed)
        case = phased_random_case(seed)
        assert_is_optimal(case, without_detours(case), all_legal_duties(case))


def test_no_plan_differs_from_its_input_before_now():
    extended = 0
    for seed in SEEDS:
        case, worked = known_dated(seed).case, dated_random_tables(seed)["worked"].rows
        legs = crew.plan_tables(solved(seed))["legs"].rows
        for duty in solved(seed).duties:
            key = duty.date.isoformat(), duty.name
            before, after = ([row for row in rows if row[:2] == key] for rows in (worked, legs))
            assert after[: len(before)] == before, seed
            new = duty.legs[len(before) :]
            assert all(g.start + DAY * (g.day - 1) >= case.now_on(duty.date) for g in new), seed
            extended += bool(before and new)
        assert set(worked) <= set(legs), seed
    assert extended >= 10


def test_the_outside_checker_accepts_every_plan_at_its_cost(tmp_path):
    shared("tools")
    jobs = [(tmp_path / f"case-{seed}", tmp_path / f"plan-{seed}", ()) for seed in SEEDS]
    for seed, (case, plan, _) in zip(SEEDS, jobs, strict=True):
        write_tables(dated_random_tables(seed), case)
        write_tables(crew.plan_tables(solved(seed)), plan)
    for seed, theirs in zip(SEEDS, outside_check_many(jobs), strict=True):
        ours = crew.check(known_dated(seed).case, solved(seed)).figures
        assert theirs.pop("violations") == [], seed
        assert theirs == pytest.approx({key: ours[key] for key in theirs}, abs=2e-4), seed
