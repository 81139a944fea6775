"""The public instances in one form, and a judge of solutions that shares no code with a search."""

import csv
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

Duty = tuple[int, ...]


class Link(NamedTuple):
    """One task after another. `rest` is the start and end of the break between them, if any."""

    cost: int
    rest: tuple[int, int] | None = None


class BaseArc(NamedTuple):
    """An arc between a task and a base."""

    base: int
    cost: int


@dataclass(frozen=True)
class Instance:
    """A duty is a path of tasks from a base back to it, at most `longest` from start to end.

    With `crews`, exactly that many duties do each task once. Without, any number do each task at
    least once. With `stretch`, a duty needs a break with at most that long on either side of it.
    """

    starts: tuple[int, ...]
    ends: tuple[int, ...]
    links: dict[tuple[int, int], Link]
    sources: dict[int, BaseArc]
    sinks: dict[int, BaseArc]
    longest: int
    stretch: int | None = None
    crews: int | None = None

    @property
    def tasks(self) -> int:
        return len(self.starts)


class Answer(NamedTuple):
    """No `duties` means that none were found or, if `proven`, that none exist."""

    duties: tuple[Duty, ...] | None
    seconds: float
    proven: bool = False
    bound: float | None = None


_BASE_ARCS = dict.fromkeys(range(2), BaseArc(0, 1))
# Solved before any timing, to compile the kernels.
TINY = Instance((0, 2), (1, 3), {(0, 1): Link(1)}, _BASE_ARCS, _BASE_ARCS, longest=9)


def read_beasley(path: Path, crews: int) -> Instance:
    (tasks, longest), *lines = (list(map(int, line)) for line in _lines(path))
    starts, ends = zip(*lines[:tasks], strict=True)
    links = {(i - 1, j - 1): Link(cost) for i, j, cost in lines[tasks:]}
    arcs = dict.fromkeys(range(tasks), BaseArc(0, 0))
    return Instance(starts, ends, links, arcs, arcs, longest, crews=crews)


def read_optima(path: Path) -> list[tuple[str, int, int | None]]:
    """Each of Beasley's files and numbers of crews, with its optimum unless it is infeasible."""
    rows = list(csv.reader(path.read_text().splitlines()))[1:]
    return [(name, int(k), None if cost == "infeasible" else int(cost)) for name, k, cost in rows]


def read_van_rossum(tasks: Path, connections: Path) -> Instance:
    starts, ends = zip(*((int(line[1]), int(line[2])) for line in _lines(tasks)), strict=True)
    links, sources, sinks = {}, {}, {}
    for _, kind, *numbers in _lines(connections):
        origin, target, before, after, _, cost = map(int, numbers)
        if kind == "SOURCE":
            sources[target] = BaseArc(origin, cost)
        elif kind == "SINK":
            sinks[origin] = BaseArc(target, cost)
        else:
            rest = (ends[origin] + before, ends[target] - after) if before >= 0 else None
            links[origin, target] = Link(cost, rest)
    return Instance(starts, ends, links, sources, sinks, longest=34_200, stretch=19_800)


def judge(instance: Instance, duties: Sequence[Duty]) -> int:
    """The cost of a solution. Raise `ValueError` if it is not one."""
    cost = sum(duty_cost(instance, duty) for duty in duties)
    covers = Counter(task for duty in duties for task in duty)
    for task in range(instance.tasks):
        if not covers[task] or (covers[task] > 1 and instance.crews is not None):
            raise ValueError(f"task {task} is done {covers[task]} times")
    if instance.crews not in (None, len(duties)):
        raise ValueError(f"{len(duties)} duties instead of {instance.crews}")
    return cost


def duty_cost(instance: Instance, duty: Duty) -> int:
    source, sink = instance.sources.get(duty[0]), instance.sinks.get(duty[-1])
    if source is None or sink is None or source.base != sink.base:
        raise ValueError(f"duty {duty} does not start and end at one base")
    if not all(pair in instance.links for pair in pairwise(duty)):
        raise ValueError(f"duty {duty} makes a connection that does not exist")
    start, end = instance.starts[duty[0]], instance.ends[duty[-1]]
    if end - start > instance.longest:
        raise ValueError(f"duty {duty} is too long")
    links = [instance.links[pair] for pair in pairwise(duty)]
    sides = [max(link.rest[0] - start, end - link.rest[1]) for link in links if link.rest]
    if instance.stretch is not None and not any(side <= instance.stretch for side in sides):
        raise ValueError(f"duty {duty} has no break in time")
    return source.cost + sum(link.cost for link in links) + sink.cost


def _lines(path: Path) -> list[list[str]]:
    return [line.split() for line in path.read_text().splitlines() if line.strip()]
