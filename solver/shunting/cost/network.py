"""The time-space network. A duty is a path from sign-in to sign-out.

There is a node for each task, and a line of nodes for the lounge, one for each minute at which a
driver might leave it. Two tasks have an arc of their own only if the lounge is no cheaper a way.

A duty's first task settles its best sign-in, and so the deadline for its sign-out. The duties of
one kind of driver with one deadline form a layer, in which `max_work` holds for every path.
Layers share their arcs: each is two ranges of one array.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from solver.engine.compiled import Records, record
from solver.shunting.case import Driver
from solver.shunting.job import Job
from solver.shunting.walkways import Grid

SOURCE, SINK = 0, 1
NEVER = -(1 << 60)
# An arc leads into `task`, or -1. It fits any layer whose deadline is `due` or later.
ARC = record(tail=np.int32, head=np.int32, task=np.int32, due=np.int64, cost=np.float64)
# Sign-in arcs are from `first` to `last`, and all others from `low` to `high`.
LAYER = np.dtype([(name, "i8") for name in ("kind", "first", "last", "low", "high", "deadline")])


class Network(NamedTuple):
    arcs: Records
    layers: Records
    nodes: int


class Hours(NamedTuple):
    """For each task, the sign-in if it comes first (or `NEVER`), and the sign-out if last."""

    sign_in: Grid
    sign_out: Grid


def build(job: Job, kinds: Sequence[Driver]) -> tuple[Network, list[Hours]]:
    if job.case.balanced:
        return _in_metres(job, kinds[0]), []
    parts: list[Records] = []
    layers, hours, offset = [], [], 0
    for number, kind in enumerate(kinds):
        graph = _Graph(job, kind)
        opening, others = graph.sign_ins(), graph.others()
        for first, last, low, high, deadline in graph.spans(opening, others):
            ranges = offset + first, offset + last, offset + low, offset + high
            layers.append((number, *ranges, deadline))
        parts += opening, others
        hours.append(graph.hours)
        offset += len(opening) + len(others)
    arcs = np.concatenate(parts, dtype=ARC)
    return Network(arcs, np.array(layers, LAYER), 2 + 2 * len(job.tasks)), hours


def _in_metres(job: Job, driver: Driver) -> Network:
    """Under `balance`: one layer, with no lounge and no deadline. An arc costs its walk."""
    task, metres = np.arange(len(job.tasks)), job.metres
    one, other = np.nonzero(job.ends[:, None] + job.minutes(driver)[:-1, :-1] <= job.starts)
    parts = [
        _arcs(SOURCE, 2 + task, task, 0, metres[-1, :-1]),
        _arcs(2 + one, 2 + other, other, 0, metres[one, other]),
        _arcs(2 + task, SINK, -1, 0, metres[:-1, -1]),
    ]
    arcs = np.concatenate(parts, dtype=ARC)
    layers = np.array([(0, 0, len(task), len(task), len(arcs), 0)], LAYER)
    return Network(arcs[np.argsort(arcs["tail"], kind="stable")], layers, 2 + len(task))


def _arcs(tail: Any, head: Any, task: Any, due: Any, cost: Any) -> Records:
    arcs = np.empty(len(cost), ARC)
    for name, values in zip(ARC.names or (), (tail, head, task, due, cost), strict=True):
        arcs[name] = values
    return arcs


class _Graph:
    """One kind of driver's nodes, numbered in order of time, and arcs."""

    def __init__(self, job: Job, driver: Driver) -> None:
        self.job, minutes = job, job.minutes(driver)
        self.between, self.out, self.back = minutes[:-1, :-1], minutes[-1, :-1], minutes[:-1, -1]
        self.walk, self.wait = float(driver.walk_cost), float(driver.wait_cost)
        self.rest = float(driver.lounge_cost)
        self.driving = np.array(
            [task.minutes * float(driver.rate(task.kind)) for task in job.tasks]
        )
        self.leave = job.starts - self.out
        self.hours = Hours(self._latest_sign_in(), job.ends + self.back)
        self.lounge_times = np.unique(self.leave)
        times = np.concatenate([self.lounge_times, job.starts])
        order = np.argsort(times, kind="stable")
        self.times, nodes = times[order], 2 + np.argsort(order)
        self.lounge, self.node = np.split(nodes, [len(self.lounge_times)])

    def _latest_sign_in(self) -> Grid:
        latest = np.full(len(self.leave), NEVER) if self.job.case.windows else self.leave
        for opens, closes in self.job.case.windows:
            within = np.where(opens <= self.leave, np.minimum(self.leave, closes), NEVER)
            latest = np.maximum(latest, within)
        return latest

    def sign_ins(self) -> Records:
        """By deadline. Deadlines that allow the same sign-outs are made equal."""
        sign_in, sign_outs = self.hours.sign_in, np.sort(self.hours.sign_out)
        allowed = np.searchsorted(sign_outs, sign_in + self.job.case.max_work, "right")
        deadline = sign_outs[allowed - 1]
        task = np.flatnonzero((allowed > 0) & (self.job.ends <= deadline))
        task = task[np.argsort(deadline[task], kind="stable")]
        early = min(self.wait, self.rest) * (self.leave - sign_in)
        cost = self.walk * self.out + early + self.driving
        return _arcs(SOURCE, self.node[task], task, deadline[task], cost[task])

    def others(self) -> Records:
        """By tail, which is an order in which paths can be extended."""
        job, times, home = self.job, self.lounge_times, self.hours.sign_out
        slot = np.searchsorted(times, home)
        rests = np.flatnonzero(slot < len(times))
        until = times[slot[rests]]
        resting = self.walk * self.back[rests] + self.rest * (until - home[rests])
        left, fetching = np.searchsorted(times, self.leave), self.walk * self.out + self.driving
        parts = [
            self._direct(),
            _arcs(self.node[rests], self.lounge[slot[rests]], -1, until, resting),
            _arcs(self.lounge[:-1], self.lounge[1:], -1, times[1:], self.rest * np.diff(times)),
            _arcs(self.lounge[left], self.node, np.arange(len(left)), job.ends, fetching),
            _arcs(self.node, SINK, -1, home, self.walk * self.back),
        ]
        arcs = np.concatenate(parts, dtype=ARC)
        return arcs[np.argsort(arcs["tail"], kind="stable")]

    def _direct(self) -> Records:
        job, parts = self.job, []
        for task, walks in enumerate(self.between):
            gap, detour = job.starts - job.ends[task], self.back[task] + self.out
            outside = self.walk * walks + self.wait * (gap - walks)
            inside = self.walk * detour + self.rest * (gap - detour)
            to = np.flatnonzero((walks <= gap) & ((detour > gap) | (outside < inside)))
            cost = outside[to] + self.driving[to]
            parts.append(_arcs(self.node[task], self.node[to], to, job.ends[to], cost))
        return np.concatenate(parts, dtype=ARC)

    def spans(self, opening: Records, others: Records) -> list[tuple[int, int, int, int, int]]:
        deadlines, firsts, counts = np.unique(opening["due"], return_index=True, return_counts=True)
        tails, spans = others["tail"].copy(), []
        for deadline, first, count in zip(deadlines, firsts, counts, strict=True):
            earliest = opening["head"][first : first + count].min()
            beyond = 2 + np.searchsorted(self.times, deadline)
            low, high = len(opening) + np.searchsorted(tails, [earliest, beyond])
            spans.append((first, first + count, low, high, deadline))
        return spans
