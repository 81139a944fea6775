"""The compiled steps of annealing: two drivers swap a stretch, or several pass their work round.

A move is weighed by exp(-extra metres / one heat - spread / another). Every plan on the way is
offered to an archive of trade-offs.
"""

import math
from typing import NamedTuple

from solver.engine.compiled import Floats, long_kernel, step
from solver.shunting.balance.assignment import BARRED, Shift
from solver.shunting.walkways import Grid

# Places in `Walker.sums`, and in `Walker.heat`.
EXTRA, TOTAL, SQUARES, KEPT, RANDOM = range(5)
METRES, SPREAD = range(2)
LONGEST_CYCLE = 6
_UNLIKELY = 9.0


class Walker(NamedTuple):
    """A plan being changed. `near` has each row's cheapest links, `choices` how many of them.

    `kept` has the extra metres and the spread of each plan in `plans`. The rest is working space.
    """

    after: Grid
    before: Grid
    loads: Grid
    sums: Grid
    heat: Floats
    near: Grid
    choices: Grid
    kept: Grid
    plans: Grid
    rows: Grid
    done: Grid
    crossings: Grid
    cycle: Grid


@long_kernel
def wander(shift: Shift, walker: Walker, moves: int, cooling: float, aim: float) -> None:
    """The heat of the metres follows `aim`, so that the plans seen walk about that much extra."""
    _recount(shift, walker)
    for move in range(moves):
        if _swap(shift, walker) if move % 3 == 0 else _rotate(shift, walker):
            _keep(shift, walker)
        walker.heat[SPREAD] *= cooling
        if aim > 0 and move % 64 == 0:
            factor = 1.01 if walker.sums[EXTRA] < aim else 0.99
            walker.heat[METRES] = min(max(walker.heat[METRES] * factor, 0.1), 10 * aim)


@step
def _below(walker: Walker, limit: int) -> int:
    walker.sums[RANDOM] = walker.sums[RANDOM] * 6364136223846793005 + 1442695040888963407
    return int((((walker.sums[RANDOM] >> 33) & 0x7FFFFFFF) * limit) >> 31)


@step
def _chance(walker: Walker) -> float:
    return (_below(walker, 1 << 30) + 0.5) / (1 << 30)


@step
def _at(grid: Grid, row: int, column: int) -> int:
    return int(grid[min(row, len(grid) - 1), min(column, len(grid) - 1)])


@step
def _spread(shift: Shift, walker: Walker) -> int:
    return int(shift.drivers * walker.sums[SQUARES] - walker.sums[TOTAL] ** 2)


@step
def _recount(shift: Shift, walker: Walker) -> None:
    count, extra, total, squares = len(shift.extra) - 1, 0, 0, 0
    for driver in range(shift.drivers):
        row, load = count + driver, 0
        while True:
            column = walker.after[row]
            extra += _at(shift.extra, row, column)
            load += _at(shift.work, row, column)
            if column >= count:
                break
            row = column
        walker.loads[driver] = load
        total, squares = total + load, squares + load * load
    walker.sums[EXTRA], walker.sums[TOTAL], walker.sums[SQUARES] = extra, total, squares


@step
def _exchange(walker: Walker, one: int, other: int) -> None:
    walker.after[one], walker.after[other] = walker.after[other], walker.after[one]
    walker.before[walker.after[one]], walker.before[walker.after[other]] = one, other


@step
def _rotate(shift: Shift, walker: Walker) -> bool:
    """Each row takes a cheap link's task from the next, and the last takes the first one's."""
    allowed = -math.log(_chance(walker))
    row = _below(walker, len(walker.after))
    freed, added, length = walker.after[row], 0, 0
    while True:
        walker.cycle[length] = row
        added -= _at(shift.extra, row, walker.after[row])
        closing = _at(shift.extra, row, freed)
        if length and added + closing <= allowed * walker.heat[METRES]:
            return _try_cycle(shift, walker, length, allowed)
        length += 1
        own = min(row, len(shift.extra) - 1)
        column = walker.near[own, _below(walker, walker.choices[own])]
        added += shift.extra[own, column]
        if column == len(shift.extra) - 1:
            column += _below(walker, shift.drivers)
        row = walker.before[column]
        for place in range(length):
            if walker.cycle[place] == row or length == LONGEST_CYCLE:
                return False


@step
def _try_cycle(shift: Shift, walker: Walker, length: int, allowed: float) -> bool:
    extra, spread = walker.sums[EXTRA], _spread(shift, walker)
    for place in range(length):
        _exchange(walker, walker.cycle[place], walker.cycle[place + 1])
    _recount(shift, walker)
    worse = (walker.sums[EXTRA] - extra) / walker.heat[METRES]
    if worse + (_spread(shift, walker) - spread) / walker.heat[SPREAD] <= allowed:
        return True
    for place in range(length - 1, -1, -1):
        _exchange(walker, walker.cycle[place], walker.cycle[place + 1])
    _recount(shift, walker)
    return False


@step
def _trace(shift: Shift, walker: Walker, side: int, driver: int) -> int:
    """List a driver's rows, and the work done up to each. Return the number of tasks."""
    count, size = len(shift.extra) - 1, 0
    walker.rows[side, 0], walker.done[side, 0] = count + driver, 0
    row = count + driver
    while walker.after[row] < count:
        work, row = _at(shift.work, row, walker.after[row]), walker.after[row]
        size += 1
        walker.rows[side, size], walker.done[side, size] = row, walker.done[side, size - 1] + work
    return size


@step
def _cross(shift: Shift, walker: Walker, one: int, other: int) -> int:
    """List where two drivers could swap the rest of their duties, and return how many there are.

    Each has its two places, its extra metres, and what the two workloads would gain.
    """
    size, other_size = _trace(shift, walker, 0, one), _trace(shift, walker, 1, other)
    found, low = 0, 0
    for here in range(size + 1):
        row = walker.rows[0, here]
        column = walker.after[row]
        while here and low < other_size and walker.rows[1, low + 1] < row:
            low += 1
        for there in range(low, other_size + 1):
            rival = walker.rows[1, there]
            if there and rival > column:
                break
            target = walker.after[rival]
            added = _at(shift.extra, row, target) + _at(shift.extra, rival, column)
            added -= _at(shift.extra, row, column) + _at(shift.extra, rival, target)
            if added < min(_UNLIKELY * walker.heat[METRES], BARRED / 2):
                tail = walker.loads[one] - walker.done[0, here] - _at(shift.work, row, column)
                rest = walker.loads[other] - walker.done[1, there] - _at(shift.work, rival, target)
                gain = walker.done[0, here] + _at(shift.work, row, target) + rest
                other_gain = walker.done[1, there] + _at(shift.work, rival, column) + tail
                crossing = walker.crossings
                crossing[found, 0], crossing[found, 1], crossing[found, 2] = here, there, added
                crossing[found, 3] = gain - walker.loads[one]
                crossing[found, 4] = other_gain - walker.loads[other]
                found += 1
    return found


@step
def _swap(shift: Shift, walker: Walker) -> bool:
    """Choose, by their weights, among all swaps of two drivers' tails or of one stretch."""
    one = _below(walker, shift.drivers)
    other = (one + 1 + _below(walker, shift.drivers - 1)) % shift.drivers
    found, crossing = _cross(shift, walker, one, other), walker.crossings
    load, other_load = walker.loads[one], walker.loads[other]
    best, first, second = math.log(-math.log(_chance(walker))), -1, -1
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
            spread = shift.drivers * squares - both * (2 * walker.sums[TOTAL] + both)
            worse = added / walker.heat[METRES] + spread / walker.heat[SPREAD]
            if worse < best + _UNLIKELY:
                worse += math.log(-math.log(_chance(walker)))
                if worse < best:
                    best, first, second = worse, early, late
    if first < 0:
        return False
    _exchange(walker, walker.rows[0, crossing[first, 0]], walker.rows[1, crossing[first, 1]])
    if second > first:
        _exchange(walker, walker.rows[0, crossing[second, 0]], walker.rows[1, crossing[second, 1]])
    _recount(shift, walker)
    return True


@step
def _keep(shift: Shift, walker: Walker) -> None:
    """Put the plan in the archive, in place of one that it beats, unless one there is as good."""
    extra, spread, place = walker.sums[EXTRA], _spread(shift, walker), walker.sums[KEPT]
    for number in range(walker.sums[KEPT]):
        if walker.kept[number, 0] <= extra and walker.kept[number, 1] <= spread:
            return
        if walker.kept[number, 0] >= extra and walker.kept[number, 1] >= spread:
            place = number
    if place < len(walker.kept):
        walker.sums[KEPT] = max(walker.sums[KEPT], place + 1)
        walker.kept[place, 0], walker.kept[place, 1] = extra, spread
        for row in range(len(walker.after)):
            walker.plans[place, row] = walker.after[row]
