"""Pricing against brute-force enumeration, on small random cases and random duals."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from solver import crew
from solver.crew.search.column_generation.columns import unpack_all
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.problem import Duals
from solver.crew.search.column_generation.solution import Solution
from solver.crew.search.model import Model, Objective
from solver.crew.search.pricing.pricer import EXACT
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from tests.support.optimum import known, known_seeds, seeded

CUTOFF = 50.0


def without_caps(case):
    depots = {
        name: replace(depot, rules=replace(depot.rules, max_working_days=None))
        for name, depot in case.depots.items()
    }
    return replace(case, depots=depots)


def model_and_duals(seed, **objective):
    case = without_caps(known(seed).case)
    model = Model(Scope(case, Clock()), Objective(case.rules.cost_working_day, **objective))
    rng, problem = np.random.default_rng(seed), model.problem
    duals = Duals(
        rng.uniform(-0.5, 2, problem.tasks),
        -rng.uniform(0, 1, problem.slots),
        np.zeros(len(problem.limits)),
    )
    return case, model, duals


def reduced(column, duals):
    slot = duals.slots[column.slot] if column.slots else 0.0
    return column.cost - duals.tasks[list(column.tasks)].sum() - slot


def exact_pass(pricing, duals, effort=EXACT):
    windows = pricing.context.windows
    return pricing.runner.run(windows, duals, effort._replace(cutoff=CUTOFF, columns=3), 4)


def listed(seed, model, duals):
    """The brute force's duties as columns, each with its reduced cost."""
    columns = [model.columns([one.duty]) for one in known(seed).duties]
    assert all(columns)
    return [(column, reduced(column, duals)) for (column,) in columns]


def agrees(found, duals, expected):
    """The search's least reduced cost is that of the best duty, or of a path that is no duty."""
    columns = unpack_all(found.columns)
    least = min(expected, default=CUTOFF)
    assert found.floors.min(initial=CUTOFF) <= least + 1e-4
    twice = any(len(set(column.tasks)) < len(column.tasks) for column in columns)
    if not twice and least < 0:
        assert found.least.min() == pytest.approx(least, abs=1e-4)
        assert found.floors.min() == pytest.approx(least, abs=1e-4)
        assert min(reduced(column, duals) for column in columns) == pytest.approx(least, abs=1e-4)


@seeded
@given(known_seeds)
def test_the_least_reduced_cost_is_the_brute_force_s(seed):
    _, model, duals = model_and_duals(seed)
    expected = listed(seed, model, duals)
    found = exact_pass(model.pricing, duals)
    agrees(found, duals, [cost for _, cost in expected])
    for slot, floor in enumerate(found.slot_floors):
        assert floor <= min([0, *(cost for c, cost in expected if c.slot == slot)]) + 1e-4


@seeded
@given(known_seeds)
def test_it_is_so_with_a_price_on_heavy_labour_too(seed):
    _, model, duals = model_and_duals(seed, comfort=3600.0, strain=0.05 / 3600**2)
    agrees(exact_pass(model.pricing, duals), duals, [c for _, c in listed(seed, model, duals)])


@seeded
@given(known_seeds)
def test_it_is_so_once_two_trips_are_linked(seed):
    _, model, duals = model_and_duals(seed)
    expected = listed(seed, model, duals)

    def links(column):
        pairs = zip(column.tasks, column.tasks[1:], column.straight[1:], strict=False)
        return {(before, after) for before, after, straight in pairs if straight}

    for before, after in sorted(set().union(*(links(column) for column, _ in expected)))[:3]:
        decisions = Decisions(model.problem)
        decisions.link(before, after)
        merged = duals._replace(tasks=duals.tasks.copy())
        merged.tasks[before] += merged.tasks[after]
        merged.tasks[after] = 0
        allowed = [
            cost
            for column, cost in expected
            if (before, after) in links(column) or not {before, after} & set(column.tasks)
        ]
        agrees(
            exact_pass(model.pricing.restricted(decisions.restriction()), merged), duals, allowed
        )


@seeded
@given(known_seeds)
def test_a_narrow_beam_finds_only_legal_duties_at_their_true_cost(seed):
    case, model, duals = model_and_duals(seed)
    narrow = EXACT._replace(proof=False, width=1, beam=1)
    for column in unpack_all(exact_pass(model.pricing, duals, narrow).columns):
        (duty,) = model.duties(Solution((column,), (), 0.0))
        review = crew.review_duty(case, duty)
        assert not review.violations
        assert review.trips == column.tasks
        assert len(set(column.tasks)) == len(column.tasks)
        assert review.cost == pytest.approx(column.cost, abs=1e-5)


@seeded
@given(known_seeds)
def test_a_narrow_proof_still_bounds_every_duty(seed):
    _, model, duals = model_and_duals(seed)
    found = exact_pass(model.pricing, duals, EXACT._replace(width=1, beam=1))
    least = min((cost for _, cost in listed(seed, model, duals)), default=CUTOFF)
    assert found.floors.min(initial=CUTOFF) <= least + 1e-4


@seeded
@given(known_seeds)
def test_the_trips_in_reach_are_those_that_some_duty_drives(seed):
    case = known(seed).case
    scope = Scope(case, Clock())
    driven = {trip for one in known(seed).duties for trip in one.trips}
    duties = scope.duties_for(range(len(case.trips)))
    assert driven <= set(np.flatnonzero(scope.needed))
    assert duties.keys() == driven
    for trip, duty in duties.items():
        review = crew.review_duty(case, duty)
        assert trip in review.trips
        assert not review.violations
