"""Which duties are priced together.

The paper labels once for each basic duty. Here a pass covers every duty of a crew that fits a
window of hours, and picks the cheapest basic duty that it fits as it clocks out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from solver.crew.case import DAY, BasicDuty, Case, Depot
from solver.crew.limits import Limit
from solver.crew.plan import Duty, Kind
from solver.crew.rostering.hours import allowed_hours
from solver.crew.search.column_generation.columns import NO_SLOT
from solver.crew.search.graph.layout import Layout, build_layout
from solver.crew.search.graph.network import build_network
from solver.crew.search.graph.records import NEVER, TERMINAL_ARC, Timing
from solver.crew.search.graph.shapes import Meals, allowed, shapes_of
from solver.crew.search.pricing.records import SLOT, Window
from solver.crew.search.pricing.sums import Sum
from solver.engine.clock import Clock
from solver.engine.compiled import Floats, Ints, Records

_CLOCK_INS = 3600
# Places to clock in and out, each with its times to sign on and off.
_Homes = tuple[tuple[str, int, int], ...]


@dataclass(frozen=True)
class Crew:
    """Duties of one depot and kind that pay the same for each trip.

    `slots` holds the basic duties that they may replace, by row, and is empty from scratch.
    `trip_costs` is infinite for a trip that they may not drive. For `comfort` and `strain`, see
    `Subproblem`. `limits` are the master's rows that count them. `judged` are the limits that
    their labels keep or pay for, and `sums` the master's rows that they add to, by number.
    """

    depot: Depot
    kind: Kind
    slots: dict[int, BasicDuty]
    trip_costs: Floats
    base_cost: float
    limits: tuple[int, ...] = ()
    comfort: float = 0.0
    strain: float = 0.0
    judged: tuple[Limit, ...] = ()
    sums: tuple[tuple[int, Sum], ...] = ()


@dataclass(frozen=True)
class Subgraph:
    """The part of a graph that is open to a crew's duties which clock in within about an hour."""

    layout: int
    usable: Ints
    starts: Records
    ends: Records
    slots: Records
    windows: list[Window]


class GraphCache:
    """A case's graphs and subgraphs, built on first use and shared by all searches on it.

    Building raises `TimeUpError` when its clock ends. What is built already needs no time.
    """

    def __init__(self, case: Case, clock: Clock) -> None:
        self.case, self.network = case, build_network(case, clock)
        self.layouts: list[Layout] = []
        self._shapes: dict[tuple[Timing, Meals], int] = {}
        self._terminals: dict[tuple[int, _Homes], tuple[Records, Records, Ints]] = {}
        self._subgraphs: dict[tuple[int, _Homes, bytes], list[Subgraph]] = {}

    def subgraphs(self, crew: Crew, clock: Clock) -> list[Subgraph]:
        depot, slots, found = crew.depot, _slot_table(self.case, crew), list[Subgraph]()
        homes = tuple((home, depot.sign_on(home), depot.sign_off(home)) for home in depot.homes)
        groups = [(home,) for home in homes] if depot.rules.return_to_sign_on else [homes]
        # One basic duty has few windows, and subgraphs would only repeat them.
        length = NEVER if len(crew.slots) == 1 else _CLOCK_INS
        for number, group in product(self._layouts_for(crew, clock), groups):
            key = number, group, slots.tobytes()
            if key not in self._subgraphs:
                self._subgraphs[key] = list(self._cut(number, group, slots, length, clock))
            found += self._subgraphs[key]
        return found

    def _layouts_for(self, crew: Crew, clock: Clock) -> Iterator[int]:
        if crew.kind == "overnight" and not self.network.can_sleep.any():
            return
        for shape in shapes_of(self.case, crew.depot, crew.kind):
            if shape not in self._shapes:
                cost = self.case.rules.cost_ride
                self.layouts.append(build_layout(self.network, *shape, cost, clock))
                self._shapes[shape] = len(self.layouts) - 1
            yield self._shapes[shape]

    def _ways(self, number: int, homes: _Homes) -> tuple[Records, Records, Ints]:
        """The ways to clock in and out at these places, earliest first, and the nodes between."""
        if (number, homes) not in self._terminals:
            layout, stations = self.layouts[number], self.network.stations
            starts = _by_time([layout.starts(stations[home], time) for home, time, _ in homes])
            ends = _by_time([layout.ends(stations[home], time) for home, _, time in homes])
            nodes = layout.reducer.usable(layout.order, starts, ends)
            self._terminals[number, homes] = starts, ends, nodes
        return self._terminals[number, homes]

    def _cut(
        self, number: int, homes: _Homes, slots: Records, length: int, clock: Clock
    ) -> Iterator[Subgraph]:
        clock.check()
        layout, (starts, ends, among) = self.layouts[number], self._ways(number, homes)
        max_duty = layout.setting.timing.max_duty
        starts = starts[starts["time"] >= slots["earliest"].min()]
        for first, last in clock.heeding(_hours(starts["time"].tolist(), length)):
            # Later starts come along, so that a window at the subgraph's end still has a choice.
            opening = starts[(starts["time"] >= first) & (starts["time"] <= last + length)]
            fitting = slots[(slots["earliest"] <= last) & (slots["latest"] >= first)]
            latest = min(fitting["latest"].max(initial=-NEVER), last + max_duty)
            closing = ends[(ends["time"] >= first) & (ends["time"] <= latest)]
            if len(nodes := layout.reducer.usable(among, opening, closing)):
                used = np.zeros(len(layout.nodes), np.bool_)
                used[nodes] = True
                opening, closing = opening[used[opening["node"]]], closing[used[closing["node"]]]
                times = np.unique(opening["time"][opening["time"] <= last])
                if windows := _windows(times, closing, fitting, max_duty):
                    yield Subgraph(number, nodes, opening, closing, fitting, windows)


def _by_time(parts: Sequence[Records]) -> Records:
    arcs = np.concatenate(parts).astype(TERMINAL_ARC)
    return arcs[np.argsort(arcs["time"], kind="stable")]


def slots_for(case: Case, crew: Crew, duty: Duty) -> tuple[int, ...]:
    """The crew's slots whose hours hold the duty."""
    slots, end = _slot_table(case, crew), duty.clock_out + DAY * (duty.kind != "day")
    fits = (slots["earliest"] <= duty.clock_in) & (end <= slots["latest"]) & (slots["index"] >= 0)
    return tuple(slots["index"][fits].tolist())


def _slot_table(case: Case, crew: Crew) -> Records:
    own = partial(allowed, case, crew.depot, crew.kind)
    first, last = own("clock_in")[0], own("clock_out")[1] + DAY * (crew.kind != "day")
    overtime = own("overtime")[1] if case.basic_duties else NEVER
    slots = []
    for number, basic in crew.slots.items():
        earliest, latest = allowed_hours(basic, crew.depot.rules)
        slots.append((number, max(first, earliest), min(last, latest, basic.end + overtime)))
    return np.array(sorted(slots or [(NO_SLOT, first, last)], key=lambda slot: -slot[2]), SLOT)


def _hours(times: Sequence[int], length: int) -> Iterator[tuple[int, int]]:
    """The first and last of each group of sorted times."""
    lo = 0
    for at, time in enumerate(times):
        if time >= times[lo] + length:
            yield times[lo], times[at - 1]
            lo = at
    if times:
        yield times[lo], times[-1]


def _windows(times: Ints, ends: Records, slots: Records, max_duty: int) -> list[Window]:
    """The fewest windows, each anchored at its first clock-in, that hold the duties of a subgraph.

    A later clock-in needs a window of its own only if it fits another basic duty, or may clock
    out later. Bounds are then exact about hours, which makes them several times tighter.
    """
    fits = slots["earliest"] <= times[:, None]
    deadlines = np.minimum(np.where(fits, slots["latest"], 0).max(axis=1), times + max_duty)
    choice = fits.sum(axis=1) + np.searchsorted(ends["time"], deadlines, side="right")
    firsts = np.flatnonzero(np.diff(choice, prepend=0)).tolist()
    return [
        Window(int(times[lo]), int(times[lo]), int(times[hi - 1]), int(deadlines[lo]))
        for lo, hi in zip(firsts, [*firsts[1:], len(times)], strict=False)
    ]
