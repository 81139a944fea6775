"""What the bounds and the labels both look up: a node's row among the bounds, and prices."""

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.records import SLEEP, THEN, Graph
from solver.crew.search.pricing.records import (
    BARRED,
    Effort,
    Prices,
    Subproblem,
    Window,
)
from solver.engine.compiled import Record, step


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
    if dual > effort.dear and graph.timing.days == 2 and graph.timing.repeats:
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
    days = 1 + graph.timing.nights
    return days * sub.strain * (labour / days - sub.comfort) ** 2


@step
def aboard(graph: Graph, state: int) -> int:
    """The same state for a crew that last drove the node's vehicle."""
    return state + 2 * len(graph.nodes) * graph.timing.stays


@step
def allows_return(effort: Effort) -> bool:
    """Whether bounds allow for a ride back to the vehicle last driven. That rarely pays."""
    return effort.proof or not effort.beam


@step
def bed_price(graph: Graph, prices: Prices, arcs: Record) -> float:
    bed = graph.nodes[arcs.lo].bed
    return -prices.limits[bed] if arcs.form // THEN % THEN == SLEEP and bed >= 0 else 0.0
