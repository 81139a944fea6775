"""Graph reduction: the nodes that duties with given ways to clock in and out can use at all."""

import numpy as np

from solver.crew.search.graph.records import NEVER, Graph
from solver.engine.compiled import Ints, Records, long_kernel, step


@long_kernel
def usable_nodes(graph: Graph, order: Ints, starts: Records, ends: Records) -> Ints:
    """The nodes on some path from a start to an end that keeps within the labour limit."""
    before = np.full(len(graph.nodes), NEVER, np.int64)
    after = before.copy()
    for arc in starts:
        before[arc.node] = min(before[arc.node], arc.labour)
    for arc in ends:
        after[arc.node] = min(after[arc.node], arc.labour)
    reached, count = np.empty_like(order), 0
    for index in order:
        if before[index] <= graph.timing.max_labour and graph.times[index] <= ends[-1].time:
            reached[count] = index
            count += 1
            _spread_labour(graph, before, index, True)
    kept = count
    for at in range(count - 1, -1, -1):
        index = reached[at]
        _spread_labour(graph, after, index, False)
        if before[index] + after[index] <= graph.timing.max_labour:
            kept -= 1
            reached[kept] = index
    return reached[kept:count].copy()


@step
def _spread_labour(graph: Graph, least: Records, index: int, forward: bool) -> None:
    node = graph.nodes[index]
    for number in range(node.first_range, node.end_range):
        arcs = graph.ranges[number]
        for target in range(arcs.lo, arcs.hi):
            _relax(least, index, target, arcs.labour + arcs.timed * graph.times[target], forward)
    if node.drive >= 0 and graph.runs[node.drive].target >= 0:
        run = graph.runs[node.drive]
        _relax(least, index, run.target, run.labour, forward)


@step
def _relax(least: Records, source: int, target: int, labour: int, forward: bool) -> None:
    if forward:
        least[target] = min(least[target], least[source] + labour)
    else:
        least[source] = min(least[source], least[target] + labour)
