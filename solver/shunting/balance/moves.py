"""The compiled steps of annealing: two drivers swap a stretch, or several pass their work round.

A move is weighed by exp(-extra metres / one temperature - spread / another). Every plan on the way
is offered to an archive of trade-offs.
"""

import math
from typing import NamedTuple

from solver.engine.compiled import Floats, long_kernel, step, subroutine
from solver.shunting.balance.assignment import BARRED, Shift
from solver.shunting.walkways import Grid

# Places in `State.sums`, and in `State.temperature`.
EXTRA, TOTAL, SQUARES, KEPT, RANDOM = range(5)
METRES, SPREAD = range(2)
LONGEST_CYCLE = 6
_UNLIKELY = 9.0


class State(NamedTuple):
    """A plan being changed. `near` has each row's cheapest links, `choices` how many of them.

    `kept` has the extra metres and the spread of each plan in `plans`. The rest is working space.
    """

    after: Grid
    before: Grid
    loads: Grid
    extras: Grid
    sums: Grid
    temperature: Floats
    near: Grid
    choices: Grid
    kept: Grid
    plans: Grid
    rows: Grid
    done: Grid
    crossings: Grid
    cycle: Grid


@long_kernel
def anneal(shift: Shift, state: State, moves: int, cooling: float, aim: float) -> None:
    """The temperature of the metres follows `aim`, so plans walk about that much extra."""
    for driver in range(shift.drivers):
        _recount(shift, state, len(shift.extra) - 1 + driver)
    for move in range(moves):
        if _swap(shift, state) if move % 3 == 0 else _rotate(shift, state):
            _keep(shift, state)
        state.temperature[SPREAD] *= cooling
        if aim > 0 and move % 64 == 0:
            factor = 1.01 if state.sums[EXTRA] < aim else 0.99
            state.temperature[METRES] = min(max(state.temperature[METRES] * factor, 0.1), 10 * aim)


@step
def _below(state: State, limit: int) -> int:
    state.sums[RANDOM] = state.sums[RANDOM] * 6364136223846793005 + 1442695040888963407
    return int((((state.sums[RANDOM] >> 33) & 0x7FFFFFFF) * limit) >> 31)


@step
def _chance(state: State) -> float:
    return (_below(state, 1 << 30) + 0.5) / (1 << 30)


@step
def _at(grid: Grid, row: int, column: int) -> int:
    return int(grid[min(row, len(grid) - 1), min(column, len(grid) - 1)])


@step
def _spread(shift: Shift, state: State) -> int:
    return int(shift.drivers * state.sums[SQUARES] - state.sums[TOTAL] ** 2)


@subroutine
def _recount(shift: Shift, state: State, row: int) -> None:
    """Bring the sums up to date for the driver who has this row."""
    count, load, extra = len(shift.extra) - 1, 0, 0
    while row < count:
        row = state.before[row]
    driver = row - count
    while True:
        column = state.after[row]
        extra += _at(shift.extra, row, column)
        load += _at(shift.work, row, column)
        if column >= count:
            break
        row = column
    state.sums[EXTRA] += extra - state.extras[driver]
    state.sums[TOTAL] += load - state.loads[driver]
    state.sums[SQUARES] += load**2 - state.loads[driver] ** 2
    state.loads[driver], state.extras[driver] = load, extra


@step
def _exchange(state: State, one: int, other: int) -> None:
    state.after[one], state.after[other] = state.after[other], state.after[one]
    state.before[state.after[one]], state.before[state.after[other]] = one, other


@step
def _rotate(shift: Shift, state: State) -> bool:
    """Each row takes a cheap link's task from the next, and the last takes the first one's."""
    allowed = -math.log(_chance(state))
    row = _below(state, len(state.after))
    freed, added, length = state.after[row], 0, 0
    while True:
        state.cycle[length] = row
        added -= _at(shift.extra, row, state.after[row])
        closing = _at(shift.extra, row, freed)
        if length and added + closing <= allowed * state.temperature[METRES]:
            return _try_cycle(shift, state, length, allowed)
        length += 1
        own = min(row, len(shift.extra) - 1)
        column = state.near[own, _below(state, state.choices[own])]
        added += shift.extra[own, column]
        if column == len(shift.extra) - 1:
            column += _below(state, shift.drivers)
        row = state.before[column]
        for place in range(length):
            if state.cycle[place] == row or length == LONGEST_CYCLE:
                return False


@step
def _try_cycle(shift: Shift, state: State, length: int, allowed: float) -> bool:
    extra, spread = state.sums[EXTRA], _spread(shift, state)
    for place in range(length):
        _exchange(state, state.cycle[place], state.cycle[place + 1])
    for place in range(length + 1):
        _recount(shift, state, state.cycle[place])
    worse = (state.sums[EXTRA] - extra) / state.temperature[METRES]
    if worse + (_spread(shift, state) - spread) / state.temperature[SPREAD] <= allowed:
        return True
    for place in range(length - 1, -1, -1):
        _exchange(state, state.cycle[place], state.cycle[place + 1])
    for place in range(length + 1):
        _recount(shift, state, state.cycle[place])
    return False


@step
def _trace(shift: Shift, state: State, side: int, driver: int) -> int:
    """List a driver's rows, and the work done up to each. Return the number of tasks."""
    count, size = len(shift.extra) - 1, 0
    state.rows[side, 0], state.done[side, 0] = count + driver, 0
    row = count + driver
    while state.after[row] < count:
        work, row = _at(shift.work, row, state.after[row]), state.after[row]
        size += 1
        state.rows[side, size], state.done[side, size] = row, state.done[side, size - 1] + work
    return size


@step
def _cross(shift: Shift, state: State, one: int, other: int) -> int:
    """List where two drivers could swap the rest of their duties, and return how many there are.

    Each has its two places, its extra metres, and what the two workloads would gain.
    """
    size, other_size = _trace(shift, state, 0, one), _trace(shift, state, 1, other)
    found, low = 0, 0
    for here in range(size + 1):
        row = state.rows[0, here]
        column = state.after[row]
        while here and low < other_size and state.rows[1, low + 1] < row:
            low += 1
        for there in range(low, other_size + 1):
            rival = state.rows[1, there]
            if there and rival > column:
                break
            target = state.after[rival]
            added = _at(shift.extra, row, target) + _at(shift.extra, rival, column)
            added -= _at(shift.extra, row, column) + _at(shift.extra, rival, target)
            if added < min(_UNLIKELY * state.temperature[METRES], BARRED / 2):
                tail = state.loads[one] - state.done[0, here] - _at(shift.work, row, column)
                rest = state.loads[other] - state.done[1, there] - _at(shift.work, rival, target)
                gain = state.done[0, here] + _at(shift.work, row, target) + rest
                other_gain = state.done[1, there] + _at(shift.work, rival, column) + tail
                crossing = state.crossings
                crossing[found, 0], crossing[found, 1], crossing[found, 2] = here, there, added
                crossing[found, 3] = gain - state.loads[one]
                crossing[found, 4] = other_gain - state.loads[other]
                found += 1
    return found


@step
def _swap(shift: Shift, state: State) -> bool:
    """Choose, by their weights, among all swaps of two drivers' tails or of one stretch."""
    one = _below(state, shift.drivers)
    other = (one + 1 + _below(state, shift.drivers - 1)) % shift.drivers
    found, crossing = _cross(shift, state, one, other), state.crossings
    load, other_load = state.loads[one], state.loads[other]
    best, first, second = math.log(-math.log(_chance(state))), -1, -1
    for early in range(found):
        for late in range(early, found):
            added, gain, other_gain = crossing[early, 2], crossing[early, 3], crossing[early, 4]
            if late > early:
                if (
                    crossing[late, 0] <= crossing[early, 0]
                    or crossing[late, 1] <= crossing[early, 1]
                ):
                    continue
                # By then each is on the other's duty.
                added += crossing[late, 2]
                gain, other_gain = gain + crossing[late, 4], other_gain + crossing[late, 3]
            both = gain + other_gain
            squares = gain * (2 * load + gain) + other_gain * (2 * other_load + other_gain)
            spread = shift.drivers * squares - both * (2 * state.sums[TOTAL] + both)
            worse = added / state.temperature[METRES] + spread / state.temperature[SPREAD]
            if worse < best + _UNLIKELY:
                worse += math.log(-math.log(_chance(state)))
                if worse < best:
                    best, first, second = worse, early, late
    if first < 0:
        return False
    _exchange(state, state.rows[0, crossing[first, 0]], state.rows[1, crossing[first, 1]])
    if second > first:
        _exchange(state, state.rows[0, crossing[second, 0]], state.rows[1, crossing[second, 1]])
    _recount(shift, state, state.rows[0, 0])
    _recount(shift, state, state.rows[1, 0])
    return True


@step
def _keep(shift: Shift, state: State) -> None:
    """Put the plan in the archive, in place of one that it beats, unless one there is as good."""
    extra, spread, place = state.sums[EXTRA], _spread(shift, state), state.sums[KEPT]
    for number in range(state.sums[KEPT]):
        if state.kept[number, 0] <= extra and state.kept[number, 1] <= spread:
            return
        if state.kept[number, 0] >= extra and state.kept[number, 1] >= spread:
            place = number
    if place < len(state.kept):
        state.sums[KEPT] = max(state.sums[KEPT], place + 1)
        state.kept[place, 0], state.kept[place, 1] = extra, spread
        for row in range(len(state.after)):
            state.plans[place, row] = state.after[row]
