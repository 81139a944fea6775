"""A bound on the crews from the pairings' lengths alone, for a depot of any size.

Without their times, pairings are items to pack in bins of `max_workload`. This is Gilmore and
Gomory's LP for that, with a row for each length, and Farley's bound, which holds for any duals.
"""

import math
from collections.abc import Iterator

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Floats, Ints, long_kernel
from solver.engine.simplex import Entries, LinearProgram
from solver.pairings.search.staffing.depot import Depot

# Lengths are rounded down, to no more than so many steps in a workload and so many sizes.
_STEPS, _SIZES, _ROUNDS = 20_000, 400, 60
_TINY = 1e-7


def bounds_by_work(depot: Depot, known: int, clock: Clock) -> Iterator[int]:
    """A bound after each round, until there can be none above the best so far, or `known`."""
    step = max(float(np.gcd.reduce(depot.length.astype(np.int64))), depot.most // _STEPS + 1)
    sizes, counts = _sizes((depot.length // step).astype(np.int32))
    if not len(sizes):
        return
    room, rows = int(depot.most // step), np.arange(len(sizes))
    lp = LinearProgram(counts, counts * np.inf)
    lp.add_columns(np.ones(len(rows)), Entries(np.append(rows, len(rows)), rows, room // sizes))
    for _ in range(_ROUNDS):
        value, _, duals = lp.solve(clock)
        if math.ceil(value - _TINY) <= known:
            return
        duals = np.maximum(duals, 0)
        worth, loads = best_loads(sizes, duals, room)
        yield (known := max(known, math.ceil((1 - _TINY) * (duals @ counts) / worth.max())))
        loads = np.unique(loads[worth > 1 + _TINY], axis=0)
        if not len(loads):
            return
        bins, items = np.nonzero(loads)
        entries = Entries.counted(
            bins, items, len(rows), len(loads), loads[bins, items].astype(float)
        )
        lp.add_columns(np.ones(len(loads)), entries)


def _sizes(lengths: Ints) -> tuple[Ints, Floats]:
    """Where lengths are too many, neighbours are all taken to be the shortest of them."""
    lengths = np.sort(lengths[lengths > 0])
    sizes = np.unique(lengths)
    if len(sizes) > _SIZES:
        sizes = np.unique(lengths[:: -(-len(lengths) // _SIZES)])
    return sizes, np.diff(np.searchsorted(lengths, sizes), append=len(lengths)) * 1.0


@long_kernel
def best_loads(sizes: Ints, duals: Floats, room: int) -> tuple[Floats, Ints]:
    """For each size, the bin of most worth that has it: that worth, and its count of each size."""
    best, last = np.zeros(room + 1), np.full(room + 1, -1)
    for item, size in enumerate(sizes):
        for space in range(size, room + 1):
            if best[space - size] + duals[item] > best[space]:
                best[space], last[space] = best[space - size] + duals[item], item
    worth, loads = np.empty(len(sizes)), np.zeros((len(sizes), len(sizes)), np.int32)
    for item, size in enumerate(sizes):
        space = room - size
        worth[item], loads[item, item] = duals[item] + best[space], 1
        while last[space] >= 0:
            loads[item, last[space]] += 1
            space -= sizes[last[space]]
    return worth, loads
