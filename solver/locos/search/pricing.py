"""Pricing: one kernel call for each type of locomotive, side by side."""

import threading
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Floats
from solver.engine.simd import WIDTH
from solver.engine.threads import cores, together
from solver.locos.case import Case
from solver.locos.search.branch_and_price.program import Priced, Prices
from solver.locos.search.branch_and_price.routes import Routes
from solver.locos.search.completion import Bounds, Costs, Fleet
from solver.locos.search.cut import Cut
from solver.locos.search.fleets import Type, fleets
from solver.locos.search.labelling import FOUND, LABEL, STATE, WAITING, Query, Work, price_fleet
from solver.locos.search.network import NONE, Network, Period

_FIRST_ROOM = 4096
# Vast duals can make a round take seconds, so the clock is read between calls.
_LABELS_A_CALL = 20_000
# This share of the largest price covers the rounding of any bound.
_ROUNDING = 1e-4
# Below this many departures times locomotives, a thread costs more than it saves.
_WORTH_THREADS = 100_000


class LocoPricing:
    """`types` are as `fleets` gives them. No route has more tasks than `longest`."""

    def __init__(self, case: Case, network: Network, types: Iterable[Type], longest: int) -> None:
        self._case, self._network, self._longest = case, network, longest
        self.costs = Costs(*(float(getattr(case.rules, f"cost_{name}")) for name in Costs._fields))
        self._types = sorted(types, key=lambda kind: -len(kind.fleet.members))
        self._widest = max(_width(fleet) for fleet, _ in self._types)
        tasks = len(network.departures)
        self._threads = cores() if tasks * (len(network.arrivals) - tasks) > _WORTH_THREADS else 1
        self._local = threading.local()

    @classmethod
    def of(cls, period: Period, tick: Callable[[], None]) -> "LocoPricing":
        return cls(period.case, period.network, fleets(period, tick), _most_tasks(period))

    def part(self, slots: Flags, steps: Flags) -> "LocoPricing":
        cut = Cut(self._network, slots, steps)
        types = (cut.type(kind) for kind in self._types if slots[kind.fleet.members].any())
        return LocoPricing(self._case, cut.network(), types, self._longest)

    def price(self, prices: Prices, most: int, clock: Clock) -> Priced:
        case, scaled = self._case, Costs(*(prices.scale * cost for cost in self.costs))
        rounding = self._rounding(prices, scaled)
        query = Query(
            *prices[:4],
            scale=float(prices.scale),
            costs=self.costs,
            scaled=scaled,
            rounding=rounding,
            tie_break=10 * rounding / (case.end - case.start),
            end=case.end,
            tight_wait=case.rules.tight_wait,
            most=most,
            labels=_LABELS_A_CALL,
        )
        least = prices.ceilings.copy()
        jobs = [
            partial(self._price_type, kind, query, least, clock)
            for kind in self._types
            if least[kind.fleet.members].max() > -np.inf
        ]
        return Priced(Routes.joined(together(jobs, self._threads)), least)

    def _rounding(self, prices: Prices, scaled: Costs) -> float:
        """Bounds are summed in single precision, which is exact only for small whole numbers."""
        amounts = np.append(prices.steps[np.isfinite(prices.steps)], sum(scaled))
        largest = float(np.abs(amounts).max())
        whole = prices.scale in (0, 1) and not (amounts % 1).any()
        return 0.0 if whole and largest * self._longest <= 2**24 else _ROUNDING * largest

    def _price_type(self, kind: Type, query: Query, least: Floats, clock: Clock) -> Routes:
        fleet, steps = kind.fleet, query.steps.copy()
        steps[kind.barred] = np.inf
        steps[query.special[np.isinf(query.extra[:, fleet.members]).all(axis=1)]] = np.inf
        if not hasattr(self._local, "room"):
            self._local.room = _Workspace(self._network, self._widest, len(steps))
        room, query, parts, first = self._local.room, query._replace(steps=steps), [], 0
        while len(room.work.found) < query.most * len(fleet.members):
            room.enlarge()
        while first < len(fleet.members):
            if first:
                clock.check()
            work, state = room.work, room.work.state[0]
            state["member"] = first
            price_fleet(self._network, fleet, query, room.bounds(fleet), work, least)
            if state["full"]:
                room.enlarge()
                continue
            found, taken = work.found[: state["found"]].copy(), work.steps[: state["steps"]]
            parts.append(Routes.from_lists(found["slot"], found["cost"], found["length"], taken))
            first = state["member"]
        return parts[0] if len(parts) == 1 else Routes.joined(parts)


class _Workspace:
    """The memory that one thread prices in. The types share it, so that it stays in the cache."""

    def __init__(self, network: Network, widest: int, steps: int) -> None:
        self._tasks, self._steps = len(network.departures), steps
        self._vectors = np.zeros((3, self._tasks * widest), np.float32)
        depots = network.arrivals["depot"].max() + 1
        self._visits = np.zeros(len(network.visits)), np.zeros(depots, np.int32)
        self.work = self._work(_FIRST_ROOM)

    def bounds(self, fleet: Fleet) -> Bounds:
        shape = self._tasks, _width(fleet)
        after, taking, later = (row[: shape[0] * shape[1]].reshape(shape) for row in self._vectors)
        return Bounds(after, taking, later, *self._visits)

    def enlarge(self) -> None:
        self.work = self._work(2 * len(self.work.labels))

    def _work(self, size: int) -> Work:
        return Work(
            state=np.zeros(1, STATE),
            labels=np.zeros(size, LABEL),
            queue=np.zeros(size + 1, WAITING),
            newest=np.full(self._tasks, NONE, np.int32),
            prices=np.zeros(self._steps),
            found=np.zeros(size, FOUND),
            steps=np.zeros(4 * size, np.int32),
        )


def _most_tasks(period: Period) -> int:
    """No route has more tasks than fit end to end."""
    count, free = 1, period.case.start
    for task in sorted(period.tasks, key=lambda task: task.arrival):
        if task.departure >= free:
            count, free = count + 1, task.arrival
    return count


def _width(fleet: Fleet) -> int:
    return (int(fleet.elements[fleet.members].max()) // WIDTH + 1) * WIDTH
