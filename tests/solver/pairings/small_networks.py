"""Small synthetic cases, and an exhaustive search that shares nothing with the planner's."""

import math
import random
from dataclasses import replace
from functools import cache
from pathlib import Path

from solver import pairings
from solver.tables import format_clock, load_tables, make_table

TINY = Path(__file__).parents[2] / "cases" / "pairings" / "tiny"
TRAINS = "train,from,departure,to,arrival,days,cost"


def table(name, header, *rows):
    return make_table(f"{name}.csv", header.split(","), (row.split(",") for row in rows))


def tiny_tables(without=(), **tables):
    """`without` names trains to drop. Each other argument is a table's header and rows."""
    given = {name: own for name, own in load_tables(TINY).items() if name != "plan"}
    trains = given["trains"]
    given["trains"] = make_table(
        trains.source, trains.columns, (row for row in trains.rows if row[0] not in without)
    )
    return given | {name: table(name, *lines) for name, lines in tables.items()}


def tiny_case(**rules):
    return pairings.read_case(tiny_tables(), {name: str(value) for name, value in rules.items()})


def tiny_plan(**changes):
    return replace(pairings.read_plan(load_tables(TINY / "plan")), **changes)


def case_from(trains, depots, **rules):
    tables = {
        "trains": table("trains", TRAINS, *trains),
        "depots": table("depots", "depot", *depots),
    }
    return pairings.read_case(tables, {name: str(value) for name, value in rules.items()})


def random_tables(seed, trips=12):
    """Round trips, so that partitions often exist, and sometimes a stray train."""
    rng, rows = random.Random(seed), []
    days, tick = rng.choice((2, 3)), rng.choice((1, 300, 3600))
    while len(rows) < trips - 2:
        stops = rng.sample("ABC", rng.choice((2, 2, 3)))
        time = rng.randrange(0, days * 86400, tick)
        legs = list(zip(stops, [*stops[1:], stops[0]], strict=True))
        for origin, destination in legs[: 1 if rng.random() < 0.1 else 3]:
            day, start = divmod(time % (days * 86400), 86400)
            if day and rng.random() < 0.2:
                day, start = day - 1, start + 86400
            length, cost = rng.randrange(3600, 14400, tick), rng.choice(("", "", "0", "77.7"))
            times = format_clock(start), format_clock(start + length)
            rows.append(
                f"{len(rows)},{origin},{times[0]},{destination},{times[1]},{day + 1},{cost}"
            )
            time += length + rng.randrange(3600, 10800, tick)
    rules = {
        "horizon_days": days,
        "cyclic": rng.choice(("yes", "no")),
        "min_gap": rng.choice((0, 60)),
        "max_pairing": rng.choice((900, 1500, 2000)),
        "wait_cost": rng.choice((0, 0.5, 1)),
        "model": rng.choice(("transition", "covering", "partitioning")),
        "transition_penalty": rng.choice((0, 1, 2.5)),
        "home_rest": rng.choice((0, 240, 720)),
        "min_workload": rng.choice((0, 900, 1500)),
        "max_workload": rng.choice((2000, 2400)),
        "crew_cost": rng.choice((0, 1000, 1000)),
        "short_penalty": rng.choice((300, 5000)),
        "unassigned_penalty": rng.choice((700, 1000000)),
    }
    tables = {
        "trains": table("trains", TRAINS, *rows),
        "depots": table("depots", "depot", *rng.choice(("A", "AB", "ABC"))),
        "rules": table("rules", "rule,value", *(f"{k},{v}" for k, v in rules.items())),
    }
    return tables | (_random_crews(rng, tables) if rng.random() < 0.5 else {})


def _random_crews(rng, tables):
    depots, prices = [row[0] for row in tables["depots"].rows], ("", "", "0", "450", "1200.5")
    crews = [
        f"C{n},{rng.choice(depots)},{rng.choice(prices)},{rng.choice(prices)},{rng.choice((0, 35))}"
        for n in range(rng.randint(1, 5))
    ]
    costs = [
        f"C{n},{row[0]},{rng.randrange(400)}"
        for n in range(len(crews))
        for row in rng.sample(tables["trains"].rows, 3)
    ]
    return {
        "crews": table("crews", "crew,depot,crew_cost,short_penalty,pairing_cost", *crews),
        "crew_costs": table("crew_costs", "crew,train,cost", *costs),
    }


def all_pairings(case):
    """Each as a list of trips, at the times when it takes them."""
    rules, found = case.rules, []
    shifts = [n * rules.period for n in range(-3, 4)] if rules.cyclic else [0]
    runs = [trip.later(shift) for trip in case.trips.values() for shift in shifts]

    def extend(legs):
        if legs[-1].end - legs[0].start > rules.max_pairing:
            return
        if legs[-1].destination == legs[0].origin:
            found.append(legs)
            return
        for run in runs:
            if run.origin == legs[-1].destination and run.start >= legs[-1].end + rules.min_gap:
                extend([*legs, run])

    for trip in case.trips.values():
        if trip.origin in case.depots:
            extend([trip])
    return found


def least_cost(case):
    """Of stage one. It is infinite if there is no plan."""
    rules, every = case.rules, all_pairings(case)
    needed = frozenset(trip.key for legs in every for trip in legs)

    @cache
    def finish(left):
        options = [math.inf if left else 0]
        for legs in every:
            own = {trip.key for trip in legs}
            if left and min(left) in own and (own <= left or rules.model != "partitioning"):
                waits = legs[-1].end - legs[0].start - sum(t.end - t.start for t in legs)
                cost = sum(t.cost * (1 + rules.penalty * (t.key not in left)) for t in legs)
                options.append(cost + rules.wait_cost * waits / 60 + finish(left - own))
        return min(options)

    return finish(needed)


def least_assignment(case, tours):
    """The least cost of stage two for these pairings, and the fewest crews that take them all."""
    rules, cost, fewest = case.rules, 0, 0
    for depot in case.depots:
        own = [tour for tour in tours if tour.depot == depot]
        sets = {
            mask: chosen
            for mask in range(1, 1 << len(own))
            if _can_work(rules, chosen := [t for n, t in enumerate(own) if mask >> n & 1])
        }
        listed = [crew for crew in case.crews.values() if crew.depot == depot]
        crews = listed if case.crews else [case.crew("", depot)] * len(own)
        leave = rules.unassigned_penalty if case.crews else math.inf
        prices = [
            {mask: _price(rules, crew, work) for mask, work in sets.items()} for crew in crews
        ]
        cost += _best_split(len(own), prices, leave)
        fewest += _best_split(len(own), [dict.fromkeys(sets, 1)] * len(own), math.inf)
    return cost, fewest


def _can_work(rules, tours):
    shifts = (-rules.period, 0, rules.period)
    return sum(tour.duration for tour in tours) <= rules.max_workload and not any(
        a.start < b.end + shift + rules.home_rest and b.start + shift < a.end + rules.home_rest
        for a in tours
        for b in tours
        for shift in shifts
        if a is not b
    )


def _price(rules, crew, tours):
    short = sum(tour.duration for tour in tours) < rules.min_workload
    trains = sum(crew.train_costs.get(trip.train, 0) for tour in tours for trip in tour.trips)
    return crew.crew_cost + crew.short_penalty * short + crew.pairing_cost * len(tours) + trains


def _best_split(count, prices, leave):
    best = [mask and leave * mask.bit_count() for mask in range(1 << count)]
    for own in prices:
        best = [
            min(
                [
                    best[mask],
                    *(p + best[mask ^ part] for part, p in own.items() if part & mask == part),
                ]
            )
            for mask in range(1 << count)
        ]
    return best[-1]
