"""Some of a program's slots and rows, to be solved while the other routes stay as they are."""

from dataclasses import replace

import numpy as np

from solver.engine.compiled import Flags
from solver.locos.search.branch_and_price.bound import Duals
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.program import Solution
from solver.locos.search.branch_and_price.routes import Routes, numbers


class Part:
    """`given` are its slots' routes, and `start` a hasty root that goes on from the whole one.

    It has the `rows` asked for and those of its routes, as far as the other routes leave room.
    """

    def __init__(self, root: Node, routes: Routes, slots: Flags, rows: Flags) -> None:
        whole, own = root.program, slots[routes.slots]
        spare = whole.room - whole.load(routes[~own])
        rows = (rows | (whole.load(routes[own]) > 0)) & (spare > 0)
        groups = whole.by_group(rows) > 0
        at_hand = groups | (whole.by_group(whole.room - spare) > 0)
        for group in np.flatnonzero(groups).tolist():
            groups[group] = all(at_hand[other] for other in whole.needed.get(group, ()))
        rows[: whole.tasks] = groups[whole.groups] & (spare[: whole.tasks] > 0)
        self._whole, self._slots, self._steps = whole, slots, rows[whole.step_rows]
        number = numbers(groups).tolist()
        program = replace(
            whole,
            step_rows=numbers(rows)[whole.step_rows[self._steps]],
            groups=numbers(groups)[whole.groups[rows[: whole.tasks]]],
            weights=whole.weights[groups],
            limits=spare[whole.tasks :][rows[whole.tasks :]],
            families=whole.families[slots],
            needs=tuple((number[a], number[b]) for a, b in whole.needs if groups[a] and groups[b]),
        )
        self.given = routes[own].narrowed(slots, self._steps)
        inside = slots[root.routes.slots]
        inside[inside] = root.routes[inside].total(np.where(self._steps, 0.0, 1.0)) == 0
        self.start = replace(
            Node.root(program, root.pricing.part(slots, self._steps), self.given, root.clock),
            routes=Routes.joined([root.routes[inside].narrowed(slots, self._steps), self.given]),
            values=np.pad(root.values[inside], (0, len(self.given))),
            duals=Duals(root.duals.rows[rows], root.duals.slots[slots], np.zeros(0)),
            hasty=True,
        )

    def merged(self, solution: Solution, routes: Routes) -> Solution:
        """With the part's routes replaced, unless they clash with those of other slots."""
        whole, kept = self._whole, solution.routes[~self._slots[solution.routes.slots]]
        new = routes.widened(self._slots, self._steps)
        load = whole.load(joined := Routes.joined([kept, new]))
        if (load > whole.room).any() or whole.spoilt(load).any():
            return solution
        return Solution.of(whole, joined)
