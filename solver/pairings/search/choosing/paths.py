"""Kernels that find pairings: shortest paths from each first leg, within its deadline.

A run is a trip at a time; a cyclic horizon has two of each. Runs are in order of departure, and
those of a station form a chain along which a crew waits, so a pass is linear in its runs.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints, long_kernel, step


class Runs(NamedTuple):
    """After a run a crew can board `onward`; instead of it, `following`.

    A pairing that starts with a run uses none from `beyond` on. A missing run is one past the last.
    """

    trip: Ints
    origin: Ints
    destination: Ints
    start: Floats
    end: Floats
    following: Ints
    onward: Ints
    beyond: Ints
    longest: float
    rate: float


class Pass(NamedTuple):
    """What is known of the runs that a first leg can lead to, of which `size` are `seen`.

    `spent` is the least price of being ready for a run, after the leg that it `came` from.
    `take` is the least price of getting home with a run, and `board` with it or a later one.
    """

    size: Ints
    seen: Ints
    came: Ints
    spent: Floats
    take: Floats
    board: Floats

    @classmethod
    def over(cls, runs: int) -> "Pass":
        return cls(
            np.zeros(1, np.int32), *np.zeros((2, runs), np.int32), *np.full((3, runs), np.inf)
        )


@step
def _spread(runs: Runs, prices: Floats, first: int, state: Pass) -> int:
    """Go forward from a first leg, and count the runs seen."""
    beyond, spent, came, count = runs.beyond[first], state.spent, state.came, 0
    for place in range(state.size[0]):
        spent[state.seen[place]] = np.inf
    spent[first] = 0.0
    for run in range(first, beyond):
        before = spent[run]
        if before == np.inf:
            continue
        state.seen[count] = run
        count += 1
        other = runs.following[run]
        if run != first and other < beyond and before < spent[other]:
            spent[other], came[other] = before, came[run]
        other, after = runs.onward[run], before + prices[run]
        away = runs.destination[run] != runs.origin[first]
        if away and other < beyond and after < spent[other]:
            spent[other], came[other] = after, run
    state.size[0] = count
    return count


@step
def _sweep(runs: Runs, prices: Floats, first: int, state: Pass) -> int:
    """Go forward and then back. Count the runs seen."""
    home, deadline = runs.origin[first], runs.start[first] + runs.longest
    beyond, count = runs.beyond[first], _spread(runs, prices, first, state)
    for place in range(count - 1, -1, -1):
        run, rest = state.seen[place], np.inf
        if runs.destination[run] == home:
            if runs.end[run] <= deadline:
                rest = runs.rate * (runs.end[run] - runs.start[first])
        elif runs.onward[run] < beyond and prices[run] < np.inf:
            rest = state.board[runs.onward[run]]
        state.take[run] = least = prices[run] + rest
        if run != first and runs.following[run] < beyond:
            least = min(least, state.board[runs.following[run]])
        state.board[run] = least
    return count


@step
def _write(runs: Runs, first: int, run: int, state: Pass, line: Ints) -> None:
    """The best pairing through a run."""
    count, at = 1, run
    while at != first:
        count, at = count + 1, state.came[at]
    at = run
    for place in range(count - 1, -1, -1):
        line[place], at = runs.trip[at], state.came[at]
    while runs.destination[run] != runs.origin[first]:
        run = runs.onward[run]
        while state.take[run] != state.board[run]:
            run = runs.following[run]
        line[count] = runs.trip[run]
        count += 1
    for place in range(count, len(line)):
        line[place] = -1


@long_kernel
def through(
    runs: Runs, prices: Floats, state: Pass, firsts: Ints, least: Floats, lines: Ints
) -> None:
    """For each trip, lower `least` to the price of its cheapest pairing, and write that down."""
    for first in firsts:
        for place in range(_sweep(runs, prices, first, state)):
            run = state.seen[place]
            price, trip = state.spent[run] + state.take[run], runs.trip[run]
            if price < least[trip]:
                least[trip] = price
                if lines.shape[1]:
                    _write(runs, first, run, state, lines[trip])


@long_kernel
def listing(
    runs: Runs, prices: Floats, state: Pass, firsts: Ints, reach: float, lines: Ints
) -> int:
    """Write down every pairing with a price up to `reach`. Give their number, or -1 if too many."""
    path, spent = np.empty(lines.shape[1] + 1, np.int32), np.empty(lines.shape[1] + 1)
    found, spent[0] = 0, 0.0
    for first in firsts:
        _sweep(runs, prices, first, state)
        depth, path[0] = 0, first
        while depth > 0 or path[0] == first:
            run = path[depth]
            if run >= runs.beyond[first] or spent[depth] + state.board[run] > reach:
                if not depth:
                    break
                depth -= 1
            elif spent[depth] + state.take[run] <= reach:
                if runs.destination[run] != runs.origin[first]:
                    path[depth + 1], spent[depth + 1] = runs.onward[run], spent[depth] + prices[run]
                    depth += 1
                    continue
                if found == len(lines):
                    return -1
                for place in range(lines.shape[1]):
                    lines[found, place] = runs.trip[path[place]] if place <= depth else -1
                found += 1
            path[depth] = runs.following[path[depth]]
    return found
