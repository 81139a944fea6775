"""The parts of a subproblem that lie near its crew's own work.

A crew can ride far beyond the trips that it may drive, take transfers in a row, or alight at a
call where no trip ends. It seldom gains by that, so most quick passes leave those nodes out. A
proof never does.
"""

import numpy as np

from solver.crew.search.graph.layout import Layout
from solver.crew.search.pricing.crews import Crew
from solver.crew.search.pricing.records import Subproblem
from solver.engine.compiled import Flags

# A part that is nearly the one before saves too little to be worth a duty missed.
_MOST = 0.8


class Nearness:
    def __init__(self, layout: Layout, crew: Crew) -> None:
        numbers, stations = layout.days[0].network.stations, layout.nodes["station"]
        drives = layout.drives[np.isfinite(crew.trip_costs[layout.drives["trip"]])]
        self._layout, self._homes = layout, np.zeros(len(numbers), np.bool_)
        self._homes[[numbers[home] for home in crew.depot.homes]] = True
        self._stations = self._homes.copy()
        self._stations[stations[drives["departure"]]] = True
        self._stations[stations[drives["arrival"]]] = True
        roads = layout.setting.roads
        self._stations[roads["destination"][self._stations[roads["origin"]]]] = True

    def parts(self, passing: Flags, whole: Subproblem) -> list[Subproblem]:
        """The subproblem as a `WHOLE`, its `NEAR` part, and its `BARE` part."""
        layout = self._layout
        stations, between = layout.nodes["station"], layout.nodes["waypoint"]
        near = _part(layout, whole, self._stations[stations[whole.usable]] & ~between[whole.usable])
        stays = ~passing[near.usable] | self._homes[stations[near.usable]]
        return [whole, near, _part(layout, near, stays)]


def passing_nodes(layout: Layout) -> Flags:
    """The calls of crewed vehicles at which no trip begins or ends, and no crew is now."""
    drives, vehicles = layout.drives, layout.nodes["vehicle"]
    passing: Flags = np.isin(vehicles, vehicles[drives["departure"]]) & (vehicles >= 0)
    passing[drives["departure"]] = passing[drives["arrival"]] = False
    for day in layout.days:
        passing[[day.first_arrival + arrival for arrival in day.network.begun.values()]] = False
    return passing


def _part(layout: Layout, whole: Subproblem, stays: Flags) -> Subproblem:
    if stays.mean() > _MOST:
        return whole
    kept = np.zeros(len(layout.nodes), np.bool_)
    kept[among := whole.usable[stays]] = True
    starts, ends = (arcs[kept[arcs["node"]]] for arcs in (whole.starts, whole.ends))
    kept[among] = False
    kept[nodes := layout.reducer.usable(among, starts, ends)] = True
    starts, ends = (arcs[kept[arcs["node"]]] for arcs in (starts, ends))
    return whole._replace(usable=nodes, starts=starts, ends=ends) if len(nodes) else whole
