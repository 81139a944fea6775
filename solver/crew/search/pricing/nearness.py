"""The part of a subproblem that lies near its crew's own work.

A crew can ride far beyond the trips that it may drive, and seldom gains by it. Most quick passes
leave those nodes out. A proof never does.
"""

import numpy as np

from solver.crew.search.graph.layout import Layout
from solver.crew.search.graph.network import Network
from solver.crew.search.pricing.records import Subproblem
from solver.crew.search.pricing.subgraphs import Crew
from solver.engine.compiled import Flags

# A part that is nearly the whole saves too little to be worth a duty missed.
_MOST = 0.8


def near_stations(network: Network, crew: Crew) -> Flags:
    """The crew's homes, the ends of the trips that it may drive, and one transfer beyond."""
    near, drives = (
        np.zeros(len(network.stations), np.bool_),
        network.drives[np.isfinite(crew.trip_costs)],
    )
    near[network.departures["station"][drives["departure"]]] = True
    near[network.arrivals["station"][drives["arrival"]]] = True
    near[[network.stations[home] for home in crew.depot.homes]] = True
    near[network.roads["destination"][near[network.roads["origin"]]]] = True
    return near


def near_part(layout: Layout, whole: Subproblem, stations: Flags) -> Subproblem:
    among = whole.usable[stations[layout.nodes["station"][whole.usable]]]
    if len(among) > _MOST * len(whole.usable):
        return whole
    starts, ends = (arcs[np.isin(arcs["node"], among)] for arcs in (whole.starts, whole.ends))
    nodes = layout.reducer.usable(among, starts, ends)
    starts, ends = (arcs[np.isin(arcs["node"], nodes)] for arcs in (starts, ends))
    return whole._replace(usable=nodes, starts=starts, ends=ends) if len(nodes) else whole
