"""Pricing against every route, under random duals, bans and rewards."""

import numpy as np
import pytest

from solver import locos
from solver.locos.rules import PRICED
from solver.locos.search import pricing
from solver.locos.search.branch_and_price.program import Prices
from solver.locos.search.model import Model
from solver.locos.walk import Walk
from tests.solver.locos.small_fleets import random_tables


def every_route(model, loco):
    """The steps and the cost of each route that the check accepts."""
    period, waiting = model.period, [((), ())]
    visits = list(enumerate(period.openings, len(period.tasks)))
    while waiting:
        steps, entries = waiting.pop()
        walk = Walk(model.case, loco, entries)
        if not walk.misses:
            yield (
                steps,
                sum(walk.counts()[f] * getattr(model.case.rules, r) for f, r in PRICED.items()),
            )
            for task in period.tasks:
                waiting.append(((*steps, period.step_of[task]), (*entries, task.name)))
            for step, opening in visits:
                task, inspection = period.tasks[opening.departure], locos.Inspection(opening.begin)
                waiting.append(
                    ((*steps, step, period.step_of[task]), (*entries, inspection, task.name))
                )


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 6, 7, 8, 9])
def test_the_cheapest_route_is_found(seed, monkeypatch):
    monkeypatch.setattr(pricing, "_FIRST_ROOM", 2)
    model, rng = Model(locos.read_case(random_tables(seed))), np.random.default_rng(seed)
    program = model.program
    routes = [dict(every_route(model, loco)) for loco in model.period.locos]
    for scale in (1.0, 1.0, 1.0, 0.0):
        steps = rng.uniform(0, 150, program.steps)
        steps[: program.tasks] = rng.uniform(-600, 200, program.tasks)
        special = rng.permutation(program.steps)[:6].astype(np.int32)
        extra = rng.choice([0, 0, np.inf, -700], (len(special), program.slots))
        found = model.pricing.price(
            Prices(steps, np.zeros(program.slots), special, extra, scale), 3
        )
        for slot, own in enumerate(routes):
            prices = steps.copy()
            prices[special] += extra[:, slot]
            least = min(scale * cost + prices[list(taken)].sum() for taken, cost in own.items())
            assert found.least[slot] == pytest.approx(least)
            offered = np.flatnonzero(found.routes.slots == slot)
            assert bool(len(offered)) == (least < 0)
            if len(offered):
                first = tuple(found.routes.steps_of(offered[0])[::-1].tolist())
                assert found.routes.costs[offered[0]] == own[first]
