"""Graph reduction: the nodes that duties with given ways to clock in and out can use at all."""

import threading

import numpy as np

from solver.crew.search.graph.records import NEVER, Graph
from solver.engine.compiled import Ints, Records, long_kernel, step


class Reducer:
    """It keeps its scratch space, so that its work grows with the nodes that it is asked about."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._local = graph, threading.local()

    def usable(self, among: Ints, starts: Records, ends: Records) -> Ints:
        """The nodes on some path from a start to an end that keeps within the labour limit.

        Paths keep to the nodes `among`, which come each before all that it leads to.
        """
        if not (len(starts) and len(ends)):
            return among[:0]
        if not hasattr(self._local, "least"):
            self._local.least = np.full((2, len(self._graph.nodes)), NEVER, np.int32)
        return _usable(self._graph, among, starts, ends, *self._local.least)


@long_kernel
def _usable(
    graph: Graph, among: Ints, starts: Records, ends: Records, before: Ints, after: Ints
) -> Ints:
    """`before` and `after` take the least labour up to a node, and from it on.

    `after` is `NEVER` throughout between calls, and `before` may hold anything.
    """
    most, last = graph.timing.max_labour, ends[-1].time
    for index in among:
        before[index] = NEVER
    for arc in starts:
        before[arc.node] = min(before[arc.node], arc.labour)
    for arc in ends:
        after[arc.node] = min(after[arc.node], arc.labour)
    reached, count = np.empty_like(among), 0
    for index in among:
        if before[index] <= most and graph.times[index] <= last:
            reached[count] = index
            count += 1
            _spread(graph, before, index)
    kept = count
    for at in range(count - 1, -1, -1):
        index = reached[at]
        least = _least_after(graph, after, index)
        if before[index] + least <= most:
            kept -= 1
            reached[kept], after[index] = index, least
    for index in reached[kept:count]:
        after[index] = NEVER
    for arc in ends:
        after[arc.node] = NEVER
    return reached[kept:count].copy()


@step
def _spread(graph: Graph, before: Ints, index: int) -> None:
    node, labour = graph.nodes[index], before[index]
    for arcs in graph.ranges[node.first_range : node.end_range]:
        base, timed = np.int32(labour + arcs.labour), np.int32(arcs.timed)
        for target in range(np.uint32(arcs.lo), np.uint32(arcs.hi)):
            before[target] = min(before[target], np.int32(base + timed * graph.times[target]))
    if node.drive >= 0 and graph.runs[node.drive].target >= 0:
        run = graph.runs[node.drive]
        before[run.target] = min(before[run.target], labour + run.labour)


@step
def _least_after(graph: Graph, after: Ints, index: int) -> int:
    node, least = graph.nodes[index], after[index]
    for arcs in graph.ranges[node.first_range : node.end_range]:
        base, timed = arcs.labour, np.int32(arcs.timed)
        for target in range(np.uint32(arcs.lo), np.uint32(arcs.hi)):
            least = min(least, np.int32(after[target] + base + timed * graph.times[target]))
    if node.drive >= 0 and graph.runs[node.drive].target >= 0:
        run = graph.runs[node.drive]
        least = min(least, np.int32(after[run.target] + run.labour))
    return int(least)
