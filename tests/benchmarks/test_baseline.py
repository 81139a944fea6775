import numpy as np
import pytest

from benchmarks.baseline import Baseline
from benchmarks.simplex import SimplexMaster
from solver import crew
from solver.crew.search.column_generation.columns import Column
from tests.support.cases import tiny_case, tiny_plan


def column(cost, tasks, slot):
    return Column(cost, tasks, (0,) * len(tasks), slots=(slot,), slot=slot)


def test_the_baseline_finds_the_optimum_of_the_tiny_case():
    case = tiny_case()
    outcome = Baseline(case, seed=0).solve()
    verdict = crew.check(case, outcome.plan)
    assert not verdict.violations
    assert verdict.figures["cost"] == crew.check(case, tiny_plan()).figures["cost"]
    assert outcome.root <= verdict.figures["cost"] + 1e-6


def test_a_baseline_cut_short_still_ends_with_a_legal_plan():
    case = tiny_case()
    outcome = Baseline(case, seed=0).solve(most_rounds=1)
    assert outcome.rounds == 1
    assert outcome.plan.duties
    assert not crew.check(case, outcome.plan).violations


def test_the_baseline_needs_basic_duties():
    with pytest.raises(ValueError, match="needs basic duties"):
        Baseline(tiny_case(basic_duties=None), seed=0)


def test_a_second_cover_costs_a_ride():
    master = SimplexMaster(np.full(3, 100.0), ride_cost=0.1, slots=2)
    master.add([column(1, (0, 1), 0), column(1, (1, 2), 1)])
    master.solve()
    assert master.value == pytest.approx(2.1)


def test_fixing_a_fraction_bars_its_rivals():
    master = SimplexMaster(np.full(3, 100.0), ride_cost=0.1, slots=3)
    pairs = [column(1, (0, 1), 0), column(1, (1, 2), 1), column(1, (0, 2), 2)]
    assert master.add([*pairs, column(5, (2,), 0)]) == 4
    assert master.add(pairs) == 0
    master.solve()
    assert [value for _, value in master.in_use()] == pytest.approx([0.5] * 3)
    master.fix(pairs[0])
    master.solve()
    assert master.value == pytest.approx(101)
    master.add([column(2, (2,), 1)])
    master.solve()
    assert master.in_use() == [(column(2, (2,), 1), pytest.approx(1))]
