"""The arrays that the pricing kernels share. Times are as in the graph."""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Flags, Floats, Ints, Records, Singles, record

# Stands for an infinite cost, without the NaN that infinity less infinity gives.
BARRED = 1e18

# A basic duty's hours, with the slack that the rules allow.
SLOT = record(index=np.int32, earliest=np.int32, latest=np.int32)

# A duty so far. `estimate` is its cost plus a lower bound on the cost of completing it. Under
# limits, its measures are in the rows of `Work.states` from `state` on.
LABEL = record(
    cost=np.float32,
    estimate=np.float32,
    clock_in=np.int32,
    labour=np.int32,
    driving=np.int32,
    meals=np.int32,
    parent=np.int32,
    step=np.int32,
    state=np.int32,
)

# A part of a duty that has been worked, as `measures.py` tells them apart.
PIECE = record(piece=np.int64, start=np.int64, end=np.int64, amount=np.int64)

FINISH = record(label=np.int32, end=np.int32, cost=np.float64)

# The measures that completion bounds can put a price on, by their rows in the rates.
PRICED = ("labour", "driving", "km", "changes", "breaks", "rides", "transfers")
LABOUR, DRIVING, METRES, CHANGES, BREAKS, RIDES, TRANSFERS = range(len(PRICED))

# A measure that labels carry. It is the `longest` of some stretches, or else a total. It ends
# between `least` and `most`, and is `capped` if a limit is why. It grows by at most `slack` plus
# `growth` a second: if `slept`, only in the sleep, and if `steady`, whatever the crew does awake.
GAUGE = record(
    least=np.float64,
    most=np.float64,
    growth=np.float32,
    slack=np.float32,
    longest=np.bool_,
    capped=np.bool_,
    slept=np.bool_,
    steady=np.bool_,
)
CONDITION = record(gauge=np.int32, least=np.float64, most=np.float64)

# A part of a duty's cost. If the conditions from `first` to `end` hold, it is `slope` times a
# measure plus `offset`, but not below 0 if `bent`; if not, it is `otherwise`. That is multiplied by
# `weight`, or for a `row` among the master's sums by its price. `stages` says which bounds have it.
TERM = record(
    slope=np.float64,
    offset=np.float64,
    otherwise=np.float64,
    weight=np.float64,
    gauge=np.int32,
    row=np.int32,
    first=np.int32,
    end=np.int32,
    stages=np.uint8,
    bent=np.bool_,
    always_counts=np.bool_,
)
# A term is bounded in the rates, at each way to clock out, at each way to bed and then at each
# label after it, or at each label. It is exactly known once the duty is whole, as its `OWN` cost or
# as its `SHARED` part of a sum.
IN_RATES, AT_ENDS, AT_BEDS, AT_LABELS, OWN, SHARED = (1 << bit for bit in range(6))


class Tariff(NamedTuple):
    """What a crew's labels carry and pay under limits. Unless `active`, they have no state.

    The gauges take `rows` vectors. `recipe` has what each piece of a duty does to them, as
    `measures.recipe` lays it out. `priced` has the gauge of each of `PRICED`, or -1, and
    `tried` the least and the most that is worth trying as its price. Overtime begins at `due`, and
    the night is from `dusk` to `dawn`.
    """

    active: bool
    rows: int
    recipe: Singles
    gauges: Records
    terms: Records
    conditions: Records
    priced: Ints
    tried: Singles
    meal_break: int
    dusk: int
    dawn: int
    due: int


class Opening(NamedTuple):
    """What a subproblem's duties have behind them as they start. Unless they have begun, nothing.

    Those that have do a `task` of their own, or else that is -1. `driving` is that since the last
    break, `vehicle` the last one driven, and `used` how much they have of each of `PRICED`.
    """

    task: int
    driving: int
    vehicle: int
    slept: bool
    pieces: Records
    used: Singles


class Subproblem(NamedTuple):
    """A pricing subproblem: the duties of one depot and kind that clock in within about an hour.

    `usable` lists the nodes that they can use, in order. `slots` is sorted by latest clock-out,
    descending. A day costs `strain` times the square of its labour less `comfort` seconds.
    """

    crew: int
    usable: Ints
    starts: Records
    ends: Records
    slots: Records
    limits: Ints
    base_cost: float
    early_before: int
    early_rate: float
    comfort: float
    strain: float
    tariff: Tariff
    opening: Opening


class Window(NamedTuple):
    """The part of a subproblem that one pass prices.

    It holds the duties that clock in from `first` to `last`, in hours that would also be open to
    one clocking in at `anchor`. The nearer that is to `first`, the tighter the bounds are.
    """

    first: int
    anchor: int
    last: int
    deadline: int


class Prices(NamedTuple):
    """The duals, and the crew's own cost for each run, `BARRED` for one that it may not drive.

    `rates` has a row for each of `PRICED`: a price to try in each element of the completion bounds.
    """

    trips: Floats
    slots: Floats
    limits: Floats
    sums: Floats
    run_costs: Singles
    rates: Singles


class Effort(NamedTuple):
    """How hard a pass looks for duties whose reduced cost is below `cutoff`.

    A node keeps `width` labels and a slice of time `beam`, or any number if that is 0. A `proof`
    lets an overnight duty drive a trip on both days, for only then is dominance exact. Otherwise
    a trip whose dual passes `dear` is open on one day alone, picked by `salt`, so that counting
    it twice cannot mislead the bounds. A `listing` takes every duty below the cutoff, dominated or
    not. `fine` bounds take longer, and are tighter. Bounds add `dither` levels to each run's
    driving before they round it down: they then hold no longer, but guide a beam far better.

    A duty that is taken has its trips' duals scaled until it no longer pays, but by no less than
    `damping`; if duties must be `apart`, its trips and slot are closed. The same bounds serve up
    to `labellings` labellings, and `widenings` times one that finds nothing is tried again wider.
    """

    cutoff: float
    width: int
    beam: int
    columns: int
    proof: bool
    dear: float
    salt: int
    damping: float
    listing: bool = False
    fine: bool = False
    apart: bool = False
    labellings: int = 1
    widenings: int = 0
    dither: float = 0.0


class Work(NamedTuple):
    """One thread's scratch space. A node's labels are the `held` from `block` on.

    `outlook` is each element's bound on a whole duty. `used` counts the labels and the rows of
    `states`. Another thread sets `halt` to end a pass, whose results then mean nothing. For the
    last four, see `limit_prices.py`.
    """

    bounds: Singles
    rested: Singles
    allowance: Singles
    outlook: Singles
    labels: Records
    block: Ints
    held: Ints
    heaps: Singles
    heap_sizes: Ints
    ceilings: Singles
    used: Ints
    floor: Singles
    halt: Flags
    states: Singles
    rates: Singles
    fares: Singles
    slopes: Singles
    weights: Floats
