"""A dive on the inexact LP alone, for a good solution long before a large tree has one.

The slots that share a fractional task form a connected component. Each step gives one such task to
one slot in every component, so the depth does not grow with their number. Artificial columns stand
in for the shortfall, which need not be known yet.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from solver.locos.search.branch_and_price.branching import shares
from solver.locos.search.branch_and_price.inexact_generation import InexactGeneration
from solver.locos.search.branch_and_price.node import Node

_WHOLE = 0.05
_BIG_M_FACTOR = 3
_ROUNDS = 10


def dive(root: Node, rng: np.random.Generator, tick: Callable[[], None]) -> Iterator[Node]:
    """The nodes on the way down. The last is whole, or nearly."""
    node, slots = replace(root, big_m=_BIG_M_FACTOR * root.big_m), np.arange(root.program.slots)
    while picks := _picks(node):
        branch = node.branch
        for slot, task in picks:
            branch = branch.ban(task, slots != slot)
        node = node.child(branch)
        InexactGeneration(node, rng, tick).converge(np.inf, _ROUNDS)
        yield node


def _picks(node: Node) -> list[tuple[int, int]]:
    """In each component, the slot and the task that the LP is surest of."""
    program = node.program
    slots, tasks, values = shares(node, np.arange(program.slots, dtype=np.int32), program.tasks)
    doubtful = (values > _WHOLE) & (values < 1 - _WHOLE) & ~np.isin(tasks, list(node.branch.bans))
    slots, tasks, values = slots[doubtful], tasks[doubtful], values[doubtful]
    components, before = slots, None
    while before is None or (components != before).any():
        before = components
        for members, count in ((tasks, program.tasks), (slots, program.slots)):
            least = np.full(count, program.slots)
            np.minimum.at(least, members, components)
            components = least[members]
    order = np.argsort(-values, kind="stable")
    surest = order[np.unique(components[order], return_index=True)[1]]
    return list(zip(slots[surest].tolist(), tasks[surest].tolist(), strict=True))
