"""Lower bounds on what the rest of a route can cost, for all the locomotives of one type.

One backward sweep fills a vector of bounds with SIMD instructions. Each of the first `BANDS`
elements allows one deadline, and any ending, with a convergence task at the price of another's.
Each further one ignores deadlines, and ends only with the own convergence task of a locomotive
that has that element.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Flags, Floats, Ints, Record, Records, Singles, step
from solver.engine.simd import WIDTH, Vector, add, lesser, load, splat, store
from solver.locos.search.network import NONE, Network

BANDS = 2 * WIDTH
_BANDED = BANDS // WIDTH
# A row for each first band that is late enough, which closes the bands before it.
CLOSED = np.where(np.arange(BANDS) < np.arange(BANDS + 1)[:, None], np.inf, 0).astype(np.float32)


class Costs(NamedTuple):
    change: float
    tight_change: float
    other_type: float
    extra_inspection: float
    other_loco: float


class Fleet(NamedTuple):
    """The locomotives of a type.

    `deadlines` and their `bands` are given for each visit and then for each member's start. By
    departure, `needs` is the band of its due time, and `foreign` says that it was planned for
    another type. `elements` are by locomotive, of any type.
    """

    members: Ints
    deadlines: Records
    bands: Ints
    needs: Ints
    foreign: Flags
    elements: Ints
    closed: Singles


class Bounds(NamedTuple):
    """By departure and element: `after` it; `taking` it; taking it or a `later` one by a change.

    `inspecting` is by visit, for it or a later one, and has been filled from `filled[depot]` on.
    """

    after: Singles
    taking: Singles
    later: Singles
    inspecting: Floats
    filled: Ints


@step
def bound(anyone: float, own: float, costs: Costs) -> float:
    """For one locomotive, from a band's element and its own. Its own ending spares it a cost."""
    return min(anyone, max(own, anyone - costs.other_loco))


@step
def _plus(table: Singles, place: int, block: int, cost: float) -> Vector:
    row = place * (table.shape[1] // WIDTH) + block
    return add(load(table, row), splat(np.float32(cost)))


@step
def _by_visit(network: Network, fleet: Fleet, prices: Floats, bounds: Bounds, at: int) -> float:
    visit = network.visits[at]
    cost: float = prices[visit.step] + bounds.taking[visit.departure, fleet.bands[at]]
    return cost


@step
def _fill_visits(
    network: Network, fleet: Fleet, costs: Costs, prices: Floats, bounds: Bounds, arrival: Record
) -> None:
    """Extend `inspecting` back to an arrival. Every departure after that has been swept."""
    filled = min(bounds.filled[arrival.depot], arrival.visits_end)
    for at in range(filled - 1, arrival.visits - 1, -1):
        cost = _by_visit(network, fleet, prices, bounds, at)
        cost += costs.other_type * fleet.foreign[network.visits[at].departure]
        last = at + 1 == arrival.visits_end
        bounds.inspecting[at] = cost if last else min(cost, bounds.inspecting[at + 1])
        bounds.filled[arrival.depot] = at


@step
def _inspection(
    network: Network, fleet: Fleet, costs: Costs, prices: Floats, bounds: Bounds, arrival: Record
) -> float:
    """The least cost of going on by way of a visit."""
    if arrival.visits == arrival.visits_end:
        return np.inf
    _fill_visits(network, fleet, costs, prices, bounds, arrival)
    best: float = bounds.inspecting[arrival.visits] + min(costs.change, costs.tight_change)
    if arrival.follower != NONE:
        follower = network.departures[arrival.follower]
        for own in range(follower.visits, follower.visits_end):
            at = network.own_visits[own]
            if at >= arrival.visits:
                best = min(best, _by_visit(network, fleet, prices, bounds, at))
    return best if arrival.inspection_planned else best + costs.extra_inspection


@step
def _go_on(
    fleet: Fleet, costs: Costs, bounds: Bounds, arrival: Record, block: int, best: Vector
) -> Vector:
    if arrival.follower >= arrival.soonest:
        best = lesser(best, _plus(bounds.taking, arrival.follower, block, 0.0))
    for other in range(arrival.soonest, arrival.loose):
        cost = costs.tight_change + costs.other_type * fleet.foreign[other]
        best = lesser(best, _plus(bounds.taking, other, block, cost))
    loose = max(arrival.loose, arrival.soonest)
    if loose < arrival.end:
        best = lesser(best, _plus(bounds.later, loose, block, costs.change))
    return best


@step
def _fill_after(
    network: Network, fleet: Fleet, costs: Costs, prices: Floats, bounds: Bounds, place: int
) -> None:
    arrival, owner = network.arrivals[place], network.departures[place].owner
    goes_on = owner == NONE and prices[network.departures[place].step] < np.inf
    banded, blocks = costs.other_loco, bounds.after.shape[1] // WIDTH
    if goes_on:
        banded = min(0.0, _inspection(network, fleet, costs, prices, bounds, arrival))
    for block in range(blocks):
        best = splat(np.float32(banded if block < _BANDED else np.inf))
        if goes_on:
            best = _go_on(fleet, costs, bounds, arrival, block, best)
        store(bounds.after, place * blocks + block, best)
    if owner != NONE and not fleet.foreign[place]:
        bounds.after[place, fleet.elements[owner]] = 0.0


@step
def sweep(network: Network, fleet: Fleet, costs: Costs, prices: Floats, bounds: Bounds) -> None:
    """`prices` are infinite for the steps that the type may not take."""
    blocks = bounds.after.shape[1] // WIDTH
    for depot in range(len(bounds.filled)):
        bounds.filled[depot] = len(network.visits)
    for place in network.backward:
        _fill_after(network, fleet, costs, prices, bounds, place)
        departure = network.departures[place]
        for block in range(blocks):
            taking = _plus(bounds.after, place, block, prices[departure.step])
            if block < _BANDED:
                taking = add(taking, load(fleet.closed, fleet.needs[place] * _BANDED + block))
            later = add(taking, splat(np.float32(costs.other_type * fleet.foreign[place])))
            if place + 1 < departure.end:
                later = lesser(later, _plus(bounds.later, place + 1, block, 0.0))
            store(bounds.taking, place * blocks + block, taking)
            store(bounds.later, place * blocks + block, later)
    for slot in fleet.members:
        start = network.arrivals[len(network.departures) + slot]
        if start.depot != NONE:
            _fill_visits(network, fleet, costs, prices, bounds, start)
