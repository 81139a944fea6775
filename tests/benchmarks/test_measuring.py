import math

import pytest

from benchmarks import data, edits
from benchmarks.crew import Best, best_known
from benchmarks.goals import days_offered
from benchmarks.growth import against_one
from benchmarks.hurry import coverable
from benchmarks.runs import Run, ending, measure, time_to_full_plan
from benchmarks.trees import Point, Trace
from solver import crew
from tests.support.cases import tiny_case, tiny_plan, tiny_tables
from tests.support.outside import shared


def run_of(*marks):
    summary = {"cost": marks[-1][1], "uncovered": marks[-1][2], "lower_bound": 108}
    points = tuple(Point(seconds, "", cost, None, left) for seconds, cost, left in marks)
    return Run(points, 1, 9, summary=summary, unserved=100 * marks[-1][2])


def test_percentages_leave_out_the_penalty():
    assert Best(cost=650, uncovered=6, penalty=600).within(0.02) == pytest.approx(651)
    assert run_of((1, 110, 1)).gap == pytest.approx(0.2)


def test_a_mark_needs_both_the_cost_and_the_cover():
    run = run_of((1, 205, 2), (2, 130, 1), (3, 110, 1))
    assert [run.time_to(cost, 1) for cost in (300, 110, 109)] == [2, 3, math.inf]
    assert time_to_full_plan([run]) == 2


def test_a_seed_that_misses_counts_in_the_median():
    full, short = run_of((1, 10, 0)), run_of((1, 110, 1))
    assert time_to_full_plan([full, short, short], uncovered=0) == math.inf


def test_only_a_closed_gap_is_called_optimal():
    runs = run_of((1, 108, 1)), run_of((1, 108.001, 1)), Run((), 1, 9)
    assert [ending([run])[3] for run in runs] == ["optimal", "0.01%", "–"]


def test_the_release_may_hold_the_best_known_plan():
    listed = Best(120, 1, 100)
    assert best_known(listed, [run_of((1, 110, 1))]) == Best(110, 1, 100)
    assert best_known(listed, [run_of((1, 130, 1)), Run((), 1, 9)]) == listed
    assert best_known(None, []) is None


def test_copies_are_compared_without_their_uncovered_trips():
    one, ten = run_of((1, 110, 1), (2, 10, 0)), run_of((5, 900, 8), (30, 302, 2))
    assert against_one([one], [ten], 10, uncovered=2) == ["5.0", "15.0", "+2.0%"]


def test_a_trip_that_no_duty_can_drive_cannot_be_covered():
    assert coverable(tiny_case(), [0]) == 8
    assert coverable(crew.read_case(tiny_tables(), {"max_continuous": "1"}), []) == 0


def test_a_run_records_its_plans_and_the_days_offered():
    shared("tools/check_crew.py")
    run = measure(tiny_tables(), 0, None, "lighter_duties")
    assert run.first_plan < run.seconds
    assert (len(run.driven), run.net_cost) == (8, run.figure("cost"))
    assert days_offered(run.whole) == run.figure("working_days")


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
