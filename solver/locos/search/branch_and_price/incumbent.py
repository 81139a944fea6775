"""The best solution so far, and new ones from favoured routes, filled up by pricing."""

from contextlib import suppress

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Flags, Floats
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.overtime import Overtime
from solver.locos.search.branch_and_price.program import Pricing, Program, Solution, plain_prices
from solver.locos.search.branch_and_price.routes import Routes

# In units, what doing one unit of weight earns: enough to outweigh any likely cost.
_REWARD = 1000
# Rounding takes the routes of which the LP uses more than this.
_USED = 0.3
# The seconds that filling up may go on for, once the time is up.
_GRACE = 0.2


class Incumbent:
    """The first solution is made of the root's routes."""

    def __init__(self, root: Node) -> None:
        self._overtime = Overtime.after(root.clock, _GRACE)
        self.best = _complete(root.program, root.pricing, root.routes, root.values, self._overtime)

    def offer(self, found: Solution) -> None:
        if found.rank < self.best.rank:
            self.best = found

    def round(self, node: Node) -> None:
        if self._overtime.left:
            used = np.flatnonzero(node.values > _USED)
            routes, merit = node.routes[used], node.values[used]
            self.offer(_complete(node.program, node.pricing, routes, merit, self._overtime))


def _complete(
    program: Program, pricing: Pricing, routes: Routes, merit: Floats, clock: Clock
) -> Solution:
    """Routes of higher merit are taken first. Once the clock runs out, slots stay empty.

    A group is given up if it ends up half done, or without one that it needs.
    """
    closed = np.zeros(program.rows, np.bool_)
    chosen = _take(program, Routes.joined([]), routes[np.argsort(-merit, kind="stable")])
    while True:
        chosen = _fill(program, pricing, chosen, closed, clock)
        spoilt = program.spoilt(program.load(chosen))
        if not spoilt.any():
            return Solution.of(program, chosen)
        closed[: program.tasks] |= spoilt[program.groups]
        chosen = chosen[chosen.total(closed[program.step_rows].astype(np.float64)) == 0]


def _fill(
    program: Program, pricing: Pricing, chosen: Routes, closed: Flags, clock: Clock
) -> Routes:
    """Most slots and steps are taken, so only the rest are priced."""
    rewards = np.zeros(program.rows)
    rewards[: program.tasks] = _REWARD * program.unit * program.weights[program.groups]

    def prices() -> tuple[Floats, Floats]:
        full, ceilings = closed | (program.load(chosen) >= program.room), np.zeros(program.slots)
        ceilings[chosen.slots] = -np.inf
        return np.where(full, np.inf, -rewards)[program.step_rows], ceilings

    free, idle = map(np.isfinite, prices())
    if not idle.any() or not free[: program.tasks].any():
        return chosen
    part = pricing.part(idle, free)
    with suppress(TimeUpError):
        while True:
            clock.check()
            steps, ceilings = prices()
            found = part.price(plain_prices(steps[free], ceilings[idle]), 1, clock).routes
            found = found.widened(idle, free)
            order = np.argsort(found.costs + found.total(steps), kind="stable")
            before, chosen = chosen, _take(program, chosen, found[order])
            if len(chosen) == len(before):
                break
    return chosen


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
