"""A bound on the number of people, and a cycle that short: a least circulation, by HiGHS.

Two things are relaxed. The flow may fall into several closed walks, and weekly hours hold only
on average. So its length is a bound, and its walks, joined, may still need mending.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from solver.engine.clock import Clock
from solver.engine.highs import Pulse, solve_mip
from solver.engine.mip import binary_program
from solver.engine.simplex import Entries
from solver.rosters.case import HOUR, WEEK
from solver.rosters.search.network import Network, State, Step
from solver.rosters.search.turns import OFF, SPARE, Problem, Whole

# A limit that ends the search alike on every machine.
_NODES = 200
_TOLERANCE = 1e-4


class Fewest(NamedTuple):
    bound: int
    cycle: Whole | None = None


def counting_bound(problem: Problem) -> int:
    """From the days and the hours alone."""
    on, off, shortest = int(problem.on.sum()), int(problem.off.sum()), int(problem.on.min())
    work = int(problem.days.sum()) + problem.spare_lines * shortest
    repeats = -(-work // on)
    labour = int(problem.labour.sum()) + problem.spare_lines * shortest * problem.spare_labour
    for_hours = -(-WEEK * labour // min(problem.mean_week, problem.max_week))
    if problem.fixed:
        return max(repeats, -(-for_hours // (on + off))) * (on + off)
    return max(work + repeats * off, for_hours)


def fewest(problem: Problem, most: int, clock: Clock, pulse: Pulse) -> Fewest:
    """A roster of `most` people is known."""
    network = Network(problem, clock)
    found = solve_mip(_program(problem, network, most), clock, pulse)
    if found.bound == math.inf:
        raise AssertionError("the network lacks a roster that is known")
    bound = math.ceil(max(found.bound, 0) - _TOLERANCE)
    if found.values is None:
        return Fewest(bound)
    flows = np.rint(found.values[: len(network.steps)]).astype(int).tolist()
    used = [step for step, flow in zip(network.steps, flows, strict=True) for _ in range(flow)]
    left = [list(turns) for turns in network.turns]
    days = [day for walk in _walks(used) for step in walk for day in step.days]
    return Fewest(bound, np.array([left[n].pop() if n >= 0 else n for n in days], np.int64))


def _program(problem: Problem, network: Network, most: int) -> Any:
    """Rows: each state's balance, each kind's turns, spare lines, hours, length and repeats.

    The last column counts the pattern's repeats. Branching on it closes most of the gap at once.
    """
    states, steps = network.states, network.steps
    lines, hours, length, repeats = range(
        first := len(states) + len(network.turns), height := first + 4
    )
    daily = min(problem.mean_week, problem.max_week, 1000 * HOUR) / WEEK
    cells = [(len(steps), repeats, -1.0)]
    for column, (source, target, days, is_line) in enumerate(steps):
        spare = days.count(SPARE) * problem.spare_labour
        ends_spell = days[-1:] == (OFF,) and not target.worked and (source.worked or is_line)
        own = [
            (states[source], -1.0),
            (states[target], 1.0),
            *((len(states) + day, 1.0) for day in days if day >= 0),
            (lines, is_line),
            (hours, (daily * len(days) - spare) / HOUR),
            (length, len(days)),
            (repeats, bool(ends_spell and not target.spell)),
        ]
        cells += ((column, row, float(value)) for row, value in own if value)
    columns, rows, values = map(np.array, zip(*cells, strict=True))
    low = np.zeros(height)
    low[len(states) : first] = [len(turns) for turns in network.turns]
    low[lines] = problem.spare_lines
    high = low.copy()
    low[hours], high[hours] = problem.labour.sum() / HOUR - _TOLERANCE, np.inf
    low[length], high[length] = counting_bound(problem), most
    width = len(steps) + 1
    entries = Entries.counted(columns, rows, height, width, values)
    costs = np.array([*(len(step.days) for step in steps), 0], float)
    highs = binary_program(costs, entries, low, high, mip_max_nodes=_NODES)
    highs.changeColsBounds(width, np.arange(width), np.zeros(width), np.full(width, float(most)))
    return highs


def _walks(steps: list[Step]) -> Iterator[list[Step]]:
    """Hierholzer's closed walks. Each begins where the pattern does, unless it is only days off."""
    leaving: dict[State, list[Step]] = {}
    for step in steps:
        leaving.setdefault(step.source, []).append(step)
    for start in sorted(leaving):
        path, walk, here = list[Step](), list[Step](), start
        while leaving[here] or path:
            if leaving[here]:
                path.append(leaving[here].pop())
                here = path[-1].target
            else:
                walk.append(path.pop())
                here = walk[-1].source
        yield walk[::-1]
