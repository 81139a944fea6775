"""The arrays that the crew kernels share. Times are seconds from the first day's midnight."""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints, Records, Singles, step

NEVER = 1 << 29
# Stands for an infinite cost, without the NaN that infinity less infinity gives.
BARRED = 1e18

# A step of a route is a leg: (index * 4 + what) * 2 + day. A transfer leaves either as EARLY as
# the leg before allows, or as LATE as the leg after allows.
DRIVE, RIDE, EARLY, LATE = range(4)
NO_STEP = -1


def _record(**fields: type) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


# Sets of meals are bit masks. `due` can no longer be had at the node's time, and `possible`
# may have been had by then. `focus` is the next to fall due, the one that bounds keep track of.
# A node's fans that hold a rest come first, up to `busy_fan`.
NODE = _record(
    time=np.int32,
    station=np.int32,
    vehicle=np.int32,
    rank=np.int32,
    drive=np.int32,
    first_fan=np.int32,
    busy_fan=np.int32,
    end_fan=np.int32,
    due=np.uint8,
    possible=np.uint8,
    focus=np.uint8,
    asleep=np.bool_,
)

# Arcs from one node to the nodes lo..hi-1, all alike. If `timed`, an arc's labour is `labour`
# plus its target's time. `rests` says that it holds a break or the sleep. `time`, `due` and
# `focus` repeat the first target's, to save looking it up.
FAN = _record(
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
RUN = _record(
    trip=np.int32,
    target=np.int32,
    labour=np.int32,
    head=np.int32,
    tail=np.int32,
    step=np.int32,
    meals=np.uint8,
    rests=np.bool_,
)

# A way to begin or end a day at a station: signing on or off at `time`, and perhaps a transfer.
DOOR = _record(
    node=np.int32,
    time=np.int32,
    labour=np.int32,
    cost=np.float32,
    step=np.int32,
    meals=np.uint8,
)

MEAL = _record(opens=np.int32, closes=np.int32, length=np.int32)
ROAD = _record(
    origin=np.int32, destination=np.int32, duration=np.int32, transfer=np.int32, cost=np.float32
)
# A basic duty's hours, with the slack that the rules allow.
SLOT = _record(index=np.int32, earliest=np.int32, latest=np.int32)

# A duty so far. `estimate` is its cost plus a lower bound on the cost of completing it.
LABEL = _record(
    cost=np.float32,
    estimate=np.float32,
    clock_in=np.int32,
    labour=np.int32,
    driving=np.int32,
    meals=np.int32,
    parent=np.int32,
    step=np.int32,
)

FINISH = _record(label=np.int32, end=np.int32, cost=np.float64)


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
    fans: Records
    runs: Records
    times: Ints
    levels: int
    level_length: int


class Shift(NamedTuple):
    """The duties of one depot and kind that clock in within a span.

    `corridor` lists the nodes that they can use, in order. `slots` is sorted by latest clock-out,
    descending. A day costs `strain` times the square of its labour less `comfort` seconds.
    """

    crew: int
    corridor: Ints
    starts: Records
    ends: Records
    slots: Records
    limits: Ints
    base_cost: float
    early_before: int
    early_rate: float
    comfort: float
    strain: float


class Window(NamedTuple):
    """The part of a shift that one pass prices.

    It holds the duties that clock in from `first` to `last`, in hours that would also be open to
    one clocking in at `anchor`. The nearer that is to `first`, the tighter the bounds are.
    """

    first: int
    anchor: int
    last: int
    deadline: int


class Prices(NamedTuple):
    """The duals, and this shift's own cost for each run, `BARRED` for one that it may not drive.

    `rates` are prices on a second of labour, one for each lane of the completion bounds.
    """

    trips: Floats
    slots: Floats
    limits: Floats
    run_costs: Singles
    rates: Singles


class Effort(NamedTuple):
    """How hard a pass looks for duties whose reduced cost is below `cutoff`.

    A node keeps `width` labels and a slice of time `beam`, or any number if that is 0. A `proof`
    lets an overnight duty drive a trip on both days, for only then is dominance exact. Otherwise
    a trip whose dual passes `dear` is open on one day alone, picked by `salt`, so that counting
    it twice cannot mislead the bounds. The duals of trips just used are scaled by `damping`.
    """

    cutoff: float
    width: int
    beam: int
    columns: int
    proof: bool
    dear: float
    salt: int
    damping: float


class Work(NamedTuple):
    """One thread's scratch space. A node's labels are the `held` from `block` on."""

    bounds: Singles
    rested: Singles
    allowance: Singles
    labels: Records
    block: Ints
    held: Ints
    heaps: Singles
    heap_sizes: Ints
    ceilings: Singles
    used: Ints
    floor: Singles


@step
def encode(index: int, what: int, day: int) -> int:
    return (index * 4 + what) * 2 + day


def decode(code: int) -> tuple[int, int, int]:
    return code // 8, code // 2 % 4, code % 2
