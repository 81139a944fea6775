"""The trade-offs that nothing known matches or beats."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.shunting.balance.assignment import Shift
from solver.shunting.walkways import Grid


class Trade(NamedTuple):
    """`extra` is the metres beyond the least. `spread` is the imbalance times the drivers.

    `after` has the successor of each task and then of each sign-in, as `Matching` does.
    """

    extra: int
    spread: int
    after: Grid


def chains(shift: Shift, after: Grid) -> list[list[int]]:
    """Each driver's tasks."""
    count, following = len(shift.extra) - 1, after.tolist()
    found = []
    for task in following[count:]:
        found.append(chain := [task])
        while following[chain[-1]] < count:
            chain.append(following[chain[-1]])
    return found


def trade_of(shift: Shift, duties: Sequence[Sequence[int]]) -> Trade:
    count = len(shift.extra) - 1
    after, extra, loads = np.empty(count + shift.drivers, np.int64), 0, []
    for driver, tasks in enumerate(duties):
        after[[count + driver, *tasks]] = [*tasks, count + driver]
        links = [count, *tasks], [*tasks, count]
        extra += int(shift.extra[links].sum())
        loads.append(int(shift.work[links].sum()))
    return Trade(extra, len(loads) * sum(load**2 for load in loads) - sum(loads) ** 2, after)


def undominated(trades: Iterable[Trade]) -> list[Trade]:
    """Least walking first. Of equals, the first given is kept."""
    kept: list[Trade] = []
    for trade in sorted(trades, key=lambda trade: trade[:2]):
        if not kept or trade.spread < kept[-1].spread:
            kept.append(trade)
    return kept
