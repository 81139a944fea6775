"""The arrays that make up a graph. Times are seconds from the first day's midnight."""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Ints, Records, record, step

NEVER = 1 << 29

# A step of a route is a leg: (index * 4 + what) * 2 + day. A transfer leaves either as EARLY as
# the leg before allows, or as LATE as the leg after allows.
DRIVE, RIDE, EARLY, LATE = range(4)
NO_STEP = -1

# An arc is up to three things in turn: a rest, some labour, and another rest. Its `form` says
# which: the first rest, plus `THEN` times the second, plus `BY_RIDE` or `BY_ROAD` if it is a leg.
NO_REST, BREAK, SLEEP = range(3)
THEN, BY_RIDE, BY_ROAD, FORMS = 3, 9, 18, 27
# The vehicle of a standby or a sleep, and that of a crew whose last worked leg was a transfer.
NO_VEHICLE, CAME_BY_ROAD = -1, -2
# Carried among the meals, where limits could make a duty pay that only rides.
HAS_WORKED = 1 << 7

# Sets of meals are bit masks. `due` can no longer be had at the node's time, and `possible`
# may have been had by then. `focus` is the next to fall due, the one that bounds keep track of.
# A node's arc ranges that hold a rest come first, up to `busy_range`. Those from `end_range` to
# `stay_range` repeat the arcs that keep to the vehicle. `connection` is the time that it takes to
# leave the vehicle for another. A sleep has its station's row among the `bed`s that are few, or -1.
# A `waypoint` lies between two transfers in a row.
NODE = record(
    time=np.int32,
    station=np.int32,
    vehicle=np.int32,
    rank=np.int32,
    drive=np.int32,
    first_range=np.int32,
    busy_range=np.int32,
    end_range=np.int32,
    stay_range=np.int32,
    connection=np.int32,
    bed=np.int16,
    due=np.uint8,
    possible=np.uint8,
    focus=np.uint8,
    asleep=np.bool_,
    can_rest=np.bool_,
    waypoint=np.bool_,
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
    form=np.uint8,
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

# The same for limits. The first trip runs between two nodes for `length` metres, and `follower`
# is the next. The rest is of the whole run: `spells` are its stretches on one vehicle, the first
# and last of which it `boards` and `leaves`.
RUN_DETAIL = record(
    departure=np.int32,
    arrival=np.int32,
    length=np.int32,
    follower=np.int32,
    driving=np.int32,
    metres=np.int32,
    breaks=np.int32,
    spells=np.int32,
    boards=np.int32,
    leaves=np.int32,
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
    form=np.uint8,
)

MEAL = record(opens=np.int32, closes=np.int32, length=np.int32)
# A transfer in one direction. It may be on offer `on_eve` too, the date before.
ROAD = record(
    origin=np.int32,
    destination=np.int32,
    duration=np.int32,
    transfer=np.int32,
    cost=np.float32,
    on_eve=np.bool_,
)
# A trip on one of a graph's days, between two nodes. It has its length, if some limit needs that.
DRIVEN = record(trip=np.int32, day=np.int32, departure=np.int32, arrival=np.int32, metres=np.int32)
# A transfer in a row, by a road from a node. If the row `goes_on`, it may lead to a `waypoint`, or
# else that is -1. It may be the last of a row that `joins` a train, or of one that `ends` a day.
HOP = record(
    node=np.int32, road=np.int32, waypoint=np.int32, goes_on=np.bool_, joins=np.bool_, ends=np.bool_
)


class Timing(NamedTuple):
    """The labour rules that shape a graph, for one kind of duty.

    It holds the timetable of `days` days, and `nights` sleeps. With `every_way`, it has the ways
    that only a limit could prefer. With `stays`, it lists the arcs that keep to a vehicle. No
    limit minds a sleep for being short once it lasts `full_sleep`. No leg starts before `now`.
    If the timetable `repeats`, a trip is the same task on both days.
    """

    days: int
    nights: int
    every_way: int
    stays: int
    sign_on: int
    sign_off: int
    min_break: int
    min_connection: int
    transfer_margin: int
    max_gap: int
    min_sleep: int
    full_sleep: int
    max_continuous: int
    max_duty: int
    max_labour: int
    rest_over_6h: int
    rest_over_8h: int
    all_meals: int
    now: int
    repeats: int


class Graph(NamedTuple):
    """`runs` and `details` have each trip on each day, and change as a dive links trips.

    Bounds tell apart `levels` amounts of driving since the last break, `level_length` apart.
    """

    timing: Timing
    nodes: Records
    ranges: Records
    runs: Records
    details: Records
    times: Ints
    levels: int
    level_length: int


@step
def encode(index: int, what: int, day: int) -> int:
    return (index * 4 + what) * 2 + day


def decode(code: int) -> tuple[int, int, int]:
    return code // 8, code // 2 % 4, code % 2
