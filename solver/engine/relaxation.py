"""An inexact, warm-started solver for the master LP.

Set partitioning LPs are so degenerate that simplex stalls on them. This is the method of
multipliers, with a sweep of coordinate descent in random order standing in for each inner solve.
Its duals move gently and stay central, which also stabilises column generation.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.engine.columns import Columns, limits_at, slots_at
from solver.engine.compiled import Flags, Floats, Ints, kernel, long_kernel, step

Indices = NDArray[np.uint32]


class Matrix(NamedTuple):
    """Columns as lists of rows. A row is listed once for each unit of its coefficient."""

    starts: Indices
    rows: Indices
    costs: Floats


class Rows(NamedTuple):
    """Each dual stays between `low` and `high`, the prices of a surplus and of a shortfall."""

    active: Indices
    target: Floats
    low: Floats
    high: Floats
    penalty: Floats


@kernel
def assemble(columns: Columns, has_row: Flags, slots: int) -> Matrix:
    heads, data, tasks = columns.heads, columns.data, len(has_row)
    room = 0
    for head in heads:
        room += head.tasks + head.limits + 1
    starts, rows = np.zeros(len(heads) + 1, np.uint32), np.empty(room, np.uint32)
    costs, count = np.empty(len(heads)), 0
    for index, head in enumerate(heads):
        for at in range(head.at, head.at + head.tasks):
            rows[count] = data[at]
            count += has_row[data[at]]
        for at in range(limits_at(head), slots_at(head)):
            rows[count] = tasks + slots + data[at]
            count += 1
        if head.slot >= 0:
            rows[count] = tasks + head.slot
            count += 1
        starts[index + 1], costs[index] = count, head.cost
    return Matrix(starts, rows[:count], costs)


@step
def _reduced_cost(matrix: Matrix, duals: Floats, column: int) -> float:
    even = odd = 0.0
    at, end = matrix.starts[column], matrix.starts[column + 1]
    while at + np.uint32(1) < end:
        even += duals[matrix.rows[at]]
        odd += duals[matrix.rows[at + np.uint32(1)]]
        at = np.uint32(at + np.uint32(2))
    if at < end:
        even += duals[matrix.rows[at]]
    reduced: float = matrix.costs[column] - even - odd
    return reduced


@kernel
def reduced_costs(matrix: Matrix, duals: Floats) -> Floats:
    reduced = np.empty(len(matrix.costs))
    for column in range(len(reduced)):
        reduced[column] = _reduced_cost(matrix, duals, column)
    return reduced


@kernel
def activity(matrix: Matrix, values: Floats, rows: int) -> Floats:
    total = np.zeros(rows)
    for column, value in enumerate(values):
        if value:
            for at in range(matrix.starts[column], matrix.starts[column + 1]):
                total[matrix.rows[at]] += value
    return total


class State(NamedTuple):
    """`trial` is the duals plus the penalty times the residual, slack included."""

    values: Floats
    duals: Floats
    trial: Floats
    slack: Floats
    steps: Floats
    order: Indices


@step
def _set_steps(matrix: Matrix, rows: Rows, state: State) -> None:
    for column in range(len(state.values)):
        curvature, repeats = 1e-12, 0
        for at in range(matrix.starts[column], matrix.starts[column + 1]):
            again = at > matrix.starts[column] and matrix.rows[at] == matrix.rows[at - 1]
            repeats = repeats + 1 if again else 0
            curvature += rows.penalty[matrix.rows[at]] * (2 * repeats + 1)
        state.steps[column] = 1 / curvature


@step
def _shuffle(order: Indices, count: int, seed: np.uint64) -> np.uint64:
    for at in range(count - 1, 0, -1):
        seed = seed * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        other = (seed >> np.uint64(32)) * np.uint64(at + 1) >> np.uint64(32)
        order[at], order[other] = order[other], order[at]
    return seed


@step
def _sweep(matrix: Matrix, rows: Rows, state: State, count: int, idle: float) -> int:
    """Visit the first `count` columns. Move those that are not `idle` by that much to the front."""
    busy = 0
    for place in range(count):
        column = state.order[place]
        reduced, value = _reduced_cost(matrix, state.trial, column), state.values[column]
        if value > 0 or reduced < 0:
            change = max(-value, -reduced * state.steps[column])
            state.values[column] = value + change
            for at in range(matrix.starts[column], matrix.starts[column + 1]):
                state.trial[matrix.rows[at]] -= change * rows.penalty[matrix.rows[at]]
        if value > 0 or reduced < idle:
            state.order[place], state.order[busy] = state.order[busy], column
            busy += 1
    return busy


@step
def _move_duals(rows: Rows, state: State, pace: float) -> None:
    for row in rows.active:
        free = state.trial[row] + state.slack[row]
        boxed = min(max(free, rows.low[row]), rows.high[row])
        move = pace * (boxed - state.duals[row])
        # A dual that decays towards zero would otherwise end as a slow denormal number.
        state.duals[row] = boxed if abs(move) < 1e-30 else state.duals[row] + move
        state.trial[row], state.slack[row] = boxed + move, free - boxed


@long_kernel
def descend(
    matrix: Matrix, rows: Rows, state: State, sweeps: int, pace: float, idle: float, seed: int
) -> None:
    """Improve `values` and `duals` in place. Most sweeps skip the columns that are far from use."""
    _set_steps(matrix, rows, state)
    random, busy = np.uint64(seed), 0
    for sweep in range(sweeps):
        count = busy if sweep % 4 else len(state.order)
        random = _shuffle(state.order, count, random)
        busy = _sweep(matrix, rows, state, count, idle)
        _move_duals(rows, state, pace)


@kernel
def better_slots(columns: Columns, slot_duals: Floats, reduced: Floats, gain: float) -> Ints:
    """For each column, a slot in which its reduced cost would be below `-gain`, or -1."""
    found = np.full(len(columns.heads), -1, np.int32)
    for index, head in enumerate(columns.heads):
        if head.slots > 1:
            best = slot_duals[head.slot] + max(0.0, reduced[index]) + gain
            for slot in columns.data[slots_at(head) : slots_at(head) + head.slots]:
                if slot_duals[slot] > best:
                    found[index], best = slot, slot_duals[slot]
    return found
