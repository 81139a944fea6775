"""The resource-constrained shortest path search for duties (Kato et al., section 4.6).

Labels move forward through the graph. One is dropped if its completion bound shows that it
cannot pay, or if another at its node dominates it. A beam then keeps only the most promising.
"""

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.records import DRIVE, RIDE, Graph
from solver.crew.search.pricing.handicap import set_slopes
from solver.crew.search.pricing.labels import SLICE_BITS, Candidate, offer
from solver.crew.search.pricing.lookups import aboard, allows_return, bed_price, run_price, state_of
from solver.crew.search.pricing.moves import RUN, Move, advance, ahead, open_duty, vehicle_after
from solver.crew.search.pricing.records import (
    BARRED,
    CHANGES,
    LABOUR,
    Effort,
    Prices,
    Subproblem,
    Tariff,
    Window,
    Work,
)
from solver.crew.search.pricing.tracking import FIRST_STATE, NEW, OPENING
from solver.engine.compiled import Record, step, wide
from solver.engine.simd import Vector, add, greatest, lesser, load, scale, splat, store, subtract


@step
def _penalised(work: Work, base: Vector, cost: np.float32, labour: int | np.int64) -> Vector:
    return add(add(splat(cost), base), scale(load(work.rates, LABOUR), splat(labour)))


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
    second_day = run.step & 7 == DRIVE * 2 + 1 and graph.timing.repeats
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
        NEW,
    )


@step
def _spread(
    graph: Graph,
    tariff: Tariff,
    window: Window,
    effort: Effort,
    work: Work,
    targets: tuple[int, int, bool],
    new: Candidate,
    move: Move,
) -> None:
    """Offer a label to a range of nodes. If they are timed, its labour lacks their time."""
    lo, hi, timed = targets
    state = state_of(graph, lo, graph.nodes[lo], new.meals)
    if state < 0 or new.cost > BARRED / 2:
        return
    table, row, stride, level = work.rested, state, 1, 0
    if new.driving >= graph.level_length:
        # Only the past can hold more driving than the rule allows.
        level = min(new.driving // graph.level_length, graph.levels - 1)
        table, stride = work.bounds, graph.levels
        row = state * stride + level
    base, vehicle = load(work.allowance, 0), -1
    if tariff.active:
        base, vehicle = add(base, ahead(graph, work, move)), vehicle_after(graph, work, move)
    penalised = _penalised(work, base, new.cost, new.labour)
    last = min(window.deadline, new.clock_in + graph.timing.max_duty)
    for index in range(lo, hi):
        time, labour = graph.times[np.uint32(index)], new.labour
        if timed:
            labour += time
            penalised = _penalised(work, base, new.cost, labour)
        if labour > graph.timing.max_labour or time > last:
            return
        bound = load(table, row + (index - lo) * stride)
        if vehicle >= 0 and graph.nodes[index].vehicle == vehicle:
            bound = load(work.bounds, aboard(graph, state + index - lo) * graph.levels + level)
        elif vehicle >= 0 and allows_return(effort) and new.step >= 0 and new.step >> 1 & 3 <= RIDE:
            # After a ride or a standby, it may yet get back to its vehicle.
            bound = subtract(bound, load(work.rates, CHANGES))
        estimate = greatest(add(penalised, bound))
        if new.parent < 0:
            store(work.outlook, 0, lesser(load(work.outlook, 0), add(penalised, bound)))
        ceiling = work.ceilings[np.uint32(time >> SLICE_BITS)]
        if tariff.active and estimate < ceiling:
            way = wide(index), wide(labour), wide(last)
            estimate += np.float32(advance(graph, tariff, work, move, new, way))
            # A sleeper's own bound lacks the price of waking early, which its parent's had.
            if graph.nodes[index].asleep:
                estimate = max(estimate, work.labels[new.parent].estimate)
        if estimate < ceiling:
            cost, clock_in, _, driving, meals, parent, code, _ = new
            placed = Candidate(cost, clock_in, labour, driving, meals, parent, code, NEW)
            offer(graph, tariff, window, effort, work, index, placed, estimate)


@step
def _follow(label: Record, at: int, arcs: Record, toll: float) -> Candidate:
    return Candidate(
        np.float32(label.cost + arcs.cost + toll),
        label.clock_in,
        label.labour + arcs.labour,
        0 if arcs.rests else label.driving,
        np.int64(label.meals | arcs.meals),
        at,
        arcs.step,
        NEW,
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
    tariff, opening = sub.tariff, sub.opening
    if opening.task >= 0:
        base -= prices.trips[opening.task]
    work.used[0], work.used[1], work.floor[0] = 0, FIRST_STATE, effort.cutoff
    store(work.outlook, 0, splat(BARRED))
    if tariff.active:
        set_slopes(tariff, work.weights, work.slopes)
    for part in range(len(work.ceilings)):
        work.ceilings[part], work.heap_sizes[part] = effort.cutoff, 0
    for arc in sub.starts:
        if not window.first <= arc.time <= window.last:
            continue
        if tariff.active:
            left = min(window.deadline - arc.time, graph.timing.max_duty)
            open_duty(tariff, work, opening, wide(arc.time), left)
        early = sub.early_rate * max(0, sub.early_before - arc.time)
        cost, meals = np.float32(base + arc.cost + early), np.int64(arc.meals)
        labour, begun = wide(arc.labour), opening.task >= 0
        new = Candidate(cost, arc.time, labour, opening.driving, meals, -1, arc.step, NEW)
        move = Move(OPENING, wide(arc.node) if begun else -1, wide(arc.form), labour * begun)
        _spread(graph, tariff, window, effort, work, (arc.node, arc.node + 1, False), new, move)
    for index in sub.usable:
        if not work.held[index] or work.halt[0]:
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
                    toll = bed_price(graph, prices, arcs) if tariff.active else 0.0
                    new, form = _follow(work.labels[at], at, arcs, toll), wide(arcs.form)
                else:
                    target = graph.runs[node.drive].target
                    targets = target, np.int32(target + 1), False
                    new, form = _drive(graph, effort, work, node, at, price), wide(RUN)
                label = work.labels[at]
                move = Move(wide(label.state), wide(index), form, wide(label.labour))
                _spread(graph, tariff, window, effort, work, targets, new, move)
