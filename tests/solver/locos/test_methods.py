"""The ways to one optimum must agree."""

import pytest

from benchmarks import covering
from benchmarks.fleets import Recipe, fleet_tables
from solver import locos
from solver.cores import limit_cores
from solver.engine.clock import Clock
from solver.locos.search.branch_and_price import neighbourhoods, tree
from solver.locos.search.model import Model
from tests.solver.locos.small_fleets import exhaustive, random_tables


@pytest.mark.parametrize("relaxed", [True, False])
def test_the_papers_method_reaches_kouros_bound(relaxed):
    model = Model(locos.read_case(fleet_tables(Recipe(locos=20, period_hours=24, delayed=0.4))))
    bound, _ = covering.by_kouro(model, Clock(), seed=0)
    assert covering.by_paper(model, Clock(), relaxed, interior=False)[0] == bound > 0


def search(model, enough=lambda _: False):
    done = tree.Tree(model.program, model.pricing, model.as_planned(Clock()), 0, Clock())
    done.run(enough)
    return done


def test_parts_mend_a_large_fleets_plan_before_the_tree_branches():
    model = Model(locos.read_case(fleet_tables(Recipe(locos=300, period_hours=48, seed=1))))
    done = search(model, lambda found: found.nodes > 1)
    assert done.best.shortfall == 0
    assert done.bound <= done.best.cost <= 1.02 * done.bound


@pytest.mark.parametrize("seed", [26, 60, 61, 66, 113, 117, 127, 128])
def test_parts_keep_tandems_and_later_legs_and_change_no_optimum(seed, monkeypatch):
    monkeypatch.setattr(tree, "SIZE", 0)
    monkeypatch.setattr(neighbourhoods, "SIZE", 2)
    case = locos.read_case(random_tables(seed), {"give_up_later_legs": "yes"})
    done = search(Model(case))
    assert done.best.rank == (done.least_shortfall, done.bound) == exhaustive(case)


def test_a_coarse_ray_proves_at_once_that_a_train_must_be_left():
    """Without one, the big M grows until pricing takes a hundred times as long."""
    model = Model(locos.read_case(fleet_tables(Recipe(seed=14))))
    done = search(model, lambda found: found.least_shortfall > 0 or found.rounds > 55)
    assert done.least_shortfall == 1


def test_parts_and_nodes_side_by_side_give_what_one_core_does(monkeypatch):
    monkeypatch.setattr(tree, "_WIDENING", 1)
    monkeypatch.setattr(tree, "SIZE", 0)
    monkeypatch.setattr(neighbourhoods, "SIZE", 15)
    model = Model(locos.read_case(fleet_tables(Recipe(60, 48, delayed=0.6, seed=5))))

    def outcome(cores):
        limit_cores(cores)
        try:
            done = search(model)
        finally:
            limit_cores(None)
        return done.nodes, done.best.routes.keys().tolist()

    assert outcome(1) == (many := outcome(None))
    assert many[0] > 3
