"""Where a crew can go next: the rules on gaps, breaks, meals and transfers, as arcs."""

from typing import NamedTuple

import numpy as np

from solver.crew.search.graph.records import (
    ARC_RANGE,
    BREAK,
    BY_ROAD,
    CAME_BY_ROAD,
    EARLY,
    LATE,
    NEVER,
    NO_REST,
    NO_STEP,
    THEN,
    Timing,
    encode,
)
from solver.engine.compiled import Ints, Record, Records, long_kernel, step, wide


class Setting(NamedTuple):
    """A graph before it has arcs. The nodes of its `second_day` begin at that number.

    A day has its departures, its arrivals, and its early and late waypoints. `ends` are the last
    hops of the rows that end a day, and `starts` the first of those that begin one. For each day,
    the `first_` arrays say where each station's nodes, roads or hops begin.
    """

    timing: Timing
    meals: Records
    nodes: Records
    second_day: int
    first_departure: Ints
    first_arrival: Ints
    first_late: Ints
    roads: Records
    first_road: Ints
    starts: Records
    first_start: Ints
    ends: Records
    first_end: Ints


class Pause(NamedTuple):
    """What the gaps between two legs give: seconds of break, and meals. `form` is an arc's."""

    legal: bool
    rests: bool
    form: int
    rest: int
    meals: int


@step
def day_of(setting: Setting, node: int) -> int:
    return wide(node >= setting.second_day)


@step
def meals_within(meals: Records, start: int, end: int) -> int:
    mask = 0
    for bit in range(len(meals)):
        if min(end, meals[bit].closes) - max(start, meals[bit].opens) >= meals[bit].length:
            mask |= 1 << bit
    return mask


@step
def pause_at(setting: Setting, node: Record, start: int, end: int, least: int) -> Pause:
    legal = least <= end - start and end - max(start, setting.timing.now) <= setting.timing.max_gap
    if legal and end - start >= setting.timing.min_break and node.can_rest:
        return Pause(True, True, BREAK, end - start, meals_within(setting.meals, start, end))
    return Pause(legal, False, NO_REST, 0, 0)


@step
def direct(setting: Setting, arrival: Record, departure: Record) -> Pause:
    least = min(arrival.connection, departure.connection) * (arrival.vehicle != departure.vehicle)
    if arrival.vehicle == CAME_BY_ROAD:
        least = arrival.connection
    if departure.rank < arrival.rank:
        least = NEVER
    return pause_at(setting, arrival, arrival.time, departure.time, least)


@step
def _by_road(setting: Setting, road: Record, source: Record, leaves: int, target: Record) -> Pause:
    before = pause_at(setting, source, source.time, leaves, source.connection)
    after = pause_at(
        setting, target, leaves + road.duration, target.time, setting.timing.transfer_margin
    )
    return Pause(
        before.legal and after.legal,
        before.rests or after.rests,
        before.form + THEN * after.form + BY_ROAD,
        before.rest + after.rest,
        before.meals | after.meals,
    )


@step
def _as_good(a: Pause, b: Pause) -> bool:
    return a.legal and a.rests >= b.rests and a.rest >= b.rest and a.meals & b.meals == b.meals


@step
def _reach(
    setting: Setting, first: Ints, day: int, station: int, start: int, end: int
) -> tuple[int, int]:
    """The departures, or the late waypoints, at a station between two times."""
    lo, last = wide(first[day, station]), wide(first[day, station + 1])
    hi = last
    while lo < hi:
        middle = (lo + hi) // 2
        lo, hi = (middle + 1, hi) if setting.nodes[middle].time < start else (lo, middle)
    while hi < last and setting.nodes[hi].time <= end:
        hi += 1
    return lo, hi


@step
def add_arc(
    ranges: Records,
    count: int,
    nodes: Records,
    ends: tuple[int, int],
    pause: Pause,
    leg: tuple[int, float],
) -> int:
    """Widen the last range by this arc if it is alike, or else start another."""
    source, target = ends
    labour = nodes[target].time - nodes[source].time - pause.rest
    if count > len(ranges):
        return count + 1
    if count:
        arcs = ranges[count - 1]
        beside = arcs.source == source and arcs.hi == target and arcs.step == leg[0]
        alike = arcs.meals == pause.meals and arcs.form == pause.form
        if beside and alike and nodes[arcs.lo].due == nodes[target].due:
            # A range's second arc shows whether labour grows with the wait.
            grows = arcs.labour - nodes[arcs.lo].time == labour - nodes[target].time
            if arcs.hi == arcs.lo + 1 and arcs.labour != labour and grows:
                arcs.timed, arcs.labour = True, labour - nodes[target].time
            if arcs.labour + arcs.timed * nodes[target].time == labour:
                arcs.hi += 1
                return count
    if count < len(ranges):
        arcs = ranges[count]
        arcs.source, arcs.lo, arcs.hi = source, target, target + 1
        arcs.labour, arcs.meals, arcs.timed, arcs.rests = labour, pause.meals, False, pause.rests
        arcs.step, arcs.cost, arcs.form = leg[0], leg[1], pause.form
    return count + 1


@step
def add_transfers(
    setting: Setting,
    ranges: Records,
    count: int,
    source: int,
    targets: tuple[Ints, int],
    road: Record,
    what: int,
) -> int:
    """The arcs by a transfer to the `targets`: a day's departures, or its late waypoints."""
    timing, nodes = setting.timing, setting.nodes
    free = nodes[source].time + nodes[source].connection
    soonest = free + road.duration + timing.transfer_margin
    lo, hi = _reach(
        setting, targets[0], targets[1], road.destination, soonest, soonest + timing.max_gap
    )
    leg = encode(road.transfer, what, day_of(setting, source)), float(road.cost)
    for target in range(lo, hi):
        last = nodes[target].time - timing.transfer_margin - road.duration
        early = _by_road(setting, road, nodes[source], free, nodes[target])
        late = _by_road(setting, road, nodes[source], last, nodes[target])
        if timing.every_way and early.rests | late.rests:
            pause, needless = early if what == EARLY else late, what == LATE and last == free
        elif what == EARLY:
            pause, needless = early, _as_good(late, early) and not _as_good(early, late)
        else:
            pause, needless = late, _as_good(early, late)
        if pause.legal and not needless and nodes[target].rank > nodes[source].rank:
            count = add_arc(ranges, count, nodes, (source, target), pause, leg)
    return count


@step
def last_day(setting: Setting, day: int) -> int:
    """The last whose trains a crew can go on to without a sleep."""
    return day if setting.timing.nights else setting.timing.days - 1


@long_kernel
def connect(setting: Setting, sources: Ints, room: int) -> tuple[Records, int]:
    """The arc ranges from these arrivals. A count above `room` asks for another try with more."""
    ranges, count, nodes = np.zeros(room, ARC_RANGE), 0, setting.nodes
    first = setting.first_departure
    for source in sources:
        first_day, arrival = day_of(setting, source), nodes[source]
        last = max(arrival.time, setting.timing.now) + setting.timing.max_gap
        roads = setting.first_road[first_day, arrival.station :]
        for day in range(first_day, last_day(setting, first_day) + 1):
            lo, hi = _reach(setting, first, day, arrival.station, arrival.time, last)
            for target in range(lo, hi):
                pause = direct(setting, arrival, nodes[target])
                if pause.legal:
                    count = add_arc(ranges, count, nodes, (source, target), pause, (NO_STEP, 0.0))
            for road in setting.roads[roads[0] : roads[1]]:
                for what in (EARLY, LATE):
                    count = add_transfers(setting, ranges, count, source, (first, day), road, what)
    return ranges, count
