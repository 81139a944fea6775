"""A synthetic crew case in which every station is joined to every other by a taxi."""

import math
import random
from itertools import combinations

from solver.tables import Tables, format_clock
from solver.tables.table import tables_of_lines


def mesh(stations: int, seed: int) -> Tables:
    """They lie in a square an hour across. One train runs from each to the next."""
    rng = random.Random(seed)
    places = [(rng.uniform(0, 60), rng.uniform(0, 60)) for _ in range(stations)]
    flags = (f"S{n},yes,yes,{'no' if n % 100 else 'yes'}" for n in range(stations))
    timetable = ["train,station,arrival,departure"]
    for n in range(stations):
        start = 60 * rng.randrange(6 * 60, 20 * 60)
        timetable.append(f"{n},S{n},,{format_clock(start)}")
        timetable.append(f"{n},S{(n + 1) % stations},{format_clock(start + 1800)},")
    pairs = combinations(range(stations), 2)
    taxis = (f"S{a},S{b},taxi,{5 + round(math.dist(places[a], places[b]))}" for a, b in pairs)
    return tables_of_lines(
        {
            "stations": ["station,relief,rest,sleep", *flags],
            "depots": ["depot,station", "A,S0"],
            "timetable": timetable,
            "transfers": ["from,to,mode,minutes", *taxis],
        }
    )
