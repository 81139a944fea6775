"""The course of a search: its first plan, its districts, its cores and its stop."""

import time
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solver import cores, crew
from solver.crew.search.column_generation import districts, search, teams
from solver.crew.search.column_generation.columns import Column, unpack_all
from solver.crew.search.column_generation.master import Master
from solver.crew.search.column_generation.problem import SUM, Problem
from solver.crew.search.column_generation.solution import solution_of
from solver.crew.search.pricing import passes
from solver.crew.search.pricing.records import BARRED
from solver.engine.clock import Clock, TimeUpError
from solver.planner import Stop
from tests.support.cases import plan_of
from tests.support.pricing import exact_pass, model_and_duals, search_of
from tests.support.shuttle import shuttle_tables


@pytest.fixture
def case():
    return crew.read_case(shuttle_tables())


@pytest.fixture
def drawn(monkeypatch):
    """Takes the shuttle for a large case, and notes the districts of each turn."""
    turns = []

    def draw(*arguments):
        turns.append(districts.draw(*arguments))
        return turns[-1]

    monkeypatch.setattr(search, "_LARGE", 10)
    monkeypatch.setattr(search, "_ROUNDS_APART", 20)
    monkeypatch.setattr(teams, "draw", draw)
    monkeypatch.setattr(districts, "_TASKS", 24)
    return turns


@pytest.fixture
def eight_cores(monkeypatch):
    monkeypatch.setattr(cores, "available_cores", lambda: 8)
    yield
    cores.limit_cores(None)


def test_a_greedy_plan_is_announced_before_any_lp(case, monkeypatch):
    crew.warm_up()  # It solves an LP of its own.
    stop, events, solve = Stop(), [], Master.solve

    def noted(*arguments, **keywords):
        events.append(None)
        stop.requested.set()
        solve(*arguments, **keywords)

    monkeypatch.setattr(Master, "solve", noted)
    crew.solve(case, stop=stop, on_progress=lambda news: news.plan and events.append(news.plan))
    assert events.index(None) > 0
    assert not crew.check(case, events[0]).violations
    assert len(events[0].uncovered) < len(case.trips) / 4


def test_districts_improve_a_plan_and_keep_it_legal(case, drawn):
    model, running = search_of(case)
    running.fill()
    start = running.best
    running.relax()
    running.improve(20)
    first, count = drawn[0], len(start.columns) + len(start.uncovered)
    assert len(first) == 2
    assert sorted(member for district in first for member in district) == [*range(count)]
    assert running.best.cost < start.cost
    duties = tuple(model.duties(running.best))
    assert not crew.check(case, plan_of(case, duties)).violations


@pytest.mark.parametrize(
    "scarce", [{}, {"limits": (0,)}, {"slots": (0,), "slot": 0}, {"amounts": (0, 1)}], ids=str
)
def test_of_two_districts_that_want_the_last_of_something_only_the_first_has_it(scarce):
    problem = Problem(
        needed=np.ones(2, np.bool_),
        uncovered=np.full(2, 100.0),
        overlap=np.ones(2),
        guess=np.zeros(2),
        unit=1.0,
        slots=1,
        limits=np.ones(1),
        shortfall=np.zeros(1),
        sums=np.array([(1.0, 0.0, 1.0, 1000.0, True)], SUM),
    )
    dear = [Column(2.0, (task,), (0,), route=(0,)) for task in range(2)]
    cheap = [column._replace(cost=1.0, route=(1,), **scarce) for column in dear]
    results = [solution_of(problem, one) for one in ([cheap[0], dear[1]], [dear[0], cheap[1]])]
    best = districts.merged(problem, solution_of(problem, dear), results)
    assert set(best.columns) == {cheap[0], dear[1] if scarce else cheap[1]}


@pytest.mark.usefixtures("eight_cores")
@pytest.mark.parametrize("large", [False, True], ids=["whole", "in districts"])
def test_a_seed_gives_the_same_plan_on_any_number_of_cores(case, large, request, monkeypatch):
    turns = request.getfixturevalue("drawn") if large else []
    # So that the search is never done before its neighbourhoods.
    monkeypatch.setattr(search.Search, "is_proven", lambda *_: False)
    monkeypatch.setattr("solver.crew.search.goals._PATIENCE", 20)
    plans = []
    for count in (1, 2, 8):
        cores.limit_cores(count)
        plans.append(replace(crew.solve(case, seed=5), seconds=0))
    assert all(one == other for one, other in pairwise(plans))
    assert replace(crew.solve(case, seed=6), seconds=0) != plans[0]
    assert bool(turns) == large


def test_a_stop_halts_the_passes_that_have_begun(case, monkeypatch):
    model, duals = model_and_duals(case, 0)
    stop, swept, batch = Stop(), [], passes.price_batch

    def stopped(*arguments):
        *_, work, out = arguments
        stop.requested.set()
        assert any(work.halt[0] or time.sleep(0.01) for _ in range(1000))
        batch(*arguments)
        swept.append(out.filled[2])

    monkeypatch.setattr(passes, "price_batch", stopped)
    monkeypatch.setattr(passes.Runner, "_deal", lambda _, picks, __: [np.arange(len(picks))])
    with pytest.raises(TimeUpError):
        model.pricing.prove(duals, Clock.start(stop))
    assert swept == [0]


def test_a_pass_halted_halfway_leaves_its_scratch_space_clean(case, monkeypatch):
    model, duals = model_and_duals(case, 0)
    monkeypatch.setattr(passes, "cores", lambda: 1)
    before, batch, counts = exact_pass(model.pricing, duals), passes.price_batch, []

    def halted(*arguments):
        *others, work, out = arguments
        # The flag is a byte of the count of passes, so it goes up once the first has its bounds.
        batch(*others, work._replace(halt=out.filled[2:].view(np.bool_)), out)
        counts.append((out.filled[0], out.filled[2]))

    with monkeypatch.context() as patch:
        patch.setattr(passes, "price_batch", halted)
        exact_pass(model.pricing, duals)
    work = model.pricing.context.work()
    assert set(counts) == {(0, 1)}
    assert (work.held.max(), work.block.max()) == (0, -1)
    assert work.bounds.min() == work.rested.min() == np.float32(BARRED)
    assert unpack_all(exact_pass(model.pricing, duals).columns) == unpack_all(before.columns) != []
