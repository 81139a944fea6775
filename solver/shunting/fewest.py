"""The check's own count of the fewest drivers: the tasks, less a largest matching of successors."""

from collections.abc import Iterator

import numpy as np

from solver.shunting.case import Case


def fewest_drivers(case: Case) -> int:
    successors = list(_successors(case))
    before: dict[int, int] = {}
    after: dict[int, int] = {}
    # What a search that failed has seen can never lead to a free task.
    free, dead = (1 << len(successors)) - 1, 0
    for task in reversed(range(len(successors))):
        came_from: dict[int, int] = {}
        queue, seen = [task], dead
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
        else:
            dead = seen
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
    tasks, speed = list(case.tasks.values()), case.slowest.speed
    starts, points = np.array([task.start for task in tasks]), case.walkways.points
    origins, latest_by_point = np.array([points[task.origin] for task in tasks]), {}
    exact = object if speed.denominator > 10**9 else np.int64
    for task in tasks:
        if task.target not in latest_by_point:
            metres = case.walkways.shortest[points[task.target], origins].astype(exact)
            walks = (-(-metres * speed.denominator // speed.numerator)).astype(np.int64)
            latest_by_point[task.target] = starts - walks
        bits = np.packbits(task.end <= latest_by_point[task.target], bitorder="little")
        yield int.from_bytes(bits.tobytes(), "little")


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
