"""The ways to begin and to end a day at a station: at a depot, or at a bed."""

import numpy as np

from solver.crew.search.graph.connections import Setting, day_of, pause_at
from solver.crew.search.graph.records import (
    BY_ROAD,
    EARLY,
    LATE,
    NO_STEP,
    TERMINAL_ARC,
    THEN,
    encode,
)
from solver.engine.compiled import Record, Records, kernel, step, wide


def terminal_arcs(
    setting: Setting, station: int, day: int, opening: bool, paperwork: int
) -> Records:
    """Every way to begin (`opening`) or to end a day at a station, with its time to sign."""
    found = _terminal_arcs(setting, station, day, opening, paperwork)
    if opening:
        found = found[found["time"] + paperwork >= setting.timing.now]
    return found.take(np.argsort(found["node"], kind="stable"))


@kernel
def _terminal_arcs(
    setting: Setting, station: int, day: int, opening: bool, paperwork: int
) -> Records:
    roads = setting.roads[setting.first_road[day, station] : setting.first_road[day, station + 1]]
    first = (setting.first_departure if opening else setting.first_arrival)[day]
    first_hop = (setting.first_start if opening else setting.first_end)[day]
    hops = setting.starts if opening else setting.ends
    hops = hops[first_hop[station] : first_hop[station + 1]]
    room = len(hops) + first[station + 1] - first[station]
    for road in roads:
        room += first[road.destination + 1] - first[road.destination]
    found, count = np.zeros(room, TERMINAL_ARC), 0
    for index in range(first[station], first[station + 1]):
        arc = found[count]
        arc.node, arc.labour, arc.step = index, paperwork, NO_STEP
        arc.time = setting.nodes[index].time + (-paperwork if opening else paperwork)
        count += 1
    for road in roads:
        for index in range(first[road.destination], first[road.destination + 1]):
            count += _by_road(setting, found[count], road, wide(index), opening, paperwork)
    for hop in hops:
        road = setting.roads[hop.road]
        count += _by_road(setting, found[count], road, wide(hop.node), opening, paperwork)
    return found[:count]


@step
def _by_road(
    setting: Setting, arc: Record, road: Record, index: int, opening: bool, paperwork: int
) -> bool:
    """Fill in the arc, and say whether it is legal."""
    node = setting.nodes[index]
    wait = setting.timing.transfer_margin if opening else node.connection
    start, away = node.time - wait * opening, wait + road.duration + paperwork
    pause = pause_at(setting, node, start, start + wait, wait)
    arc.node, arc.time = index, node.time + (-away if opening else away)
    arc.labour, arc.cost, arc.meals = away - pause.rest, road.cost, pause.meals
    arc.step = encode(road.transfer, LATE if opening else EARLY, day_of(setting, index))
    arc.form = BY_ROAD + pause.form * (THEN if opening else 1)
    return pause.legal
