"""Which duties are priced together.

The paper labels once for each basic duty. Here a pass covers every duty of a crew that fits a
window of hours, and picks the cheapest basic duty that it fits as it clocks out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, product

import numpy as np

from solver.crew.case import Case, Section
from solver.crew.dates import Date, later, on_clock
from solver.crew.search.graph.events import build_networks
from solver.crew.search.graph.layout import Layout, build_layout
from solver.crew.search.graph.records import NEVER, NO_STEP, TERMINAL_ARC, Timing
from solver.crew.search.graph.shapes import Meals, shapes_of
from solver.crew.search.past import Past, Tasks
from solver.crew.search.pricing.crews import Crew, slot_table
from solver.crew.search.pricing.records import Opening, Window
from solver.crew.search.pricing.resuming import AFRESH, opening_of, resumption
from solver.engine.clock import Clock
from solver.engine.compiled import Ints, Records
from solver.engine.threads import cores, together

_CLOCK_INS = 3600
# Places to clock in and out, each with its times to sign on and off.
_Homes = tuple[tuple[str, int, int], ...]
_Shape = tuple[Date, Timing, Meals]


@dataclass(frozen=True)
class Subgraph:
    """The part of a graph that is open to a crew's duties which clock in within about an hour."""

    layout: int
    usable: Ints
    starts: Records
    ends: Records
    slots: Records
    windows: list[Window]
    opening: Opening = AFRESH


class GraphCache:
    """A case's graphs and subgraphs, built on first use and shared by all searches on it.

    Building raises `TimeUpError` when its clock ends. What is built already needs no time.
    """

    def __init__(self, case: Case, tasks: Tasks, clock: Clock) -> None:
        self.case, self.tasks = case, tasks
        positions = {key: past.position for key, past in self.tasks.pasts.items()}
        self.networks = build_networks(case, positions, clock)
        self.rides = sum(len(network.rides) for network in self.networks.values())
        self.layouts: list[Layout] = []
        self._shapes: dict[_Shape, int] = {}
        # Those that were built while the clock ended for others.
        self._built: dict[_Shape, Layout] = {}
        self._terminals: dict[tuple[int, _Homes], tuple[Records, Records, Ints]] = {}
        self._subgraphs: dict[tuple[int, _Homes, bytes, int], list[Subgraph]] = {}

    def ride_section(self, ride: int) -> Section:
        owner = next(n for n in self.networks.values() if ride < n.first_ride + len(n.rides))
        return owner.ride_section(ride)

    def subgraphs(self, crews: Sequence[Crew], clock: Clock) -> list[list[Subgraph]]:
        """Each crew's. They are built side by side, and numbered as if one after another."""
        slots = [slot_table(self.case, crew) for crew in clock.heeding(crews)]
        shapes = [list(self._shapes_for(*pair)) for pair in zip(crews, slots, strict=True)]
        new = [one for one in dict.fromkeys(chain(*shapes)) if one not in self._shapes]
        together([partial(self._build, shape, clock) for shape in new], cores())
        for shape in new:
            self._shapes[shape] = len(self.layouts)
            self.layouts.append(self._built.pop(shape))
        numbers = ([self._shapes[shape] for shape in own] for own in shapes)
        parts = zip(crews, slots, numbers, strict=True)
        return together([partial(self._of_crew, *part, clock) for part in parts], cores())

    def _build(self, shape: _Shape, clock: Clock) -> None:
        if shape not in self._built:
            date, timing, meals = shape
            networks = [self.networks[later(date, number)] for number in range(timing.days)]
            self._built[shape] = build_layout(
                networks, timing, meals, self.case.rules.cost_ride, clock
            )

    def _of_crew(
        self, crew: Crew, slots: Records, layouts: list[int], clock: Clock
    ) -> list[Subgraph]:
        depot, found = crew.depot, list[Subgraph]()
        homes = tuple((home, depot.sign_on(home), depot.sign_off(home)) for home in depot.homes)
        groups = [(home,) for home in homes] if depot.rules.return_to_sign_on else [homes]
        if crew.past:
            began = crew.past.review.steps[0].origin
            groups = [one for one in groups if len(one) == 1 and one[0][0] == began] or [homes]
        # One basic duty has few windows, and subgraphs would only repeat them.
        length = NEVER if len(crew.slots) == 1 else _CLOCK_INS
        for number, group in product(layouts, groups):
            key = number, group, slots.tobytes(), crew.past.task if crew.past else -1
            if key not in self._subgraphs:
                self._subgraphs[key] = list(
                    self._resumed(number, group, slots, crew.past)
                    if crew.past
                    else self._cut(number, group, slots, length, clock)
                )
            found += self._subgraphs[key]
        return found

    def _is_wanted(self, crew: Crew, slots: Records) -> bool:
        """Not if its hours are over, nor if they begin after the last trip that is due."""
        until, day = self.case.rules.until, crew.family.date
        summed = any(limit.scope != "duty" for limit in self.case.limits)
        if until and day and not summed and slots["earliest"].min() >= on_clock(until, day):
            return False
        return bool(slots["latest"].max() >= self.case.now_on(day))

    def _shapes_for(self, crew: Crew, slots: Records) -> Iterator[_Shape]:
        date, worked = crew.family.date, crew.past.last.day if crew.past else 1
        if crew.kind == "overnight" and worked == 1 and not self.networks[date].can_sleep.any():
            return
        wanted = crew.past or self._is_wanted(crew, slots)
        for timing, meals in shapes_of(self.case, crew.family) if wanted else ():
            if timing.days >= worked and later(date, timing.days - 1) in self.networks:
                yield date, timing, meals

    def _ways(self, number: int, homes: _Homes) -> tuple[Records, Records, Ints]:
        """The ways to clock in and out at these places, earliest first, and the nodes between."""
        if (number, homes) not in self._terminals:
            layout = self.layouts[number]
            stations = layout.days[0].network.stations
            starts = _by_time([layout.starts(stations[home], time) for home, time, _ in homes])
            ends = _by_time([layout.ends(stations[home], time) for home, _, time in homes])
            nodes = layout.reducer.usable(layout.order, starts, ends)
            self._terminals[number, homes] = starts, ends, nodes
        return self._terminals[number, homes]

    def _resumed(
        self, number: int, homes: _Homes, slots: Records, past: Past
    ) -> Iterator[Subgraph]:
        layout, ends = self.layouts[number], self._ways(number, homes)[1]
        start, max_duty = resumption(layout, past), layout.setting.timing.max_duty
        # With no further leg it would be closed, and that is no column.
        goes_on = (ends["node"] != start["node"]) | (ends["step"] != NO_STEP)
        ends = ends[
            goes_on & (ends["time"] <= min(slots["latest"][0], start["time"][0] + max_duty))
        ]
        if len(nodes := layout.reducer.usable(layout.order, start, ends)):
            ends, opening = ends[np.isin(ends["node"], nodes)], opening_of(self.case, layout, past)
            windows = _windows(start["time"], ends, slots, max_duty)
            yield Subgraph(number, nodes, start, ends, slots, windows, opening)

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
