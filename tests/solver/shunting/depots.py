"""Small cases, and an exhaustive search that shares only the check's arithmetic with the solver."""

import random
from fractions import Fraction
from functools import cache

from solver import shunting
from solver.engine.moments import parse_minutes, written
from solver.shunting.check import trade_of
from solver.shunting.itinerary import itinerary
from solver.shunting.plan import rounded
from solver.tables import load_tables, make_table
from tests.support.outside import ROOT

CASES = ROOT / "tests" / "cases" / "shunting"
TINY, BALANCE = CASES / "tiny", CASES / "balance-23"
DEMO = ROOT / "app" / "demo" / "shunting"
MIDNIGHT = parse_minutes("2026-03-03 00:00")
POINTS = ("lounge", "A", "B", "C", "D")


def at(minute):
    return written(MIDNIGHT + minute)


def table(name, header, *rows):
    cells = (row.split(",") if isinstance(row, str) else [*map(str, row)] for row in rows)
    return {name: make_table(f"{name}.csv", header.split(","), cells)}


def tiny(**overrides):
    return shunting.read_case(load_tables(TINY), {k: str(v) for k, v in overrides.items()})


def random_tables(seed, tasks=7, objective="cost", drivers=3):
    """Tight hours, unlike drivers, and at times a lounge that is dearer than outside."""
    draw = random.Random(seed)
    paths = [(draw.choice(POINTS[:n]), POINTS[n], draw.randint(0, 400)) for n in range(1, 5)]
    paths += [(*draw.sample(POINTS, 2), draw.randint(1, 500)) for _ in range(2)]
    rows = []
    for number in range(tasks):
        start, kind = draw.randint(5, 18 * tasks), draw.choice(("shunt", "clean"))
        ends = draw.choice(POINTS), at(start), draw.choice(POINTS), at(start + draw.randint(1, 20))
        rows.append((f"T{number}", "E", kind, *ends, draw.choice(("", "", draw.randint(0, 99)))))
    rules = {"objective": objective, "max_work": draw.randint(30, 100)}
    rules |= {f"{name}_cost": draw.randint(0, 20) / 10 for name in ("wait", "lounge")}
    tables = (
        table("walkways", "from,to,metres", *paths)
        | table("tasks", "task,train,kind,from,start,to,end,penalty", *rows)
        | table("rules", "rule,value", *rules.items(), ("drivers", drivers))
    )
    if draw.random() < 0.6:
        tables |= table(
            "windows", "opens,closes", (at(0), at(15)), (at(40), at(draw.randint(40, 70)))
        )
    if draw.random() < 0.6:
        own = (
            (f"D{n}", *map(draw.choice, (("", 47.5), ("", 3), ("", 0.4)))) for n in range(drivers)
        )
        tables |= table("drivers", "driver,speed,fixed_cost,shunt_cost", *own)
    return tables


def random_depot(seed, objective="cost", drivers=2):
    """Three trains on few tracks, so that they are in each other's way, and some swap places."""
    draw, rows = random.Random(seed), []
    for train, count in zip("EFG", (3, 2, 2), strict=True):
        here, time = draw.choice("ABC"), draw.randint(5, 30)
        for number in range(count):
            there = draw.choice("ABC")
            kind, end = "clean" if here == there else "shunt", time + draw.randint(2, 12)
            penalty = draw.choice(("", "", draw.randint(0, 40)))
            rows.append((f"{train}{number}", train, kind, here, at(time), there, at(end), penalty))
            here, time = there, end + draw.randint(1, 25)
    tasks = table("tasks", "task,train,kind,from,start,to,end,penalty", *rows)
    return random_tables(seed, 4, objective, drivers) | tasks


def can_be_carried_out(case, driven):
    """By pairs of tasks, from the words of the rule. Each point is a track."""
    tasks = list(case.tasks.values())
    for move in tasks:
        if move in driven or move.origin == move.target:
            continue
        own = [task for task in tasks if task.train == move.train]
        if any(task in driven for task in own if task.start > move.start):
            return False
        came = all(t in driven for t in own if t.start < move.start and t.origin != t.target)
        onto = (t for t in driven if t.origin != t.target == move.origin and t not in own)
        if came and any(task.end >= move.start for task in onto):
            return False
    return True


def _subsets(items):
    for bits in range(1, 1 << len(items)):
        yield frozenset(item for n, item in enumerate(items) if bits >> n & 1)


def _duty_cost(case, name, tasks):
    """Tries every sign-in minute of the windows, or without them a good while before."""
    tasks = sorted(tasks, key=lambda task: task.start)
    if _roomy(case, name, tasks) is None:
        return None
    home = case.drivers[name].minutes_for(case.walkways.metres(tasks[-1].target, case.lounge))
    costs = []
    for opens, closes in case.windows or [(tasks[0].start - 45, tasks[0].start)]:
        for sign_in in range(max(opens, tasks[-1].end + home - case.max_work), closes + 1):
            day = itinerary(case, shunting.Duty(name, sign_in, tasks[-1].end + home), tasks)
            if day.gaps[0].spare >= 0:
                costs.append(day.cost)
    return min(costs, default=None)


def _roomy(case, name, tasks):
    """The duty with all the time in the world at both ends, if its tasks can follow each other."""
    day = itinerary(case, shunting.Duty(name, MIDNIGHT - 999, MIDNIGHT + 9999), tasks)
    return day if all(gap.spare >= 0 for gap in day.gaps) else None


def least_costs(case):
    """With at most 0, 1, 2, … of the case's drivers."""
    tasks, names = list(case.tasks.values()), {d: name for name, d in case.drivers.items()}

    @cache
    def duties(driver):
        costs = {own: _duty_cost(case, names[driver], own) for own in _subsets(tasks)}
        return {own: cost for own, cost in costs.items() if cost is not None}

    best = {(frozenset(), 0): Fraction(0)}
    for driver in case.drivers.values():
        for (done, used), cost in list(best.items()):
            for own, price in duties(driver).items():
                if not own & done:
                    key = done | own, used + 1
                    best[key] = min(best.get(key, cost + price), cost + price)
    totals = [
        (used, cost + sum(task.penalty for task in tasks if task not in done))
        for (done, used), cost in best.items()
        if not case.cancel_dependents or can_be_carried_out(case, done)
    ]
    counts = range(len(case.drivers) + 1)
    return [rounded(min(cost for used, cost in totals if used <= most)) for most in counts]


def least_undone(case, drivers):
    """Under `balance`: the fewest tasks that so many drivers leave, and their least walking."""
    tasks, best = list(case.tasks.values()), {frozenset(): 0}
    duties = {own: _roomy(case, "", sorted(own, key=tasks.index)) for own in _subsets(tasks)}
    for _ in range(drivers):
        for done, metres in list(best.items()):
            for own, duty in duties.items():
                if duty and not own & done:
                    total = metres + duty.metres
                    best[done | own] = min(best.get(done | own, total), total)
    return min(
        (len(tasks) - len(done), metres)
        for done, metres in best.items()
        if can_be_carried_out(case, done)
    )


def true_frontier(case):
    """The fewest drivers, and their frontier, from every way to part the tasks."""
    duty = cache(lambda own: _roomy(case, "", own))
    partitions = [()]
    for task in case.tasks.values():
        partitions = [
            (*groups[:n], grown, *groups[n + 1 :])
            for groups in partitions
            for n, group in enumerate((*groups, ()))
            if duty(grown := (*group, task))
        ]
    fewest, frontier = min(map(len, partitions)), []
    trades = {trade_of([*map(duty, groups)]) for groups in partitions if len(groups) == fewest}
    for trade in sorted(trades):
        if not frontier or trade.imbalance < frontier[-1].imbalance:
            frontier.append(trade)
    return fewest, [[trade.metres, rounded(trade.imbalance)] for trade in frontier]
