"""Which meals a stretch of free time holds, and which are due at each node."""

import numpy as np

from solver.crew.case import LONG_AGO
from solver.crew.search.graph.records import (
    HAS_WORKED,
    NEVER,
)
from solver.engine.compiled import Ints, Records


def mark_meals(nodes: Records, meals: Records, now: int) -> None:
    nodes["possible"] = meals_in(meals, -NEVER, nodes["time"]) | HAS_WORKED
    nodes["due"] = ((1 << len(meals)) - 1) & ~meals_in(meals, nodes["time"], NEVER)
    if now > LONG_AGO:
        # A duty that has begun is let off the meals that it can no longer have.
        later = meals_in(meals, np.maximum(nodes["time"], now), NEVER)
        nodes["possible"] |= ((1 << len(meals)) - 1) & ~later
    for bit in np.argsort(meals["length"] - meals["closes"], kind="stable").tolist():
        nodes["focus"][nodes["due"] & (1 << bit) == 0] = 1 << bit


def meals_in(meals: Records, start: Ints | int, end: Ints | int) -> Records:
    mask = np.zeros(np.broadcast(start, end).shape, np.uint8)
    for bit, (opens, closes, length) in enumerate(meals.tolist()):
        mask[np.minimum(end, closes) - np.maximum(start, opens) >= length] |= 1 << bit
    return mask
