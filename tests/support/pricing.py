"""Pricing at given duals, beside the brute force's duties."""

from dataclasses import replace

import numpy as np
import pytest

from solver.crew.search.column_generation.columns import unpack_all
from solver.crew.search.column_generation.problem import Duals
from solver.crew.search.column_generation.search import Search
from solver.crew.search.model import Model
from solver.crew.search.objective import Objective
from solver.crew.search.pricing.efforts import EXACT
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock

CUTOFF = 50.0


def without_caps(case):
    depots = {
        name: replace(depot, rules=replace(depot.rules, max_working_days=None))
        for name, depot in case.depots.items()
    }
    return replace(case, depots=depots)


def search_of(case):
    model = Model(Scope(case, Clock()), Objective(case.rules.cost_working_day))
    return model, Search(model.problem, model.pricing, 0, Clock())


def model_and_duals(case, seed, **objective):
    case = without_caps(case)
    model = Model(Scope(case, Clock()), Objective(case.rules.cost_working_day, **objective))
    rng, problem = np.random.default_rng(seed), model.problem
    duals = Duals(
        rng.uniform(-0.5, 2, problem.tasks),
        -rng.uniform(0, 1, problem.slots),
        -rng.uniform(0, 0.5, len(problem.limits)) * np.isfinite(problem.limits),
        -rng.uniform(0, 0.5, len(problem.sums)),
    )
    return model, duals


def reduced(model, column, duals):
    slot = duals.slots[column.slot] if column.slots else 0.0
    rows = list(column.amounts[::2])
    sums = model.problem.sums[rows]
    shared = duals.sums[rows] @ (sums["weight"] * (column.amounts[1::2] - sums["base"]))
    own = duals.tasks[list(column.tasks)].sum() + duals.limits[list(column.limits)].sum()
    return column.cost - own - slot - shared


def exact_pass(pricing, duals, effort=EXACT):
    effort = effort._replace(cutoff=CUTOFF, columns=3)
    return pricing.runner.run(pricing.context.windows, duals, effort, 4)


def listed(duties, model, duals):
    """The brute force's duties as columns, each with its reduced cost."""
    columns = [model.columns([one.duty]) for one in duties]
    assert all(columns)
    return [(column, reduced(model, column, duals)) for (column,) in columns]


def links_of(column):
    pairs = zip(column.tasks, column.tasks[1:], column.straight[1:], strict=False)
    return {(before, after) for before, after, straight in pairs if straight}


def agrees(model, found, duals, expected):
    """The search's least reduced cost is that of the best duty, or of a path that is no duty."""
    columns = unpack_all(found.columns)
    least = min(expected, default=CUTOFF)
    assert found.floors.min(initial=CUTOFF) <= least + 1e-4
    twice = any(len(set(column.tasks)) < len(column.tasks) for column in columns)
    if not twice and least < 0:
        assert found.least.min() == pytest.approx(least, abs=1e-4)
        best = min(reduced(model, column, duals) for column in columns)
        assert best == pytest.approx(least, abs=1e-4)
        # Under limits, the bound also allows for a duty that only rides.
        assert model.case.limits or found.floors.min() == pytest.approx(least, abs=1e-4)
