"""The time-space network. A duty is a path from sign-in to sign-out.

There is a node for each task, and a line of nodes for the lounge, one for each minute at which a
driver might leave it. Two tasks have an arc of their own only if the lounge is no cheaper a way.

A duty's first task settles its best sign-in, and so the deadline for its sign-out. The duties of
one kind of driver with one deadline form a layer, in which `max_work` holds for every path.
Layers share their arcs: each is two ranges of one array.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solver.engine.compiled import Records, record
from solver.shunting.case import Driver
from solver.shunting.job import Job, minutes
from solver.shunting.walkways import Grid

SOURCE, SINK = 0, 1
NEVER = -(1 << 60)
# Tasks whose arcs are found together.
_BATCH = 64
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


def hours_of(job: Job, driver: Driver) -> Hours:
    out, back = job.to_lounge(driver)
    leave = job.starts - out
    if not job.case.windows:
        return Hours(leave, job.ends + back)
    opens, closes = np.array(job.case.windows).T
    latest = np.append(np.maximum.accumulate(closes), NEVER)
    opened = np.searchsorted(opens, leave, "right") - 1
    return Hours(np.minimum(leave, latest[opened]), job.ends + back)


def build(job: Job, kinds: Sequence[Driver]) -> tuple[Network, list[Hours]]:
    """Raise `TimeUpError` if the run must end."""
    if job.case.balanced:
        return _in_metres(job, kinds[0]), []
    parts: list[Records] = []
    layers, hours, offset = [], [], 0
    for number, kind in enumerate(kinds):
        graph = _Graph(job, kind)
        opening, others = graph.sign_ins(), graph.others()
        tails = np.concatenate([batch["tail"] for batch in job.clock.heeding(others)])
        for first, last, low, high, deadline in graph.spans(opening, tails):
            ranges = offset + first, offset + last, offset + low, offset + high
            layers.append((number, *ranges, deadline))
        parts += opening, *others
        hours.append(graph.hours)
        offset += len(opening) + len(tails)
    arcs = np.empty(offset, ARC)
    while parts:
        job.tick()
        offset -= len(part := parts.pop())
        arcs[offset : offset + len(part)] = part
    return Network(arcs, np.array(layers, LAYER), 2 + 2 * len(job.tasks)), hours


def _in_metres(job: Job, driver: Driver) -> Network:
    """Under `balance`: one layer, with no lounge and no deadline. An arc costs its walk."""
    task, metres = np.arange(len(job.tasks)), job.metres()
    one, other = np.nonzero(job.ends[:, None] + minutes(driver, metres)[:-1, :-1] <= job.starts)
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
        self.job, self.driver = job, driver
        self.out, self.back = job.to_lounge(driver)
        self.walk, self.wait = float(driver.walk_cost), float(driver.wait_cost)
        self.rest = float(driver.lounge_cost)
        self.driving, self.leave = job.driving(driver), job.starts - self.out
        self.hours = hours_of(job, driver)
        self.lounge_times = np.unique(self.leave)
        times = np.concatenate([self.lounge_times, job.starts])
        order = np.argsort(times, kind="stable")
        self.times, nodes = times[order], 2 + np.argsort(order)
        self.lounge, self.node = np.split(nodes, [len(self.lounge_times)])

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

    def others(self) -> list[Records]:
        """In batches, by tail, which is an order in which paths can be extended."""
        job, times, home = self.job, self.lounge_times, self.hours.sign_out
        slot = np.searchsorted(times, home)
        rests = np.flatnonzero(slot < len(times))
        until = times[slot[rests]]
        resting = self.walk * self.back[rests] + self.rest * (until - home[rests])
        left, fetching = np.searchsorted(times, self.leave), self.walk * self.out + self.driving
        parts = [
            _arcs(self.node[rests], self.lounge[slot[rests]], -1, until, resting),
            _arcs(self.lounge[:-1], self.lounge[1:], -1, times[1:], self.rest * np.diff(times)),
            _arcs(self.lounge[left], self.node, np.arange(len(left)), job.ends, fetching),
            _arcs(self.node, SINK, -1, home, self.walk * self.back),
        ]
        arcs = np.concatenate(parts, dtype=ARC)
        arcs = arcs[np.argsort(arcs["tail"], kind="stable")]
        firsts = range(0, len(home), _BATCH)
        batches = np.split(arcs, np.searchsorted(arcs["tail"], self.node[firsts[1:]]))
        for number, first in enumerate(firsts):
            job.tick()
            direct = self._direct(np.arange(first, min(first + _BATCH, len(home))))
            both = np.concatenate([direct, batches[number]], dtype=ARC)
            batches[number] = both[np.argsort(both["tail"], kind="stable")]
        return batches

    def _direct(self, tasks: Grid) -> Records:
        job, ends = self.job, self.job.ends[tasks]
        span = np.searchsorted(job.starts, [ends.min(), ends.max() + self._longest_gap + 1])
        later = np.arange(*span)
        walks, gap = (
            minutes(self.driver, job.metres(tasks, later)),
            job.starts[later] - ends[:, None],
        )
        detour = self.back[tasks, None] + self.out[later]
        outside = self.walk * walks + self.wait * (gap - walks)
        inside = self.walk * detour + self.rest * (gap - detour)
        direct = (walks <= gap) & (gap <= job.case.max_work) & ((detour > gap) | (outside < inside))
        one, to = np.nonzero(direct)
        cost, to = outside[direct] + self.driving[later[to]], later[to]
        return _arcs(self.node[tasks[one]], self.node[to], to, job.ends[to], cost)

    @cached_property
    def _longest_gap(self) -> float:
        """Any longer gap is spent in the lounge, or fits in no duty. No walk is above a detour."""
        detour, saving = self.back.max() + self.out.max(), self.wait - self.rest
        spread = abs(self.walk - self.rest) + abs(self.wait - self.walk)
        longest = detour * max(1, spread / saving) if saving > 0 else np.inf
        return float(min(longest, self.job.case.max_work))

    def spans(self, opening: Records, tails: Records) -> list[tuple[int, int, int, int, int]]:
        deadlines, firsts, counts = np.unique(opening["due"], return_index=True, return_counts=True)
        spans = []
        for deadline, first, count in zip(deadlines, firsts, counts, strict=True):
            earliest = opening["head"][first : first + count].min()
            beyond = 2 + np.searchsorted(self.times, deadline)
            low, high = len(opening) + tails.searchsorted(np.array([earliest, beyond], tails.dtype))
            spans.append((first, first + count, low, high, deadline))
        return spans
