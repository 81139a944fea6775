"""Kernels that find pairings: shortest paths from each first leg, within its deadline.

A run is a trip at a time; a cyclic horizon has two of each. Runs are in order of departure, and
those of a station form a chain along which a crew waits, so a pass is linear in its runs.
First legs of one depot may share a pass, and then all keep the deadline of the earliest.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from solver.engine.compiled import Floats, Ints, long_kernel, step, wide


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


class Groups(NamedTuple):
    """Group `n` is from `starts[n]` to `starts[n + 1]` in `firsts`: one depot's, in order."""

    starts: Ints
    firsts: Ints


class Pass(NamedTuple):
    """What is known of the runs that a first leg can lead to, of which `size` are `seen`.

    `spent` is the least price of being ready for a run, after the leg that it `came` from.
    `take` is the least price of getting home with a run, and `board` with it or a later one.
    `marks` has a bit for each run still to be visited, so that other regions' runs cost nothing.
    """

    size: Ints
    seen: Ints
    came: Ints
    spent: Floats
    take: Floats
    board: Floats
    marks: NDArray[np.int64]

    @classmethod
    def over(cls, runs: int) -> "Pass":
        (seen, came), marks = np.zeros((2, runs), np.int32), np.zeros(runs // 64 + 1, np.int64)
        spent, take, board = np.full((3, runs), np.inf)
        return cls(np.zeros(1, np.int32), seen, came, spent, take, board, marks)


@step
def mark(marks: NDArray[np.int64], run: int) -> None:
    marks[run >> 6] |= 1 << (run & 63)


@step
def next_marked(marks: NDArray[np.int64], since: int, beyond: int) -> int:
    """Unmark the first marked run and give it, or else `beyond`. None is before `since`."""
    for word in range(since >> 6, (beyond >> 6) + 1):
        bits = marks[word]
        if bits:
            marks[word] = bits & (bits - 1)
            return 64 * word + wide(trailing_zeros(bits))  # type: ignore[call-arg]
    return beyond


@step
def _spread(runs: Runs, prices: Floats, firsts: Ints, state: Pass) -> int:
    """Go forward from some first legs, and count the runs seen."""
    first, home = firsts[0], runs.origin[firsts[0]]
    beyond, spent, came, count = runs.beyond[first], state.spent, state.came, 0
    for place in range(state.size[0]):
        spent[state.seen[place]] = np.inf
    for later in firsts:
        spent[later] = runs.rate * (runs.start[first] - runs.start[later])
        mark(state.marks, later)
    run = next_marked(state.marks, wide(first), wide(beyond))
    while run < beyond:
        before, state.seen[count] = spent[run], run
        count += 1
        other = runs.following[run]
        if runs.origin[run] != home and other < beyond and before < spent[other]:
            spent[other], came[other] = before, came[run]
            mark(state.marks, other)
        other, after = runs.onward[run], before + prices[run]
        if runs.destination[run] != home and other < beyond and after < spent[other]:
            spent[other], came[other] = after, run
            mark(state.marks, other)
        run = next_marked(state.marks, run, wide(beyond))
    state.size[0] = count
    return count


@step
def _sweep(runs: Runs, prices: Floats, firsts: Ints, state: Pass) -> int:
    """Go forward and then back. Count the runs seen."""
    first = firsts[0]
    home, deadline = runs.origin[first], runs.start[first] + runs.longest
    beyond, count = runs.beyond[first], _spread(runs, prices, firsts, state)
    for place in range(count - 1, -1, -1):
        run, rest = state.seen[place], np.inf
        if runs.destination[run] == home:
            if runs.end[run] <= deadline:
                rest = runs.rate * (runs.end[run] - runs.start[first])
        elif runs.onward[run] < beyond and prices[run] < np.inf:
            rest = state.board[runs.onward[run]]
        state.take[run] = least = prices[run] + rest
        if runs.origin[run] != home and runs.following[run] < beyond:
            least = min(least, state.board[runs.following[run]])
        state.board[run] = least
    return count


@step
def write(runs: Runs, home: int, run: int, state: Pass, line: Ints) -> bool:
    """The best pairing through a run. False if the line has no room for it."""
    count, at = 1, run
    while runs.origin[at] != home:
        count, at = count + 1, state.came[at]
    if count > len(line):
        return False
    at = run
    for place in range(count - 1, -1, -1):
        line[place], at = runs.trip[at], state.came[at]
    while runs.destination[run] != home:
        run = runs.onward[run]
        while state.take[run] != state.board[run]:
            run = runs.following[run]
        if count == len(line):
            return False
        line[count] = runs.trip[run]
        count += 1
    for place in range(count, len(line)):
        line[place] = -1
    return True


@long_kernel
def through(
    runs: Runs, prices: Floats, state: Pass, groups: Groups, least: Floats, lines: Ints
) -> bool:
    """For each trip, lower `least` to the price of its cheapest pairing, and write that down.

    False if the lines are too narrow for one.
    """
    for group in range(len(groups.starts) - 1):
        firsts = groups.firsts[groups.starts[group] : groups.starts[group + 1]]
        for place in range(_sweep(runs, prices, firsts, state)):
            run = state.seen[place]
            price, trip = state.spent[run] + state.take[run], runs.trip[run]
            if price < least[trip]:
                least[trip] = price
                if lines.shape[1] and not write(
                    runs, runs.origin[firsts[0]], run, state, lines[trip]
                ):
                    return False
    return True


@long_kernel
def listing(
    runs: Runs, prices: Floats, state: Pass, firsts: Ints, reach: float, lines: Ints
) -> int:
    """Write down every pairing with a price up to `reach`. Give their number, or -1 if too many."""
    path, spent = np.empty(lines.shape[1] + 1, np.int32), np.empty(lines.shape[1] + 1)
    found, spent[0] = 0, 0.0
    for number, first in enumerate(firsts):
        _sweep(runs, prices, firsts[number : number + 1], state)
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
