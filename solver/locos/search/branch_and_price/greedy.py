"""A solution from some favoured routes, with the slots that remain filled by pricing."""

import numpy as np

from solver.engine.compiled import Flags, Floats
from solver.locos.search.branch_and_price.program import Pricing, Program, Solution, plain_prices
from solver.locos.search.branch_and_price.routes import Routes

# In units, what doing one unit of weight earns: enough to outweigh any likely cost.
_REWARD = 1000


def complete(program: Program, pricing: Pricing, routes: Routes, merit: Floats) -> Solution:
    """Routes of higher merit are taken first.

    A group is given up if it ends up half done, or without one that it needs.
    """
    closed = np.zeros(program.rows, np.bool_)
    chosen = _take(program, Routes.joined([]), routes[np.argsort(-merit, kind="stable")])
    sizes = program.by_group(np.ones(program.tasks))
    while True:
        chosen = _fill(program, pricing, chosen, closed)
        done = program.by_group(program.load(chosen))
        spoilt = (done > 0) & (done < sizes)
        spoilt[[group for group, _ in program.unmet(done == 0)]] = True
        if not spoilt.any():
            return Solution.of(program, chosen)
        closed[: program.tasks] |= spoilt[program.groups]
        chosen = chosen[chosen.total(closed[program.step_rows].astype(np.float64)) == 0]


def _fill(program: Program, pricing: Pricing, chosen: Routes, closed: Flags) -> Routes:
    rewards = np.zeros(program.rows)
    rewards[: program.tasks] = _REWARD * program.unit * program.weights[program.groups]
    while True:
        steps = np.where(closed | (program.load(chosen) >= program.room), np.inf, -rewards)
        ceilings = np.zeros(program.slots)
        ceilings[chosen.slots] = -np.inf
        prices = plain_prices(program, steps[program.step_rows], ceilings)
        found = pricing.price(prices, 1).routes
        order = np.argsort(found.costs + found.total(prices.steps), kind="stable")
        more = _take(program, chosen, found[order])
        if len(more) == len(chosen):
            return chosen
        chosen = more


def _take(program: Program, chosen: Routes, offered: Routes) -> Routes:
    """Those chosen, and in order each route offered that still fits."""
    spare, busy = (program.room - program.load(chosen)).tolist(), set(chosen.slots.tolist())
    taken = []
    for index, slot in enumerate(offered.slots.tolist()):
        if slot in busy:
            continue
        rows = program.step_rows[offered.steps_of(index)].tolist()
        if all(spare[row] >= rows.count(row) for row in rows):
            taken.append(index)
            busy.add(slot)
            for row in rows:
                spare[row] -= 1
    return Routes.joined([chosen, offered[np.array(taken, np.intp)]])
