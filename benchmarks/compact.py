"""The two integer programs of Khosravi Bizhaem and Tamannaei, the pairing planner's baseline.

Each gives the cost that it reached, its bound, and its seconds.
"""

import time
from collections import Counter
from typing import Any

import highspy
import numpy as np

from solver import pairings
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.staffing.depot import Depot
from solver.pairings.timing import tours_of

Result = tuple[float, float, float]


def choose(case: pairings.Case, limit: float) -> Result:
    """Every pairing is listed, with the penalty folded into its cost."""
    network = Network(list(case.trips.values()), case.depots, case.rules)
    every = network.within(np.zeros(len(case.trips)), 1e15, 1_000_000)
    if every is None:
        raise RuntimeError("There are too many pairings to list")
    highs = _highs()
    covers: dict[int, list[Any]] = {}
    for cost, rows in zip(every.costs.tolist(), every.lists(), strict=True):
        taken = highs.addBinary(obj=cost)
        for row in rows:
            covers.setdefault(row, []).append(taken)
    for own in covers.values():
        highs.addConstr(highs.qsum(own) >= 1)
    highs.changeObjectiveOffset(-case.rules.penalty * sum(network.trips[r].cost for r in covers))
    return _solved(highs, limit)


def assign(case: pairings.Case, limit: float) -> Result:
    """A variable for each crew and pairing of the largest depot, with first fit's crews."""
    tours = sorted(tours_of(case, pairings.solve(case)).values(), key=lambda tour: tour.start)
    ((largest, _),) = Counter(tour.depot for tour in tours).most_common(1)
    depot = Depot.of(case, [tour for tour in tours if tour.depot == largest], ())
    # The pairings that are under way as each one starts, which is tighter than the paper's pairs.
    since = (depot.start[:, None] - depot.start) % depot.period
    clashes = [np.flatnonzero(own).tolist() for own in since < depot.free - depot.start]
    highs, crews, minutes = _highs(), [], (depot.length / 60).tolist()
    for _ in range(depot.first_fit().max() + 1):
        used, short = (highs.addBinary(obj=float(cost[0])) for cost in (depot.fixed, depot.short))
        takes = [highs.addBinary() for _ in minutes]
        work = highs.qsum(length * taken for length, taken in zip(minutes, takes, strict=True))
        highs.addConstr(work <= depot.most / 60 * used)
        highs.addConstr(work >= depot.least / 60 * (used - short))
        for clash in clashes:
            highs.addConstr(highs.qsum(takes[n] for n in clash) <= used)
        crews.append(takes)
    for takers in zip(*crews, strict=True):
        highs.addConstr(highs.qsum(takers) == 1)
    return _solved(highs, limit)


def _highs() -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    return highs


def _solved(highs: Any, limit: float) -> Result:
    highs.setOptionValue("time_limit", float(limit))
    started = time.perf_counter()
    highs.run()
    info = highs.getInfo()
    return info.objective_function_value, info.mip_dual_bound, time.perf_counter() - started
