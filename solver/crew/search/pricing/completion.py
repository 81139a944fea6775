"""Lower bounds on the reduced cost of finishing a duty from each node.

One backward sweep solves a shortest path problem for eight prices on labour at once, which is a
Lagrangian relaxation of the labour limit. It also keeps track of the next meal due, of the driving
since the last break, in levels, and of the window's last clock-out. A label then takes the best
of the eight bounds for the labour that it has left.

`bounds` has a row for each node, state of that meal and level of driving. `rested` repeats the
rows of level 0 side by side, since a break leads to a whole range of them.

Under limits, each of the eight prices some other measures too (`limit_prices.py`). Where vehicle
changes are among them, `bounds` has all its rows again for a crew that last drove the node's own
vehicle. A crew may also ride back to the vehicle that it left, so an exact pass lets it off one
change for each ride, standby or row of transfers.
"""

import numpy as np

from solver.crew.search.graph.records import BREAK, BY_RIDE, NO_VEHICLE, SLEEP, THEN, Graph
from solver.crew.search.pricing.limit_prices import price_limits, run_fare
from solver.crew.search.pricing.lookups import (
    aboard,
    allows_return,
    bed_price,
    run_price,
    slot_price,
    state_of,
    strain_cost,
)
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
from solver.crew.search.pricing.tracking import bound_end, bound_sleep, reset
from solver.engine.compiled import Record, step, wide
from solver.engine.simd import WIDTH, Vector, add, lesser, load, scale, splat, store, subtract


@step
def _set_allowance(graph: Graph, sub: Subproblem, prices: Prices, work: Work) -> None:
    """What each element gives back for pricing labour: the most that the price can overstate."""
    for element in range(WIDTH):
        rate, labour = prices.rates[0, element], float(graph.timing.max_labour)
        if sub.strain:
            labour = min(labour, (1 + graph.timing.nights) * (sub.comfort + rate / 2 / sub.strain))
        work.allowance[0, element] = strain_cost(graph, sub, labour) - rate * labour
    store(work.rates, LABOUR, load(prices.rates, LABOUR))


@step
def _arc(rates: Vector, cost: float, labour: int) -> Vector:
    return add(splat(cost), scale(rates, splat(labour)))


@step
def _seed_ends(graph: Graph, sub: Subproblem, window: Window, prices: Prices, work: Work) -> None:
    rates, cheapest, taken = load(work.rates, LABOUR), BARRED, 0
    for index in range(len(sub.ends) - 1, -1, -1):
        end = sub.ends[index]
        while taken < len(sub.slots) and sub.slots[taken].latest >= end.time:
            if sub.slots[taken].earliest <= window.anchor:
                cheapest = min(cheapest, slot_price(prices, sub.slots[taken]))
            taken += 1
        node = graph.nodes[end.node]
        missing = graph.timing.all_meals & ~(end.meals | node.possible & ~node.focus)
        value = _arc(rates, end.cost + cheapest, end.labour)
        if sub.tariff.active and window.first <= end.time <= window.deadline:
            hours = wide(window.first), wide(min(window.last, end.time)), wide(end.time)
            terms = bound_end(graph, sub.tariff, work.states, work.weights, hours)
            value = add(value, add(splat(terms), load(work.fares, end.form)))
        for fed in range(2):
            if missing & ~(fed * node.focus) == 0 and end.time <= window.deadline:
                row = end.node + fed * len(graph.nodes)
                store(work.rested, row, lesser(load(work.rested, row), value))


@step
def _after_rest(graph: Graph, work: Work, rates: Vector, arcs: Record, state: int) -> Vector:
    best = splat(BARRED)
    if state < 0:
        return best
    if arcs.timed:
        for offset in range(arcs.hi - arcs.lo):
            waited = scale(rates, splat(graph.times[arcs.lo + offset] + arcs.labour))
            best = lesser(best, add(waited, load(work.rested, state + offset)))
        return add(best, splat(arcs.cost))
    # Four rows at a time, the last four overlapping: fewer turns, and no chain of minima.
    last = state + arcs.hi - arcs.lo - 1
    for row in range(state, last + 1, 4):
        near = lesser(load(work.rested, row), load(work.rested, min(row + 1, last)))
        far = lesser(load(work.rested, min(row + 2, last)), load(work.rested, min(row + 3, last)))
        best = lesser(best, lesser(near, far))
    return add(best, _arc(rates, arcs.cost, arcs.labour))


@step
def _after_bed(
    graph: Graph, tariff: Tariff, window: Window, work: Work, arcs: Record, meals: int
) -> Vector:
    """The bound from a sleep node on, with the price of waking early."""
    source, best = graph.nodes[arcs.source], splat(BARRED)
    rest = wide(source.connection * (arcs.form % THEN == BREAK))
    bed = source.time + rest + arcs.labour
    for index in range(arcs.lo, len(graph.nodes)):
        node = graph.nodes[index]
        state = state_of(graph, index, node, meals)
        if state < 0 or node.station != graph.nodes[arcs.lo].station:
            break
        price = 0.0
        if node.time - bed < graph.timing.full_sleep:
            hours = wide(min(window.last, bed)), wide(bed), wide(node.time)
            price = bound_sleep(tariff, work.states, work.weights, hours)
        best = lesser(best, add(splat(price), load(work.rested, state)))
        if not price:
            break
    return best


@step
def _lower(work: Work, row: int, arc: Vector, target: int) -> None:
    store(work.bounds, row, lesser(load(work.bounds, row), add(arc, load(work.bounds, target))))


@step
def _without_rest(
    graph: Graph, work: Work, rates: Vector, fare: Vector, arcs: Record, row: int, state: int
) -> None:
    for offset in range(arcs.hi - arcs.lo):
        labour = arcs.labour + arcs.timed * graph.times[np.uint32(arcs.lo + offset)]
        arc = add(_arc(rates, arcs.cost, labour), fare)
        for level in range(graph.levels):
            _lower(work, row + level, arc, (state + offset) * graph.levels + level)


@step
def _over_run(
    graph: Graph, work: Work, arc: Vector, run: Record, row: int, state: int, dither: int
) -> None:
    added, top = (run.tail + dither) // graph.level_length, graph.levels - 1
    for level in range(graph.levels):
        if level * graph.level_length + run.head <= graph.timing.max_continuous:
            after = min(top, added + level * (not run.rests))
            _lower(work, row + level, arc, state * graph.levels + after)


@step
def _staying(graph: Graph, window: Window, work: Work, node: Record, meals: int, row: int) -> None:
    for arcs in graph.ranges[node.end_range : node.stay_range]:
        after = state_of(graph, arcs.lo, arcs, meals | arcs.meals)
        if arcs.time <= window.deadline and after >= 0:
            arc = _arc(load(work.rates, LABOUR), arcs.cost, arcs.labour + arcs.timed * arcs.time)
            arc, target = add(arc, load(work.fares, arcs.form)), aboard(graph, after) * graph.levels
            for level in range(graph.levels):
                _lower(work, row + level, arc, target + level * (not arcs.rests))


@step
def _fare(graph: Graph, work: Work, node: Record, arcs: Record, let_off: Vector) -> Vector:
    ends_row = node.waypoint and not graph.nodes[arcs.lo].waypoint
    fare = load(work.fares, arcs.form)
    return subtract(fare, let_off) if arcs.form == BY_RIDE or ends_row else fare


@step
def _from_node(
    graph: Graph,
    window: Window,
    prices: Prices,
    work: Work,
    tariff: Tariff,
    let_off: Vector,
    place: tuple[int, float, int, int],
) -> None:
    """`place` is the node, the price of its run, the meals had, and the dither."""
    (index, price, meals, dither), rates, fare = place, load(work.rates, LABOUR), splat(0)
    node = graph.nodes[np.uint32(index)]
    state, limited = state_of(graph, index, node, meals), tariff.active
    best, row = load(work.rested, state), state * graph.levels
    for arcs in graph.ranges[node.first_range : node.busy_range]:
        if arcs.time <= window.deadline:
            after = state_of(graph, arcs.lo, arcs, meals | arcs.meals)
            value = _after_rest(graph, work, rates, arcs, after)
            if limited:
                if graph.timing.full_sleep and arcs.form // THEN % THEN == SLEEP:
                    value = _after_bed(graph, tariff, window, work, arcs, meals | arcs.meals)
                    value = add(value, _arc(rates, arcs.cost, arcs.labour))
                value = add(value, splat(bed_price(graph, prices, arcs)))
                value = add(value, _fare(graph, work, node, arcs, let_off))
            best = lesser(best, value)
    for level in range(graph.levels):
        store(work.bounds, row + level, best)
    for arcs in graph.ranges[node.busy_range : node.end_range]:
        after = state_of(graph, arcs.lo, arcs, meals)
        if arcs.time <= window.deadline and after >= 0:
            if limited:
                fare = _fare(graph, work, node, arcs, let_off)
            _without_rest(graph, work, rates, fare, arcs, row, after)
    # The second turn is for a crew that stays with its vehicle.
    for stays in range(1 + graph.timing.stays * limited):
        own = aboard(graph, state) * graph.levels if stays else row
        if stays:
            for level in range(graph.levels):
                store(work.bounds, own + level, load(work.bounds, row + level))
            _staying(graph, window, work, node, meals, own)
        if price < BARRED / 2:
            run, detail = graph.runs[node.drive], graph.details[node.drive]
            after = state_of(graph, run.target, graph.nodes[run.target], meals | run.meals)
            arc = _arc(rates, price, run.labour)
            if limited:
                driven = node.vehicle != NO_VEHICLE
                arc = add(arc, run_fare(work, detail, detail.spells - stays * driven))
                arc = arc if driven else subtract(arc, let_off)
            if after >= 0:
                after = aboard(graph, after) if limited else after
                _over_run(graph, work, arc, run, own, after, dither)
    store(work.rested, state, load(work.bounds, row))


@step
def fill_bounds(
    graph: Graph, sub: Subproblem, window: Window, prices: Prices, effort: Effort, work: Work
) -> None:
    _set_allowance(graph, sub, prices, work)
    window = Window(
        window.first, window.anchor, min(window.last, sub.starts[-1].time), window.deadline
    )
    limited = sub.tariff.active
    if limited:
        reset(sub.tariff, work.states, graph.timing.nights)
        price_limits(sub, prices, work, 1 + graph.timing.nights)
    _seed_ends(graph, sub, window, prices, work)
    let_off = scale(load(work.rates, CHANGES), splat(allows_return(effort)))
    dither = wide(effort.dither * graph.level_length)
    for index in sub.usable[::-1]:
        node = graph.nodes[np.uint32(index)]
        if not window.first <= node.time <= window.deadline:
            continue
        price = run_price(graph, window, prices, effort, node)
        # Of the other meals, assume every one that the crew could have had.
        meals = node.due | node.possible & ~node.focus
        for _ in range(2 if node.possible & node.focus else 1):
            place = index, price, meals, dither
            _from_node(graph, window, prices, work, sub.tariff, let_off, place)
            meals |= node.focus


@step
def clear_bounds(graph: Graph, sub: Subproblem, work: Work) -> None:
    for index in sub.usable:
        for state in (wide(index), index + len(graph.nodes)):
            store(work.rested, state, splat(BARRED))
            for level in range(graph.levels):
                store(work.bounds, state * graph.levels + level, splat(BARRED))
            for level in range(graph.levels * graph.timing.stays):
                store(work.bounds, aboard(graph, state) * graph.levels + level, splat(BARRED))
