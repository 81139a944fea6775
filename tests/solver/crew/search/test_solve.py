import math
import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given

from solver import crew
from solver.crew.search.column_generation import stages
from solver.crew.search.column_generation.solution import solution_of
from solver.engine.clock import Clock
from solver.engine.progress import Reporter
from solver.planner import Stop
from solver.tables import load_tables, write_tables
from tests.support.cases import tiny_case
from tests.support.optimum import known, known_seeds, least_cost, seeded
from tests.support.outside import ROOT, outside_check, shared_case
from tests.support.pricing import search_of
from tests.support.shuttle import shuttle_tables

REGION_A = ROOT / "app" / "demo" / "region-a"
TINY = ROOT / "tests" / "cases" / "tiny"


def region_a(**overrides):
    return crew.read_case(load_tables(REGION_A), overrides)


def stop_at_first(wanted):
    """A stopping rule, and the callback that sets it off at the first plan that is wanted."""
    stop = Stop()
    return {"stop": stop, "on_progress": lambda p: wanted(p) and stop.requested.set()}


def test_the_tiny_case_is_solved_and_proven():
    case = tiny_case()
    summary = crew.summary(case, crew.solve(case))
    assert (summary["cost"], summary["lower_bound"], summary["uncovered"]) == (4.6, 4.6, 0)


@seeded
@given(known_seeds)
def test_a_small_case_gets_a_legal_optimal_plan_and_its_proof(seed):
    case, duties = known(seed)
    plan, optimum = crew.solve(case), least_cost(case, duties)
    verdict = crew.check(case, plan)
    assert not verdict.violations
    assert plan.lower_bound == pytest.approx(optimum, abs=1e-6)
    # Keeping off trains that nobody drives may cost a detour, but never a trip.
    least_trip = case.rules.cost_uncovered * min(trip.importance for trip in case.trips)
    detour = least_trip / 10 if plan.uncovered else 0
    assert verdict.figures["cost"] == pytest.approx(optimum, abs=5e-3 + detour)


def assert_only_legal_plans_were_announced(case, reports, final):
    plans = [report for report in reports if report.plan]
    assert plans
    for report in plans:
        verdict = crew.check(case, report.plan)
        assert not verdict.violations
        assert verdict.figures["cost"] == report.cost
    assert crew.summary(case, final)["cost"] == min(report.cost for report in plans)


def test_a_seed_fixes_the_plan_whoever_listens_and_the_bound_closes_the_gap():
    case, reports = region_a(), []
    first, again = (
        replace(crew.solve(case, seed=3, on_progress=listener), seconds=0)
        for listener in (reports.append, None)
    )
    assert first == again
    assert first.lower_bound == pytest.approx(crew.summary(case, first)["cost"], rel=0.02)
    assert_only_legal_plans_were_announced(case, reports, first)


def test_a_search_stopped_while_it_bounds_gives_the_best_plan_announced(monkeypatch):
    monkeypatch.setattr(Reporter, "is_due", True)
    case, reports, stop = crew.read_case(shuttle_tables()), [], Stop()

    def note(progress):
        reports.append(progress)
        if progress.stage == "bounding":
            stop.requested.set()

    final = crew.solve(case, stop=stop, on_progress=note)
    assert stop.requested.is_set()
    assert_only_legal_plans_were_announced(case, reports, final)


def test_a_search_stopped_before_its_first_dive_still_drives_most_trips():
    case = region_a()
    plan = crew.solve(case, **stop_at_first(lambda progress: progress.stage == "first plan"))
    assert not crew.check(case, plan).violations
    assert len(plan.uncovered) < len(case.trips) / 4
    assert plan.lower_bound is None


def test_a_search_stopped_before_it_starts_gives_a_legal_plan():
    case, stop = region_a(), Stop()
    stop.requested.set()
    assert not crew.check(case, crew.solve(case, stop=stop)).violations


@pytest.mark.parametrize(
    ("name", "most_uncovered"),
    [
        ("region-a", 0),
        ("region-b", 0),
        ("region-c", 0),
        ("region-basic", 0),
        ("hyderabad-cut", 0),
        ("lirr-cut", 6),
    ],
)
def test_the_outside_checker_accepts_the_first_full_plan(name, most_uncovered, tmp_path):
    folder = shared_case(name)
    case = crew.read_case(load_tables(folder))
    plan = crew.solve(case, **stop_at_first(lambda p: p.plan and p.uncovered <= most_uncovered))
    write_tables(crew.plan_tables(plan), tmp_path)
    outside = outside_check(folder, tmp_path)
    assert outside.pop("violations") == []
    assert outside.items() <= crew.summary(case, plan).items()
    assert outside["uncovered"] <= most_uncovered


def test_warming_up_leaves_nothing_to_compile():
    script = f"""
import sys
from pathlib import Path
from numba.core.dispatcher import Dispatcher
from solver import crew
from solver.planner import Stop
from solver.tables import load_tables

def compiled():
    modules = [m for name, m in sys.modules.items() if name.startswith("solver.")]
    found = {{f for m in modules for f in vars(m).values() if isinstance(f, Dispatcher)}}
    return sorted((f.__name__, len(f.signatures)) for f in found if f.signatures)

crew.warm_up()
before = compiled()
case = crew.read_case(load_tables(Path({str(REGION_A)!r})), {{"goal": "lighter_duties"}})
crew.solve(case, stop=Stop(time_limit=3))
for folder in {[str(REGION_A.with_name("region-c")), str(TINY)]!r}:
    crew.solve(crew.read_case(load_tables(Path(folder))), stop=Stop(time_limit=1))
assert before and compiled() == before, set(compiled()) - set(before)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr


def test_a_dive_in_stages_keeps_what_it_fixed_and_covers_every_trip(monkeypatch):
    monkeypatch.setattr(stages, "_DEAR", -math.inf)
    monkeypatch.setattr(stages, "_LAST", 2)
    case = crew.read_case(shuttle_tables())
    model, search = search_of(case)
    search.relax()
    node = search.root.child()
    ends = [solution_of(model.problem, c) for c in stages.staged_dive(node, math.inf, Clock())]
    fixed = {column.tasks for column in node.decisions.fixed}
    assert fixed
    assert (node.decisions.follower < 0).all()
    assert all(fixed <= {column.tasks for column in end.columns} for end in ends)
    best = min(ends, key=lambda end: end.cost)
    assert not best.uncovered
    assert not crew.check(case, crew.Plan(tuple(model.duties(best)), ())).violations
