"""An inexact, warm-started solver for the master LP.

Set partitioning LPs are so degenerate that simplex stalls on them. This is the method of
multipliers, with a sweep of coordinate descent in random order standing in for each inner solve.
Its duals move gently and stay central, which also stabilises column generation.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.engine.compiled import Floats, kernel, long_kernel, step

Indices = NDArray[np.uint32]


class Matrix(NamedTuple):
    """Columns as lists of rows. A row is listed once for each unit of its coefficient.

    If there are `weights`, each entry counts for its own instead of for one.
    """

    starts: Indices
    rows: Indices
    costs: Floats
    weights: Floats = np.zeros(0)


class Rows(NamedTuple):
    """Each dual stays between `low` and `high`, the prices of a surplus and of a shortfall."""

    active: Indices
    target: Floats
    low: Floats
    high: Floats
    penalty: Floats


@step
def _weight(matrix: Matrix, at: int) -> float:
    return matrix.weights[at] if len(matrix.weights) else 1.0


@step
def _reduced_cost(matrix: Matrix, duals: Floats, column: int) -> float:
    even = odd = 0.0
    at, end = matrix.starts[column], matrix.starts[column + 1]
    while len(matrix.weights) and at < end:
        odd += duals[matrix.rows[at]] * matrix.weights[at]
        at = np.uint32(at + np.uint32(1))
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
                total[matrix.rows[at]] += value * _weight(matrix, at)
    return total


class Effort(NamedTuple):
    """`pace` is the duals' step. Most sweeps skip the columns of more reduced cost than `idle`."""

    sweeps: int
    pace: float
    idle: float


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
            curvature += (
                rows.penalty[matrix.rows[at]] * (2 * repeats + 1) * _weight(matrix, at) ** 2
            )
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
                row = matrix.rows[at]
                state.trial[row] -= change * rows.penalty[row] * _weight(matrix, at)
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
def _descend(matrix: Matrix, rows: Rows, state: State, effort: Effort, seed: int) -> None:
    _set_steps(matrix, rows, state)
    random, busy = np.uint64(seed), 0
    for sweep in range(effort.sweeps):
        count = busy if sweep % 4 else len(state.order)
        random = _shuffle(state.order, count, random)
        busy = _sweep(matrix, rows, state, count, effort.idle)
        _move_duals(rows, state, effort.pace)


def descend(
    matrix: Matrix,
    rows: Rows,
    values: Floats,
    duals: Floats,
    effort: Effort,
    rng: np.random.Generator,
) -> Floats:
    """Improve `values` and `duals` in place. Return how far each row is from being met.

    A row whose dual is at a limit, and so already pays for missing it, counts as met.
    """
    free = duals + rows.penalty * (rows.target - activity(matrix, values, len(duals)))
    trial, order = np.clip(free, rows.low, rows.high), np.arange(len(values), dtype=np.uint32)
    state = State(values, duals, trial, free - trial, np.empty(len(values)), order)
    _descend(matrix, rows, state, effort, int(rng.integers(1 << 62)))
    return rows.target - activity(matrix, values, len(duals)) - state.slack / rows.penalty
