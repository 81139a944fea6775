"""The frontier, by dynamic programming over the tasks in order of their start.

A state is each driver's last task and workload, in no order, with the least walking that reaches
it. It is dropped once a known trade-off matches or beats the best that it could still become.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Ints, kernel, step
from solver.shunting.balance.assignment import BARRED, Shift
from solver.shunting.balance.frontier import Trade, trade_of, undominated
from solver.shunting.walkways import Grid

# A driver is one number: the workload, and the last task in the low bits.
_BITS = 13
_MASK = (1 << _BITS) - 1
# Drivers held in one step's states, and states in all steps. They bound memory and time.
MOST_CELLS, _MOST_STATES = 10_000_000, 20_000_000
# States between looks at the clock, times the square of the drivers.
_BATCH = 4_000_000


class States(NamedTuple):
    """Each came from state `parent`, by the driver whose last task was `giver`."""

    drivers: Grid
    extra: Grid
    parent: Ints
    giver: Ints


class Remaining(NamedTuple):
    """What is left after `task`, and the known frontier.

    A driver's next link adds at least `onward` for the last task. At most `work` is still to come.
    """

    task: int
    onward: Grid
    work: int
    extras: Grid
    spreads: Grid


class Outcome(NamedTuple):
    """`trades` is None if the states grew too many, after this share of the tasks."""

    trades: list[Trade] | None
    reached: float


def exact_frontier(
    shift: Shift, known: Sequence[Trade], tick: Callable[[], None], reach: int | None = None
) -> Outcome:
    """`known` with every better trade-off, or with those of at most `reach` extra metres."""
    count, drivers = len(shift.extra) - 1, shift.drivers
    pairs = [trade[:2] for trade in known if reach is None or trade.extra <= reach]
    # A made-up point that is perfectly even cuts off everything beyond it.
    extras, spreads = np.array(pairs + ([] if reach is None else [(reach + 1, 0)])).T.copy()
    usable = shift.extra < (BARRED if spreads[-1] else extras[-1])
    most = np.where(usable, shift.work, 0).max(axis=0)
    states = _room(1, drivers)
    states.drivers[:], states.extra[:] = count, 0
    history, stored = [], 0
    for task in range(count):
        left = int(most[task + 1 : -1].sum() + drivers * most[-1])
        remaining = Remaining(task, shift.extra[:, task + 1 :].min(axis=1), left, extras, spreads)
        new = _room(min(len(states.extra) * drivers, MOST_CELLS // drivers) + 1, drivers)
        slots = np.full(1 << (2 * len(new.extra)).bit_length(), -1, np.int32)
        size, batch = 0, 1 + _BATCH // drivers**2
        for first in range(0, len(states.extra), batch):
            tick()
            some = first, min(first + batch, len(states.extra))
            if (size := _advance(shift, states, some, remaining, new, size, slots)) < 0:
                break
        if size < 0 or (stored := stored + size) > _MOST_STATES:
            return Outcome(None, task / count)
        if not size:
            return Outcome(list(known), 1.0)
        states = States(new.drivers[:size], new.extra[:size], new.parent[:size], new.giver[:size])
        history.append((states.parent.copy(), states.giver.copy()))
    found = (_traced(shift, history, state) for state in _best_endings(shift, states))
    return Outcome(undominated([*known, *found]), 1.0)


def _room(size: int, drivers: int) -> States:
    parent, giver = np.empty(size, np.int32), np.empty(size, np.int32)
    return States(np.empty((size, drivers), np.int64), np.empty(size, np.int64), parent, giver)


def _best_endings(shift: Shift, states: States) -> list[int]:
    last = states.drivers & _MASK
    loads = (states.drivers >> _BITS) + shift.work[last, -1]
    extra = states.extra + shift.extra[last, -1].sum(axis=1)
    spread = shift.drivers * (loads**2).sum(axis=1) - loads.sum(axis=1) ** 2
    order = np.lexsort((spread, extra))
    least = np.minimum.accumulate(spread[order])
    best: list[int] = order[np.diff(least, prepend=least[0] + 1) < 0].tolist()
    return best


def _traced(shift: Shift, history: Sequence[tuple[Ints, Ints]], state: int) -> Trade:
    duties: list[list[int]] = []
    waiting: dict[int, list[int]] = {}
    for task, (parent, giver) in reversed(list(enumerate(history))):
        chain = [task, *waiting.pop(task, [])]
        if giver[state] == len(history):
            duties.append(chain)
        else:
            waiting[int(giver[state])] = chain
        state = parent[state]
    return trade_of(shift, duties)


@kernel
def _advance(
    shift: Shift,
    old: States,
    some: tuple[int, int],
    remaining: Remaining,
    new: States,
    size: int,
    slots: Ints,
) -> int:
    """Give the task to each driver of `some` states. Return the new ones' `size`, or -1."""
    row, task = np.empty(shift.drivers, np.int64), remaining.task
    for state in range(some[0], some[1]):
        for driver in range(shift.drivers):
            code = old.drivers[state, driver]
            last = code & _MASK
            if shift.extra[last, task] == BARRED:
                continue
            extra = old.extra[state] + shift.extra[last, task]
            load = (code >> _BITS) + shift.work[last, task]
            _replace(old.drivers, state, driver, load << _BITS | task, row)
            if _dominated(row, extra, remaining):
                continue
            slot = _slot(new.drivers, slots, row)
            if slots[slot] < 0:
                if size == len(new.extra):
                    return -1
                slots[slot], new.extra[size] = size, BARRED
                for place in range(len(row)):
                    new.drivers[size, place] = row[place]
                size += 1
            kept = slots[slot]
            if extra < new.extra[kept]:
                new.extra[kept], new.parent[kept], new.giver[kept] = extra, state, last
    return size


@step
def _replace(drivers: Grid, state: int, driver: int, code: int, row: Grid) -> None:
    """Fill `row` with the state's drivers, in order, after one's workload has grown."""
    for place in range(len(row)):
        row[place] = drivers[state, place]
    while driver + 1 < len(row) and row[driver + 1] < code:
        row[driver] = row[driver + 1]
        driver += 1
    row[driver] = code


@step
def _dominated(row: Grid, extra: int, remaining: Remaining) -> bool:
    for code in row:
        if remaining.onward[code & _MASK] == BARRED:
            return True
        extra += remaining.onward[code & _MASK]
    point = len(remaining.extras) - 1
    while remaining.extras[point] > extra:
        point -= 1
    # A better spread is a whole number lower, which leaves room for rounding.
    return bool(_least_spread(row, remaining.work) > remaining.spreads[point] - 0.5)


@step
def _least_spread(row: Grid, work: int) -> float:
    """The spread if all the work to come went to those who have least, as water fills a basin."""
    filled, total = 1, work + (row[0] >> _BITS)
    while filled < len(row) and total > filled * (row[filled] >> _BITS):
        total += row[filled] >> _BITS
        filled += 1
    above, squares = 0.0, 0.0
    for place in range(filled, len(row)):
        height = (row[place] >> _BITS) - total / filled
        above, squares = above + height, squares + height * height
    return len(row) * squares - above * above


@step
def _slot(drivers: Grid, slots: Ints, row: Grid) -> int:
    """Where the hash table has this state, or would put it."""
    mixed = 0
    for code in row:
        mixed = (mixed ^ code) * 0x2545F4914F6CDD1D
        mixed ^= mixed >> 29
    slot = mixed & (len(slots) - 1)
    while slots[slot] >= 0:
        same = True
        for place in range(len(row)):
            same = same and drivers[slots[slot], place] == row[place]
        if same:
            break
        slot = (slot + 1) & (len(slots) - 1)
    return slot
