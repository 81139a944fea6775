"""What pricing has to know of each type of locomotive.

A locomotive's own ending has an element in the bounds' vectors. One for each would make a sweep
take the fleet times the tasks. But the least over several endings bounds each of them, and is as
tight if they lie far apart. So the elements are shared out as the colours of a graph.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Flags, Ints
from solver.locos.search.branch_and_price.routes import Indices
from solver.locos.search.completion import BANDS, CLOSED, Fleet
from solver.locos.search.network import NONE, Period


class Type(NamedTuple):
    """`barred` lists the steps of the tasks that it may not take."""

    fleet: Fleet
    barred: Indices


def fleets(period: Period, tick: Callable[[], None]) -> Iterator[Type]:
    case, departures = period.case, period.network.departures
    members = defaultdict(list)
    for slot, loco in enumerate(period.locos):
        members[loco.type].append(slot)
    number = {kind: n for n, kind in enumerate(members)}
    planned = np.array([number.get(case.planned_type(task), NONE) for task in period.tasks])
    lists: dict[tuple[str, ...], int] = {}
    listed = np.array([lists.setdefault(task.types, len(lists)) for task in period.by_step])
    elements = _elements(period)
    for kind, slots in members.items():
        tick()
        foreign = (planned != NONE) & (planned != number[kind])
        barred = np.array([bool(types) and kind not in types for types in lists])[listed]
        barred[departures["step"][foreign & (departures["owner"] != NONE)]] = True
        fleet = _fleet(period, np.array(slots, np.int32), foreign, elements)
        yield Type(fleet, np.flatnonzero(barred))


def _fleet(period: Period, members: Ints, foreign: Flags, elements: Ints) -> Fleet:
    """A deadline counts as the latest due time that it reaches, so that more labels dominate."""
    departures = period.network.departures
    renewed = period.network.visits["end"] + period.locos[members[0]].interval
    deadlines = np.concatenate([renewed, [period.locos[slot].deadline for slot in members]])
    dues = np.unique(np.append(departures["due"], np.iinfo(np.int64).min))
    deadlines = dues[np.searchsorted(dues, deadlines, "right") - 1]
    # Half of the bands part all the due times evenly, and half those of its convergence tasks.
    marks = np.linspace(0, 1, BANDS // 2 + 1)[1:]
    parts = departures["due"], departures["due"][np.isin(departures["owner"], members)]
    tops = np.sort(np.concatenate([np.quantile(part, marks, method="higher") for part in parts]))
    return Fleet(
        members=members,
        deadlines=deadlines,
        bands=np.searchsorted(tops, deadlines).astype(np.int32),
        needs=np.searchsorted(tops, departures["due"]).astype(np.int32),
        foreign=foreign,
        elements=elements,
        closed=CLOSED,
    )


def _elements(period: Period) -> Ints:
    """By locomotive. Two of a type differ if one train joins the stations where they end."""
    near = [{station} for station in range(len(period.stations))]
    for one, other in set(zip(period.origins.tolist(), period.destinations.tolist(), strict=True)):
        near[one].add(other)
        near[other].add(one)
    owners = period.network.departures["owner"]
    endings = np.flatnonzero(owners != NONE)
    elements = np.full(len(period.locos), BANDS, np.int32)
    used: dict[tuple[str, int], set[int]] = defaultdict(set)
    for slot, station in zip(
        owners[endings].tolist(), period.origins[endings].tolist(), strict=True
    ):
        kind = period.locos[slot].type
        taken = used[kind, station]
        elements[slot] = element = next(n for n in count(BANDS) if n not in taken)
        for other in near[station]:
            used[kind, other].add(element)
    return elements
