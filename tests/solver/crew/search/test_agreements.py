"""Whole searches under a railway's own agreement."""

import math

import pytest

from solver import crew
from solver.crew.search import job
from solver.errors import NoPlanError
from solver.planner import Stop
from solver.tables import load_tables, write_tables
from tests.support.cases import tables_of
from tests.support.optimum import AGREED_SEEDS, known_agreed, least_cost
from tests.support.outside import outside_check, shared
from tests.support.shuttle import shuttle_tables


def limited(*rows, tables=None, **overrides):
    limits = tables_of(limits="\n".join(("name,measure,min,max,when,scope,depot,penalty", *rows)))
    return crew.read_case((tables or shuttle_tables()) | limits, overrides)


def solved(case):
    plan = crew.solve(case)
    verdict = crew.check(case, plan)
    assert not verdict.violations
    return plan, verdict.figures


def test_a_small_case_gets_the_best_plan_and_a_true_bound(monkeypatch):
    # Keeping off trains that nobody drives would cost a detour, which brute force knows nothing of.
    monkeypatch.setattr(job, "_DETOUR_ATTEMPTS", 0)
    outcomes = set()
    # In the last, a worker finds enough and has more to try.
    for seed in (*AGREED_SEEDS, 177):
        print("seed", seed)
        case, duties = known_agreed(seed)
        optimum = least_cost(case, duties)
        outcomes.add(math.isfinite(optimum))
        if math.isinf(optimum):
            with pytest.raises(NoPlanError, match="keeps every hard limit"):
                crew.solve(case)
            continue
        plan, figures = solved(case)
        assert figures["cost"] == pytest.approx(optimum, abs=5e-3)
        assert plan.lower_bound is None or plan.lower_bound <= optimum + 1e-6
    assert outcomes == {True, False}


def test_a_hard_total_out_of_reach_is_named_with_how_far_the_nearest_plan_is():
    tables = shuttle_tables()
    minutes = sum(trip.end - trip.start for trip in crew.read_case(tables).trips) // 60
    with pytest.raises(NoPlanError) as raised:
        crew.solve(limited(f"Enough work,driving,{minutes + 90},,,total,A,"))
    assert "Enough work" in str(raised.value)
    assert "90 min short" in str(raised.value)


@pytest.mark.parametrize("row", ["labour,,300,,", "labour,,300,driving>0,"])
def test_a_rule_restated_as_a_limit_costs_the_same(row):
    """A condition keeps the limit from being folded into the rule."""
    by_rule = solved(crew.read_case(shuttle_tables(), {"max_labour_day": "300"}))[1]["cost"]
    assert by_rule > solved(crew.read_case(shuttle_tables()))[1]["cost"]
    assert solved(limited(f",{row},,"))[1]["cost"] == pytest.approx(by_rule, rel=0.01)


@pytest.mark.parametrize("measure", ["changes", "rides"])
def test_the_bound_stays_near_when_a_count_must_be_zero(measure):
    plan, figures = solved(limited(f",{measure},,0,,,,"))
    assert plan.lower_bound > 0.85 * figures["cost"]


def test_a_kept_duty_counts_towards_a_total():
    before, _ = solved(crew.read_case(shuttle_tables()))
    kept, most = before.duties[0], len(before.duties) - 1
    locks = tables_of(locks=f"action,duty\nkeep,{kept.name}")
    tables = shuttle_tables() | crew.previous_tables(before) | locks
    plan, _ = solved(limited(f",duties,,{most},,total,,", tables=tables))
    assert kept in plan.duties
    assert len(plan.duties) == most


def test_least_change_mends_the_duties_that_a_new_limit_rules_out():
    case = crew.read_case(shuttle_tables())
    before, _ = solved(case)
    longest = max(crew.measure_duty(case, duty)["stint"] for duty in before.duties) // 60
    tables = shuttle_tables() | crew.previous_tables(before)
    plan, _ = solved(limited(f",stint,,{longest - 1},,,,", tables=tables, goal="least_change"))
    assert not plan.uncovered
    assert set(plan.duties) != set(before.duties)


def test_lighter_duties_keep_the_limits_too():
    plan, _ = solved(limited(",changes,,0,,,,", ",labour,,330,,mean,,", goal="lighter_duties"))
    assert not plan.uncovered


def test_the_outside_checker_accepts_the_region_s_first_full_plan(tmp_path):
    folder, stop = shared("cases/agreements/region"), Stop()
    case = crew.read_case(load_tables(folder))

    def stop_when_full(progress):
        if progress.plan and not progress.uncovered:
            stop.requested.set()

    plan = crew.solve(case, stop=stop, on_progress=stop_when_full)
    write_tables(crew.plan_tables(plan), tmp_path)
    outside = outside_check(folder, tmp_path)
    assert outside.pop("violations") == []
    assert outside.items() <= crew.summary(case, plan).items()
    assert outside["uncovered"] == 0
