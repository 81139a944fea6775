"""The resource-constrained shortest path search for duties (Kato et al., section 4.6).

Labels move forward through the graph. One is dropped if its completion bound shows that it
cannot pay, or if another at its node dominates it. A beam then keeps only the most promising;
the best estimate that it turned away is kept as `floor`, so that any pass also proves a bound.
"""

from typing import NamedTuple

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.records import DRIVE, Graph
from solver.crew.search.pricing.completion import run_price, state_of
from solver.crew.search.pricing.records import BARRED, Effort, Prices, Subproblem, Window, Work
from solver.engine.compiled import Record, Singles, step
from solver.engine.simd import Vector, add, greatest, load, scale, splat

# The beam compares labels within slices of 2**10 seconds.
SLICE_BITS = 10
_FIRST_BLOCK = 4
# Every overnight duty passes through a few sleep nodes, so these need more room.
_SLEEP_WIDTHS = 8


class Candidate(NamedTuple):
    """A label that has no place yet."""

    cost: np.float32
    clock_in: int
    labour: int | np.int64
    driving: int
    meals: np.int64
    parent: int
    step: int


@step
def _penalised(prices: Prices, work: Work, cost: np.float32, labour: int | np.int64) -> Vector:
    priced = scale(load(prices.rates, 0), splat(labour))
    return add(add(splat(cost), load(work.allowance, 0)), priced)


@step
def _dominates(graph: Graph, anchor: int, time: int, a: Record, b: Record) -> bool:
    if not (
        (a.cost <= b.cost)
        & (a.labour <= b.labour)
        & (a.clock_in >= min(anchor, b.clock_in))
        & (a.driving <= b.driving)
        & (a.meals & b.meals == b.meals)
    ):
        return False
    enough = max(graph.timing.rest_over_6h, graph.timing.rest_over_8h)
    return bool(time - a.clock_in - a.labour >= min(enough, time - b.clock_in - b.labour))


@step
def _sift(heap: Singles, size: int, value: float) -> None:
    """Replace the top of a full max-heap."""
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and heap[child + 1] > heap[child]
        if heap[child] <= value:
            break
        heap[at], at = heap[child], child
    heap[at] = value


@step
def _narrow_beam(effort: Effort, work: Work, time: int, estimate: float) -> None:
    part = time >> SLICE_BITS
    heap, at = work.heaps[part], work.heap_sizes[part]
    if at == effort.beam:
        _sift(heap, at, estimate)
        work.ceilings[part] = heap[0]
        work.floor[0] = min(work.floor[0], heap[0])
        return
    work.heap_sizes[part] += 1
    while at and heap[(at - 1) >> 1] < estimate:
        heap[at], at = heap[(at - 1) >> 1], (at - 1) >> 1
    heap[at] = estimate


@step
def _make_room(work: Work, index: int) -> bool:
    """Blocks double as they fill. Nothing points at a label until its node is extended."""
    count = work.held[index]
    if work.block[index] >= 0 and (count < _FIRST_BLOCK or count & (count - 1)):
        return True
    size, start = max(_FIRST_BLOCK, 2 * count), work.used[0]
    if start + size > len(work.labels):
        return False
    for offset in range(count):
        work.labels[start + offset] = work.labels[work.block[index] + offset]
    work.block[index], work.used[0] = start, start + size
    return True


@step
def _offer(
    graph: Graph,
    window: Window,
    effort: Effort,
    work: Work,
    index: int,
    new: Candidate,
    estimate: float,
) -> None:
    labels, time = work.labels, graph.times[index]
    first, count = work.block[index], work.held[index]
    kept, worst, highest = 0, -1, np.float32(estimate)
    for at in range(first, first + count):
        other = labels[at]
        if kept == at - first and _dominates(graph, window.anchor, time, other, new):
            return
        if not _dominates(graph, window.anchor, time, new, other):
            if other.estimate > highest:
                worst, highest = first + kept, other.estimate
            if first + kept != at:
                labels[first + kept] = other
            kept += 1
    work.held[index] = kept
    width = effort.width * (_SLEEP_WIDTHS if graph.nodes[index].asleep else 1)
    if kept < count or (kept < width and _make_room(work, index)):
        place = work.block[index] + kept
        work.held[index] += 1
        if effort.beam and kept == count and not graph.nodes[index].asleep:
            _narrow_beam(effort, work, time, estimate)
    else:
        place = worst
        work.floor[0] = min(work.floor[0], highest)
    if place >= 0:
        label = labels[place]
        label.cost, label.estimate, label.clock_in = new.cost, estimate, new.clock_in
        label.labour, label.driving, label.meals = new.labour, new.driving, new.meals
        label.parent, label.step = new.parent, new.step


@step
def _drove_yesterday(work: Work, at: int, code: int) -> bool:
    while at >= 0 and work.labels[at].step != code - 1:
        at = work.labels[at].parent
    return at >= 0


@step
def _drive(
    graph: Graph, effort: Effort, work: Work, node: Record, at: int, price: float
) -> Candidate:
    """The label after the node's run; its cost is `BARRED` if it may not drive it."""
    label, run = work.labels[at], graph.runs[node.drive]
    if label.driving + run.head > graph.timing.max_continuous:
        price = BARRED
    second_day = run.step & 7 == DRIVE * 2 + 1
    if second_day and not effort.proof and node.time - DAY >= label.clock_in:
        price = BARRED if _drove_yesterday(work, at, run.step) else price
    return Candidate(
        np.float32(label.cost + price),
        label.clock_in,
        label.labour + run.labour,
        run.tail if run.rests else label.driving + run.tail,
        np.int64(label.meals | run.meals),
        at,
        run.step,
    )


@step
def _spread(
    graph: Graph,
    window: Window,
    prices: Prices,
    effort: Effort,
    work: Work,
    targets: tuple[int, int, bool],
    new: Candidate,
) -> None:
    """Offer a label to a range of nodes. If they are timed, its labour lacks their time."""
    lo, hi, timed = targets
    state = state_of(graph, lo, graph.nodes[lo], new.meals)
    if state < 0 or new.cost > BARRED / 2:
        return
    table, row, stride = work.rested, state, 1
    if new.driving >= graph.level_length:
        table, stride = work.bounds, graph.levels
        row = state * stride + new.driving // graph.level_length
    penalised = _penalised(prices, work, new.cost, new.labour)
    last = min(window.deadline, new.clock_in + graph.timing.max_duty)
    for index in range(lo, hi):
        time, labour = graph.times[np.uint32(index)], new.labour
        if timed:
            labour += time
            penalised = _penalised(prices, work, new.cost, labour)
        if labour > graph.timing.max_labour or time > last:
            return
        estimate = greatest(add(penalised, load(table, row + (index - lo) * stride)))
        if estimate < work.ceilings[np.uint32(time >> SLICE_BITS)]:
            cost, clock_in, _, driving, meals, parent, code = new
            placed = Candidate(cost, clock_in, labour, driving, meals, parent, code)
            _offer(graph, window, effort, work, index, placed, estimate)


@step
def _follow(label: Record, at: int, arcs: Record) -> Candidate:
    return Candidate(
        np.float32(label.cost + arcs.cost),
        label.clock_in,
        label.labour + arcs.labour,
        0 if arcs.rests else label.driving,
        np.int64(label.meals | arcs.meals),
        at,
        arcs.step,
    )


@step
def fill_labels(
    graph: Graph,
    sub: Subproblem,
    window: Window,
    prices: Prices,
    effort: Effort,
    work: Work,
    base: float,
) -> None:
    work.used[0], work.floor[0] = 0, effort.cutoff
    for part in range(len(work.ceilings)):
        work.ceilings[part], work.heap_sizes[part] = effort.cutoff, 0
    for arc in sub.starts:
        if not window.first <= arc.time <= window.last:
            continue
        early = sub.early_rate * max(0, sub.early_before - arc.time)
        cost, meals = np.float32(base + arc.cost + early), np.int64(arc.meals)
        new = Candidate(cost, arc.time, np.int64(arc.labour), 0, meals, -1, arc.step)
        _spread(graph, window, prices, effort, work, (arc.node, arc.node + 1, False), new)
    for index in sub.usable:
        if not work.held[index]:
            continue
        node = graph.nodes[index]
        price = run_price(graph, window, prices, effort, node)
        for at in range(work.block[index], work.block[index] + work.held[index]):
            if (
                work.labels[at].estimate > work.ceilings[node.time >> SLICE_BITS]
                and not node.asleep
            ):
                continue
            # The number after the last arc range stands for the run, so that one loop serves both.
            for number in range(node.first_range, node.end_range + (price < BARRED / 2)):
                if number < node.end_range:
                    arcs = graph.ranges[number]
                    targets = arcs.lo, arcs.hi, arcs.timed
                    new = _follow(work.labels[at], at, arcs)
                else:
                    target = graph.runs[node.drive].target
                    targets = target, np.int32(target + 1), False
                    new = _drive(graph, effort, work, node, at, price)
                _spread(graph, window, prices, effort, work, targets, new)


@step
def clear_labels(sub: Subproblem, work: Work) -> None:
    for index in sub.usable:
        work.block[index], work.held[index] = -1, 0
