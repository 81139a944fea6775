"""One pass over a pricing subproblem: bounds, labels, and then the best duties as columns."""

from solver.crew.search.graph.records import HAS_WORKED, Graph
from solver.crew.search.pricing.completion import clear_bounds, fill_bounds
from solver.crew.search.pricing.labelling import fill_labels
from solver.crew.search.pricing.labels import clear_labels
from solver.crew.search.pricing.lookups import slot_price, strain_cost
from solver.crew.search.pricing.records import (
    BARRED,
    OWN,
    SHARED,
    Effort,
    Prices,
    Subproblem,
    Window,
    Work,
)
from solver.crew.search.pricing.taking import ColumnBuffer, cheapest_slot, fits, take
from solver.crew.search.pricing.tracking import finish, whole_cost
from solver.engine.compiled import Record, step

_HOUR = 3600


@step
def _may_end(graph: Graph, label: Record, end: Record) -> bool:
    timing, labour, span = graph.timing, label.labour + end.labour, end.time - label.clock_in
    return bool(
        (label.meals | end.meals | HAS_WORKED) == (timing.all_meals | HAS_WORKED)
        and labour <= timing.max_labour
        and span <= timing.max_duty
        and (labour <= 6 * _HOUR or span - labour >= timing.rest_over_6h)
        and (labour <= 8 * _HOUR or span - labour >= timing.rest_over_8h)
    )


@step
def _lower_floors(
    sub: Subproblem, prices: Prices, out: ColumnBuffer, label: Record, end: Record, cost: float
) -> None:
    for slot in sub.slots:
        if slot.index >= 0 and fits(slot, label, end):
            reduced = cost + slot_price(prices, slot)
            out.slot_floors[slot.index] = min(out.slot_floors[slot.index], reduced)


@step
def _finish(
    graph: Graph, sub: Subproblem, prices: Prices, effort: Effort, work: Work, out: ColumnBuffer
) -> int:
    """Note the best label for each way to clock out, or for a listing all that there are."""
    count, tariff = 0, sub.tariff
    for number, end in enumerate(sub.ends):
        least, first = effort.cutoff, count
        for at in range(work.block[end.node], work.block[end.node] + work.held[end.node]):
            label = work.labels[at]
            cost = label.cost + end.cost + strain_cost(graph, sub, label.labour + end.labour)
            if tariff.active and _may_end(graph, label, end):
                finish(graph, tariff, work.states, label.state, end)
                cost += whole_cost(tariff, work.states, work.weights, OWN | SHARED)
            if cost < (effort.cutoff if effort.proof else least) and _may_end(graph, label, end):
                if effort.proof:
                    _lower_floors(sub, prices, out, label, end, cost)
                cost += cheapest_slot(sub, prices, label, end)[1]
                if graph.timing.all_meals & HAS_WORKED & ~label.meals:
                    # No plan is given a duty that only rides, but the bound must allow for one.
                    work.floor[0] = min(work.floor[0], cost)
                elif cost < least and first == len(out.finishes):
                    work.floor[0] = min(work.floor[0], cost)
                elif cost < least:
                    found, count = out.finishes[first], first + 1
                    found.label, found.end, found.cost = at, number, cost
                    first, least = (count, least) if effort.listing else (first, cost)
    return count


@step
def _take_best(
    graph: Graph, sub: Subproblem, prices: Prices, effort: Effort, work: Work, out: ColumnBuffer
) -> float:
    """Make columns of the best duties that the labels hold. Return the least reduced cost."""
    count = _finish(graph, sub, prices, effort, work, out)
    least, wanted = effort.cutoff, effort.columns
    for _ in range(min(count, 8 * effort.columns + 1)):
        best = out.finishes[0]
        for found in out.finishes[:count]:
            if found.cost < best.cost:
                best = found
        least = min(least, best.cost)
        if not wanted:
            break
        wanted -= take(graph, sub, prices, effort, work, out, best)
        best.cost = BARRED
    return least


@step
def _wider(effort: Effort) -> Effort:
    return Effort(effort.cutoff, 2 * effort.width, 3 * effort.beam, *effort[3:])


@step
def solve_subproblem(
    graph: Graph,
    sub: Subproblem,
    window: Window,
    prices: Prices,
    effort: Effort,
    work: Work,
    out: ColumnBuffer,
) -> tuple[float, float]:
    """Return the least reduced cost found and, for a `proof`, a bound on any in the subproblem.

    Neither is above the cutoff. For a listing, the bound is on the duties that it left out.
    """
    base = sub.base_cost
    for limit in sub.limits:
        base -= prices.limits[limit]
    # Each branch is compiled with its own copy, so a case without limits never tests for them.
    if sub.tariff.active:
        fill_bounds(graph, sub, window, prices, effort, work)
    else:
        fill_bounds(graph, sub, window, prices, effort, work)
    least, widenings = effort.cutoff, effort.widenings
    out.filled[2] += 1
    for _ in range(effort.labellings):
        if sub.tariff.active:
            fill_labels(graph, sub, window, prices, effort, work, base)
        else:
            fill_labels(graph, sub, window, prices, effort, work, base)
        before = out.filled[0]
        least = min(least, _take_best(graph, sub, prices, effort, work, out))
        clear_labels(sub, work)
        if out.filled[0] == before:
            if not widenings or work.floor[0] >= effort.cutoff:
                break
            effort, widenings = _wider(effort), widenings - 1
    cheapest = BARRED
    for slot in sub.slots:
        if effort.proof and slot.index >= 0 and slot.earliest <= window.anchor:
            # The floor is for the cheapest slot that fits, and any that ends as late as this does.
            cheapest = min(cheapest, slot_price(prices, slot))
            floor = work.floor[0] + slot_price(prices, slot) - cheapest
            out.slot_floors[slot.index] = min(out.slot_floors[slot.index], floor)
    clear_bounds(graph, sub, work)
    return least, min(effort.cutoff if effort.listing else least, work.floor[0])
