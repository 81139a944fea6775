"""Each locomotive's cheapest routes: a shortest path that keeps every inspection deadline.

As in Sato and Fukumura, a label is a cost and a deadline, and one that is cheaper and lasts longer
dominates. Labels are extended best first by their completion bounds, so few are ever made.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints, Record, Records, long_kernel, record, step
from solver.locos.search.completion import Bounds, Costs, Fleet, bound, sweep
from solver.locos.search.network import NONE, Network

# `renewal` is where the deadline came from, as an index into the fleet's. `rival` is the label
# made before it at the same arrival.
LABEL = record(
    **dict.fromkeys(("price", "cost"), np.float64),
    **dict.fromkeys(("arrival", "renewal", "visit", "parent", "rival", "alive"), np.int32),
)
# The estimate of a label's cheapest completion, or with `ends` the price of stopping there.
WAITING = record(estimate=np.float64, label=np.int32, ends=np.int32)
FOUND = record(cost=np.float64, slot=np.int32, length=np.int32)
STATE = record(
    **dict.fromkeys(("ceiling", "credit", "least"), np.float64),
    **dict.fromkeys(("member", "element", "labels", "waiting", "found", "steps", "full"), np.int64),
)


class Query(NamedTuple):
    """As `Prices`, with `steps` closed to the type, and `scaled` costs.

    `rounding` is the most that a bound can be too high. `tie_break` brings a label forward in the
    queue for each minute before the `end` of the period. A call ends once it has made so many
    `labels`.
    """

    steps: Floats
    ceilings: Floats
    special: Ints
    extra: Floats
    scale: float
    costs: Costs
    scaled: Costs
    rounding: float
    tie_break: float
    end: int
    tight_wait: int
    most: int
    labels: int


class Work(NamedTuple):
    """Room to work in, and the routes found. `state[0].full` is set if it was too small."""

    state: Records
    labels: Records
    queue: Records
    newest: Ints
    prices: Floats
    found: Records
    steps: Ints


@step
def _push(work: Work, estimate: float, label: int, ends: bool) -> None:
    state, queue = work.state[0], work.queue
    at = state.waiting
    state.waiting += 1
    while at and queue[(at - 1) // 2].estimate >= estimate:
        queue[at] = queue[(at - 1) // 2]
        at = (at - 1) // 2
    queue[at].estimate, queue[at].label, queue[at].ends = estimate, label, ends


@step
def _pop(work: Work) -> None:
    state, queue = work.state[0], work.queue
    state.waiting -= 1
    at, last = 0, state.waiting
    while 2 * at + 1 < last:
        child = 2 * at + 1
        child += child + 1 < last and queue[child + 1].estimate < queue[child].estimate
        if queue[child].estimate >= queue[last].estimate:
            break
        queue[at] = queue[child]
        at = child
    queue[at] = queue[last]


@step
def _dominated(fleet: Fleet, work: Work, arrival: int, price: float, deadline: int) -> bool:
    """If it is not, end the labels that it dominates."""
    at = work.newest[arrival]
    while at != NONE:
        rival = work.labels[at]
        if rival.price <= price and fleet.deadlines[rival.renewal] >= deadline:
            return True
        if rival.price >= price and fleet.deadlines[rival.renewal] <= deadline:
            rival.alive = False
        at = rival.rival
    return False


@step
def _connection(network: Network, fleet: Fleet, query: Query, arrival: Record, place: int) -> float:
    if place == arrival.follower:
        return 0.0
    costs = query.costs
    tight = network.departures[place].time - arrival.time < query.tight_wait
    cost: float = costs.tight_change if tight else costs.change
    return cost + costs.other_type if fleet.foreign[place] else cost


@step
def _extend(
    network: Network, fleet: Fleet, query: Query, bounds: Bounds, work: Work,
    parent: int, place: int, visit: int,
) -> None:  # fmt: skip
    """Take a departure, by way of a visit unless that is `NONE`."""
    state, label, departure = work.state[0], work.labels[parent], network.departures[place]
    arrival, renewal = network.arrivals[label.arrival], label.renewal if visit == NONE else visit
    price = label.price + work.prices[departure.step]
    if departure.due > fleet.deadlines[renewal] or price == np.inf:
        return
    cost = _connection(network, fleet, query, arrival, place)
    if visit != NONE:
        price += work.prices[network.visits[visit].step]
        cost += 0.0 if arrival.inspection_planned else query.costs.extra_inspection
    if departure.owner == NONE:
        anyone, own = bounds.after[place, fleet.bands[renewal]], bounds.after[place, state.element]
        rest = bound(anyone, own, query.scaled) - state.credit
    else:
        rest = 0.0
        cost += 0.0 if departure.owner == fleet.members[state.member] else query.costs.other_loco
    price += query.scale * cost
    if price + rest >= state.ceiling or _dominated(
        fleet, work, place, price, fleet.deadlines[renewal]
    ):
        return
    if state.labels == len(work.labels):
        state.full = True
        return
    new = work.labels[state.labels]
    new.price, new.cost, new.arrival, new.renewal = price, label.cost + cost, place, renewal
    new.visit, new.parent, new.rival, new.alive = visit, parent, work.newest[place], True
    work.newest[place] = state.labels
    if departure.owner == NONE:
        # Among ties the earliest goes first, so that no label is extended before a better one.
        rest -= query.tie_break * (query.end - departure.due)
    _push(work, price + rest, state.labels, departure.owner != NONE)
    state.labels += 1


@step
def _expand(
    network: Network, fleet: Fleet, query: Query, bounds: Bounds, work: Work, parent: int
) -> None:
    state, label, costs = work.state[0], work.labels[parent], query.scaled
    arrival, band = network.arrivals[label.arrival], fleet.bands[label.renewal]
    if label.price < state.ceiling:
        _push(work, label.price, parent, True)
    room = state.ceiling + state.credit - label.price - min(costs.change, costs.tight_change)
    if arrival.follower >= arrival.first:
        _extend(network, fleet, query, bounds, work, parent, arrival.follower, NONE)
    for place in range(arrival.first, arrival.end):
        if bound(bounds.later[place, band], bounds.later[place, state.element], costs) >= room:
            break
        _extend(network, fleet, query, bounds, work, parent, place, NONE)
    if arrival.follower != NONE:
        follower = network.departures[arrival.follower]
        for own in range(follower.visits, follower.visits_end):
            if network.own_visits[own] >= arrival.visits:
                visit = network.own_visits[own]
                _extend(network, fleet, query, bounds, work, parent, arrival.follower, visit)
    room -= 0.0 if arrival.inspection_planned else costs.extra_inspection
    for at in range(arrival.visits, arrival.visits_end):
        home = bounds.later[network.visits[at].onward, state.element]
        if bound(bounds.inspecting[at], home, costs) >= room:
            break
        _extend(network, fleet, query, bounds, work, parent, network.visits[at].departure, at)


@step
def _write_route(network: Network, work: Work, slot: int, at: int) -> None:
    """Write a route's steps, from the last to the first."""
    state = work.state[0]
    found, first = work.found[state.found], state.steps
    found.cost, found.slot = work.labels[at].cost, slot
    while work.labels[at].parent != NONE and not state.full:
        label = work.labels[at]
        work.steps[state.steps] = network.departures[label.arrival].step
        state.steps += 1
        if label.visit != NONE:
            work.steps[state.steps] = network.visits[label.visit].step
            state.steps += 1
        state.full, at = state.steps + 2 > len(work.steps), label.parent
    found.length = state.steps - first
    state.found += 1


@step
def _search(network: Network, fleet: Fleet, query: Query, bounds: Bounds, work: Work) -> None:
    state, root = work.state[0], work.labels[0]
    slot, found = fleet.members[state.member], 0
    root.price, root.cost, root.parent, root.alive = 0.0, 0.0, NONE, True
    root.arrival, root.renewal = len(network.departures) + slot, len(network.visits) + state.member
    state.labels, state.waiting = 1, 0
    _push(work, -np.inf, 0, False)
    while state.waiting and found < query.most and not state.full:
        estimate, label, ends = work.queue[0].estimate, work.queue[0].label, work.queue[0].ends
        _pop(work)
        if not work.labels[label].alive:
            continue
        if ends:
            state.least = min(state.least, estimate)
            _write_route(network, work, slot, label)
            found += 1
        else:
            _expand(network, fleet, query, bounds, work, label)
    for label in range(1, state.labels):
        work.newest[work.labels[label].arrival] = NONE


@long_kernel
def price_fleet(
    network: Network, fleet: Fleet, query: Query, bounds: Bounds, work: Work, least: Floats
) -> None:
    """Go on from `state[0].member`. If it ends early, that is then the next member."""
    state, made = work.state[0], 0
    if not state.member:
        sweep(network, fleet, query.scaled, query.steps, bounds)
    state.found, state.steps, state.full = 0, 0, False
    for index in range(len(query.steps)):
        work.prices[index] = query.steps[index]
    while state.member < len(fleet.members) and made < query.labels:
        slot = fleet.members[state.member]
        state.element, state.credit = fleet.elements[slot], query.rounding
        state.ceiling = state.least = query.ceilings[slot]
        if state.ceiling > -np.inf:
            for index, special in enumerate(query.special):
                work.prices[special] = query.steps[special] + query.extra[index, slot]
                state.credit -= min(0.0, query.extra[index, slot])
            _search(network, fleet, query, bounds, work)
            least[slot], made = state.least, made + state.labels
        state.member += 1
