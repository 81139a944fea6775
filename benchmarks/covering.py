"""Ways to the optimum of the locomotives' LP, on the same pricing and the same HiGHS.

`by_paper` is steps 1 to 5 of Sato and Fukumura, with their settings. A task may at first be
covered more than once, and a light run by any number. Once the value nears the bound, the rows
that the solution overfills are restored.
"""

import math

import numpy as np

from solver.engine.bound import round_up
from solver.engine.clock import Clock
from solver.engine.compiled import Flags
from solver.engine.proving.exact import Exact
from solver.engine.proving.inexact import Inexact
from solver.engine.proving.node import Node
from solver.engine.proving.program import plain_prices
from solver.engine.proving.routes import Known, Routes
from solver.engine.proving.rows import Rows
from solver.engine.simplex import Entries, LinearProgram
from solver.locos.search.model import Model

_RESTORING = 3.0
_ROUTES_BY_ROUND, _ROUTES_LATER = (1, 66), 5
_HUGE = 1e6


def by_engine(model: Model, clock: Clock, seed: int) -> tuple[float, int]:
    """The proven bound, and the rounds of pricing that it took."""
    rng, rounds = np.random.default_rng(seed), 0
    node = Node.root(model.program, model.pricing, model.as_planned())

    def tick() -> None:
        nonlocal rounds
        rounds += 1
        clock.check()

    inexact = Inexact(node, rng, tick)
    inexact.settle(math.inf)
    inexact.finish(math.inf)
    Exact(node, rng, tick).solve(math.inf, clock)
    return node.bound, rounds


def by_paper(model: Model, clock: Clock, relaxed: bool, interior: bool) -> tuple[float, int]:
    """As `by_engine`, for a case that can be fully covered."""
    program = model.program
    rows = Rows(Node.root(program, model.pricing, Routes.joined([])))
    loose = np.full(len(model.period.tasks), relaxed)
    lp, known = _master(rows, loose, interior), Known()
    bound, rounds = 0.0, 0
    while True:
        optimum = lp.solve(clock)
        duals = rows.duals(optimum.duals)
        prices = plain_prices(program, -duals.rows[program.step_rows], duals.slots - 1e-4)
        most = _ROUTES_BY_ROUND[rounds] if rounds < 2 else _ROUTES_LATER
        priced, rounds = model.pricing.price(prices, most), rounds + 1
        gain = (duals.slots - priced.least).sum()
        fresh = priced.routes[known.add(priced.routes)]
        near = not len(fresh) or gain <= _RESTORING * (optimum.value - bound)
        bound = max(bound, optimum.value - gain)
        overfilled = np.flatnonzero(loose & (optimum.values[: len(loose)] > 1e-5))
        proven = round_up(optimum.value - 1e-3, program.grain) <= round_up(bound, program.grain)
        if not len(overfilled) and (proven or not len(fresh)):
            return round_up(bound - 1e-3, program.grain), rounds
        if near:
            loose[overfilled] = False
            lp.set_costs(overfilled, np.full(len(overfilled), _HUGE))
        columns = rows.of_routes(fresh)
        cells, counts = np.unique(columns.owners * rows.count + columns.rows, return_counts=True)
        starts = np.searchsorted(cells // rows.count, np.arange(len(fresh) + 1))
        lp.add_columns(fresh.costs, Entries(starts, cells % rows.count, counts))


def _master(rows: Rows, loose: Flags, interior: bool) -> LinearProgram:
    """Its columns take each task's surplus, and then one dear column fills every row."""
    low = np.where(np.arange(rows.count) < rows.program.tasks, 1.0, -np.inf)
    options = {"solver": "ipm", "run_crossover": "off", "presolve": "on"} if interior else {}
    lp, places = LinearProgram(low, rows.targets, **options), np.arange(len(loose))
    surplus = Entries(np.arange(len(loose) + 1), places, -np.ones(len(loose)))
    lp.add_columns(np.where(loose, 0, _HUGE), surplus)
    filled = np.flatnonzero(rows.targets)
    lp.add_columns([_HUGE], Entries([0, len(filled)], filled, rows.targets[filled]))
    return lp
