"""Ways to the optimum of the locomotives' LP, on the same pricing and the same HiGHS.

`by_paper` is steps 1 to 5 of Sato and Fukumura. A task may at first be covered more than once, and
a light run by any number. Once the value nears the bound, the rows that the solution overfills are
restored. In place of their one dummy column, each task may be left at a price that doubles until
none is: on HiGHS, that is far quicker.
"""

import math

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Flags
from solver.engine.granularity import round_up
from solver.engine.simplex import Entries, LinearProgram
from solver.locos.search.branch_and_price.exact_generation import ExactGeneration
from solver.locos.search.branch_and_price.inexact_generation import InexactGeneration
from solver.locos.search.branch_and_price.master_rows import Rows
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.program import plain_prices
from solver.locos.search.branch_and_price.routes import Known
from solver.locos.search.model import Model

_RESTORING, _ROUTES = 3.0, 5


def by_kouro(model: Model, clock: Clock, seed: int) -> tuple[float, int]:
    """The proven bound, and the rounds of pricing that it took."""
    rng, rounds = np.random.default_rng(seed), 0
    node = Node.root(model.program, model.pricing, model.as_planned(clock), clock)

    def tick() -> None:
        nonlocal rounds
        rounds += 1
        clock.check()

    inexact = InexactGeneration(node, rng, tick)
    inexact.converge(math.inf)
    inexact.finish(math.inf)
    ExactGeneration(node, rng, tick).solve(math.inf, clock)
    return node.bound, rounds


def by_paper(model: Model, clock: Clock, relaxed: bool, interior: bool) -> tuple[float, int]:
    """As `by_kouro`, for a case that can be fully covered."""
    program, fresh, known = model.program, model.as_planned(clock), Known()
    rows = Rows(Node.root(program, model.pricing, fresh, clock))
    loose = np.full(len(model.period.tasks), relaxed)
    lp, price = _master(rows, loose, interior), program.unit
    bound, rounds = 0.0, 0
    while True:
        lp.add_columns(fresh.costs, rows.of_routes(fresh).entries(rows.count))
        costs = np.append(np.where(loose, 0, price), np.full(program.tasks, price))
        lp.set_costs(np.arange(len(costs)), costs)
        optimum, rounds = lp.solve(clock), rounds + 1
        duals = rows.duals(optimum.duals)
        prices = plain_prices(-duals.rows[program.step_rows], duals.slots - 1e-4)
        priced = model.pricing.price(prices, _ROUTES, clock)
        fresh, gain = priced.routes[known.add(priced.routes)], (duals.slots - priced.least).sum()
        near = not len(fresh) or gain <= _RESTORING * (optimum.value - bound)
        bound = max(bound, optimum.value - gain)
        missed = optimum.values[: len(costs)] > 1e-4
        value, proven = (round_up(x - 0.01, program.granularity) for x in (optimum.value, bound))
        if not missed.any() and (value <= proven or not len(fresh)):
            return proven, rounds
        if (not len(fresh) or gain < price) and missed[costs > 0].any():
            price *= 2
        if near:
            loose &= ~missed[: len(loose)]


def _master(rows: Rows, loose: Flags, interior: bool) -> LinearProgram:
    """Its first columns take each task's surplus, and the next make up its shortfall."""
    low = np.where(np.arange(rows.count) < rows.program.tasks, 1.0, -np.inf)
    options = {"solver": "ipm", "run_crossover": "off"} if interior else {}
    lp = LinearProgram(low, rows.targets, **options)
    for sign, count in ((-1, len(loose)), (1, rows.program.tasks)):
        places = np.arange(count + 1)
        lp.add_columns(np.zeros(count), Entries(places, places[:-1], np.full(count, sign)))
    return lp
