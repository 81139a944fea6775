"""Compiling every kernel, by planning a tiny synthetic case."""

from functools import cache

import numpy as np

from solver.crew.reading.case import read_case
from solver.crew.search.column_generation.neighbourhood import Neighbourhoods
from solver.crew.search.column_generation.search import Search
from solver.crew.search.graph.overtaking import RACE, rails_of, won_by_rail
from solver.crew.search.model import Model
from solver.crew.search.objective import Objective
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from solver.tables.table import tables_of_lines

_TABLES = {
    "stations": ("station,relief,rest,sleep", "A,yes,yes,yes", "B,yes,yes,yes", "C,no,yes,no"),
    "transfers": ("from,to,minutes,mode", "A,C,10,taxi", "C,B,10,bus"),
    "depots": ("depot,station", "A,A"),
    "timetable": (
        "train,station,arrival,departure",
        *("1,A,,8:00", "1,B,8:30,", "2,B,,9:00", "2,A,9:30,"),
        *("3,A,,14:00", "3,B,14:30,", "4,B,,15:00", "4,A,15:30,"),
    ),
}


@cache
def warm_up() -> None:
    model = Model(Scope(read_case(tables_of_lines(_TABLES)), Clock()), Objective(day_cost=1.0))
    search = Search(model.problem, model.pricing, 0, Clock())
    search.begin()
    search.raise_bound()
    # Only a larger case would race its transfers against the trains.
    graphs = model.scope.graphs
    won_by_rail(
        rails_of(graphs.networks[None], graphs.layouts[0].setting.timing, 1), np.zeros(0, RACE)
    )
    Neighbourhoods(search.root).around(search.best, 1)
