"""Covering as a flow of duties through visits to tasks, for CP-SAT.

A visit carries its duty's base, its start, and how late its break lets it end. The model starts
from a greedy cover, and a task has as many visits as that makes, so it always has a solution.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from benchmarks.instances import Duty, Instance, Link
from benchmarks.labelling import LABEL, LABELS, NONE, Request, price_sources
from benchmarks.path_pricing import network_of
from solver.crew.search.column_generation.columns import unpack_all

# A task, and which of the visits to it. A base is `None`.
Visit = tuple[int, int]
_Step = tuple[Visit | None, Visit | None, bool]


class _State(NamedTuple):
    base: IntVar
    start: IntVar
    until: IntVar


class FlowModel:
    def __init__(self, model: CpModel, instance: Instance, known: Sequence[Duty]) -> None:
        self.model, self.instance = model, instance
        self.stretch = instance.stretch or instance.longest
        self.steps: dict[_Step, IntVar] = {}
        self._costs: list[int] = []
        self._hinted: set[_Step] = set()
        self._states: dict[Visit, _State] = {}
        self._visits: dict[int, list[Visit]] = defaultdict(list)
        for duty in known:
            self._add_visits(duty)
        for visit in self._states:
            self._add_base_arcs(visit)
        for (origin, target), link in instance.links.items():
            for one, other in product(self._visits[origin], self._visits[target]):
                self._add_link(one, other, link)
        self._conserve()
        model.minimize(LinearExpr.weighted_sum(list(self.steps.values()), self._costs))

    def duties(self, solver: CpSolver) -> tuple[Duty, ...]:
        taken = [step[:2] for step, variable in self.steps.items() if solver.value(variable)]
        onward, duties = dict(taken), []
        for visit in (target for origin, target in taken if origin is None):
            duty, at = [], visit
            while at is not None:
                duty.append(at[0])
                at = onward[at]
            duties.append(tuple(duty))
        return tuple(duties)

    def _add_visits(self, duty: Duty) -> None:
        """A visit for each task of a known duty, which is also hinted."""
        instance, model = self.instance, self.model
        bases = max(arc.base for arc in instance.sources.values())
        base, start = instance.sources[duty[0]].base, instance.starts[duty[0]]
        before: Visit | None = None
        until = 0
        for task in duty:
            visit, end = (task, len(self._visits[task])), instance.ends[task]
            self._visits[task].append(visit)
            rest = instance.links[before[0], task].rest if before else None
            rests = rest is not None and rest[0] - start <= self.stretch
            until = rest[1] + self.stretch if rest and rests else until
            self._states[visit] = state = _State(
                model.new_int_var(0, bases, ""),
                model.new_int_var(end - instance.longest, instance.starts[task], ""),
                model.new_int_var(0, end + self.stretch, ""),
            )
            for variable, value in zip(state, (base, start, until), strict=True):
                model.add_hint(variable, value)
            self._hinted.add((before, visit, rests))
            before = visit
        self._hinted.add((before, None, False))

    def _add_base_arcs(self, visit: Visit) -> None:
        state, task = self._states[visit], visit[0]
        if source := self.instance.sources.get(task):
            taken = self._step((None, visit, False), source.cost)
            self.model.add(state.base == source.base).only_enforce_if(taken)
            self.model.add(state.until == 0).only_enforce_if(taken)
        if sink := self.instance.sinks.get(task):
            taken = self._step((visit, None, False), sink.cost)
            self.model.add(state.base == sink.base).only_enforce_if(taken)
            self.model.add(state.until >= self.instance.ends[task]).only_enforce_if(taken)

    def _add_link(self, one: Visit, other: Visit, link: Link) -> None:
        """A link that holds a break has a second step, which makes it the duty's break."""
        a, b, add = self._states[one], self._states[other], self.model.add
        for rest in dict.fromkeys((None, link.rest)):
            taken = self._step((one, other, rest is not None), link.cost)
            add(b.base == a.base).only_enforce_if(taken)
            add(b.start <= a.start).only_enforce_if(taken)
            add(b.until <= (rest[1] + self.stretch if rest else a.until)).only_enforce_if(taken)
            if rest:
                add(a.start >= rest[0] - self.stretch).only_enforce_if(taken)

    def _step(self, step: _Step, cost: int) -> IntVar:
        self.steps[step] = variable = self.model.new_bool_var("")
        self.model.add_hint(variable, step in self._hinted)
        self._costs.append(cost)
        return variable

    def _conserve(self) -> None:
        """Time only runs forward, so flow that is conserved has no cycles."""
        entering, leaving = defaultdict(list), defaultdict(list)
        for (origin, target, _), variable in self.steps.items():
            leaving[origin].append(variable)
            entering[target].append(variable)
        for visit in self._states:
            # The first visit to a task is the one that must be made.
            skipped = [self.model.new_bool_var("")] if visit[1] else []
            for variable in skipped:
                self.model.add_hint(variable, False)
            self.model.add_exactly_one(entering[visit] + skipped)
            self.model.add_exactly_one(leaving[visit] + skipped)


def greedy_cover(instance: Instance) -> tuple[Duty, ...]:
    """Again and again, take the duty that does the most work left, for the least cost."""
    network, unlinked = network_of(instance), np.full(instance.tasks, NONE, np.int32)
    left, labels, duties = np.ones(instance.tasks, np.bool_), np.empty(LABELS, LABEL), []
    lengths = network.tasks["end"] - network.tasks["start"]
    worth = 2 * (network.tasks["home_cost"].max() + instance.longest) * lengths / lengths.min()
    request = Request(worth, 0.0, left, unlinked, cutoff=0.0, damping=1.0)
    # The best duty from a first task only gets worse, so only the leader needs pricing again.
    queue = [(-math.inf, source) for source in sorted(instance.sources)]
    while left.any() and queue:
        _, source = heapq.heappop(queue)
        found, least = price_sources(network, np.array([source], np.int32), request, labels)
        for column in unpack_all(found):
            if not queue or least[0] <= queue[0][0]:
                duties.append(column.route)
                left[list(column.tasks)] = False
            heapq.heappush(queue, (least[0], source))
    if left.any():
        raise ValueError(f"no duty can do task {left.argmax()}")
    return tuple(duties)
