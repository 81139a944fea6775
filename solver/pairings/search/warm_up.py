"""Compiling every kernel, by planning a tiny synthetic case."""

from functools import cache

import numpy as np

from solver.engine.clock import Clock
from solver.pairings.reading import read_case
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.job import Job
from solver.pairings.search.staffing import packing
from solver.pairings.search.staffing.annealing import Annealing
from solver.pairings.search.staffing.depot import Depot
from solver.pairings.search.staffing.rosters import Rosters
from solver.pairings.timing import tours_of
from solver.tables.table import tables_of_lines

_TINY_CASE = {
    "trains": ("train,from,departure,to,arrival,days", "1,A,6:00,B,7:00,1", "2,B,9:00,A,10:00,1"),
    "depots": ("depot", "A"),
}


@cache
def warm_up() -> None:
    """A case this small is proven early, so the later kernels are called on their own."""
    case = read_case(tables_of_lines(_TINY_CASE))
    plan = Job(case, 0, Clock(), None).run()
    network = Network(list(case.trips.values()), case.depots, case.rules)
    network.within(np.zeros(2), 0.0, 1)
    depot = Depot.of(case, list(tours_of(case, plan).values()), ())
    annealing = Annealing(depot, 1.0, np.random.default_rng(0), lambda: False)
    list(annealing.cheaper(np.zeros(1, np.int32), 0.0))
    packing.best_loads(np.ones(1, np.int32), np.ones(1), 1)
    Rosters(depot, 1, lambda: None).cheapest(np.zeros(3))
