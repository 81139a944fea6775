"""Where a crew can go next: the rules on gaps, breaks, meals and transfers, as arcs."""

from typing import NamedTuple

import numpy as np

from solver.crew.search.graph.records import (
    ARC_RANGE,
    DRIVE,
    EARLY,
    LATE,
    NEVER,
    NO_STEP,
    RUN,
    TERMINAL_ARC,
    Timing,
    encode,
)
from solver.engine.compiled import Flags, Ints, Record, Records, kernel, step


class Setting(NamedTuple):
    """A graph before it has arcs. Each day has `per_day` nodes, the departures first."""

    timing: Timing
    meals: Records
    nodes: Records
    per_day: int
    first_departure: Ints
    roads: Records
    first_road: Ints
    can_rest: Flags


class Pause(NamedTuple):
    """What the gaps between two legs give: seconds of break, and meals."""

    legal: bool
    rests: bool
    rest: int
    meals: int


@step
def meals_within(meals: Records, start: int, end: int) -> int:
    mask = 0
    for bit in range(len(meals)):
        if min(end, meals[bit].closes) - max(start, meals[bit].opens) >= meals[bit].length:
            mask |= 1 << bit
    return mask


@step
def _pause(setting: Setting, station: int, start: int, end: int, least: int) -> Pause:
    legal = least <= end - start <= setting.timing.max_gap
    if legal and end - start >= setting.timing.min_break and setting.can_rest[station]:
        return Pause(True, True, end - start, meals_within(setting.meals, start, end))
    return Pause(legal, False, 0, 0)


@step
def _direct(setting: Setting, arrival: Record, departure: Record) -> Pause:
    least = 0 if arrival.vehicle == departure.vehicle else setting.timing.min_connection
    if departure.rank < arrival.rank:
        least = NEVER
    return _pause(setting, arrival.station, arrival.time, departure.time, least)


@step
def _by_road(setting: Setting, road: Record, start: int, leaves: int, end: int) -> Pause:
    timing = setting.timing
    before = _pause(setting, road.origin, start, leaves, timing.min_connection)
    after = _pause(setting, road.destination, leaves + road.duration, end, timing.transfer_margin)
    return Pause(
        before.legal and after.legal,
        before.rests or after.rests,
        before.rest + after.rest,
        before.meals | after.meals,
    )


@step
def _as_good(a: Pause, b: Pause) -> bool:
    return a.legal and a.rests >= b.rests and a.rest >= b.rest and a.meals & b.meals == b.meals


@step
def _reach(setting: Setting, day: int, station: int, start: int, end: int) -> tuple[int, int]:
    """The departures from a station between two times."""
    lo = day * setting.per_day + setting.first_departure[station]
    last = day * setting.per_day + setting.first_departure[station + 1]
    hi = last
    while lo < hi:
        middle = (lo + hi) // 2
        lo, hi = (middle + 1, hi) if setting.nodes[middle].time < start else (lo, middle)
    while hi < last and setting.nodes[hi].time <= end:
        hi += 1
    return lo, hi


@step
def _add_arc(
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
        alike = arcs.meals == pause.meals and arcs.rests == pause.rests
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
        arcs.step, arcs.cost = leg
    return count + 1


@step
def _add_transfers(
    setting: Setting, ranges: Records, count: int, source: int, road: Record, what: int
) -> int:
    timing, nodes, day = setting.timing, setting.nodes, source // setting.per_day
    start = nodes[source].time
    soonest = start + timing.min_connection + road.duration + timing.transfer_margin
    lo, hi = _reach(setting, day, road.destination, soonest, soonest + timing.max_gap)
    leg = encode(road.transfer, what, day), float(road.cost)
    for target in range(lo, hi):
        end = nodes[target].time
        early = _by_road(setting, road, start, start + timing.min_connection, end)
        late = _by_road(setting, road, start, end - timing.transfer_margin - road.duration, end)
        if what == EARLY:
            pause, needless = early, _as_good(late, early) and not _as_good(early, late)
        else:
            pause, needless = late, _as_good(early, late)
        if pause.legal and not needless and nodes[target].rank > nodes[source].rank:
            count = _add_arc(ranges, count, nodes, (source, target), pause, leg)
    return count


@kernel
def connect(setting: Setting, room: int) -> tuple[Records, int]:
    """The arc ranges from each arrival. A count above `room` asks for another try with more."""
    ranges, count, nodes = np.zeros(room, ARC_RANGE), 0, setting.nodes
    for source in range(setting.timing.days * setting.per_day):
        if source % setting.per_day < setting.first_departure[-1]:
            continue
        day, arrival = source // setting.per_day, nodes[source]
        last = arrival.time + setting.timing.max_gap
        lo, hi = _reach(setting, day, arrival.station, arrival.time, last)
        for target in range(lo, hi):
            pause = _direct(setting, arrival, nodes[target])
            if pause.legal:
                count = _add_arc(ranges, count, nodes, (source, target), pause, (NO_STEP, 0.0))
        for road in range(
            setting.first_road[arrival.station], setting.first_road[arrival.station + 1]
        ):
            for what in (EARLY, LATE):
                count = _add_transfers(setting, ranges, count, source, setting.roads[road], what)
    return ranges, count


@kernel
def terminal_arcs(setting: Setting, station: int, day: int, opening: bool) -> Records:
    """Every way to begin (`opening`) or to end a day at a station."""
    timing, departures = setting.timing, setting.first_departure[-1]
    roads = setting.roads[setting.first_road[station] : setting.first_road[station + 1]]
    lo, hi = (0, departures) if opening else (departures, setting.per_day)
    sign, paperwork = (-1, timing.sign_on) if opening else (1, timing.sign_off)
    wait = timing.transfer_margin if opening else timing.min_connection
    room = 0
    for node in setting.nodes[lo:hi]:
        room += node.station == station
        for road in roads:
            room += node.station == road.destination
    found, count = np.zeros(room, TERMINAL_ARC), 0
    for index in range(day * setting.per_day + lo, day * setting.per_day + hi):
        node = setting.nodes[index]
        if node.station == station:
            arc = found[count]
            arc.node, arc.time, arc.labour = index, node.time + sign * paperwork, paperwork
            arc.step = NO_STEP
            count += 1
        for road in roads:
            if node.station != road.destination:
                continue
            start = node.time - wait * opening
            pause = _pause(setting, node.station, start, start + wait, wait)
            if pause.legal:
                arc, away = found[count], wait + road.duration + paperwork
                arc.node, arc.time = index, node.time + sign * away
                arc.labour, arc.cost, arc.meals = away - pause.rest, road.cost, pause.meals
                arc.step = encode(road.transfer, LATE if opening else EARLY, day)
                count += 1
    return found[:count]


@kernel
def link_runs(setting: Setting, drives: Records, first: Flags, follower: Ints) -> Records:
    """The run that starts with each trip marked `first`. One that breaks a rule has no target."""
    trips, nodes, departures = len(drives), setting.nodes, setting.first_departure[-1]
    runs: Records = np.zeros(setting.timing.days * trips, RUN)
    for index, run in enumerate(runs):
        day, trip = divmod(index, trips)
        run.trip, run.target, run.step = trip, -1, encode(trip, DRIVE, day)
        legal, arrival = first[trip], -1
        while legal and trip >= 0:
            departure = nodes[day * setting.per_day + drives[trip].departure]
            if arrival >= 0:
                pause = _direct(setting, nodes[arrival], departure)
                legal = pause.legal
                run.labour += departure.time - nodes[arrival].time - pause.rest
                run.meals |= pause.meals
                if pause.rests:
                    run.rests, run.tail = True, 0
            arrival = day * setting.per_day + departures + drives[trip].arrival
            run.labour += nodes[arrival].time - departure.time
            run.tail += nodes[arrival].time - departure.time
            if not run.rests:
                run.head = run.tail
            legal = legal and run.tail <= setting.timing.max_continuous
            trip = follower[trip]
        if legal:
            run.target = arrival
    return runs
