"""A finished label as a column of the master."""

from typing import NamedTuple

from solver.crew.search.column_generation.columns import Columns, key_of, length
from solver.crew.search.graph.records import DRIVE, RIDE, Graph, encode
from solver.crew.search.pricing.lookups import slot_price, strain_cost
from solver.crew.search.pricing.records import (
    BARRED,
    OWN,
    Effort,
    Prices,
    Subproblem,
    Tariff,
    Work,
)
from solver.crew.search.pricing.tracking import BED, NEW, finish, meets, value_of, whole_cost
from solver.engine.compiled import Floats, Ints, Record, Records, step, wide

# A duty that shares more than this of its trips with those just taken adds little.
_MOST_SHARED = 0.9


class ColumnBuffer(NamedTuple):
    """Where a thread's columns go. `filled` counts the heads, the data and the passes.

    A proof lowers `slot_floors` to the least reduced cost of a duty in each slot. `sources` has
    the window that last gave each trip a duty.
    """

    columns: Columns
    filled: Ints
    follower: Ints
    ride_costs: Floats
    transfer_costs: Floats
    finishes: Records
    route: Ints
    taken: Ints
    slot_floors: Floats
    sources: Ints


@step
def fits(slot: Record, label: Record, end: Record) -> bool:
    return bool(slot.earliest <= label.clock_in and end.time <= slot.latest)


@step
def cheapest_slot(sub: Subproblem, prices: Prices, label: Record, end: Record) -> tuple[int, float]:
    best, least = -1, BARRED
    for slot in sub.slots:
        if fits(slot, label, end) and slot_price(prices, slot) < least:
            best, least = slot.index, slot_price(prices, slot)
    return best, least


@step
def _trace(work: Work, out: ColumnBuffer, at: int, end: Record) -> int:
    """Put the steps at the end of `route`, and return where they start."""
    first = len(out.route)
    if end.step >= 0:
        first -= 1
        out.route[first] = end.step
    while at >= 0:
        code = work.labels[at].step
        if code >= 0:
            # A run's step names its first trip; the others follow it.
            size, trip = 1, code >> 3
            while code >> 1 & 3 == DRIVE and out.follower[trip] >= 0:
                size, trip = size + 1, out.follower[trip]
            first -= size
            out.route[first] = code
            for place in range(first + 1, first + size):
                trip = out.follower[out.route[place - 1] >> 3]
                out.route[place] = encode(trip, DRIVE, code & 1)
        at = work.labels[at].parent
    return first


@step
def _count_trips(out: ColumnBuffer, prices: Prices, first: int) -> tuple[int, int, float]:
    """The trips that the route drives, those that a column of this pass has, and their duals."""
    trips, shared, worth = 0, 0, 1e-30
    for code in out.route[first:]:
        if code >> 1 & 3 == DRIVE:
            trips += 1
            shared += out.taken[code >> 3] == out.filled[2]
            worth += max(0.0, prices.trips[code >> 3])
    return trips, shared, worth


@step
def _write_route(
    out: ColumnBuffer,
    prices: Prices,
    head: Record,
    at: int,
    first: int,
    damping: float,
    apart: bool,
) -> None:
    """Write the trips from `at` on, and add the legs' costs."""
    data, before = out.columns.data, -1
    for code in out.route[first:]:
        what, index = code >> 1 & 3, code >> 3
        if what == DRIVE:
            data[at], data[at + head.tasks] = index, before >= 0 and before & 7 == code & 7
            at += 1
            head.cost += prices.run_costs[index] if prices.run_costs[index] < BARRED / 2 else 0.0
            if apart:
                prices.trips[index] = -BARRED
            elif out.taken[index] != out.filled[2] and prices.trips[index] > 0:
                prices.trips[index] *= damping
            out.taken[index] = out.filled[2]
        else:
            head.cost += out.ride_costs[index] if what == RIDE else out.transfer_costs[index]
        before = code


@step
def _write_lists(
    out: ColumnBuffer, sub: Subproblem, head: Record, label: Record, end: Record, bed: int
) -> None:
    data, at = out.columns.data, head.at + 2 * head.tasks
    for limit in sub.limits:
        data[at] = limit
        at += 1
    data[at] = bed
    at += bed >= 0
    head.limits, head.slots, head.amounts = len(sub.limits) + (bed >= 0), 0, 0
    for slot in sub.slots:
        if slot.index >= 0 and fits(slot, label, end):
            data[at + head.slots] = slot.index
            head.slots += 1
    # A route opens with the number of its crew.
    data[at + head.slots] = sub.crew
    for offset in range(1, head.route):
        data[at + head.slots + offset] = out.route[len(out.route) - head.route + offset]


@step
def _write_terms(tariff: Tariff, work: Work, data: Ints, head: Record) -> None:
    """Add the penalties of the duty in `NEW`, and write its amounts for the sums."""
    head.cost += whole_cost(tariff, work.states, work.weights, OWN)
    for term in tariff.terms:
        holds = meets(tariff, work.states, term, NEW)[1]
        if term.row >= 0 and (holds or term.always_counts):
            at = head.at + length(head)
            data[at], data[at + 1] = term.row, holds * value_of(work.states, NEW, term.gauge)
            head.amounts += 2


@step
def take(
    graph: Graph,
    sub: Subproblem,
    prices: Prices,
    effort: Effort,
    work: Work,
    out: ColumnBuffer,
    found: Record,
) -> bool:
    label, end = work.labels[found.label], sub.ends[found.end]
    first = _trace(work, out, found.label, end)
    trips, shared, worth = _count_trips(out, prices, first)
    room = (
        3 * (len(out.route) - first)
        + 4
        + len(sub.limits)
        + len(sub.slots)
        + 2 * len(sub.tariff.terms)
    )
    full = out.filled[0] == len(out.columns.heads) or out.filled[1] + room > len(out.columns.data)
    if full:
        work.floor[0] = min(work.floor[0], found.cost)
    own = sub.opening.task
    again = own >= 0 and out.taken[own] == out.filled[2] and (effort.apart or not trips)
    alike = (again or shared > (0 if effort.apart else _MOST_SHARED * trips)) and not effort.listing
    slot, price = cheapest_slot(sub, prices, label, end)
    if full or alike or not (trips or own >= 0) or price > BARRED / 2:
        return False
    head = out.columns.heads[out.filled[0]]
    head.at, head.tasks, head.route = out.filled[1], trips + (own >= 0), len(out.route) - first + 1
    head.slot = slot
    if own >= 0:
        out.columns.data[head.at], out.columns.data[head.at + head.tasks] = own, 0
        out.taken[own] = out.filled[2]
        prices.trips[own] = -BARRED if effort.apart else prices.trips[own]
    if effort.apart and slot >= 0:
        prices.slots[slot] = -BARRED
    head.cost = sub.base_cost + strain_cost(graph, sub, label.labour + end.labour)
    head.cost += sub.early_rate * max(0, sub.early_before - label.clock_in)
    damping = max(effort.damping, min(1.0, 1 + found.cost / worth))
    _write_route(out, prices, head, wide(head.at) + (own >= 0), first, damping, effort.apart)
    bed = wide(work.states[label.state, BED]) if sub.tariff.active else -1
    _write_lists(out, sub, head, label, end, bed)
    if sub.tariff.active:
        finish(graph, sub.tariff, work.states, label.state, end)
        _write_terms(sub.tariff, work, out.columns.data, head)
    head.key = key_of(head, out.columns.data)
    out.filled[0] += 1
    out.filled[1] += length(head)
    return True
