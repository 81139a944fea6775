"""The arcs of transfers in a row: to, between and from the waypoints."""

import numpy as np

from solver.crew.case import DAY
from solver.crew.search.graph.connections import (
    Pause,
    Setting,
    add_arc,
    add_transfers,
    day_of,
    last_day,
    pause_at,
)
from solver.crew.search.graph.records import ARC_RANGE, BY_ROAD, EARLY, LATE, THEN, encode
from solver.engine.compiled import Record, Records, long_kernel, step, wide


@long_kernel
def early_arcs(setting: Setting, hops: Records, room: int) -> tuple[Records, int]:
    """Those from arrivals and early waypoints. The count is as for `connect`."""
    ranges, count = np.zeros(room, ARC_RANGE), 0
    for hop in hops:
        road, source = setting.roads[hop.road], wide(hop.node)
        if hop.waypoint >= 0:
            ends = source, wide(hop.waypoint)
            count = _add_prompt(setting, ranges, count, ends, road, wide(EARLY))
        today = day_of(setting, source)
        for day in range(today, last_day(setting, today) + 1):
            # The last turn is for a wait here, with more transfers to come.
            for turn in range(0 if hop.joins else 2, 2 + hop.goes_on):
                first = setting.first_late if turn == 2 else setting.first_departure
                what = LATE if turn else EARLY
                count = add_transfers(setting, ranges, count, source, (first, day), road, what)
    return ranges, count


@long_kernel
def late_arcs(setting: Setting, hops: Records, room: int) -> tuple[Records, int]:
    """Those from late waypoints."""
    ranges, count = np.zeros(room, ARC_RANGE), 0
    for hop in hops:
        if hop.waypoint >= 0:
            ends = wide(hop.waypoint), wide(hop.node)
            count = _add_prompt(setting, ranges, count, ends, setting.roads[hop.road], wide(LATE))
    return ranges, count


@step
def _add_prompt(
    setting: Setting, ranges: Records, count: int, ends: tuple[int, int], road: Record, what: int
) -> int:
    """A transfer with no time to spare. The wait that it owes may still be a break."""
    source, target = setting.nodes[ends[0]], setting.nodes[ends[1]]
    wait = target.time - source.time - road.duration
    start = source.time if what == EARLY else target.time - wait
    own = pause_at(setting, source if what == EARLY else target, start, start + wait, wait)
    if not own.legal or target.rank < source.rank:
        return count
    form = BY_ROAD + own.form * (1 if what == EARLY else THEN)
    # Through the night, one that leaves before midnight is on the first day, whatever follows.
    day = day_of(setting, ends[0]) * (source.time >= DAY)
    if day < day_of(setting, ends[0]) and not road.on_eve:
        return count
    leg = encode(road.transfer, what, day), float(road.cost)
    pause = Pause(True, own.rests, form, own.rest, own.meals)
    return add_arc(ranges, count, setting.nodes, ends, pause, leg)
