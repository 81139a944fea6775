"""The arrays that the pricing kernels share. Times are as in the graph."""

from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Floats, Ints, Records, Singles, record

# Stands for an infinite cost, without the NaN that infinity less infinity gives.
BARRED = 1e18

# A basic duty's hours, with the slack that the rules allow.
SLOT = record(index=np.int32, earliest=np.int32, latest=np.int32)

# A duty so far. `estimate` is its cost plus a lower bound on the cost of completing it.
LABEL = record(
    cost=np.float32,
    estimate=np.float32,
    clock_in=np.int32,
    labour=np.int32,
    driving=np.int32,
    meals=np.int32,
    parent=np.int32,
    step=np.int32,
)

FINISH = record(label=np.int32, end=np.int32, cost=np.float64)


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

    `rates` are prices on a second of labour, one for each element of the completion bounds.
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
