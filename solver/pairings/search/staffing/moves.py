"""Simulated annealing over lines of work, whose pairings never clash.

Two crews' pairings, merged in order of time, fall into blocks between the moments when both are
free. An exchange swaps some blocks. An insertion gives a crew an unassigned pairing, and takes
away whatever is in its way.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.engine.compiled import Floats, Ints, long_kernel, step

# Places in `State.totals`.
COST, BEST, WAITING, MOVED = range(4)
# The chance that a crew with too much work is in the next try as well.
_STAY = 0.9


class Terms(NamedTuple):
    """As in `Depot`, with a price for leaving each pairing, and for a second `over` the most."""

    start: Floats
    free: Floats
    length: Floats
    period: float
    least: float
    most: float
    kinds: Ints
    fixed: Floats
    short: Floats
    costs: Floats
    leave: Floats
    over: float


class State(NamedTuple):
    """A crew's line starts with its length. The last four lines are for working in.

    `waiting` lists the unassigned pairings, and `best` is the cheapest `owners` seen. It is
    out of date for the pairings in `moved`, or for any if that has filled up.
    """

    lines: Ints
    owners: Ints
    best: Ints
    waiting: Ints
    moved: Ints
    totals: Floats
    random: NDArray[np.uint64]


@step
def _draw(state: State) -> float:
    state.random[0] = state.random[0] * np.uint64(6364136223846793005) + np.uint64(
        1442695040888963407
    )
    return float(state.random[0] >> np.uint64(11)) / 2.0**53


@step
def _push(lines: Ints, line: int, pairing: int) -> None:
    lines[line, 0] += 1
    lines[line, lines[line, 0]] = pairing


@step
def _value(terms: Terms, lines: Ints, line: int, crew: int) -> tuple[float, float]:
    """Its cost, and a relief for being only just short, which gathers shortage in few crews."""
    if not lines[line, 0]:
        return 0.0, 0.0
    kind, load = terms.kinds[crew], 0.0
    cost = terms.fixed[kind]
    for place in range(1, lines[line, 0] + 1):
        load += terms.length[lines[line, place]]
        cost += terms.costs[kind, lines[line, place]]
    if 2 * lines[line, 0] >= lines.shape[1]:
        return np.inf, 0.0
    if load > terms.most:
        return cost + terms.over * (load - terms.most), 0.0
    if load >= terms.least:
        return cost, 0.0
    return cost + terms.short[kind], 0.7 * terms.short[kind] * (
        1 - math.sqrt(1 - load / terms.least)
    )


@step
def _cut(terms: Terms, lines: Ints, one: int, other: int) -> int:
    """Merge two lines into line -3, note each pairing's block in line -4, and count the blocks."""
    left, right, busy, blocks = 1, 1, -np.inf, 0
    for crew in (one, other):
        if lines[crew, 0]:
            busy = max(busy, terms.free[lines[crew, lines[crew, 0]]] - terms.period)
    lines[-3, 0] = lines[one, 0] + lines[other, 0]
    for place in range(1, lines[-3, 0] + 1):
        if right > lines[other, 0] or (
            left <= lines[one, 0] and lines[one, left] < lines[other, right]
        ):
            pairing, left = lines[one, left], left + 1
        else:
            pairing, right = lines[other, right], right + 1
        blocks += busy <= terms.start[pairing]
        busy = max(busy, terms.free[pairing])
        lines[-3, place], lines[-4, place] = pairing, blocks
    return max(blocks, 1)


@step
def _exchange(terms: Terms, state: State, one: int, other: int) -> None:
    """Write the two new lines to -1 and -2. A run of blocks is swapped, or any two, or any."""
    lines, blocks = state.lines, _cut(terms, state.lines, one, other)
    first, span = int(_draw(state) * blocks), int(_draw(state) * blocks)
    way, bits = _draw(state), int(_draw(state) * 2.0**50)
    for place in range(1, lines[-3, 0] + 1):
        # What comes before the first cut is the end of the last block, round the cycle.
        pairing, block = lines[-3, place], (lines[-4, place] + first) % blocks
        swapped = block <= span if way < 0.5 else block == 0 or block == span
        if way > 0.8:
            swapped = bits >> (block % 50) & 1 == 1
        _push(lines, -1 if (state.owners[pairing] == one) != swapped else -2, pairing)


@step
def _insert(terms: Terms, state: State, crew: int, new: int) -> None:
    """Write the crew's new line to -1, and what it gives up to -2. `new` may be -1, for none."""
    lines, placed = state.lines, new < 0
    load = terms.most if placed else terms.length[new]
    for place in range(1, lines[crew, 0] + 1):
        old = lines[crew, place]
        load += 0.0 if placed or _clash(terms, old, new) else terms.length[old]
    full = load > terms.most and (terms.over == np.inf or _draw(state) < 0.5)
    spare = 1 + int(_draw(state) * lines[crew, 0]) if placed or full else 0
    for place in range(1, lines[crew, 0] + 1):
        old = lines[crew, place]
        if not placed and new < old:
            _push(lines, -1, new)
            placed = True
        _push(lines, -2 if place == spare or (new >= 0 and _clash(terms, old, new)) else -1, old)
    if not placed:
        _push(lines, -1, new)


@step
def _clash(terms: Terms, one: int, other: int) -> bool:
    early, late = min(one, other), max(one, other)
    overlap: bool = terms.free[early] > terms.start[late]
    return overlap or terms.free[late] > terms.start[early] + terms.period


@step
def _give(state: State, pairing: int, crew: int) -> None:
    count = int(state.totals[MOVED])
    if state.owners[pairing] != crew and count < len(state.moved):
        state.moved[count], state.totals[MOVED] = pairing, count + 1
    state.owners[pairing] = crew


@step
def _remember(state: State) -> None:
    count = int(state.totals[MOVED])
    for place in range(count):
        pairing = place if count == len(state.moved) else state.moved[place]
        state.best[pairing] = state.owners[pairing]
    state.totals[BEST], state.totals[MOVED] = state.totals[COST], 0


@step
def _adopt(state: State, line: int, crew: int) -> None:
    state.lines[crew, 0] = state.lines[line, 0]
    for place in range(1, state.lines[line, 0] + 1):
        state.lines[crew, place] = state.lines[line, place]
        _give(state, state.lines[line, place], crew)


@step
def _release(state: State, taken: int) -> None:
    """Take the entry `taken` off the waiting list, unless it is -1, and put line -2 on it."""
    count = int(state.totals[WAITING])
    if taken >= 0:
        count -= 1
        state.waiting[taken] = state.waiting[count]
    for place in range(1, state.lines[-2, 0] + 1):
        state.waiting[count] = state.lines[-2, place]
        _give(state, state.lines[-2, place], -1)
        count += 1
    state.totals[WAITING] = count


@long_kernel
def anneal(terms: Terms, state: State, steps: int, temperature: float, target: float) -> None:
    """Make so many tries at one temperature, or fewer if the cost comes down to `target`."""
    lines, totals, crews, sore = state.lines, state.totals, len(terms.kinds), -1
    for _ in range(steps):
        if totals[BEST] <= target:
            return
        lines[-1, 0] = lines[-2, 0] = 0
        one, other = int(np.int64(state.owners[int(_draw(state) * len(state.owners))])), -1
        crew, way, taken, new = int(_draw(state) * crews), _draw(state), -1, -1
        if sore >= 0:
            one, sore = sore, sore if _draw(state) < _STAY else -1
        if one >= 0 and one != crew and way > (0.4 if totals[WAITING] else 0.01):
            other = one
            _exchange(terms, state, crew, other)
        else:
            if totals[WAITING] and way > 0.01:
                taken = int(_draw(state) * totals[WAITING])
                new = state.waiting[taken]
            _insert(terms, state, crew, new)
        change = relief = 0.0
        for line, owner in ((-1, crew), (-2, other)):
            if owner >= 0:
                after, before = (
                    _value(terms, lines, line, owner),
                    _value(terms, lines, owner, owner),
                )
                change, relief = change + after[0] - before[0], relief + after[1] - before[1]
                if terms.over < np.inf and before[0] > 0 and sore < 0:
                    sore = owner
        if other < 0:
            change -= terms.leave[new] if new >= 0 else 0.0
            for place in range(1, lines[-2, 0] + 1):
                change += terms.leave[lines[-2, place]]
        if change > relief and change - relief > -temperature * math.log(1 - _draw(state)):
            continue
        _adopt(state, -1, crew)
        if other < 0:
            _release(state, taken)
        else:
            _adopt(state, -2, other)
        totals[COST] += change
        if totals[COST] < totals[BEST] - 1e-7:
            _remember(state)
