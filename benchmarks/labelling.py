"""The cheapest duties of a public instance from each first task, by exact labelling.

With the first task given, one resource is left: how late the breaks so far let the duty end.
A duty claims the tasks that it does and, where covering twice is allowed, passes over others.
"""

from typing import NamedTuple

import numpy as np

from solver.crew.search.column_generation.columns import HEAD, Columns, key_of, length
from solver.engine.compiled import Flags, Floats, Ints, Record, Records, long_kernel, record, step

NONE = -1
# Room for the labels from one first task.
LABELS = 1 << 18

# `home` and `sink` are the bases that a duty may leave for the task, and return to after it.
TASK = record(
    start=np.int32,
    end=np.int32,
    first_arc=np.int32,
    end_arc=np.int32,
    home=np.int32,
    sink=np.int32,
    home_cost=np.float64,
    sink_cost=np.float64,
)
# A duty that started at `rests_from` or later can take its break here, and then go on `until`.
ARC = record(target=np.int32, rests_from=np.int32, until=np.int32, cost=np.float64)
# `sibling` is the next label at the same task.
LABEL = record(
    reduced=np.float64,
    cost=np.float64,
    until=np.int32,
    task=np.int32,
    parent=np.int32,
    sibling=np.int32,
    claims=np.bool_,
)


class Network(NamedTuple):
    """`order` lists the tasks by start. Each task's arcs are sorted by the end of their target."""

    tasks: Records
    arcs: Records
    order: Ints
    longest: int
    needs_break: bool
    may_pass: bool


class Request(NamedTuple):
    """`fee` is added to each duty's reduced cost. A duty found scales its duals by `damping`."""

    duals: Floats
    fee: float
    first: Flags
    follower: Ints
    cutoff: float
    damping: float


class Work(NamedTuple):
    """`newest` has two lists of labels for each task: those free, and those inside a chain."""

    labels: Records
    newest: Ints
    used: Ints


@long_kernel
def price_sources(
    network: Network, sources: Ints, request: Request, labels: Records
) -> tuple[Columns, Floats]:
    """The best duty from each source if it is under the cutoff, and its reduced cost or 0."""
    work = Work(labels, np.empty(2 * len(network.tasks), np.int32), np.zeros(1, np.int32))
    heads, data = np.zeros(len(sources), HEAD), np.empty(64 * len(sources), np.int32)
    least, count, filled = np.zeros(len(sources)), 0, 0
    for number, source in enumerate(sources):
        best = _label_from(network, source, request, work)
        if work.used[0] == len(labels):
            raise MemoryError("out of labels")
        if best == NONE:
            continue
        sink_cost = network.tasks[labels[best].task].sink_cost
        least[number] = labels[best].reduced + sink_cost
        if least[number] < request.cutoff:
            if filled + 3 * len(network.tasks) + 1 > len(data):
                data = np.concatenate(
                    (data, np.empty(len(data) + 3 * len(network.tasks), np.int32))
                )
            head = heads[count]
            head.at, head.cost = filled, labels[best].cost + sink_cost
            _write(request, labels, best, head, data)
            if head.tasks:
                count, filled = count + 1, filled + length(head)
    return Columns(heads[:count], data[:filled]), least


@step
def _label_from(network: Network, source: int, request: Request, work: Work) -> int:
    """Return the last label of the duty with the least negative reduced cost."""
    opening, labels = network.tasks[source], work.labels
    latest = opening.start + network.longest
    for state in range(len(work.newest)):
        work.newest[state] = NONE
    work.used[0] = 1
    root = labels[0]
    root.reduced, root.cost, root.task, root.claims = request.fee, 0.0, NONE, False
    if opening.end <= latest:
        until = NONE if network.needs_break else latest
        _arrive(network, request, work, 0, source, opening.home_cost, until)
    best, least = NONE, 0.0
    for index in network.order:
        task = network.tasks[index]
        for chained in range(2):
            at = work.newest[2 * index + chained]
            while at != NONE:
                label = labels[at]
                may_end = not chained and task.sink == opening.home and task.end <= label.until
                if may_end and label.reduced + task.sink_cost < least:
                    best, least = at, label.reduced + task.sink_cost
                _extend(network, request, work, at, opening.start)
                at = label.sibling
    return best


@step
def _extend(network: Network, request: Request, work: Work, at: int, start: int) -> None:
    label, latest = work.labels[at], start + network.longest
    task = network.tasks[label.task]
    bound_for = request.follower[label.task] if label.claims else NONE
    for number in range(task.first_arc, task.end_arc):
        arc = network.arcs[number]
        if network.tasks[arc.target].end > latest:
            break
        if bound_for != NONE and bound_for != arc.target:
            continue
        rested = min(arc.until, latest) if start >= arc.rests_from else NONE
        _arrive(network, request, work, at, arc.target, arc.cost, max(label.until, rested))


@step
def _arrive(
    network: Network, request: Request, work: Work, at: int, task: int, cost: float, until: int
) -> None:
    parent = work.labels[at]
    bound = parent.claims and request.follower[parent.task] != NONE
    opens = request.first[task] and (request.duals[task] >= 0 or not network.may_pass)
    if bound or opens:
        _keep(request, work, at, task, cost, until, True)
    # Passing cannot beat claiming a lone task that pays.
    if network.may_pass and not bound and not (opens and request.follower[task] == NONE):
        _keep(request, work, at, task, cost, until, False)


@step
def _keep(
    request: Request, work: Work, parent: int, task: int, cost: float, until: int, claims: bool
) -> None:
    """Add a label unless another dominates it, and unlist those that it dominates."""
    labels = work.labels
    reduced = labels[parent].reduced + cost - (request.duals[task] if claims else 0.0)
    state = 2 * task + (claims and request.follower[task] != NONE)
    before, at = NONE, work.newest[state]
    while at != NONE:
        other = labels[at]
        if other.reduced <= reduced and other.until >= until:
            return
        if other.reduced < reduced or other.until > until:
            before = at
        elif before == NONE:
            work.newest[state] = other.sibling
        else:
            labels[before].sibling = other.sibling
        at = other.sibling
    if work.used[0] < len(labels):
        label = labels[work.used[0]]
        label.reduced, label.cost, label.until = reduced, labels[parent].cost + cost, until
        label.task, label.parent, label.claims = task, parent, claims
        label.sibling, work.newest[state] = work.newest[state], work.used[0]
        work.used[0] += 1


@step
def _write(request: Request, labels: Records, last: int, head: Record, data: Ints) -> None:
    """The column's tasks are those claimed, and its route is the whole path."""
    head.tasks, head.route, head.limits, head.slots, head.slot = 0, 0, 1, 0, NONE
    at = last
    while at:
        head.tasks += labels[at].claims
        head.route += 1
        at = labels[at].parent
    data[head.at + 2 * head.tasks] = 0
    at, place, claim = last, head.at + length(head), head.at + head.tasks
    while at:
        label = labels[at]
        at, place = label.parent, place - 1
        data[place] = label.task
        if label.claims:
            claim -= 1
            data[claim], data[claim + head.tasks] = label.task, labels[at].claims
            request.duals[label.task] *= request.damping
    head.key = key_of(head, data)
