"""The fewest drivers and their least walking, as one assignment problem that grows.

Each task's end, and each sign-in, is matched with a next task's start or a sign-out. A task that
follows itself is undone, at a price above all walking. Drivers are added one at a time, each by
one shortest augmenting path, until no task is undone. Every step is optimal for its number.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Flags, kernel
from solver.shunting.job import Job, minutes
from solver.shunting.plan import Level
from solver.shunting.walkways import Grid

BARRED = 1 << 60
# Rows of the grids between looks at the clock.
_BATCH = 200


class Shift(NamedTuple):
    """With `n` tasks, row and column `n` of the grids are the lounge.

    `extra` is what a link adds to the least walking, or `BARRED`: a plan walks the least plus the
    sum of these. `work` is the minutes of the link's walk and of the task that it leads to.
    """

    extra: Grid
    work: Grid
    drivers: int


class Matching(NamedTuple):
    """Rows and columns from `n` on are the drivers' sign-ins and sign-outs."""

    after: Grid
    before: Grid
    row_price: Grid
    column_price: Grid


class Start(NamedTuple):
    shift: Shift
    after: Grid
    levels: tuple[Level, ...]


def least_walking(job: Job) -> Start:
    """Raise `TimeUpError` if the run must end."""
    count, tasks, longest = len(job.tasks), np.arange(len(job.tasks)), 0
    costs, work = np.empty((2, count + 1, count + 1), np.int64)
    ends = np.append(job.ends, -BARRED)
    batches = [slice(first, first + _BATCH) for first in range(0, count + 1, _BATCH)]
    for batch in job.clock.heeding(batches):
        costs[batch] = job.metres(batch)
        work[batch], longest = (
            minutes(job.case.slowest, costs[batch]),
            max(longest, costs[batch].max()),
        )
        costs[batch, :-1][ends[batch, None] + work[batch, :-1] > job.starts] = BARRED
        work[batch, :-1] += job.ends - job.starts
    costs[tasks, tasks] = undone = 2 * count * int(longest) + 1
    costs[-1, -1] = BARRED
    # Links only lead to later tasks, so these prices prove that leaving all undone is optimal.
    every = np.arange(2 * count)
    state = Matching(every.copy(), every.copy(), (every + 1) * undone, -every * undone)
    levels = [Level(0, 0, count, 0.0, 0.0)]
    while levels[-1].cancelled:
        drivers = len(levels)
        rows = np.minimum(every[: count + drivers], count)
        _hire(costs, state, rows)
        after = state.after[: len(rows)]
        driven = after != every[: len(rows)]
        metres = float(costs[rows, rows[after]][driven].sum())
        levels.append(Level(drivers, drivers, int((~driven).sum()), metres, metres))
        job.tick()
    costs[tasks, tasks] = BARRED
    for batch in job.clock.heeding(batches):
        prices = state.row_price[: count + 1][batch, None] + state.column_price[: count + 1]
        costs[batch] = np.where(costs[batch] == BARRED, BARRED, costs[batch] - prices)
    return Start(Shift(costs, work, drivers), after.copy(), tuple(levels))


def _hire(costs: Grid, state: Matching, rows: Grid) -> None:
    new = len(rows) - 1
    state.column_price[new] = (costs[rows[:-1], -1] - state.row_price[:new]).min()
    state.row_price[new], state.before[new] = 0, -1
    distance, came_from = np.full(len(rows), BARRED), np.zeros(len(rows), np.int64)
    _augment(costs, state, distance, came_from, np.zeros(len(rows), np.bool_))


@kernel
def _augment(costs: Grid, state: Matching, distance: Grid, came_from: Grid, done: Flags) -> None:
    """Dijkstra's method, from the new sign-in to the new sign-out."""
    new, lounge = len(distance) - 1, len(costs) - 1
    row, reached, nearest = new, 0, 0
    while row >= 0:
        base, nearest = reached - state.row_price[row], -1
        for column in range(new + 1):
            if done[column]:
                continue
            cost = costs[min(row, lounge), min(column, lounge)]
            if cost < BARRED and base + cost - state.column_price[column] < distance[column]:
                distance[column], came_from[column] = base + cost - state.column_price[column], row
            if nearest < 0 or distance[column] < distance[nearest]:
                nearest = column
        done[nearest], reached, row = True, distance[nearest], state.before[nearest]
    state.row_price[new] = reached
    for column in range(new):
        if done[column]:
            state.column_price[column] -= reached - distance[column]
            state.row_price[state.before[column]] += reached - distance[column]
    while row != new:
        row = came_from[nearest]
        state.before[nearest] = row
        state.after[row], nearest = nearest, state.after[row]
