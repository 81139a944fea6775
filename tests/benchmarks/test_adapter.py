import math
from itertools import combinations

import numpy as np
import pytest

from benchmarks import adapter
from benchmarks.instances import Answer, judge
from benchmarks.small_instances import covering, legal_duties, optimum, partitioning
from solver.crew.search.column_generation.columns import Column, pack, unpack_all
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.problem import Duals
from solver.engine.clock import Clock


def claims(instance, duty, cost):
    """Every column that the duty can stand for."""
    sizes = range(1, len(duty) + 1) if instance.crews is None else [len(duty)]
    for tasks in (tasks for size in sizes for tasks in combinations(duty, size)):
        straight = [duty.index(t) > 0 and duty[duty.index(t) - 1] in tasks for t in tasks]
        yield Column(cost, tasks, tuple(map(int, straight)), (0,), (), duty)


def cost_of(instance, answer):
    return math.inf if answer.duties is None else judge(instance, answer.duties)


@pytest.mark.parametrize("make", [partitioning, covering])
@pytest.mark.parametrize("seed", range(8))
def test_exact_pricing_finds_the_best_column_that_the_decisions_allow(make, seed):
    instance, rng = make(seed), np.random.default_rng(seed)
    problem, pricing = adapter.model(instance)
    decisions, duties = Decisions(problem), legal_duties(instance)
    if seed % 4:
        longest = max(duties, key=len)
        decisions.link(*longest[:2])
        closed = rng.choice([task for task in range(instance.tasks) if task not in longest])
        decisions.fix(Column(0.0, (int(closed),), (0,)))
    restriction = decisions.restriction()
    duals = Duals(
        rng.uniform(-20, 200, instance.tasks) * restriction.first, np.zeros(0), -np.ones(1)
    )
    every = [column for duty, cost in duties.items() for column in claims(instance, duty, cost)]
    allowed = [c for c, ok in zip(every, decisions.allows(pack(every)), strict=True) if ok]

    def reduced(column):
        return column.cost + 1 - duals.tasks[list(column.tasks)].sum()

    proof = pricing.restricted(restriction).prove(duals, Clock())
    found = unpack_all(proof.columns)
    assert set(found) <= set(allowed)
    assert min(map(reduced, found)) == pytest.approx(min(map(reduced, allowed)))
    assert all(reduced(c) >= proof.ratio * c.cost - 1e-9 for c in allowed if c.cost)
    assert proof.total <= min(map(reduced, allowed)) + 1e-9


@pytest.mark.parametrize("crews", [1, 3, 4, 8])
@pytest.mark.parametrize("seed", range(3))
def test_a_partition_ends_optimal_or_proven_infeasible(seed, crews):
    instance = partitioning(seed, crews)
    steps, answer = adapter.solve(instance, 0, None)
    assert answer.proven
    assert cost_of(instance, answer) == optimum(instance)
    assert steps[-1].bound <= optimum(instance)


@pytest.mark.parametrize("seed", range(5))
def test_closing_the_gap_is_exact_whatever_the_duals(seed):
    instance, rng = partitioning(seed), np.random.default_rng(seed)
    duals = Duals(rng.uniform(0, 40, instance.tasks), np.zeros(0), np.array([-30.0]))
    answer = adapter.close_gap(instance, duals, Answer(None, 0.0), Clock())
    assert cost_of(instance, answer) == optimum(instance)


@pytest.mark.parametrize("seed", range(5))
def test_a_cover_is_legal_and_its_bound_holds(seed):
    instance = covering(seed)
    _, answer = adapter.solve(instance, 0, None)
    assert 0 < answer.bound <= optimum(instance) <= judge(instance, answer.duties)
