"""Small random crew cases in which transfers in a row are often the best way, or the only one."""

from itertools import pairwise
from random import Random

from solver import crew
from solver.crew.reading.limits import limits_table
from solver.errors import BadInputError
from tests.support.best_plan import best_plan
from tests.support.brute_force import all_legal_duties, effort
from tests.support.random_agreements import AGREED_COLUMNS, draw_railway
from tests.support.random_cases import tables_from
from tests.support.random_limits import LimitDrawer

MAX_EFFORT = 400
_OFF_THE_RAILS = "XY"


def road_tables(seed):
    """A third of the seeds have a limit."""
    rng = Random(f"roads {seed}")
    night, standby = rng.random() < 0.2, rng.random() < 0.2
    while True:
        if (rows := draw_railway(rng, night, standby, "")) is None:
            continue
        tables = tables_from(_with_roads(rng, rows), AGREED_COLUMNS)
        case = crew.read_case(tables)
        if case.trips and effort(case, MAX_EFFORT) < MAX_EFFORT:
            found = all_legal_duties(case)
            if any(has_row(each.duty) for each in found):
                break
    if seed % 3:
        return tables
    drawer = LimitDrawer(rng, case, [each.duty for each in found], best_plan(case, found).duties)
    measures = "transfers", "changes", "breaks", "stint", "longest_break", "labour", "night"
    while True:
        tables["limits"] = limits_table([drawer.draw(rng.choice(measures), "duty")])
        try:
            crew.read_case(tables)
        except BadInputError:  # It contradicts a rule.
            continue
        return tables


def has_row(duty):
    return any(a.activity == b.activity == "transfer" for a, b in pairwise(duty.legs))


def _with_roads(rng, rows):
    """Fewer trains, a road through stations that they do not serve, and perhaps a short cut."""
    trains = rng.sample(sorted({row[0] for row in rows["timetable"]}), rng.randint(2, 3))
    timetable = [row for row in rows["timetable"] if row[0] in trains]
    served = sorted({row[1] for row in timetable})
    road = [*rng.sample(served, min(len(served), rng.randint(1, 3))), *_OFF_THE_RAILS]
    rng.shuffle(road)
    pairs = [*pairwise(road), *(rng.sample(road, 2) for _ in range(rng.randint(0, 1)))]
    flags = ([rng.choice(("yes", "no")) for _ in range(3)] for _ in _OFF_THE_RAILS)
    added = [(name, *own, *[""] * 5) for name, own in zip(_OFF_THE_RAILS, flags, strict=True)]
    homes = {row[0]: rng.choice(road) for row in rows["depots"]}
    return rows | {
        "stations": rows["stations"] + added,
        "depots": [(depot, home, "", "") for depot, home in homes.items()],
        "zones": [],
        "timetable": timetable,
        "transfers": [
            (*pair, "taxi", rng.choice((0, 5, 10, 25, 45)), rng.choice(("", "", 0.05, 0.8)))
            for pair in pairs
        ],
    }
