"""Kernels that find one crew's lines of work: a knapsack over pairings that do not overlap.

`table[n, w]` is the least price of going on from pairing `n` with `w` steps of workload behind.
Its last row is the price of stopping there, and is given.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints, long_kernel


class Choices(NamedTuple):
    """Pairings in order of time. After one, a crew can take any from `after` on."""

    prices: Floats
    steps: Ints
    after: Ints


@long_kernel
def fill(choices: Choices, table: Floats, behind: int) -> None:
    width = table.shape[1]
    for at in range(len(choices.prices) - 1, -1, -1):
        price, steps = choices.prices[at], choices.steps[at]
        edge = max(behind, width - steps)
        own, skip = table[at, behind:], table[at + 1, behind:]
        take = table[choices.after[at], behind + steps :]
        for load in range(edge - behind):
            own[load] = min(skip[load], price + take[load])
        for load in range(edge - behind, width - behind):
            own[load] = skip[load]


@long_kernel
def listing(
    choices: Choices,
    table: Floats,
    behind: int,
    reach: float,
    each: bool,
    lines: Ints,
    least: Floats,
) -> int:
    """Write down the lines with a price up to `reach`, and count them, or give -1 if too many.

    With `each`, only the best line that starts with each pairing. `least` gets their prices.
    """
    count, width, found, depth = len(choices.prices), table.shape[1], 0, 0
    path, loads = np.empty(lines.shape[1] + 2, np.int32), np.empty(lines.shape[1] + 2, np.int32)
    spent, limit = np.empty(lines.shape[1] + 2), reach
    path[0], loads[0], spent[0] = 0, behind, 0.0
    while True:
        at, load = path[depth], loads[depth]
        if not depth:
            limit = reach
        promising = spent[depth] + table[at, load] <= limit
        if promising and at < count:
            more, price = load + choices.steps[at], spent[depth] + choices.prices[at]
            fits = more < width and depth < lines.shape[1]
            best = price + table[choices.after[at], more] if fits else np.inf
            if best <= limit:
                if each and not depth:
                    limit = best + 1e-9 * (1 + abs(best))
                depth += 1
                path[depth], loads[depth], spent[depth] = choices.after[at], more, price
            else:
                path[depth] += 1
            continue
        if promising:
            if found == len(lines):
                return -1
            for place in range(lines.shape[1]):
                lines[found, place] = path[place] if place < depth else -1
            least[found] = spent[depth] + table[at, load]
            found += 1
        if not depth:
            return found
        depth = 0 if each else depth - 1
        path[depth] += 1
