"""Both searches, against exhaustive search and known optima."""

import json
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from benchmarks.yards import unlike_drivers, yard
from solver import shunting
from solver.errors import NoPlanError
from solver.planner import Stop
from solver.shunting.balance import exact
from solver.shunting.balance import search as balance
from solver.shunting.cost import optimiser, staffing
from solver.shunting.cost.model import Model
from solver.shunting.fewest import fewest_drivers
from solver.shunting.job import Job
from solver.tables import load_tables, write_tables
from tests.solver.shunting import depots
from tests.solver.shunting.depots import BALANCE, TINY, at, random_tables, table, tiny
from tests.support.outside import ROOT, shared

DEPENDENT = {"cancel_dependents": "yes"}


def solved(case, **options):
    plan = shunting.solve(case, **options)
    return plan, shunting.summary(case, plan)


@pytest.fixture(params=["whole", "priced"])
def either_method(request, monkeypatch):
    if request.param == "priced":
        monkeypatch.setattr(optimiser, "WHOLE_LINKS", -1)


def test_tiny_is_solved_and_says_what_more_drivers_would_do():
    plan, summary = solved(tiny())
    assert plan.duties == shunting.read_plan(load_tables(TINY / "plan")).duties
    assert summary["cost"] == summary["lower_bound"] == 157.42
    assert [(level.available, level.cancelled) for level in plan.staffing][-2:] == [(2, 1), (3, 1)]
    assert plan.notes == ("More drivers than 3 would not lower the cost.",)
    assert plan.cancelled[0].reason.startswith("Every driver is on duty")
    assert not solved(tiny(staffing="no"))[0].staffing


@pytest.mark.parametrize("seed", range(10))
def test_cost_and_staffing_agree_with_exhaustive_search(seed, either_method):
    case = shunting.read_case(random_tables(seed, tasks=6))
    (plan, summary), costs = solved(case), depots.least_costs(case)
    assert summary["cost"] == summary["lower_bound"] == costs[-1]
    levels = [level for level in plan.staffing if level.available < len(costs)]
    assert [level.cost for level in levels] == costs[: len(levels)]
    assert levels[-1].cost == costs[-1]
    assert all(level.proven for level in plan.staffing)


@pytest.mark.parametrize("seed", [151, 186])
def test_a_case_whose_linear_program_is_fractional(seed, either_method):
    case = shunting.read_case(random_tables(seed, tasks=7))
    model = Model(Job(case))
    program = optimiser.Program(model)
    for layer in range(len(model.network.layers)):
        links, costs = model.paths.through(layer, model.penalties)
        program.add(links[costs < float("inf")])
    program.limit(model.supply(len(case.drivers)))
    least = depots.least_costs(case)[-1]
    assert program.relax() < least - 0.1
    summary = solved(case)[1]
    assert summary["cost"] == summary["lower_bound"] == least


@pytest.mark.parametrize("seed", range(12))
def test_dependent_cancellations_agree_with_exhaustive_search(seed, either_method):
    case, reports = shunting.read_case(depots.random_depot(seed), DEPENDENT), []
    (plan, summary), costs = solved(case, on_progress=reports.append), depots.least_costs(case)
    assert summary["cost"] == summary["lower_bound"] == costs[-1]
    assert max(report.lower_bound or 0 for report in reports) == costs[-1]
    levels = [level for level in plan.staffing if level.available < len(costs)]
    assert [(one.cost, one.lower_bound) for one in levels] == [(c, c) for c in costs[: len(levels)]]
    for each in (plan, *(report.plan for report in reports if report.plan)):
        assert depots.can_be_carried_out(case, {case.tasks[row.task] for row in each.assignments})


@pytest.mark.parametrize("seed", range(6))
def test_the_curve_of_fair_shares_counts_dependent_tasks_too(seed):
    case = shunting.read_case(depots.random_depot(seed, "balance", 7), DEPENDENT)
    levels = solved(case)[0].staffing
    assert [(level.cancelled, level.cost) for level in levels] == [
        depots.least_undone(case, drivers) for drivers in range(len(levels))
    ]
    assert all(level.proven for level in levels)


def test_the_bound_holds_when_dependent_tasks_are_priced_in_a_shrunken_network(monkeypatch):
    case = shunting.read_case(yard(32, 3, staffing="no", drivers=2), DEPENDENT)
    least = solved(case)[1]["cost"]
    assert least > solved(replace(case, cancel_dependents=False))[1]["cost"]
    monkeypatch.setattr(optimiser, "WHOLE_LINKS", -1)
    monkeypatch.setattr(optimiser, "CHOSEN_LINKS", 30)
    reports = []
    assert solved(case, on_progress=reports.append)[1]["cost"] == least
    assert max(report.lower_bound or 0 for report in reports) == least
    assert not shunting.check(case, shunting.solve(case, stop=Stop(0))).violations


def test_fixing_duties_to_shrink_a_network_keeps_the_bound_true(monkeypatch):
    case = shunting.read_case(yard(60, 3, staffing="no", drivers=6))
    least = solved(case)[1]["cost"]
    monkeypatch.setattr(optimiser, "WHOLE_LINKS", -1)
    monkeypatch.setattr(optimiser, "CHOSEN_LINKS", 100)
    monkeypatch.setattr(optimiser, "_PATIENCE", 2)
    reports = []
    assert solved(case, on_progress=reports.append)[1]["cost"] == least
    assert max(report.lower_bound or 0 for report in reports) == least


def test_a_large_case_gets_a_coarser_curve_and_says_so(monkeypatch):
    case = shunting.read_case(yard(80, 1, drivers=6))
    full = {level.available: level.cost for level in solved(case)[0].staffing}
    monkeypatch.setattr(staffing, "MOST_WORK", 0)
    plan = solved(case)[0]
    assert [(level.available, level.cost) for level in plan.staffing[:4]] == [
        (count, full[count]) for count in (0, 2, 4, 6)
    ]
    assert plan.notes[-1].endswith("in steps of 2.")


def test_nobody_available_and_nothing_drivable():
    tables = load_tables(TINY)
    del tables["drivers"]
    plan, summary = solved(shunting.read_case(tables, {"drivers": "0"}))
    assert (summary["drivers_used"], summary["cancelled"]) == (0, 6)
    assert plan.staffing[-1].cost < summary["cost"] == summary["lower_bound"]
    plan, summary = solved(tiny(max_work=5))
    assert {row.reason[:7] for row in plan.cancelled} == {"No duty"}
    assert summary["cost"] == summary["lower_bound"]


def test_a_duty_may_pass_a_task_after_which_it_could_not_sign_out_in_time():
    tables = table("walkways", "from,to,metres", "lounge,far,2700") | table(
        "tasks",
        "task,train,kind,from,start,to,end",
        ("out", "E", "shunt", "lounge", at(0), "far", at(5)),
        ("back", "E", "shunt", "far", at(6), "lounge", at(11)),
    )
    assert solved(shunting.read_case(tables, {"max_work": "11"}))[1]["cost"] == 21.2


@pytest.mark.parametrize("seed", range(14))
def test_the_frontier_agrees_with_exhaustive_search(seed, monkeypatch):
    if seed % 2:  # The exact method must do without annealing's help too.
        monkeypatch.setattr(balance, "_QUICK", (0, 0, 0))
    case = shunting.read_case(random_tables(seed, tasks=9, objective="balance", drivers=9))
    summary = solved(case)[1]
    fewest, frontier = depots.true_frontier(case)
    assert (summary["drivers_used"], summary["frontier"]) == (fewest, frontier)
    assert summary["frontier_exact"]
    assert fewest_drivers(case) == fewest


def test_annealing_alone_says_that_it_is_not_exact(monkeypatch):
    case = shunting.read_case(load_tables(BALANCE))
    proven = solved(case)[1]["frontier"]
    assert (len(proven), proven[0], proven[-1]) == (10, [7785, 1208.67], [8567, 0])
    monkeypatch.setattr(exact, "MOST_CELLS", 6)
    monkeypatch.setattr(balance, "_THOROUGH", (4, 1, 1000))
    plan, summary = solved(case)
    assert not summary["frontier_exact"]
    assert "best found" in plan.notes[0]
    assert summary["frontier"][:4] == proven[:4]


def test_a_frontier_too_large_to_prove_is_proven_in_part(monkeypatch):
    case = shunting.read_case(load_tables(BALANCE))
    proven = solved(case)[1]["frontier"]
    monkeypatch.setattr(exact, "MOST_CELLS", 6000)
    monkeypatch.setattr(balance, "_QUICK", (1, 1, 20))
    monkeypatch.setattr(balance, "_THOROUGH", (0, 0, 0))
    plan, summary = solved(case)
    reach = int(plan.notes[0].removeprefix("The frontier is exact up to ").split()[0])
    assert [p for p in summary["frontier"] if p[0] <= reach] == [p for p in proven if p[0] <= reach]


def test_too_few_drivers_for_balance_says_how_many_are_needed():
    with pytest.raises(NoPlanError, match="the tasks need 3, and the case has 2"):
        shunting.solve(shunting.read_case(load_tables(BALANCE), {"drivers": "2"}))


@pytest.mark.parametrize("objective", ["cost", "balance"])
def test_a_stopped_run_gives_a_legal_plan_and_claims_no_proof(objective):
    case, stop = shunting.read_case(yard(60, 1, objective)), Stop(None, threading.Event())

    def stop_at_the_first_plan(progress):
        if progress.plan:
            stop.requested.set()

    for options in ({"stop": Stop(0)}, {"stop": stop, "on_progress": stop_at_the_first_plan}):
        plan, summary = solved(case, **options)
        assert plan.duties
        assert not shunting.check(case, plan).violations
        assert not plan.exact
        assert objective == "balance" or summary["lower_bound"] < summary["cost"]


@pytest.mark.parametrize("objective", ["cost", "balance"])
def test_equal_seeds_give_equal_runs_and_every_announced_plan_is_legal(objective):
    tables = yard(20, 2, objective) | unlike_drivers(5, 2)
    case, reports = shunting.read_case(tables), []
    first = shunting.solve(case, seed=7, on_progress=reports.append)
    assert replace(first, seconds=0) == replace(shunting.solve(case, seed=7), seconds=0)
    costs = [shunting.summary(case, r.plan)["cost"] for r in reports if r.plan]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == reports[-1].cost == reports[-1].lower_bound


@pytest.mark.parametrize(
    "name", ["tiny", "cost-80", "cost-160-short", "cost-240", "balance-23", "balance-120"]
)
def test_the_outside_checker_agrees(name, tmp_path, monkeypatch):
    folder, tool = shared(f"cases/shunting/{name}"), shared("tools/check_shunting.py")
    best = json.loads((folder.parent / "best.json").read_text())[name]
    monkeypatch.setattr(balance, "_THOROUGH", (0, 0, 0))
    plan, summary = solved(shunting.read_case(load_tables(folder)))
    write_tables(shunting.plan_tables(plan), tmp_path)
    done = subprocess.run(
        [sys.executable, "-B", tool, folder, tmp_path], capture_output=True, check=True
    )
    theirs = json.loads(done.stdout)
    assert theirs.pop("violations") == []
    assert theirs == {key: summary[key] for key in theirs}
    assert summary["cost"] == summary["lower_bound"] == best.get("cost", best.get("least_walking"))
    if name == "balance-23":
        assert summary["frontier"] == best["frontier"]
    if name == "balance-120":
        assert summary["imbalance"] <= 10


def test_importing_the_planner_loads_no_numba():
    code = "import sys, solver.shunting; sys.exit('numba' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
