import json
import subprocess
import sys
from dataclasses import replace

import pytest

from benchmarks.fleets import Recipe, fleet_tables
from solver import locos
from solver.engine.moments import written
from solver.locos.check import walks
from solver.locos.reach import impossible_tasks
from solver.locos.rules import PRICED
from solver.planner import Stop
from solver.tables import write_tables
from tests.solver.locos.small_fleets import (
    TINY,
    at,
    exhaustive,
    late_return_tables,
    random_tables,
    tiny,
)
from tests.support.outside import shared
from tests.support.shell import kouro

BUSY = Recipe(locos=40, period_hours=36, delayed=0.7, seed=2)


def solved(case, **options):
    plan = locos.solve(case, **options)
    assert not locos.check(case, locos.read_plan(locos.plan_tables(plan))).violations
    return plan, locos.summary(case, plan)


def outside_check(case, plan):
    command = [sys.executable, "-B", shared("tools/check_locos.py"), case, plan]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def test_it_agrees_with_exhaustive_search():
    cases = (locos.read_case(random_tables(seed)) for seed in range(50))
    small = [case for case in cases if len(case.scope.tasks) <= 12]
    assert len(small) > 20
    for case in small:
        plan, figures = solved(case)
        found = figures["uncovered_importance"], figures["cost"]
        assert found == (plan.importance_bound, plan.lower_bound) == exhaustive(case)
        assert {t.name for t in impossible_tasks(case)} <= {row.task for row in plan.uncovered}


@pytest.mark.parametrize("name", ["tiny", "undisturbed-48h", "minor-48h", "major-72h", "short-36h"])
def test_the_outside_checker_accepts_the_proven_optimum(name, tmp_path):
    folder = shared(f"cases/locos/{name}")
    best = json.loads((folder.parent / "best.json").read_text())[name]
    assert kouro("plan", "locos", folder, "--out", tmp_path).exit_code == 0
    summary, outside = (
        json.loads((tmp_path / "summary.json").read_text()),
        outside_check(folder, tmp_path),
    )
    assert outside.pop("violations") == []
    assert summary.items() >= outside.items()
    for key in ("cost", "lower_bound", "uncovered_importance"):
        assert summary[key] == best[key]


@pytest.mark.parametrize("seed", range(100, 104))
def test_the_outside_checker_agrees_on_random_cases(seed, tmp_path):
    tables = random_tables(seed)
    rules = tables["rules"]
    rows = tuple(row for row in rules.rows if row[0] != "longest_period_hours")
    write_tables(tables | {"rules": replace(rules, rows=rows)}, tmp_path)
    plan, figures = solved(locos.read_case(tables))
    write_tables(locos.plan_tables(plan), tmp_path / "plan")
    outside = outside_check(tmp_path, tmp_path / "plan")
    assert outside.pop("violations") == []
    assert figures.items() >= outside.items()


def test_the_shell_checks_a_plan_and_refuses_the_crews_options(tmp_path):
    assert kouro("check", "locos", TINY, TINY / "plan").exit_code == 0
    assert kouro("check", "locos", TINY, TINY / "plan", "--set", "buffer=61").exit_code == 1
    for option in (
        ("--unavailable", "A1"),
        ("--previous", TINY / "plan"),
        ("--goal", "trade-offs"),
    ):
        assert kouro("plan", "locos", TINY, "--out", tmp_path, *option).exit_code == 2


def test_an_undisturbed_fleet_keeps_every_task_and_inspection():
    case = locos.read_case(fleet_tables(Recipe(locos=60, delayed=0)))
    plan, figures = solved(case)
    assert (figures["cost"], figures["locos_changed"]) == (0, 0)
    kept = {(name, v.begin) for name, walk in walks(case, plan).items() for v in walk.visits}
    assert kept == {(one.loco, one.begin) for one in case.scope.inspection_after.values()}


def test_with_no_prices_it_still_changes_little():
    _, figures = solved(tiny(dict.fromkeys(PRICED.values(), "0")))
    assert [figures[key] for key in ("cost", "lower_bound", "uncovered", "changes")] == [0, 0, 0, 4]


def test_stranded_locomotives_among_trains_of_very_unequal_importance():
    case = locos.read_case(fleet_tables(Recipe(locos=24, period_hours=24, delayed=0.8, seed=3)))
    fleet, tasks = dict(case.locos), dict(case.timetable)
    for loco in list(fleet.values())[3::10]:
        fleet[loco.name] = replace(loco, station="Siding")
    for number, task in enumerate(case.timetable.values()):
        tasks[task.name] = replace(task, importance=number * 37 % 100)
    rules = replace(case.rules, longest_period_hours=0)
    plan, figures = solved(replace(case, locos=fleet, timetable=tasks, rules=rules))
    assert plan.importance_bound == figures["uncovered_importance"] > 0
    assert plan.lower_bound == figures["cost"]


def test_a_planned_inspection_moves_no_further_than_it_must():
    plan, _ = solved(tiny(tasks={"T1": {"departure": at("13:00"), "arrival": at("15:00")}}))
    assert written(plan.sequences["A1"][1].begin) == at("15:00")


def test_a_seed_gives_one_plan_and_every_seed_the_same_optimum():
    case = locos.read_case(fleet_tables(BUSY))
    (first, figures), (again, _), (_, other) = (solved(case, seed=seed) for seed in (1, 1, 2))
    assert first.sequences == again.sequences
    assert figures["cost"] == figures["lower_bound"] == other["cost"] > 0


@pytest.mark.parametrize("stop_after", [0, 1, 2])
def test_a_stopped_search_gives_a_legal_plan_and_honest_bounds(stop_after):
    case, stop, reports = locos.read_case(fleet_tables(BUSY)), Stop(), []

    def listen(progress):
        reports.append(progress)
        if sum(report.plan is not None for report in reports) >= stop_after:
            stop.requested.set()

    plan, figures = solved(case, stop=stop, on_progress=listen)
    _, best = solved(case)
    assert plan.importance_bound <= best["uncovered_importance"] <= figures["uncovered_importance"]
    assert plan.lower_bound <= min(figures["cost"], best["cost"])
    assert all(not locos.check(case, r.plan).violations for r in reports if r.plan)
    assert [r.plan for r in reports if r.plan][-1].sequences == plan.sequences


def test_a_time_limit_that_has_passed_still_gives_a_plan_and_says_so():
    plan, _ = solved(locos.read_case(fleet_tables(BUSY)), stop=Stop(time_limit=1e-9))
    assert "ended early" in plan.notes[0]


@pytest.mark.parametrize(
    ("changes", "task", "words"),
    [
        (
            {"locos": {"A2": {"ready": at("09:00")}}},
            "T2",
            "until 2026-03-02 09:20, which is 20 min",
        ),
        ({"tasks": {"L7": {"kind": "haul", "from": "Far"}}}, "L7", "can get to Far"),
        (
            {"types": {"C": {"inspection_hours": "9"}}, "tasks": {"T4": {"types": "C"}}},
            "T4",
            "fleet",
        ),
        (
            {"types": {"B": {"inspection_hours": "1"}}, "tasks": {"T4": {"types": "B"}}},
            "T4",
            "deadline",
        ),
        (
            {
                "tasks": {
                    "L7": {"kind": "haul", "from": "Far", "tandem": "P"},
                    "T4": {"tandem": "P"},
                }
            },
            "T4",
            "in tandem with L7",
        ),
        (
            {"tasks": {"L8": {"kind": "haul", "departure": at("10:00"), "to": "Far"}}},
            "L8",
            "needed for other trains",
        ),
    ],
)
def test_an_uncovered_task_has_its_reason(changes, task, words):
    plan, _ = solved(tiny(**changes))
    assert words in {row.task: row.reason for row in plan.uncovered}[task]


def test_the_rest_are_planned_around_a_stranded_locomotive():
    case = tiny(locos={"B1": {"station": "Siding", "home": "Mid"}})
    plan, figures = solved(case)
    assert ([row.task for row in plan.uncovered], figures["cost"]) == (["standby:B1"], 1260)
    assert locos.check(case, plan).warnings[0].startswith("B1 is stranded at Siding")


def test_the_shortest_longer_period_is_found():
    tables = late_return_tables()
    plan, _ = solved(locos.read_case(tables))
    case = locos.read_case(tables)
    covering = [hours for hours in range(4, 12) if exhaustive(case.with_period(hours))[0] == 0]
    assert plan.full_cover_hours == covering[0] == 9
    plan, _ = solved(locos.read_case(tables, {"longest_period_hours": "8"}))
    assert plan.notes == ("No longer period of up to 8 hours covers every train.",)


def test_no_period_helps_a_train_that_nothing_can_reach():
    plan, _ = solved(tiny({"period_hours": "8"}, locos={"A2": {"ready": at("09:00")}}))
    assert plan.notes == ("No longer period would cover every train.",)
