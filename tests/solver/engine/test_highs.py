import math
import threading

import highspy
import numpy as np
import pytest

from solver.engine import highs as running
from solver.engine.clock import Clock, TimeUpError
from solver.engine.highs import solve_lp, solve_mip
from solver.engine.mip import binary_program
from solver.engine.simplex import Entries


def packing(rows, columns, **options):
    rng = np.random.default_rng(0)
    owner = np.repeat(np.arange(columns), 6)
    entries = Entries.counted(owner, rng.integers(0, rows, len(owner)), rows, columns)
    entries = entries._replace(values=np.ones(len(entries.rows)))
    costs = 1 + rng.random(columns) - np.diff(entries.starts)
    return binary_program(costs, entries, np.zeros(rows), np.ones(rows), **options), costs


def test_a_mip_is_solved_as_highs_alone_would_solve_it():
    (highs, costs), (alone, _) = packing(20, 40), packing(20, 40)
    alone.run()
    whole = solve_mip(highs, Clock())
    assert whole.optimal
    assert whole.values.tolist() == alone.getSolution().col_value
    assert whole.bound == pytest.approx(costs @ whole.values, abs=1e-5)


def test_stop_ends_a_hard_mip_with_its_best_solution():
    (highs, costs), clock, seen = packing(150, 1500), Clock(), []

    def found(values):
        seen.append(costs @ values)
        clock.stop.requested.set()

    whole = solve_mip(highs, clock, found=found)
    assert not whole.optimal
    assert whole.bound < costs @ whole.values <= seen[0]


@pytest.mark.parametrize("solver", ["simplex", "ipm"])
def test_stop_ends_an_lp_which_can_then_go_on(solver):
    highs, _ = packing(400, 2500, solver=solver, solve_relaxation=True, presolve="off")
    clock = Clock()
    with pytest.raises(TimeUpError):
        solve_lp(highs, clock, clock.stop.requested.set)
    assert solve_lp(highs, Clock()) == highspy.HighsModelStatus.kOptimal


def test_a_run_that_does_not_answer_is_left_behind():
    (highs, _), clock, release = packing(20, 40), Clock(), threading.Event()
    highs.run = release.wait
    try:
        assert solve_mip(highs, clock, clock.stop.requested.set) == (None, -math.inf, False)
        assert running.is_still_running()
    finally:
        release.set()
