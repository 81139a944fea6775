"""The kernels of the annealing: a cycle's faults, its unevenness, and the moves between cycles.

A cycle begins where its pattern does. A move exchanges two stretches of days, one of which may be
empty, or turns a spare day into a day off or back. None may break the pattern.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import long_kernel, step, subroutine
from solver.rosters.case import DAY, HOUR, MONTH_WEEKS, QUARTER_WEEKS, WEEK
from solver.rosters.search.turns import OFF, SECOND, SPARE, Problem, Whole

_MONTH, _QUARTER = MONTH_WEEKS * WEEK, QUARTER_WEEKS * WEEK
_LABOUR, _EARLY, _NIGHT, _RESTING = range(4)
_LONGEST_STRETCH, _NEAR = 7, 8
_BROKEN = 1e9


class Weights(NamedTuple):
    """What each spread adds to the unevenness. Hours count in average working days."""

    week_hours: float
    month_hours: float
    week_count: float
    month_count: float
    weekends: float


@subroutine
def _keeps_pattern(problem: Problem, cycle: Whole) -> bool:
    length, at, spell, lines = len(cycle), 0, 0, 0
    while not problem.fixed and at < length and cycle[at] == OFF:
        at += 1
    leading = at
    while at < length:
        on, off, began, spares = problem.on[spell], problem.off[spell], at, 0
        while at < length and (at < began + on if problem.fixed else cycle[at] != OFF):
            spares += cycle[at] == SPARE
            at += 1
        ended = at
        while at < length and cycle[at] == OFF and not (problem.fixed and at == ended + off):
            at += 1
        if ended - began > on or at - ended + leading * (at == length) < off:
            return False
        lines += spares == on
        spell = spell + 1 if spell + 1 < len(problem.on) else 0
    return spell == 0 and lines >= problem.spare_lines


@subroutine
def _order_faults(problem: Problem, cycle: Whole) -> float:
    """Rest at home, and rows. The pattern has a day off at one end, so no row goes round."""
    last = len(cycle) - 1
    while cycle[last] < 0:
        last -= 1
    free = problem.free[cycle[last]] - (len(cycle) - last) * DAY
    faults, earlies, nights = 0.0, 0, 0
    for turn in cycle:
        if turn >= 0:
            if problem.start[turn] < free:
                faults += 0.5 + (free - problem.start[turn]) / (4 * HOUR)
            earlies = problem.early[turn] * (earlies + 1)
            nights = problem.night[turn] * (nights + 1)
            faults += (earlies > problem.max_earlies) + (nights > problem.max_nights)
            free = problem.free[turn]
        elif turn != SECOND:
            earlies = nights = 0
        free -= DAY
    return faults


@subroutine
def _add_up(problem: Problem, cycle: Whole, sums: Whole) -> None:
    """Running totals, carried on round the cycle for as long as any window reaches."""
    length = len(cycle)
    labour = earlies = nights = 0
    for at in range(length):
        turn = cycle[at]
        if turn >= 0:
            labour += problem.labour[turn, 0]
            earlies += problem.early[turn]
            nights += problem.night[turn]
        elif turn == SECOND:
            labour += problem.labour[cycle[at - 1], 1]
        elif turn == SPARE:
            labour += problem.spare_labour
        sums[_LABOUR, at + 1], sums[_EARLY, at + 1], sums[_NIGHT, at + 1] = labour, earlies, nights
    for row in range(_RESTING):
        for at in range(1, _MONTH):
            sums[row, length + at] = sums[row, at] + sums[row, length]


@subroutine
def _hours_faults(problem: Problem, length: int, sums: Whole) -> float:
    over = max(0, WEEK * sums[_LABOUR, length] - problem.mean_week * length)
    weeks = int(over > 0)
    for at in range(length):
        excess = max(0, sums[_LABOUR, at + WEEK] - sums[_LABOUR, at] - problem.max_week)
        over += excess
        weeks += excess > 0
    return float(0.05 * weeks + over / (8 * HOUR))


@step
def _deviation(total: float, squares: float, count: int) -> float:
    return math.sqrt(max(0.0, squares / count - (total / count) ** 2))


@subroutine
def _spread(sums: Whole, row: int, length: int, days: int) -> float:
    squares = 0
    for at in range(length):
        share = sums[row, np.uint64(at + days)] - sums[row, np.uint64(at)]
        squares += share * share
    return _deviation(float(days * sums[row, length]), float(squares), length)


@subroutine
def _weekend_spread(cycle: Whole, sums: Whole) -> float:
    """The totals here run over every seventh day."""
    length, place, total, squares = len(cycle), 0, 0, 0
    for at in range(length + _QUARTER + 1):
        sums[_RESTING, at + WEEK] = sums[_RESTING, at] + (cycle[place] == OFF)
        place = place + 1 if place + 1 < length else 0
    for at in range(length):
        saturdays = sums[_RESTING, at + _QUARTER] - sums[_RESTING, at]
        share = saturdays + sums[_RESTING, at + 1 + _QUARTER] - sums[_RESTING, at + 1]
        total += share
        squares += share * share
    return _deviation(float(total), float(squares), length)


@subroutine
def _cost(problem: Problem, weights: Weights, cycle: Whole, sums: Whole, mending: bool) -> float:
    """While mending, the faults. Otherwise the unevenness of a cycle that has none."""
    if not _keeps_pattern(problem, cycle):
        return _BROKEN
    faults, length = _order_faults(problem, cycle), len(cycle)
    if faults and not mending:
        return _BROKEN
    _add_up(problem, cycle, sums)
    faults += _hours_faults(problem, length, sums)
    if mending or faults:
        return faults if mending else _BROKEN
    cost = weights.week_hours * _spread(sums, _LABOUR, length, WEEK)
    cost += weights.month_hours * _spread(sums, _LABOUR, length, _MONTH)
    for row in range(_EARLY, _RESTING):
        cost += weights.week_count * _spread(sums, row, length, WEEK)
        cost += weights.month_count * _spread(sums, row, length, _MONTH)
    return cost + weights.weekends * _weekend_spread(cycle, sums)


@subroutine
def _draw(count: int) -> int:
    return int(np.random.random() * count)


@subroutine
def _cut(cycle: Whole, at: int, whole_spells: bool) -> int:
    """The next place at which the cycle can be cut."""
    while at < len(cycle) and (
        cycle[at] == SECOND or (whole_spells and at and (cycle[at] == OFF or cycle[at - 1] != OFF))
    ):
        at += 1
    return min(at, len(cycle))


@subroutine
def _move(cycle: Whole, moved: Whole) -> bool:
    """Write a neighbour into `moved`, unless the draw gives none."""
    length, kind = len(cycle), _draw(20)
    one = _draw(length)
    other = min(length, one + 1 + _draw(_NEAR)) if kind < 4 else _draw(length + 1)
    if kind == 4:
        for at in range(length):
            moved[at] = cycle[at]
        moved[one] = OFF + SPARE - cycle[one]
        return bool(cycle[one] == OFF or cycle[one] == SPARE)
    spells = kind == 5
    one, other = _cut(cycle, min(one, other), spells), _cut(cycle, max(one, other), spells)
    size = 1 + _draw(1 + _draw(_LONGEST_STRETCH))
    if kind % 2 and kind < 12:
        one_end = _cut(cycle, one + _draw(size + 1), spells)
        other_end = _cut(cycle, other + _draw(size + 1), spells)
    else:
        one_end = _cut(cycle, one + size, spells)
        other_end = _cut(cycle, other + one_end - one, spells)
        one_end = _cut(cycle, one + other_end - other, spells)
    if one_end > other or (one == one_end and other == other_end):
        return False
    place = 0
    for first, end in (
        (0, one),
        (other, other_end),
        (one_end, other),
        (one, one_end),
        (other_end, length),
    ):
        for at in range(first, end):
            moved[np.uint64(place)] = cycle[np.uint64(at)]
            place += 1
    return True


@long_kernel
def anneal(
    problem: Problem,
    weights: Weights,
    cycles: Whole,
    mending: bool,
    temperature: float,
    moves: int,
    seed: int,
) -> float:
    """`cycles` holds the current one and the best so far, whose cost is returned."""
    np.random.seed(seed)
    cycle, best, moved = cycles[0], cycles[1], cycles[0].copy()
    sums = np.zeros((_RESTING + 1, len(cycle) + _QUARTER + WEEK + 1), np.int64)
    least = _cost(problem, weights, best, sums, mending)
    cost = _cost(problem, weights, cycle, sums, mending)
    for _ in range(moves):
        if not least:
            break
        if not _move(cycle, moved):
            continue
        new = _cost(problem, weights, moved, sums, mending)
        if new < _BROKEN and new <= cost - temperature * math.log(1 - np.random.random()):
            cost = new
            for at in range(len(cycle)):
                cycle[at] = moved[at]
            if cost < least:
                least = cost
                for at in range(len(cycle)):
                    best[at] = moved[at]
    return least


def faults_of(problem: Problem, cycle: Whole) -> float:
    """How far the cycle is from keeping every rule."""
    nothing = Weights(0.0, 0.0, 0.0, 0.0, 0.0)
    return anneal(problem, nothing, np.array([cycle, cycle]), True, 0.0, 0, 0)
