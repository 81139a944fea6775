"""Lower bounds on the reduced cost of finishing a duty from each node.

One backward sweep solves a shortest path problem for eight prices on labour at once, which is a
Lagrangian relaxation of the labour limit. It also keeps track of the next meal due, of the driving
since the last break, rounded down, and of the window's last clock-out. A label then takes the best
of the eight bounds for the labour that it has left.

`bounds` has a row for each node, state of that meal and level of driving. `rested` repeats the
rows of level 0 side by side, since a break leads to a whole range of them.
"""

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.records import Graph
from solver.crew.search.pricing.records import BARRED, Effort, Prices, Subproblem, Window, Work
from solver.engine.compiled import Record, step
from solver.engine.simd import WIDTH, Vector, add, lesser, load, scale, splat, store


@step
def state_of(graph: Graph, index: int, target: Record, meals: int | np.int64) -> int:
    """A node's row in `rested` for a crew that has had these meals, or -1 if it missed one."""
    state: int = index + len(graph.nodes) * (target.focus & meals == target.focus)
    return state if target.due & meals == target.due else -1


@step
def run_price(graph: Graph, window: Window, prices: Prices, effort: Effort, node: Record) -> float:
    """The reduced cost of the run that starts at a node."""
    if node.drive < 0 or graph.runs[node.drive].target < 0:
        return BARRED
    run = graph.runs[node.drive]
    dual = prices.trips[run.trip]
    if dual > effort.dear and graph.timing.days == 2:
        day = run.step & 1
        time = node.time - day * DAY
        on_both_days = time >= window.first and time + DAY <= window.deadline
        if on_both_days and day != effort.salt >> (run.trip % 29) & 1:
            return BARRED
    price: float = prices.run_costs[run.trip] - dual
    return price


@step
def slot_price(prices: Prices, slot: Record) -> float:
    return 0.0 if slot.index < 0 else -prices.slots[slot.index]


@step
def strain_cost(graph: Graph, sub: Subproblem, labour: float) -> float:
    days = graph.timing.days
    return days * sub.strain * (labour / days - sub.comfort) ** 2


@step
def _set_allowance(graph: Graph, sub: Subproblem, prices: Prices, work: Work) -> None:
    """What each element gives back for pricing labour: the most that the price can overstate."""
    for element in range(WIDTH):
        rate, labour = prices.rates[0, element], float(graph.timing.max_labour)
        if sub.strain:
            labour = min(labour, graph.timing.days * (sub.comfort + rate / 2 / sub.strain))
        work.allowance[0, element] = strain_cost(graph, sub, labour) - rate * labour


@step
def _arc(rates: Vector, cost: float, labour: int) -> Vector:
    return add(splat(cost), scale(rates, splat(labour)))


@step
def _seed_ends(graph: Graph, sub: Subproblem, window: Window, prices: Prices, work: Work) -> None:
    rates, cheapest, taken = load(prices.rates, 0), BARRED, 0
    for index in range(len(sub.ends) - 1, -1, -1):
        end = sub.ends[index]
        while taken < len(sub.slots) and sub.slots[taken].latest >= end.time:
            if sub.slots[taken].earliest <= window.anchor:
                cheapest = min(cheapest, slot_price(prices, sub.slots[taken]))
            taken += 1
        node = graph.nodes[end.node]
        missing = graph.timing.all_meals & ~(end.meals | node.possible & ~node.focus)
        value = _arc(rates, end.cost + cheapest, end.labour)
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
def _lower(work: Work, row: int, arc: Vector, target: int) -> None:
    store(work.bounds, row, lesser(load(work.bounds, row), add(arc, load(work.bounds, target))))


@step
def _without_rest(
    graph: Graph, work: Work, rates: Vector, arcs: Record, row: int, state: int
) -> None:
    for offset in range(arcs.hi - arcs.lo):
        labour = arcs.labour + arcs.timed * graph.times[np.uint32(arcs.lo + offset)]
        arc = _arc(rates, arcs.cost, labour)
        for level in range(graph.levels):
            _lower(work, row + level, arc, (state + offset) * graph.levels + level)


@step
def _over_run(graph: Graph, work: Work, arc: Vector, run: Record, row: int, state: int) -> None:
    added = run.tail // graph.level_length
    for level in range(graph.levels):
        if level * graph.level_length + run.head <= graph.timing.max_continuous:
            _lower(work, row + level, arc, state * graph.levels + added + level * (not run.rests))


@step
def _from_node(
    graph: Graph, window: Window, work: Work, rates: Vector, index: int, price: float, meals: int
) -> None:
    node = graph.nodes[np.uint32(index)]
    state = state_of(graph, index, node, meals)
    best, row = load(work.rested, state), state * graph.levels
    for arcs in graph.ranges[node.first_range : node.busy_range]:
        if arcs.time <= window.deadline:
            after = state_of(graph, arcs.lo, arcs, meals | arcs.meals)
            best = lesser(best, _after_rest(graph, work, rates, arcs, after))
    for level in range(graph.levels):
        store(work.bounds, row + level, best)
    for arcs in graph.ranges[node.busy_range : node.end_range]:
        after = state_of(graph, arcs.lo, arcs, meals)
        if arcs.time <= window.deadline and after >= 0:
            _without_rest(graph, work, rates, arcs, row, after)
    if price < BARRED / 2:
        run = graph.runs[node.drive]
        after = state_of(graph, run.target, graph.nodes[run.target], meals | run.meals)
        if after >= 0:
            _over_run(graph, work, _arc(rates, price, run.labour), run, row, after)
    store(work.rested, state, load(work.bounds, row))


@step
def fill_bounds(
    graph: Graph, sub: Subproblem, window: Window, prices: Prices, effort: Effort, work: Work
) -> None:
    _set_allowance(graph, sub, prices, work)
    _seed_ends(graph, sub, window, prices, work)
    rates = load(prices.rates, 0)
    for index in sub.usable[::-1]:
        node = graph.nodes[np.uint32(index)]
        if not window.first <= node.time <= window.deadline:
            continue
        price = run_price(graph, window, prices, effort, node)
        # Of the other meals, assume every one that the crew could have had.
        meals = node.due | node.possible & ~node.focus
        for _ in range(2 if node.possible & node.focus else 1):
            _from_node(graph, window, work, rates, index, price, meals)
            meals |= node.focus


@step
def clear_bounds(graph: Graph, sub: Subproblem, work: Work) -> None:
    for index in sub.usable:
        for state in (np.int64(index), index + len(graph.nodes)):
            store(work.rested, state, splat(BARRED))
            for level in range(graph.levels):
                store(work.bounds, state * graph.levels + level, splat(BARRED))
