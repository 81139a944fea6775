"""Pricing for the public instances, as the crew search asks for it."""

import math

import numpy as np

from benchmarks.instances import BaseArc, Instance
from benchmarks.labelling import ARC, LABEL, LABELS, NONE, TASK, Network, Request, price_sources
from solver.crew.search.column_generation.columns import Columns, pack
from solver.crew.search.column_generation.problem import Aim, Duals, Proof, Restriction
from solver.engine.clock import Clock
from solver.engine.compiled import Floats, Ints

_CUTOFF = -1e-4
_DAMPING = 0.9
_SOURCES_A_ROUND = 64
_ALL_SOURCES = Aim.THOROUGH, Aim.APART
_NEVER = 1 << 30


class PathPricing:
    """A round prices some of the first tasks, favouring those that paid lately."""

    def __init__(
        self,
        network: Network,
        unit: float,
        restriction: Restriction,
        recent_gain: Floats | None = None,
    ) -> None:
        self.network, self.unit, self.restriction = network, unit, restriction
        self._recent_gain = (
            np.full(len(network.tasks), 0.1) if recent_gain is None else recent_gain.copy()
        )
        usable = (network.tasks["home"] != NONE) & (restriction.first | network.may_pass)
        self._sources = np.flatnonzero(usable & (restriction.room[0] >= 1)).astype(np.int32)
        self._labels = np.empty(LABELS, LABEL)

    def restricted(self, restriction: Restriction) -> "PathPricing":
        return PathPricing(self.network, self.unit, restriction, self._recent_gain)

    def price(self, duals: Duals, aim: Aim, rng: np.random.Generator, clock: Clock) -> Columns:
        recent_gain = self._recent_gain[self._sources]
        odds = recent_gain + 0.1 * recent_gain.sum() / max(1, len(recent_gain)) + 1e-9
        order = np.argsort(rng.exponential(size=len(odds)) / odds)
        sources = self._sources[order[: None if aim in _ALL_SOURCES else _SOURCES_A_ROUND]]
        columns, least = self._run(sources, duals, 0.0 if aim is Aim.APART else _DAMPING)
        self._recent_gain[sources] += 0.4 * (-least / self.unit - self._recent_gain[sources])
        return columns

    def prove(
        self, duals: Duals, clock: Clock, since: Proof | None = None, keen: bool = False
    ) -> Proof:
        """Where no task is done twice, no two duties share a first task."""
        clock.check()
        columns, least = self._run(self._sources, duals, 1.0)
        room, fixed_costs = self.restriction.room[0], self.network.tasks["home_cost"][self._sources]
        worst = np.sort(least)[: int(min(room, len(least)))]
        total = -math.inf if self.network.may_pass else worst.sum()
        ratio = (least / fixed_costs).min(initial=0) if fixed_costs.all() else -math.inf
        return Proof(columns, float(total), float(ratio))

    def listing(self, duals: Duals, gap: float, clock: Clock) -> tuple[Columns, bool]:
        """Labels keep only the best duties, so nothing is listed here; see `adapter.close_gap`."""
        return pack([]), False

    def _run(self, sources: Ints, duals: Duals, damping: float) -> tuple[Columns, Floats]:
        first, follower = self.restriction.first, self.restriction.follower
        fee, cutoff = -float(duals.limits[0]), _CUTOFF * self.unit
        request = Request(duals.tasks.copy(), fee, first, follower, cutoff, damping)
        return price_sources(self.network, sources, request, self._labels)


def network_of(instance: Instance) -> Network:
    if any(instance.starts[i] >= instance.starts[j] for i, j in instance.links):
        raise ValueError("a connection does not go forward in time")
    pairs = sorted(instance.links, key=lambda pair: (pair[0], instance.ends[pair[1]]))
    arcs, stretch = np.empty(len(pairs), ARC), instance.stretch or 0
    for number, pair in enumerate(pairs):
        cost, rest = instance.links[pair]
        window = (rest[0] - stretch, rest[1] + stretch) if rest else (_NEVER, NONE)
        arcs[number] = pair[1], *window, cost
    firsts = np.searchsorted([origin for origin, _ in pairs], np.arange(instance.tasks + 1))
    tasks, shut = np.empty(instance.tasks, TASK), BaseArc(NONE, 0)
    for task, hours in enumerate(zip(instance.starts, instance.ends, strict=True)):
        home, sink = instance.sources.get(task, shut), instance.sinks.get(task, shut)
        tasks[task] = *hours, *firsts[task : task + 2], home.base, sink.base, home.cost, sink.cost
    order = np.argsort(tasks["start"], kind="stable").astype(np.int32)
    needs_break, may_pass = instance.stretch is not None, instance.crews is None
    return Network(tasks, arcs, order, instance.longest, needs_break, may_pass)
