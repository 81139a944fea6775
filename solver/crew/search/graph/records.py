"""The arrays that make up a graph. Times are seconds from the first day's midnight."""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Ints, Records, record, step

NEVER = 1 << 29

# A step of a route is a leg: (index * 4 + what) * 2 + day. A transfer leaves either as EARLY as
# the leg before allows, or as LATE as the leg after allows.
DRIVE, RIDE, EARLY, LATE = range(4)
NO_STEP = -1


# Sets of meals are bit masks. `due` can no longer be had at the node's time, and `possible`
# may have been had by then. `focus` is the next to fall due, the one that bounds keep track of.
# A node's arc ranges that hold a rest come first, up to `busy_range`.
NODE = record(
    time=np.int32,
    station=np.int32,
    vehicle=np.int32,
    rank=np.int32,
    drive=np.int32,
    first_range=np.int32,
    busy_range=np.int32,
    end_range=np.int32,
    due=np.uint8,
    possible=np.uint8,
    focus=np.uint8,
    asleep=np.bool_,
)

# Arcs from one node to the nodes lo..hi-1, all alike. If `timed`, an arc's labour is `labour`
# plus its target's time. `rests` says that it holds a break or the sleep. `time`, `due` and
# `focus` repeat the first target's, to save looking it up.
ARC_RANGE = record(
    source=np.int32,
    lo=np.int32,
    hi=np.int32,
    labour=np.int32,
    cost=np.float32,
    step=np.int32,
    time=np.int32,
    due=np.uint8,
    focus=np.uint8,
    meals=np.uint8,
    timed=np.bool_,
    rests=np.bool_,
)

# Driving a trip, and the trips linked after it. `head` is the driving before the first break
# among them, and `tail` that after the last.
RUN = record(
    trip=np.int32,
    target=np.int32,
    labour=np.int32,
    head=np.int32,
    tail=np.int32,
    step=np.int32,
    meals=np.uint8,
    rests=np.bool_,
)

# An arc from the source or to the sink, or into or out of a night's sleep: signing on or off at a
# station at `time`, and perhaps a transfer.
TERMINAL_ARC = record(
    node=np.int32,
    time=np.int32,
    labour=np.int32,
    cost=np.float32,
    step=np.int32,
    meals=np.uint8,
)

MEAL = record(opens=np.int32, closes=np.int32, length=np.int32)
ROAD = record(
    origin=np.int32, destination=np.int32, duration=np.int32, transfer=np.int32, cost=np.float32
)


class Timing(NamedTuple):
    """The labour rules that shape a graph, for one kind of duty."""

    days: int
    sign_on: int
    sign_off: int
    min_break: int
    min_connection: int
    transfer_margin: int
    max_gap: int
    min_sleep: int
    max_continuous: int
    max_duty: int
    max_labour: int
    rest_over_6h: int
    rest_over_8h: int
    all_meals: int


class Graph(NamedTuple):
    """`runs` has an entry for each trip on each day; it changes as a dive links trips.

    Bounds tell apart `levels` amounts of driving since the last break, `level_length` apart.
    """

    timing: Timing
    nodes: Records
    ranges: Records
    runs: Records
    times: Ints
    levels: int
    level_length: int


@step
def encode(index: int, what: int, day: int) -> int:
    return (index * 4 + what) * 2 + day


def decode(code: int) -> tuple[int, int, int]:
    return code // 8, code // 2 % 4, code % 2
