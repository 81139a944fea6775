"""Pricing against every route, under random duals, bans and rewards."""

import numpy as np
import pytest

from benchmarks.fleets import Recipe, fleet_tables
from solver import locos
from solver.engine.clock import Clock
from solver.locos.rules import PRICED
from solver.locos.search import fleets, pricing
from solver.locos.search.branch_and_price.program import Prices, plain_prices
from solver.locos.search.completion import BANDS
from solver.locos.search.model import Model
from solver.locos.walk import Walk
from tests.solver.locos.small_fleets import random_tables


def every_route(model, loco):
    """The steps and the cost of each route that the check accepts."""
    period, waiting = model.period, [((), ())]
    visits = list(enumerate(period.network.visits, len(period.tasks)))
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
            for step, visit in visits:
                task = period.tasks[visit["departure"]]
                inspection = locos.Inspection(int(visit["begin"]))
                waiting.append(
                    ((*steps, step, period.step_of[task]), (*entries, inspection, task.name))
                )


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 6, 7, 8, 9])
def test_the_cheapest_route_is_found(seed, monkeypatch):
    monkeypatch.setattr(pricing, "_FIRST_ROOM", 2)
    monkeypatch.setattr(pricing, "_LABELS_A_CALL", 1 + seed)
    model, rng = Model(locos.read_case(random_tables(seed))), np.random.default_rng(seed)
    program = model.program
    routes = [dict(every_route(model, loco)) for loco in model.period.locos]
    for scale in (1.0, 1.0, 1.0, 0.0):
        steps = rng.uniform(0, 150, program.steps)
        steps[: program.tasks] = rng.uniform(-600, 200, program.tasks)
        special = rng.permutation(program.steps)[:6].astype(np.int32)
        extra = rng.choice([0, 0, np.inf, -700], (len(special), program.slots))
        found = model.pricing.price(
            Prices(steps, np.zeros(program.slots), special, extra, scale), 3, Clock()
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


def long_line():
    """A model, and prices for its steps at which many routes pay."""
    model = Model(locos.read_case(fleet_tables(Recipe(locos=300, period_hours=24))))
    steps, rng = np.zeros(model.program.steps), np.random.default_rng(0)
    steps[: model.program.tasks] = rng.uniform(-150, 50, model.program.tasks)
    return model, steps


def least(pricer, steps, slots):
    prices = plain_prices(steps, np.zeros(slots))
    return pricer.price(prices, 1, Clock()).least


def test_distant_endings_share_an_element_and_no_price_changes(monkeypatch):
    model, steps = long_line()
    count = model.program.slots
    assert len(set(fleets._elements(model.period))) < count / len(set(model.program.families))
    monkeypatch.setattr(fleets, "_elements", lambda _: BANDS + np.arange(count, dtype=np.int32))
    shared, own = (least(m.pricing, steps, count) for m in (model, Model(model.case)))
    assert shared == pytest.approx(own)
    assert (shared < 0).any()


def test_a_part_prices_as_the_whole_does_with_its_other_steps_closed():
    (model, steps), rng = long_line(), np.random.default_rng(1)
    program = model.program
    slots, kept = rng.random(program.slots) < 0.3, rng.random(program.steps) < 0.8
    whole = least(model.pricing, np.where(kept, steps, np.inf), program.slots)
    part = least(model.pricing.part(slots, kept), steps[kept], slots.sum())
    assert part == pytest.approx(whole[slots])
    assert (part < 0).any()
