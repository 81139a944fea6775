"""The check's own count of the fewest drivers: the tasks, less a largest matching of successors."""

from collections.abc import Iterator

import numpy as np

from solver.shunting.case import Case


def fewest_drivers(case: Case) -> int:
    successors = list(_successors(case))
    before: dict[int, int] = {}
    after: dict[int, int] = {}
    free = (1 << len(successors)) - 1
    for task in reversed(range(len(successors))):
        came_from: dict[int, int] = {}
        queue, seen = [task], 0
        for here in queue:
            if open_ones := successors[here] & free:
                last = next(_members(open_ones))
                free ^= 1 << last
                _rematch(last, came_from | {last: here}, before, after)
                break
            for taken in _members(successors[here] & ~seen):
                came_from[taken] = here
                queue.append(before[taken])
            seen |= successors[here]
    return len(successors) - len(before)


def _rematch(
    last: int, came_from: dict[int, int], before: dict[int, int], after: dict[int, int]
) -> None:
    while last >= 0:
        task = came_from[last]
        released = after.get(task, -1)
        before[last], after[task] = task, last
        last = released


def _successors(case: Case) -> Iterator[int]:
    """For each task, a bit for every task that its driver could go on to."""
    tasks, pace = list(case.tasks.values()), case.slowest.minutes_for
    starts, origins = np.array([task.start for task in tasks]), [task.origin for task in tasks]
    latest_by_point = {}
    for task in tasks:
        if task.target not in latest_by_point:
            metres = case.walkways.between([task.target], origins)[0].tolist()
            latest_by_point[task.target] = starts - np.array([*map(pace, metres)])
        bits = np.packbits(task.end <= latest_by_point[task.target], bitorder="little")
        yield int.from_bytes(bits.tobytes(), "little")


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
