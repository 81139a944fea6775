import math

import pytest

from benchmarks import data, edits
from benchmarks.crew import Best
from benchmarks.goals import days_offered
from benchmarks.harness import seconds
from benchmarks.runs import Mark, Run, time_to_full_plan, timed_solve
from benchmarks.trees import Point, Trace
from solver import crew
from tests.support.cases import tiny_case, tiny_plan, tiny_tables
from tests.support.outside import shared


def run_of(*marks):
    summary = {"cost": marks[-1][1], "uncovered": marks[-1][2], "lower_bound": 108}
    return Run(tiny_plan(), summary, 10, tuple(Mark(*mark) for mark in marks), 9, 1)


def test_percentages_leave_out_the_penalty():
    assert Best(cost=650, uncovered=6, penalty=600).within(0.02) == 651
    assert run_of((1, 110, 1)).gap == pytest.approx(0.2)


def test_a_mark_needs_both_the_cost_and_the_cover():
    run = run_of((1, 205, 2), (2, 130, 1), (3, 110, 1))
    assert [run.time_to(cost, 1) for cost in (300, 110, 109)] == [2, 3, math.inf]
    assert time_to_full_plan([run]) == seconds(2)


def test_a_seed_that_misses_counts_in_the_median():
    full, short = run_of((1, 10, 0)), run_of((1, 110, 1))
    assert time_to_full_plan([full, short, short], uncovered=0) == "not reached"


def test_a_run_records_its_plans_and_the_days_offered():
    run = timed_solve(tiny_tables(), 0, None, "lighter_duties")
    assert len(run.marks) > 1
    assert run.marks[-1].cost == run.figure("cost") == pytest.approx(run.duty_cost)
    assert days_offered(run.plan) == run.figure("working_days")


def test_an_edit_changes_one_train():
    before = tiny_case().trains
    train, tables = next(edits.edited(tiny_tables(), edits.cancel, seed=0))
    assert crew.read_case(tables).trains == {k: v for k, v in before.items() if k != train}
    train, tables = next(edits.edited(tiny_tables(), edits.delay, seed=0))
    after = crew.read_case(tables).trains
    assert [name for name in before if before[name] != after[name]] == [train]
    assert after[train].calls[0].departure == before[train].calls[0].departure + edits.DELAY


def test_missing_data_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("KOURO_TEST_DATA", str(tmp_path))
    with pytest.raises(SystemExit, match=r"cases/crew/region-a is missing.*KOURO_TEST_DATA"):
        data.case_tables("region-a")


def test_the_outside_checker_must_agree():
    shared("tools/check_crew.py")
    plan, summary = tiny_plan(), crew.summary(tiny_case(), tiny_plan())
    data.check_outside("crew", tiny_tables(), crew.plan_tables(plan), summary)
    with pytest.raises(SystemExit, match="but the summary has 1"):
        data.check_outside("crew", tiny_tables(), crew.plan_tables(plan), summary | {"cost": 1})
    with pytest.raises(SystemExit, match="should list"):
        data.check_outside(
            "crew", tiny_tables(), crew.plan_tables(crew.Plan(plan.duties[1:], ())), summary
        )


def test_a_trace_times_the_first_plan_that_is_good_enough():
    points = Point(1, "", None, None, None), Point(2, "", 130, None, 1), Point(3, "", 9, 5, 0)
    run = Trace(points, 1, 4, 4, {"cost": 8, "uncovered": 0})
    assert (run.first_plan, run.time_to(uncovered=0), run.time_to(8)) == (2, 3, 4)
    ended = Trace(points, 1)
    assert (ended.figure("cost"), ended.time_to(8)) == (9, math.inf)
