"""The nodes and arcs that join an overnight duty's two days."""

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.arcs import single_arcs, widen
from solver.crew.search.graph.connections import Setting
from solver.crew.search.graph.meals import mark_meals, meals_in
from solver.crew.search.graph.records import (
    NEVER,
    NO_STEP,
    NO_VEHICLE,
    NODE,
    SLEEP,
    THEN,
)
from solver.crew.search.graph.terminals import terminal_arcs
from solver.engine.compiled import Ints, Records


def sleep_chain(setting: Setting, station: int, first: int) -> tuple[Records, list[Records]]:
    """A station's chain of sleep nodes, numbered from `first`, and the arcs in, along and out.

    A crew joins the chain at the first moment when it may wake, and again at each later moment
    by which its sleep has covered another meal. While a sleep may be short, each way to rise has a
    node at its own time.
    """
    beds = terminal_arcs(setting, station, 0, False, setting.timing.sign_off)
    rises = terminal_arcs(setting, station, 1, True, setting.timing.sign_on)
    # The plan's tables cannot hold a transfer that leaves before its day's midnight.
    rises = rises[(rises["step"] == NO_STEP) | (rises["time"] + setting.timing.sign_on >= DAY)]
    rise_times = np.unique(rises["time"])
    soonest = beds["time"] + setting.timing.min_sleep
    waits = [soonest] + [
        np.maximum(soonest, np.maximum(beds["time"], opens) + length)
        for opens, _, length in setting.meals.tolist()
    ]
    joins = []
    for number, wait in enumerate(waits):
        rise = np.searchsorted(rise_times, wait)
        useful = rise < len(rise_times)
        if number:
            gained = meals_in(setting.meals, beds["time"], wait) >> (number - 1) & 1
            useful &= (gained == 1) & (rise > np.searchsorted(rise_times, soonest))
        joins.append((beds[useful], rise_times[rise[useful]]))
    beds, wake_at = (np.concatenate(part) for part in zip(*joins, strict=True))
    moments = np.unique(wake_at)
    if setting.timing.full_sleep and len(beds):
        last = np.searchsorted(rise_times, beds["time"].max() + setting.timing.full_sleep)
        moments = np.union1d(
            moments, rise_times[np.searchsorted(rise_times, moments[0]) : last + 1]
        )
    wakes = np.zeros(len(moments), NODE)
    wakes["time"], wakes["drive"], wakes["asleep"], wakes["station"] = moments, -1, True, station
    wakes["rank"] = NEVER // 2 + first + np.arange(len(wakes))
    wakes["vehicle"] = NO_VEHICLE
    mark_meals(wakes, setting.meals, setting.timing.now)

    def node_at(times: Ints) -> Ints:
        return (first + np.searchsorted(wakes["time"], times, side="right") - 1).astype(np.int32)

    down = _through(beds, beds["node"], node_at(wake_at))
    down["meals"] |= meals_in(setting.meals, beds["time"], wake_at)
    along = single_arcs(node_at(wakes["time"][:-1]), node_at(wakes["time"][1:]))
    rises = rises[node_at(rises["time"]) >= first]
    up = _through(rises, node_at(rises["time"]), rises["node"])
    down["form"] += THEN * SLEEP
    along["form"] = SLEEP
    up["form"] += SLEEP
    return wakes, [down, along, widen(up, setting.nodes)]


def _through(ways: Records, sources: Ints, targets: Ints) -> Records:
    ranges = single_arcs(sources, targets)
    for name in ("labour", "cost", "step", "meals", "form"):
        ranges[name] = ways[name]
    ranges["rests"] = True
    return ranges
