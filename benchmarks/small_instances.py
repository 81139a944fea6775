"""Random public-style instances that are small enough to solve by trying everything."""

import math
import random
from contextlib import suppress
from itertools import combinations

from benchmarks.instances import BaseArc, Duty, Instance, Link, duty_cost


def partitioning(seed: int, crews: int = 4, tasks: int = 9) -> Instance:
    rng = random.Random(seed)
    starts = tuple(10 * task + rng.randrange(3) for task in range(tasks))
    pairs = [pair for pair in combinations(range(tasks), 2) if rng.random() < 0.6]
    links = {pair: Link(rng.randrange(1, 100)) for pair in pairs}
    arcs = dict.fromkeys(range(tasks), BaseArc(0, 0))
    return Instance(starts, tuple(s + 5 for s in starts), links, arcs, arcs, 50, crews=crews)


def covering(seed: int, tasks: int = 9) -> Instance:
    """Each task is in some legal duty."""
    rng = random.Random(seed)
    starts, ends = tuple(range(0, 10 * tasks, 10)), tuple(range(5, 10 * tasks, 10))
    while True:
        links = {
            (i, j): Link(ends[j] - ends[i], (ends[i] + 1, starts[j] - 1) if j > i + 1 else None)
            for i, j in combinations(range(tasks), 2)
            if j - i < 4 and rng.random() < 0.7
        }
        sources = {task: BaseArc(rng.randrange(2), 105) for task in range(tasks)}
        sinks = {task: BaseArc(rng.randrange(2), 0) for task in range(tasks)}
        instance = Instance(starts, ends, links, sources, sinks, longest=65, stretch=27)
        if len(set[int]().union(*legal_duties(instance))) == tasks:
            return instance


def legal_duties(instance: Instance) -> dict[Duty, int]:
    found = {}
    for size in range(1, instance.tasks + 1):
        for duty in combinations(range(instance.tasks), size):
            with suppress(ValueError):
                found[duty] = duty_cost(instance, duty)
    return found


def optimum(instance: Instance) -> float:
    exact, duties = instance.crews is not None, legal_duties(instance)

    def cheapest(left: set[int], used: int) -> float:
        if not left:
            return 0 if instance.crews in (None, used) else math.inf
        fitting = [d for d in duties if min(left) in d and (not exact or left >= set(d))]
        return min(
            (duties[d] + cheapest(left - set(d), used + 1) for d in fitting), default=math.inf
        )

    return cheapest(set(range(instance.tasks)), 0)
