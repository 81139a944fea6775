"""What large cases rely on: first plans with no network, groups, and the cores."""

import random
from dataclasses import replace
from itertools import pairwise, product

import pytest

from benchmarks.yards import unlike_drivers, yard
from solver import shunting
from solver.engine import threads
from solver.planner import Stop
from solver.shunting.balance import annealing
from solver.shunting.balance import search as balance
from solver.shunting.balance.assignment import least_walking
from solver.shunting.balance.cover import fewest_duties
from solver.shunting.cost import groups, optimiser, paths
from solver.shunting.fewest import fewest_drivers
from solver.shunting.job import Job
from solver.shunting.walkways import Walkways
from tests.solver.shunting.depots import random_tables


@pytest.mark.parametrize("seed", range(3))
def test_walkways_agree_with_floyd_and_warshall(seed):
    draw, names = random.Random(seed), "ABCDEFGHIJKL"
    ends = [*pairwise(names), *(draw.choices(names, k=2) for _ in range(12))]
    metres = {tuple(sorted(pair)): draw.choice((0, 5, 10, 30)) for pair in ends}
    walkways = Walkways((*pair, length) for pair, length in metres.items())
    least = {
        (a, b): metres.get((min(a, b), max(a, b)), 999) * (a != b) for a in names for b in names
    }
    for via, a, b in product(names, repeat=3):
        least[a, b] = min(least[a, b], least[a, via] + least[via, b])
    for (a, b), length in least.items():
        route = walkways.route(a, b)
        walked = sum(metres[min(pair), max(pair)] for pair in pairwise(route))
        assert (walkways.metres(a, b), walked, route[0], route[-1]) == (length, length, a, b)


def test_three_counts_of_the_fewest_drivers_agree():
    cases = (random_tables(seed, 25, "balance") for seed in range(20))
    for tables in (*cases, yard(300, 1, "balance")):
        job = Job(case := shunting.read_case(tables))
        assert len(fewest_duties(job)) == fewest_drivers(case) == least_walking(job).shift.drivers


def test_with_no_time_the_plan_is_close_and_blames_no_rule():
    case = shunting.read_case(yard(240, 1, drivers=18, staffing="no"))
    quick, best = shunting.solve(case, stop=Stop(0)), shunting.solve(case)
    assert (quick.cut_short, best.cut_short) == (True, False)
    assert best.lower_bound < shunting.summary(case, quick)["cost"] < 1.05 * best.lower_bound
    reason = "The search ended before it could tell whether driving it would pay."
    assert {row.reason for row in quick.cancelled} == {reason}


def test_with_no_time_fair_shares_claims_only_the_number_of_drivers():
    plan = shunting.solve(shunting.read_case(yard(60, 1, "balance")), stop=Stop(0))
    assert (plan.cut_short, plan.lower_bound, plan.staffing) == (True, 0, ())
    assert plan.notes[0].startswith("The number of drivers is proven. The search ended before")


@pytest.mark.parametrize("dependents", ["no", "yes"])
def test_groups_improve_a_plan_and_the_cores_change_nothing(monkeypatch, dependents):
    tables = yard(100, 2, staffing="no", cancel_dependents=dependents) | unlike_drivers(12, 2)
    case, plans, costs = shunting.read_case(tables), [], []
    monkeypatch.setattr(groups, "_TASKS", 20)
    monkeypatch.setattr(optimiser, "WHOLE_LINKS", 3000)
    monkeypatch.setattr(paths, "_LEAST_WORK", 3000)

    def measured(optimiser, incumbent):
        before = incumbent.best.cost
        groups.improve_in_groups(optimiser, incumbent)
        costs.append((before, incumbent.best.cost))

    monkeypatch.setattr("solver.shunting.cost.search.improve_in_groups", measured)
    for count in (1, 3):
        for module in (threads, groups, paths):
            monkeypatch.setattr(module, "cores", lambda count=count: count)
        plans.append(replace(shunting.solve(case), seconds=0))
    assert plans[0] == plans[1]
    assert costs[0][0] > costs[0][1] == costs[1][1]


def test_the_cores_change_nothing_in_fair_shares(monkeypatch):
    case, plans = shunting.read_case(yard(60, 1, "balance")), []
    # The exact method would hide what the passes found.
    monkeypatch.setattr(balance, "exact_frontier", lambda *_: ([], 0.0))
    monkeypatch.setattr(balance, "_QUICK", (2, 2, 20))
    monkeypatch.setattr(balance, "_THOROUGH", (2, 4, 20))
    for count, seed in ((1, 1), (3, 1), (3, 2)):
        for module in (threads, annealing):
            monkeypatch.setattr(module, "cores", lambda count=count: count)
        plans.append(replace(shunting.solve(case, seed=seed), seconds=0))
    assert plans[0] == plans[1] != plans[2]
