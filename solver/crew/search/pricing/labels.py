"""The labels held at each node: dominance, and the beam.

The best estimate that was turned away is kept as `floor`, so that any pass also proves a bound.
"""

from typing import NamedTuple

import numpy as np

from solver.crew.search.graph.records import Graph
from solver.crew.search.pricing.handicap import handicap
from solver.crew.search.pricing.records import Effort, Subproblem, Tariff, Window, Work
from solver.crew.search.pricing.tracking import NEW, copy_state, size_of
from solver.engine.compiled import Record, Singles, step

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
    state: int = NEW


@step
def _dominates(
    graph: Graph, tariff: Tariff, window: Window, work: Work, time: int, a: Record, b: Record
) -> bool:
    if not (
        ((a.cost <= b.cost) | tariff.active)
        & (a.labour <= b.labour)
        & (a.clock_in >= min(window.anchor, b.clock_in))
        & (a.driving <= b.driving)
        & (a.meals & b.meals == b.meals)
    ):
        return False
    enough = max(graph.timing.rest_over_6h, graph.timing.rest_over_8h)
    if time - a.clock_in - a.labour < min(enough, time - b.clock_in - b.labour):
        return False
    if not tariff.active:
        return True
    left = min(window.deadline, b.clock_in + graph.timing.max_duty) - time
    return bool(
        a.cost + handicap(tariff, work.states, work.slopes, a.state, b.state, left) <= b.cost
    )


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
def offer(
    graph: Graph,
    tariff: Tariff,
    window: Window,
    effort: Effort,
    work: Work,
    index: int,
    new: Candidate,
    estimate: float,
) -> None:
    labels, time = work.labels, graph.times[index]
    first, count = work.block[index], work.held[index]
    kept, worst, highest, state = 0, -1, np.float32(estimate), -1
    if tariff.active and work.used[1] + size_of(tariff) > len(work.states):
        work.floor[0] = min(work.floor[0], estimate)
        return
    for at in range(first, first + count):
        other = labels[at]
        judged = not effort.listing
        if (
            judged
            and kept == at - first
            and _dominates(graph, tariff, window, work, time, other, new)
        ):
            return
        if judged and _dominates(graph, tariff, window, work, time, new, other):
            state = other.state
        else:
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
        place, state = worst, labels[worst].state
        work.floor[0] = min(work.floor[0], highest)
        # Otherwise a proof's wide nodes could fill with labels that the beam never saw.
        if effort.beam and effort.proof and worst >= 0 and not graph.nodes[index].asleep:
            _narrow_beam(effort, work, time, estimate)
    if place >= 0:
        label = labels[place]
        label.cost, label.estimate, label.clock_in = new.cost, estimate, new.clock_in
        label.labour, label.driving, label.meals = new.labour, new.driving, new.meals
        label.parent, label.step = new.parent, new.step
        if tariff.active:
            # A label that gives way leaves its state's rows free.
            if state < 0:
                state = work.used[1]
                work.used[1] += size_of(tariff)
            label.state = state
            copy_state(tariff, work.states, NEW, state)


@step
def clear_labels(sub: Subproblem, work: Work) -> None:
    for index in sub.usable:
        work.block[index], work.held[index] = -1, 0
