"""The way into the search."""

from functools import cache

import numpy as np

from solver.engine.clock import Clock
from solver.engine.progress import Listener
from solver.messages import msg
from solver.pairings.case import Case
from solver.pairings.plan import Plan
from solver.pairings.reading import read_case
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.job import Job
from solver.pairings.search.staffing.annealing import Annealing
from solver.pairings.search.staffing.depot import Depot
from solver.pairings.search.staffing.rosters import Rosters
from solver.pairings.timing import tours_of
from solver.planner import Progress, Stop
from solver.tables import make_table

_TINY_CASE = {
    "trains": ("train,from,departure,to,arrival,days", "1,A,6:00,B,7:00,1", "2,B,9:00,A,10:00,1"),
    "depots": ("depot", "A"),
}


def solve(case: Case, seed: int, stop: Stop, on_progress: Listener[Plan]) -> Plan:
    if on_progress:
        on_progress(Progress(msg("compiling"), 0.0))
    # Before the clock starts, so that a first run on a machine does not spend its limit on this.
    warm_up()
    return Job(case, seed, Clock.start(stop), on_progress).run()


@cache
def warm_up() -> None:
    """A case this small is proven early, so the later kernels are called on their own."""
    case = read_case(
        {
            name: make_table(name, header.split(","), (row.split(",") for row in rows))
            for name, (header, *rows) in _TINY_CASE.items()
        }
    )
    plan = Job(case, 0, Clock(), None).run()
    Network(list(case.trips.values()), case.depots, case.rules).within(np.zeros(2), 0.0, 1)
    depot = Depot.of(case, list(tours_of(case, plan).values()), ())
    annealing = Annealing(depot, np.random.default_rng(0), lambda: None)
    list(annealing.cheaper(np.zeros(1, np.int32), 0.0))
    Rosters(depot).cheapest(np.zeros(3))
