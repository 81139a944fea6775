"""What to branch on in a fractional solution.

First whether a group is left; then whether a family of slots does a task; then whether one slot
takes a step, which is the rule of Sato and Fukumura. Once all those are whole, so is the solution.

The LP knows nothing of what one group needs of another. A branch on a group decides those with it.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints
from solver.locos.search.branch_and_price.branch import Branch
from solver.locos.search.branch_and_price.node import Node
from solver.locos.search.branch_and_price.routes import Indices


class Share(NamedTuple):
    """How much of a step some slots take."""

    owner: int
    step: int
    value: float


def split(node: Node, whole: float = 0.01) -> list[Branch]:
    """Two branches, the likelier first, or none if every share is within `whole` of 0 or 1."""
    program, branch = node.program, node.branch
    doubt = np.minimum(node.left, 1 - node.left)
    if doubt.max(initial=0) > whole:
        group = int(np.argmax(np.where(doubt > whole, doubt * (program.weights + 1), 0)))
        return _on_leaving(node, group)
    if unmet := program.unmet(node.left > 0.5):
        return _on_leaving(node, unmet[0][1])[::-1]
    slots = np.arange(program.slots, dtype=np.int32)
    for owners in (program.families, slots):
        if share := _most_doubtful(node, owners, program.tasks, whole):
            own, group = owners == share.owner, int(program.groups[share.step])
            theirs = branch.ban(share.step, ~own).do(program, group)
            return _ordered(theirs, branch.ban(share.step, own), share.value)
    if share := _most_doubtful(node, slots, program.steps, whole):
        barred = branch.ban(share.step, slots == share.owner)
        return _ordered(branch.force(share.owner, share.step), barred, share.value)
    return []


def _on_leaving(node: Node, group: int) -> list[Branch]:
    program, branch = node.program, node.branch
    return _ordered(branch.leave(program, group), branch.do(program, group), node.left[group])


def _ordered(yes: Branch, no: Branch, value: float) -> list[Branch]:
    return [yes, no] if value > 0.49 else [no, yes]


def shares(node: Node, owners: Ints, below: int) -> tuple[Indices, Indices, Floats]:
    """Each owner of slots, a step numbered under `below`, and how much of it the LP gives them."""
    used = np.flatnonzero(node.values > 0)
    routes, values = node.routes[used], node.values[used]
    route, steps = routes.entries()
    route, steps = route[steps < below], steps[steps < below]
    cells = owners[routes.slots[route]].astype(np.intp) * below + steps
    cells, place = np.unique(cells, return_inverse=True)
    totals = np.bincount(place, values[route], len(cells)).astype(np.float64)
    return cells // below, cells % below, totals


def _most_doubtful(node: Node, owners: Ints, below: int, whole: float) -> Share | None:
    owner, steps, values = shares(node, owners, below)
    doubt = np.minimum(values, 1 - values)
    if doubt.max(initial=0) <= whole:
        return None
    # A row with a large dual is one that the LP finds hard, so deciding it moves the bound most.
    stakes = node.program.unit + np.abs(node.duals.rows[node.program.step_rows[steps]])
    best = np.argmax(np.where(doubt > whole, doubt * stakes, 0))
    return Share(int(owner[best]), int(steps[best]), float(values[best]))
