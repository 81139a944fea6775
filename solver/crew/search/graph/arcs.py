"""Arc ranges, made and merged many at a time."""

import numpy as np

from solver.crew.search.graph.records import (
    ARC_RANGE,
    NO_STEP,
)
from solver.engine.compiled import Ints, Records


def single_arcs(sources: Ints, targets: Ints) -> Records:
    ranges = np.zeros(len(sources), ARC_RANGE)
    ranges["source"], ranges["step"] = sources, NO_STEP
    ranges["lo"], ranges["hi"] = targets, targets + 1
    return ranges


def spread(lo: Ints, hi: Ints) -> Ints:
    """The numbers from each `lo` up to its `hi`, one run after another."""
    numbers: Ints = np.arange((hi - lo).sum()) + np.repeat(hi - np.cumsum(hi - lo), hi - lo)
    return numbers


def widen(arcs: Records, nodes: Records) -> Records:
    """Merge arcs that are alike and whose targets are neighbours."""
    arcs = arcs[np.lexsort((arcs["lo"], arcs["step"], arcs["source"]))]
    same = arcs["lo"][1:] == arcs["hi"][:-1]
    for values in (
        *(arcs[n] for n in ("source", "step", "labour", "meals", "form")),
        nodes["due"][arcs["lo"]],
    ):
        same &= values[1:] == values[:-1]
    opens, closes = np.ones(len(arcs), np.bool_), np.ones(len(arcs), np.bool_)
    opens[1:] = closes[:-1] = ~same
    ranges = arcs[opens]
    ranges["hi"] = arcs["hi"][closes]
    return ranges
