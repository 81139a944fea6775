"""The inexact LP solver against HiGHS, and the bound that its duals give."""

import highspy
import numpy as np
import pytest

from solver.crew.search.column_generation.bound import lagrangian_bound
from solver.crew.search.column_generation.columns import Column, pack
from solver.crew.search.column_generation.master import Master
from solver.crew.search.column_generation.problem import Problem, Proof
from solver.engine.first_order import reduced_costs

TASKS, SLOTS = 30, 12


def random_master(seed):
    rng = np.random.default_rng(seed)
    problem = Problem(
        needed=np.ones(TASKS, np.bool_),
        uncovered=rng.uniform(2, 5, TASKS),
        overlap=np.full(TASKS, 0.2),
        guess=np.zeros(TASKS),
        unit=1.0,
        slots=SLOTS,
        limits=np.array([7.0]),
        shortfall=np.zeros(1),
    )
    columns = []
    for number in range(200):
        tasks = tuple(sorted(rng.choice(TASKS, rng.integers(2, 7), replace=False).tolist()))
        days, slot = int(rng.integers(3)), int(rng.integers(SLOTS))
        straight = (0,) * len(tasks)
        columns.append(Column(rng.uniform(1, 2), tasks, straight, (0,) * days, (slot,), (number,)))
    master = Master(problem)
    master.add(pack(columns))
    return master, columns


def highs_value(problem, columns):
    highs = highspy.Highs()
    highs.silent()
    values = [highs.addVariable(obj=column.cost) for column in columns]
    pairs = list(zip(values, columns, strict=True))
    for task in range(TASKS):
        slack = highs.addVariable(obj=problem.uncovered[task]) - highs.addVariable(obj=0.2)
        highs.addConstr(slack + highs.qsum(x for x, c in pairs if task in c.tasks) == 1)
    for slot in range(SLOTS):
        highs.addConstr(highs.qsum(x for x, c in pairs if slot in c.slots) <= 1)
    highs.addConstr(highs.qsum(len(c.limits) * x for x, c in pairs) <= 7)
    highs.run()
    return highs.getObjectiveValue()


@pytest.mark.parametrize("seed", range(5))
def test_the_value_converges_to_the_lp_s_and_the_bound_never_passes_it(seed):
    master, columns = random_master(seed)
    optimum, rng = highs_value(master.problem, columns), np.random.default_rng(0)
    slots = np.array([column.slots[0] for column in columns])
    costs = np.array([column.cost for column in columns])
    for _ in range(400):
        master.solve(rng)
        reduced = reduced_costs(master.problem.matrix(pack(columns), master.has_row), master.duals)
        total = sum(reduced[slots == slot].min(initial=0) for slot in range(SLOTS))
        proof = Proof(pack([]), total, (reduced / costs).min(initial=0))
        bound = lagrangian_bound(master, master.duals, proof)
        assert bound <= optimum + 1e-9
    assert master.value == pytest.approx(optimum, rel=1e-3)
    assert bound == pytest.approx(optimum, rel=5e-3)


def test_a_column_is_added_once_for_each_slot():
    master, columns = random_master(0)
    both = columns[0]._replace(slots=(1, 2))
    assert master.add(pack([columns[1], both, both, both._replace(slot=2)])) == 2
