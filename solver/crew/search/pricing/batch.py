"""Many pricing passes in one call, so that a thread takes the GIL once for all of them."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numba.typed import List

from solver.crew.search.pricing.records import BARRED, Effort, Prices, Window, Work
from solver.crew.search.pricing.subproblem import solve_subproblem
from solver.crew.search.pricing.taking import ColumnBuffer
from solver.engine.compiled import Flags, Floats, Ints, Records, Singles, kernel, long_kernel
from solver.engine.simd import load, store

# The parts of a subproblem that a pass may keep to (`nearness.py`).
WHOLE, NEAR, BARE, PARTS = range(4)
# A window, its number, its subproblem and part; and the least reduced cost found in it, and proven.
PICK = np.dtype(
    [(name, np.int64) for name in ("number", "sub", "part", *Window._fields)]
    + [("least", "f8"), ("floor", "f8")]
)


class Batch(NamedTuple):
    """`graph_of` has an entry for each subproblem, and `costs_of` each crew's row of `run_costs`.

    For each pass, `rates` has those to try, and `outlooks` takes the bound that each element gave.
    """

    graph_of: Ints
    costs_of: Ints
    run_costs: Singles
    rates: Singles
    outlooks: Singles


@long_kernel
def price_batch(
    graphs: Any,
    subproblems: Any,
    batch: Batch,
    picks: Records,
    duals: tuple[Floats, Floats, Floats, Floats],
    effort: Effort,
    work: Work,
    out: ColumnBuffer,
) -> None:
    """`graphs` and `subproblems` are compiled lists. Inside a tuple, they would slow every call.

    Each subproblem is there once for each of its parts.
    """
    trips, slots = duals[0].copy(), duals[1].copy()
    for place, pick in enumerate(picks):
        if work.halt[0]:
            return
        sub, graph = subproblems[PARTS * pick.sub + pick.part], graphs[batch.graph_of[pick.sub]]
        window = Window(pick.first, pick.anchor, pick.last, pick.deadline)
        costs, rates = batch.run_costs[batch.costs_of[sub.crew]], batch.rates[place]
        prices = Prices(trips, slots, duals[2], duals[3], costs, rates)
        before = out.filled[0]
        pick.least, pick.floor = solve_subproblem(graph, sub, window, prices, effort, work, out)
        store(batch.outlooks, place, load(work.outlook, 0))
        for head in out.columns.heads[before : out.filled[0]]:
            for trip in out.columns.data[head.at : head.at + head.tasks]:
                out.sources[trip] = pick.number


@kernel
def fold_costs(trip_costs: Floats, first: Flags, follower: Ints) -> Singles:
    """For each row of costs, the cost of each run: that of all its trips."""
    folded, heads = np.full(trip_costs.shape, BARRED, np.float32), np.flatnonzero(first)
    for row, costs in enumerate(trip_costs):
        for head in heads:
            total, trip = 0.0, head
            while trip >= 0:
                total, trip = total + costs[trip], follower[trip]
            folded[row, head] = min(total, BARRED)
    return folded


def compiled_list(items: Iterable[Any]) -> Any:
    """Numba's own way to fill one from Python compiles anew in every process."""
    listed = None
    for item in items:
        listed = _list_of(item) if listed is None else _extended(listed, item)
    return listed


@kernel
def _list_of(item: Any) -> Any:
    listed: Any = List()
    listed.append(item)
    return listed


@kernel
def _extended(listed: Any, item: Any) -> Any:
    listed.append(item)
    return listed
