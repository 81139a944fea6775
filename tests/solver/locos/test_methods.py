"""The ways to one optimum must agree."""

import pytest

from benchmarks import covering
from benchmarks.fleets import Recipe, fleet_tables
from solver import locos
from solver.engine.clock import Clock
from solver.locos.search.branch_and_price import tree
from solver.locos.search.model import Model


@pytest.mark.parametrize("relaxed", [True, False])
def test_the_papers_method_reaches_kouros_bound(relaxed):
    model = Model(locos.read_case(fleet_tables(Recipe(locos=20, period_hours=24, delayed=0.4))))
    bound, _ = covering.by_kouro(model, Clock(), seed=0)
    assert covering.by_paper(model, Clock(), relaxed, interior=False)[0] == bound > 0


def test_a_dive_finds_a_plan_before_the_tree_does_and_changes_no_optimum(monkeypatch):
    model = Model(locos.read_case(fleet_tables(Recipe(locos=60, period_hours=36, delayed=0.6))))

    def search():
        early = []

        def note(found):
            if found.nodes == 1:
                early.append(found.best.rank)

        done = tree.Tree(model.program, model.pricing, model.as_planned(), 0, Clock(), note)
        done.run()
        return early[-1], done.best.rank

    plain, best = search()
    monkeypatch.setattr(tree, "_DIVE_ROWS", 0)
    dived, same = search()
    assert best == same <= dived < plain
