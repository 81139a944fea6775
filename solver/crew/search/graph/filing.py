"""Arc ranges, filed in the order in which a sweep reads them: by the rank of their source."""

from collections.abc import Sequence

import numpy as np

from solver.crew.search.graph.arcs import spread
from solver.crew.search.graph.records import ARC_RANGE, NO_VEHICLE
from solver.engine.clock import Clock
from solver.engine.compiled import Ints, Records, long_kernel


def file_ranges(nodes: Records, parts: Sequence[Records], stays: bool, clock: Clock) -> Records:
    """All the parts' ranges in one array. Each node is told where its own are."""
    turn = np.empty(len(nodes), np.int32)
    turn[np.argsort(nodes["rank"])] = np.arange(len(nodes))
    filed = [(part, False) for part in parts]
    if stays:
        keys = np.sort(nodes["vehicle"].astype(np.int64) * len(nodes) + np.arange(len(nodes)))
        filed += [(_stays(nodes, keys, part), True) for part in clock.heeding(parts)]
    # A counting sort, with three drawers for each node.
    places = np.zeros(3 * len(nodes) + 1, np.int32)
    for part, staying in clock.heeding(filed):
        _count(part, staying, turn, places[1:])
    places = np.cumsum(places, dtype=np.int32)
    for drawer, name in enumerate(("first_range", "busy_range", "end_range", "stay_range")):
        nodes[name] = places[3 * turn + drawer]
    ranges = np.zeros(places[-1], ARC_RANGE)
    for part, staying in clock.heeding(filed):
        _place(part, staying, turn, places, nodes, ranges)
    return ranges


@long_kernel
def _count(part: Records, staying: bool, turn: Ints, counts: Ints) -> None:
    for arcs in part:
        counts[3 * turn[arcs.source] + (2 if staying else 1 - arcs.rests)] += 1


@long_kernel
def _place(
    part: Records, staying: bool, turn: Ints, places: Ints, nodes: Records, ranges: Records
) -> None:
    for arcs in part:
        drawer = 3 * turn[arcs.source] + (2 if staying else 1 - arcs.rests)
        ranges[places[drawer]] = arcs
        placed, target = ranges[places[drawer]], nodes[arcs.lo]
        placed.time, placed.due, placed.focus = target.time, target.due, target.focus
        places[drawer] += 1


def _stays(nodes: Records, keys: Ints, ranges: Records) -> Records:
    """Each arc that ends on the vehicle that it starts from, as a range of its own.

    In `keys`, a vehicle's nodes are neighbours, and so are those of them in a range.
    """
    ranges = ranges[nodes["vehicle"][ranges["source"]] != NO_VEHICLE]
    own = nodes["vehicle"][ranges["source"]].astype(np.int64) * len(nodes)
    lo, hi = (np.searchsorted(keys, own + ranges[end]) for end in ("lo", "hi"))
    stays = np.repeat(ranges, hi - lo)
    stays["lo"] = keys[spread(lo, hi)] % len(nodes)
    stays["hi"] = stays["lo"] + 1
    return stays
