"""A first plan with the fewest drivers, in about the time that it takes to list the tasks.

Each task goes to the nearest free driver. Augmenting paths then join duties for as long as any can
be, which leaves the fewest (Fulkerson, 1956). The walking is not yet the least.
"""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import kernel, step
from solver.shunting.job import Job
from solver.shunting.walkways import Grid

_NONE = -1


class _Terms(NamedTuple):
    """`metres` is between points, and `reach` how many of them can be walked in so many minutes."""

    metres: Grid
    origins: Grid
    targets: Grid
    starts: Grid
    ends: Grid
    reach: Grid


def fewest_duties(job: Job) -> list[list[int]]:
    """Each driver's tasks."""
    metres, speed = job.case.walkways.shortest, job.case.slowest.speed
    farthest = int(metres[job.origins[-1], np.append(job.origins, job.targets)].max())
    longest = min(job.case.slowest.minutes_for(2 * farthest), int(np.ptp(job.starts)))
    reach = np.array([n * speed.numerator // speed.denominator for n in range(longest + 1)])
    terms = _Terms(metres, job.origins, job.targets, job.starts, job.ends, reach)
    after, before = np.full((2, len(job.tasks)), _NONE)
    _nearest(terms, after, before)
    while _join(terms, after, before):
        pass
    following, duties = after.tolist(), [[task] for task in np.flatnonzero(before < 0).tolist()]
    for duty in duties:
        while following[duty[-1]] != _NONE:
            duty.append(following[duty[-1]])
    return duties


@step
def _walk(terms: _Terms, last: int, task: int) -> int:
    """The metres from one task to another, or -1 if there is no time for them."""
    gap = terms.starts[task] - terms.ends[last]
    if gap < 0:
        return _NONE
    metres = int(terms.metres[terms.targets[last], terms.origins[task]])
    return metres if metres <= terms.reach[min(gap, len(terms.reach) - 1)] else _NONE


@kernel
def _nearest(terms: _Terms, after: Grid, before: Grid) -> None:
    lasts, hired = np.empty(len(after), np.int64), 0
    for task in range(len(after)):
        least, chosen = 1 << 60, hired
        for driver in range(hired):
            metres = _walk(terms, lasts[driver], task)
            if 0 <= metres < least:
                least, chosen = metres, driver
        if chosen < hired:
            after[lasts[chosen]], before[task] = task, lasts[chosen]
        lasts[chosen], hired = task, max(hired, chosen + 1)


@step
def _unseen(skip: Grid, task: int) -> int:
    """The first task from this one on that the search has not reached."""
    while skip[task] != task:
        skip[task] = skip[skip[task]]
        task = skip[task]
    return task


@kernel
def _join(terms: _Terms, after: Grid, before: Grid) -> bool:
    """Search from the end of each duty, never twice through a task. Say whether any was joined."""
    count, joined = len(after), False
    skip, came, queue = np.arange(count + 1), np.empty(count, np.int64), np.empty(count, np.int64)
    for last in np.flatnonzero(after == _NONE):
        queue[0], done, size, found = last, 0, 1, _NONE
        while done < size and found == _NONE:
            here, done = queue[done], done + 1
            task = _unseen(skip, np.searchsorted(terms.starts, terms.ends[here]))
            while task < count and found == _NONE:
                if _walk(terms, here, task) != _NONE:
                    came[task], skip[task] = here, task + 1
                    if before[task] == _NONE:
                        found, joined = task, True
                    else:
                        queue[size], size = before[task], size + 1
                task = _unseen(skip, task + 1)
        while found != _NONE:
            here = before[found] = came[found]
            after[here], found = found, after[here]
    return joined
