"""The transfers that are on offer on a date."""

import numpy as np

from solver.crew.case import Case
from solver.crew.dates import Date, later
from solver.crew.search.graph.records import ROAD
from solver.engine.clock import Clock
from solver.engine.compiled import Records


def roads_on(case: Case, day: Date, stations: dict[str, int], clock: Clock) -> Records:
    """Each transfer in both directions, at the least price of any row that allows it."""
    modes: dict[str, int] = {}
    numbers: list[int] = []
    offered = {n: way for n, way in enumerate(case.transfers) if way.serves(day)}
    for way in clock.heeding(offered.values()):
        mode = modes.setdefault(way.mode, len(modes))
        numbers += stations[way.origin], stations[way.destination], mode, way.duration
    a, b, kinds, durations = np.array(numbers, np.int64).reshape(-1, 4).T
    costs = np.array([way.cost for way in offered.values()])
    keys = (np.minimum(a, b) * len(stations) + np.maximum(a, b)) * len(modes) + kinds
    order = np.lexsort((costs, durations, keys))
    for at in np.flatnonzero(np.diff(keys[order]) == 0).tolist():
        costs[order[at + 1]] = costs[order[at : at + 2]].min()
    clock.check()
    roads: Records = np.zeros((len(a), 2), ROAD)
    roads["origin"], roads["destination"] = np.transpose([a, b]), np.transpose([b, a])
    on_eve = [way.serves(later(day, -1)) for way in offered.values()]
    names = "duration", "transfer", "cost", "on_eve"
    for name, values in zip(names, (durations, list(offered), costs, on_eve), strict=True):
        roads[name] = np.array(values).reshape(-1, 1)
    roads = roads.ravel()
    return roads.take(np.lexsort((roads["duration"], roads["origin"])))
