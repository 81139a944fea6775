"""The parts of a subproblem that lie near its crew's own work.

A crew can ride far beyond the trips that it may drive, take transfers in a row, or alight at a
call where no trip ends. It seldom gains by that, so most quick passes leave those nodes out. A
proof never does.
"""

import numpy as np

from solver.crew.search.graph.layout import Layout
from solver.crew.search.graph.network import Network
from solver.crew.search.pricing.records import Subproblem
from solver.crew.search.pricing.subgraphs import Crew
from solver.engine.compiled import Flags

# A part that is nearly the one before saves too little to be worth a duty missed.
_MOST = 0.8


class Nearness:
    def __init__(self, network: Network, crew: Crew) -> None:
        count = len(network.stations)
        drives = network.drives[np.isfinite(crew.trip_costs)]
        self._homes, self._stations = np.zeros(count, np.bool_), np.zeros(count, np.bool_)
        self._homes[[network.stations[home] for home in crew.depot.homes]] = True
        self._stations[network.departures["station"][drives["departure"]]] = True
        self._stations[network.arrivals["station"][drives["arrival"]]] = True
        self._stations |= self._homes
        roads = network.roads
        self._stations[roads["destination"][self._stations[roads["origin"]]]] = True

    def parts(self, layout: Layout, passing: Flags, whole: Subproblem) -> list[Subproblem]:
        """The subproblem as a `WHOLE`, its `NEAR` part, and its `BARE` part."""
        stations, between = layout.nodes["station"], layout.nodes["waypoint"]
        near = _part(layout, whole, self._stations[stations[whole.usable]] & ~between[whole.usable])
        stays = ~passing[near.usable] | self._homes[stations[near.usable]]
        return [whole, near, _part(layout, near, stays)]


def passing_nodes(network: Network, layout: Layout) -> Flags:
    """The calls of crewed vehicles at which no trip begins or ends."""
    drives, events = network.drives, np.append(network.departures, network.arrivals)
    day = np.isin(events["vehicle"], network.departures["vehicle"][drives["departure"]])
    day[drives["departure"]] = day[len(network.departures) + drives["arrival"]] = False
    passing: Flags = np.zeros(len(layout.nodes), np.bool_)
    per_day = layout.setting.per_day
    for number in range(layout.setting.timing.days):
        passing[number * per_day :][: len(day)] = day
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
