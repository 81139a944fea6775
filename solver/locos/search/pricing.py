"""Pricing: one kernel call for each type of locomotive, side by side."""

import threading
from functools import partial

import numpy as np

from solver.engine.compiled import Flags, Floats
from solver.engine.simd import WIDTH
from solver.engine.threads import cores, together
from solver.locos.explain import may_take
from solver.locos.search.branch_and_price.program import Priced, Prices
from solver.locos.search.branch_and_price.routes import Routes
from solver.locos.search.completion import BANDS, CLOSED, Bounds, Costs, Fleet
from solver.locos.search.labelling import FOUND, LABEL, STATE, WAITING, Query, Work, price_fleet
from solver.locos.search.network import NONE, Period

_FIRST_ROOM = 4096
# This share of the largest price covers the rounding of any bound.
_ROUNDING = 1e-4
# Below this many departures times locomotives, a thread costs more than it saves.
_WORTH_THREADS = 100_000


class LocoPricing:
    def __init__(self, period: Period) -> None:
        self.period, rules = period, period.case.rules
        self.costs = Costs(*(float(getattr(rules, f"cost_{name}")) for name in Costs._fields))
        kinds = dict.fromkeys(loco.type for loco in period.locos)
        self._types = [(_fleet(period, kind), _barred(period, kind)) for kind in kinds]
        self._types.sort(key=lambda pair: -len(pair[0].members))
        self._threads = cores() if len(period.tasks) * len(period.locos) > _WORTH_THREADS else 1
        self._local = threading.local()
        self._longest = _most_tasks(period)

    def price(self, prices: Prices, most: int) -> Priced:
        case, scaled = self.period.case, Costs(*(prices.scale * cost for cost in self.costs))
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
        )
        least = prices.ceilings.copy()
        jobs = [
            partial(self._price_type, fleet, barred, query, least)
            for fleet, barred in self._types
            if least[fleet.members].max() > -np.inf
        ]
        return Priced(Routes.joined(together(jobs, self._threads)), least)

    def _rounding(self, prices: Prices, scaled: Costs) -> float:
        """Bounds are summed in single precision, which is exact only for small whole numbers."""
        amounts = np.append(prices.steps[np.isfinite(prices.steps)], sum(scaled))
        largest = float(np.abs(amounts).max())
        whole = prices.scale in (0, 1) and not (amounts % 1).any()
        return 0.0 if whole and largest * self._longest <= 2**24 else _ROUNDING * largest

    def _price_type(self, fleet: Fleet, barred: Flags, query: Query, least: Floats) -> Routes:
        steps = query.steps.copy()
        steps[: len(barred)][barred] = np.inf
        steps[query.special[np.isinf(query.extra[:, fleet.members]).all(axis=1)]] = np.inf
        if not hasattr(self._local, "room"):
            self._local.room = _Workspace(self.period, self._types[0][0])
        room, query = self._local.room, query._replace(steps=steps)
        while True:
            work = room.work
            if len(work.found) >= query.most * len(fleet.members):
                price_fleet(self.period.network, fleet, query, room.bounds(fleet), work, least)
                if not work.state[0]["full"]:
                    break
            room.enlarge()
        found, taken = work.found[: work.state[0]["found"]].copy(), work.state[0]["steps"]
        return Routes.from_lists(found["slot"], found["cost"], found["length"], work.steps[:taken])


class _Workspace:
    """The memory that one thread prices in. The types share it, so that it stays in the cache."""

    def __init__(self, period: Period, largest: Fleet) -> None:
        self._period = period
        self._vectors = np.zeros((3, len(period.tasks) * _width(largest)), np.float32)
        self._visits = np.zeros(len(period.openings)), np.zeros(len(period.case.depots), np.int32)
        self.work = self._work(_FIRST_ROOM)

    def bounds(self, fleet: Fleet) -> Bounds:
        shape = len(self._period.tasks), _width(fleet)
        after, taking, later = (row[: shape[0] * shape[1]].reshape(shape) for row in self._vectors)
        return Bounds(after, taking, later, *self._visits)

    def enlarge(self) -> None:
        self.work = self._work(2 * len(self.work.labels))

    def _work(self, size: int) -> Work:
        tasks = len(self._period.tasks)
        return Work(
            state=np.zeros(1, STATE),
            labels=np.zeros(size, LABEL),
            queue=np.zeros(size + 1, WAITING),
            newest=np.full(tasks, NONE, np.int32),
            prices=np.zeros(tasks + len(self._period.openings)),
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
    return BANDS + -(-len(fleet.members) // WIDTH) * WIDTH


def _barred(period: Period, kind: str) -> Flags:
    return np.array([not may_take(period.case, kind, task) for task in period.by_step])


def _fleet(period: Period, kind: str) -> Fleet:
    """A deadline counts as the latest due time that it reaches, so that more labels dominate."""
    case, departures = period.case, period.network.departures
    members = [number for number, loco in enumerate(period.locos) if loco.type == kind]
    renewed = period.network.visits["end"] + period.locos[members[0]].interval
    deadlines = np.concatenate([renewed, [period.locos[number].deadline for number in members]])
    dues = np.unique(np.append(departures["due"], np.iinfo(np.int64).min))
    deadlines = dues[np.searchsorted(dues, deadlines, "right") - 1]
    # Half of the bands part all the due times evenly, and half those of its convergence tasks.
    marks = np.linspace(0, 1, BANDS // 2 + 1)[1:]
    parts = departures["due"], departures["due"][np.isin(departures["owner"], members)]
    tops = np.sort(np.concatenate([np.quantile(part, marks, method="higher") for part in parts]))
    return Fleet(
        members=np.array(members, np.int32),
        deadlines=deadlines,
        bands=np.searchsorted(tops, deadlines).astype(np.int32),
        needs=np.searchsorted(tops, departures["due"]).astype(np.int32),
        foreign=np.array([case.planned_type(task) not in ("", kind) for task in period.tasks]),
        closed=CLOSED,
    )
