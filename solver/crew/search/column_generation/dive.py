"""From a fractional solution to a whole one, by deciding a little and generating columns again.

Kato et al. fix whole columns. Deciding first only that one task comes straight after another
leaves the LP room to repair each decision, and ends much nearer its bound. Columns are fixed once
no such link is likely.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.crew.search.column_generation.columns import Column, unpack
from solver.crew.search.column_generation.decisions import open_links
from solver.crew.search.column_generation.integer import best_remainder
from solver.crew.search.column_generation.node import Node
from solver.crew.search.column_generation.problem import Aim
from solver.engine.clock import Clock
from solver.engine.compiled import Floats

# In units: a change in the LP's value that is small enough to go on.
_TOLERANCE = 0.02
_BOLDEST = 4.0
# Counts are rounded once this share of the rows is left, if they are this far from whole.
_ROUND_BELOW = 0.6
_FRACTIONAL = 0.3
# The flow that a link needs to be taken, and to be taken beside another on its chain.
_LIKELY = 0.6
_SURE = 0.97
# Even a sure decision counts for this much risk, so that a step is never the whole dive.
_LEAST_RISK = 0.02


@dataclass(frozen=True)
class Pace:
    """A step's decisions may go against `risk` of the LP's flow for each 500 open rows.

    Up to `rounds` of column generation follow each. `roundings` counts may be rounded on the way.
    A step that finds links for less than the share `least` of the rows fixes columns instead.
    """

    risk: float
    rounds: int
    roundings: int = 0
    least: float = 0.0


HURRIED = Pace(risk=7.0, rounds=3, least=0.07)
BRISK = Pace(risk=2.0, rounds=5, roundings=1)
PATIENT = Pace(risk=1.2, rounds=10, roundings=3)


def dive(
    node: Node,
    pace: Pace,
    give_up: float = np.inf,
    deadline: Clock | None = None,
    until: Callable[[], bool] = lambda: False,
) -> list[Column] | None:
    """The columns chosen, or None once the LP's value is above `give_up`.

    With a `deadline`, the dive takes longer strides when it would otherwise not end in time.
    It breaks off, with those chosen so far, once `until` holds.
    """
    roundings, initial, boldness = pace.roundings, node.decisions.open_rows, 1.0
    origin, linking = node.child(), True
    while rows := node.decisions.open_rows:
        began = time.monotonic()
        if node.master.value > give_up:
            return None
        if linking and until():
            break
        if roundings and rows < _ROUND_BELOW * initial and _round_count(node, pace):
            roundings -= 1
        size, before = max(0.3, rows / 500, initial / 2500), node.master.value
        risk, tolerance = boldness * pace.risk * size, _TOLERANCE * max(1.0, size / 2)
        if not (
            (linking and _link(node, risk, pace.least * rows))
            or fix_likeliest(node, risk / 2)
            or _cover_rest(node)
        ):
            if not linking or not _has_loose_links(node, origin):
                break
            # No column can do a chain that is left, though it may do the tasks apart.
            origin.fix(node.decisions.assigned()[len(origin.decisions.fixed) :])
            node, linking = origin, False
        node.apply()
        if node.decisions.open_rows:
            node.converge(tolerance, 2, pace.rounds)
        # While decisions cost nothing, take more of them at once.
        free = node.master.value < before + tolerance / 2 * node.master.scale
        boldness = min(_BOLDEST, boldness * 1.4) if free else max(1.0, boldness / 2)
        steps_left = 6 + 15 * rows / initial
        if deadline and deadline.left < steps_left * (time.monotonic() - began):
            pace = Pace(min(1.5 * pace.risk, 200.0), max(2, pace.rounds - 1), least=HURRIED.least)
    return node.decisions.assigned()


def _has_loose_links(node: Node, origin: Node) -> bool:
    made = node.decisions.follower != origin.decisions.follower
    return bool((made & (node.decisions.owner == 0)).any())


def _round_count(node: Node, pace: Pace) -> bool:
    """Round the most fractional count of a family, whichever way the LP likes better.

    No link ever settles a count such as 4.5 overnight duties, and by the end it is dear to.
    """
    children = node.split_count(_FRACTIONAL)
    for child in children:
        child.converge(_TOLERANCE / 2, 5, pace.rounds + 8)
    if children:
        node.master = min(children, key=lambda child: child.master.value).master
    return bool(children)


def in_use(node: Node) -> tuple[list[int], Floats]:
    """The unfixed columns that have value, and that value over all their slots, largest first."""
    master = node.master
    heads = master.columns.heads
    free = node.decisions.owner[master.columns.data[heads["at"]]] == 0
    used = np.flatnonzero((master.values > 1e-3) & free)
    _, first, which = np.unique(heads["key"][used], return_index=True, return_inverse=True)
    totals = np.bincount(which, master.values[used]).astype(np.float64)
    order = np.argsort(-totals, kind="stable")
    return used[first[order]].tolist(), totals[order]


def _link(node: Node, risk: float, least: float) -> bool:
    master, decisions = node.master, node.decisions
    links, flows = open_links(master.columns, master.values, decisions.follower, decisions.owner)
    links, which = np.unique(links, return_inverse=True)
    flows = np.bincount(which, flows).astype(np.float64)
    order = np.argsort(-flows, kind="stable")[: int((flows > _LIKELY).sum())]
    if len(order) < least:
        return False
    chosen: dict[int, int] = {}
    led, doubtful = set[int](), set[int]()
    for link, flow in zip(links[order].tolist(), flows[order].tolist(), strict=True):
        task, follower = divmod(link, node.problem.tasks)
        # Two doubtful links on one chain might together fit no column.
        chains = {decisions.head(task), follower} if flow < _SURE else set()
        if task not in chosen and follower not in led and not chains & doubtful:
            chosen[task] = follower
            led.add(follower)
            doubtful |= chains
            risk -= max(1 - flow, _LEAST_RISK)
            if risk <= 0:
                break
    node.link(chosen.items())
    return bool(chosen)


def fix_likeliest(node: Node, risk: float) -> bool:
    indices, totals = in_use(node)
    count = int(np.searchsorted(np.cumsum(np.maximum(1 - totals, _LEAST_RISK)), risk))
    columns = node.master.columns
    if count and node.fix([unpack(columns, index) for index in indices[:count]]):
        return True
    return any(node.fix([unpack(columns, index)]) for index in indices[count:])


def _cover_rest(node: Node) -> bool:
    """Open tasks are left that no column in use does. Look hard for any that is worth its cost."""
    first = node.decisions.restriction().first
    node.master.duals[: len(first)][first] = node.master.uncovered[first]
    node.generate(Aim.APART if node.aim is Aim.HURRIED else Aim.THOROUGH)
    return bool(node.fix(best_remainder(node)))
