"""The ways from each station by transfers in a row, less those that another way beats.

One way beats another if it is no worse in time, labour and cost, and passes a station for breaks
if the other does. Under limits it may have no more legs either. Ties are broken alike in both
directions, so a way is kept from one end just if it is kept from the other.
"""

from typing import NamedTuple

import numpy as np

from solver.crew.case import DAY
from solver.engine.compiled import Flags, Ints, Record, Records, long_kernel, record, step

# A way's last leg. The ways from one `source` are a tree, and this one extends the one that is
# `back` places before it, or with 0 none. `time` runs from the start of its first leg. It
# `goes_on` if some way extends it. It `joins` if it may lead to a train, and `ends` if to a depot
# or a bed, for which no detour is worth a break.
WAY = record(
    source=np.int32,
    back=np.int32,
    road=np.int32,
    time=np.int32,
    labour=np.int32,
    legs=np.int32,
    cost=np.int64,
    goes_on=np.bool_,
    joins=np.bool_,
    ends=np.bool_,
)
# `other` is the next label at its station, and `key` breaks ties. One that is `spared` is kept
# though beaten.
LABEL = record(
    cost=np.int64,
    key=np.int64,
    station=np.int32,
    parent=np.int32,
    road=np.int32,
    time=np.int32,
    labour=np.int32,
    legs=np.int32,
    other=np.int32,
    place=np.int32,
    rested=np.bool_,
    circles=np.bool_,
    spared=np.bool_,
    beaten=np.bool_,
    passed=np.bool_,
)
_LONGEST = 2 * DAY


class RoadMap(NamedTuple):
    """`roads` are sorted by origin and duration, and `costs` are theirs in whole millionths.

    A margin at a station that `rests` is a break if it is `restful`. Ways may end where `wanted`.
    If there is `room`, those of two legs are kept though beaten, and if a crew is `limited` so are
    all that go in no circle.
    """

    roads: Records
    first_road: Ints
    costs: Records
    cheapest: int
    served: Ints
    rests: Flags
    wanted: Flags
    margin: int
    restful: bool
    limited: bool
    room: bool


@long_kernel
def ways_from(chart: RoadMap, source: int, labels: Records) -> tuple[Records, bool]:
    """Those of two legs or more and their beginnings; and whether `labels` had room for all."""
    heads = np.full(len(chart.rests), -1, np.int32)
    count = _grow(chart, source, labels, heads, np.zeros((2, len(heads)), np.int32))
    ways, found = np.zeros(max(count, 0), WAY), 0
    for at in range(count - 1, 0, -1):
        if labels[at].passed or _joins(chart, labels[at]):
            labels[labels[at].parent].passed = True
    for at in range(1, count):
        label, way = labels[at], ways[found]
        if label.passed or _joins(chart, label):
            way.source, way.road, way.time, way.legs = source, label.road, label.time, label.legs
            way.back = found - labels[label.parent].place if label.parent else 0
            way.labour, way.cost = label.labour, label.cost
            way.goes_on, way.joins = label.passed, _joins(chart, label)
            asked = chart.limited and label.spared and not label.circles
            way.ends = way.joins and (asked or not _is_beaten(chart, labels, heads, at, False))
            label.place, found = found, found + 1
    return ways[:found].copy(), count > 0


@step
def _joins(chart: RoadMap, label: Record) -> bool:
    return bool(label.legs > 1 and chart.wanted[label.station] and not label.beaten)


@step
def _grow(chart: RoadMap, source: int, labels: Records, heads: Ints, marks: Records) -> int:
    """Extend the labels leg by leg. Return their number, or -1 if there is no room."""
    root = labels[0]
    root.cost = root.key = root.time = root.labour = root.legs = 0
    root.station, root.other, root.rested, root.beaten = source, -1, chart.rests[source], False
    root.parent, root.circles, root.spared = -1, False, True
    heads[source], at, count, tried = 0, -1, 1, 0
    cost, legs, plain, rested = 1 << 60, 0, _LONGEST, _LONGEST
    while at + 1 < count:
        at += 1
        label = labels[at]
        if label.beaten:
            continue
        if tried > len(chart.served) and not chart.room:
            cost, legs = label.cost, label.legs
            plain = _mark(chart, labels, heads, label, marks[0], False)
            rested = _mark(chart, labels, heads, label, marks[1], True)
            tried = -8 * len(chart.served)
        dearer, own = label.cost >= cost and label.legs >= legs, marks[int(label.rested)]
        wait = chart.margin * (label.legs > 0)
        labour = label.labour + wait * (not (chart.restful and chart.rests[label.station]))
        longest = _LONGEST - label.time - wait
        if dearer:
            longest = min(longest, (rested if label.rested else plain) - labour)
        for number in range(chart.first_road[label.station], chart.first_road[label.station + 1]):
            road, tried = chart.roads[number], tried + 1
            if road.duration > longest:
                break
            if dearer and labour + road.duration > own[road.destination]:
                continue
            if count == len(labels):
                return -1
            new = labels[count]
            _extend(chart, labels, at, number, new, (wait, labour))
            if new.spared or not _is_beaten(chart, labels, heads, count, True):
                _admit(chart, labels, heads, count)
                count += 1
    return count


@step
def _mark(
    chart: RoadMap, labels: Records, heads: Ints, label: Record, times: Ints, rested: bool
) -> int:
    """Note the least time to each station at no more cost than any extension of the label.

    A slower extension is beaten, as most are where all stations are joined. Return the most time.
    """
    most = 0
    for station in chart.served:
        at, times[station] = heads[station], _LONGEST
        while at >= 0:
            other = labels[at]
            cheap = other.cost <= label.cost + chart.cheapest and other.legs <= label.legs + 1
            if cheap and other.rested >= rested:
                times[station] = min(times[station], other.time)
            at = other.other
        most = max(most, times[station])
    return most


@step
def _extend(
    chart: RoadMap, labels: Records, at: int, number: int, new: Record, before: tuple[int, int]
) -> None:
    """`before` has the wait for the road, and the labour by then."""
    road, label, new.parent = chart.roads[number], labels[at], at
    new.station, new.road, new.legs = road.destination, number, label.legs + 1
    new.time, new.labour = label.time + before[0] + road.duration, before[1] + road.duration
    new.cost = label.cost + chart.costs[number]
    # Fewer legs first, and then a sum that two ways hardly ever share.
    new.key = label.key + (1 << 48) + (road.transfer + 12_345) ** 2 % 2_147_483_647
    new.rested, new.beaten, new.passed = label.rested | chart.rests[new.station], False, False
    while chart.room and at >= 0 and labels[at].station != new.station:
        at = labels[at].parent
    new.circles = label.circles or at >= 0
    new.spared = chart.room and (new.legs <= 2 or (chart.limited and not new.circles))


@step
def _beats(chart: RoadMap, a: Record, b: Record, by_rest: bool) -> bool:
    if a.time > b.time or a.labour > b.labour or a.cost > b.cost:
        return False
    if (by_rest and a.rested < b.rested) or (chart.limited and a.legs > b.legs):
        return False
    return bool(a.time < b.time or a.labour < b.labour or a.cost < b.cost or a.key <= b.key)


@step
def _is_beaten(chart: RoadMap, labels: Records, heads: Ints, own: int, by_rest: bool) -> bool:
    at = heads[labels[own].station]
    while at >= 0 and (at == own or not _beats(chart, labels[at], labels[own], by_rest)):
        at = labels[at].other
    return bool(at >= 0)


@step
def _admit(chart: RoadMap, labels: Records, heads: Ints, own: int) -> None:
    """Put the label first in its station's list, and take out those that it beats."""
    new, last = labels[own], own
    new.other, heads[new.station] = heads[new.station], own
    while labels[last].other >= 0:
        old = labels[labels[last].other]
        if not old.spared and _beats(chart, new, old, True):
            old.beaten, labels[last].other = True, old.other
        else:
            last = labels[last].other
