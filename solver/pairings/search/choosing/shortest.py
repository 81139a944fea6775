"""The shortest pairing through each trip, from one pass for each depot.

Of all the ways from home to a run, only the latest departure matters, and of those back only the
earliest return. So unlike pricing, this needs no pass for each first leg.
"""

import numpy as np

from solver.engine.compiled import Flags, Floats, Ints, long_kernel, step
from solver.pairings.search.choosing.paths import Groups, Pass, Runs, mark, next_marked, write


@step
def _leave(runs: Runs, allowed: Flags, home: int, first: int, state: Pass) -> int:
    """Go forward from the marked runs. `spent` is minus the latest departure from home."""
    spent, came, count, beyond = state.spent, state.came, 0, len(runs.trip)
    run = next_marked(state.marks, first, beyond)
    while run < beyond:
        state.seen[count] = run
        count += 1
        other, latest = runs.following[run], runs.longest - spent[run]
        waits = runs.origin[run] != home and other < beyond
        if waits and runs.start[other] < latest and spent[run] < spent[other]:
            spent[other], came[other] = spent[run], came[run]
            mark(state.marks, other)
        other = runs.onward[run]
        rides = allowed[runs.trip[run]] and runs.destination[run] != home and other < beyond
        if rides and runs.start[other] < latest and spent[run] < spent[other]:
            spent[other], came[other] = spent[run], run
            mark(state.marks, other)
        run = next_marked(state.marks, run, beyond)
    return count


@step
def _return(runs: Runs, allowed: Flags, home: int, count: int, state: Pass) -> None:
    """`take` and `board` are the earliest returns."""
    for place in range(count - 1, -1, -1):
        run, back = state.seen[place], np.inf
        onward, following = runs.onward[run], runs.following[run]
        if allowed[runs.trip[run]] and runs.destination[run] == home:
            back = runs.end[run]
        elif allowed[runs.trip[run]] and onward < len(runs.trip) and state.spent[onward] < np.inf:
            back = state.board[onward]
        state.take[run] = back
        if following < len(runs.trip) and state.spent[following] < np.inf:
            back = min(back, state.board[following])
        state.board[run] = back


@long_kernel
def through(
    runs: Runs, allowed: Flags, state: Pass, homes: Groups, least: Floats, lines: Ints
) -> bool:
    """Put in `least` each trip's shortest pairing of `allowed` trips. False if it is too wide."""
    for group in range(len(homes.starts) - 1):
        home, first = runs.origin[homes.firsts[homes.starts[group]]], len(runs.trip)
        for run in homes.firsts[homes.starts[group] : homes.starts[group + 1]]:
            if allowed[runs.trip[run]]:
                state.spent[run], first = -runs.start[run], min(first, run)
                mark(state.marks, run)
        count = _leave(runs, allowed, home, first, state)
        _return(runs, allowed, home, count, state)
        for run in state.seen[:count]:
            duration, trip = state.spent[run] + state.take[run], runs.trip[run]
            if duration < least[trip] and duration <= runs.longest:
                least[trip] = duration
                if not write(runs, home, run, state, lines[trip]):
                    return False
        for run in state.seen[:count]:
            state.spent[run] = np.inf
    return True
