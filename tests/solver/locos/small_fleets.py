"""Small cases: `tiny` with changes, random ones, and their optimum by exhaustive search."""

import random

from solver import locos
from solver.engine.moments import parse_minutes, written
from solver.locos.case import arrival_of
from solver.locos.rules import PRICED
from solver.locos.walk import Walk
from solver.tables import load_tables, make_table
from tests.support.outside import ROOT

TINY = ROOT / "app" / "demo" / "locos-tiny"
START = parse_minutes("2026-03-02 06:00")


def table(name, *lines):
    return make_table(f"{name}.csv", lines[0].split(","), (line.split(",") for line in lines[1:]))


def tiny_tables(**changes):
    """A change is a table's lines, or `{first cell: {column: text}}`, which may add a row."""
    tables = load_tables(TINY)
    for name, change in changes.items():
        if not isinstance(change, dict):
            tables[name] = table(name, *change)
            continue
        old = tables[name]
        rows = [dict(zip(old.columns, row, strict=True)) for row in old.rows]
        for key, cells in change.items():
            found = [row for row in rows if row[old.columns[0]] == key]
            if found:
                found[0].update(cells)
            else:
                rows.append({old.columns[0]: key, **cells})
        columns = list(dict.fromkeys(column for row in rows for column in row))
        tables[name] = make_table(
            old.source, columns, ([r.get(c, "") for c in columns] for r in rows)
        )
    return tables


def tiny(overrides=None, **changes):
    return locos.read_case(tiny_tables(**changes), overrides)


def at(clock, day=2):
    return f"2026-03-{day:02} {clock}"


def late_return_tables():
    """B1 must stand in for A1, and the two can change back only once both have reached Y."""
    runs = (
        ("T1", "X", "07:00", "Y", "08:00", "A1,1"),
        ("T2", "Y", "11:00", "X", "12:00", "A1,2"),
        ("T3", "X", "13:00", "Y", "14:00", "A1,3"),
        ("T4", "Y", "17:00", "X", "23:00", "A1,4"),
        ("U1", "X", "10:00", "Y", "14:30", "B1,1"),
        ("U2", "Y", "18:00", "X", "23:30", "B1,2"),
    )
    return {
        "tasks": table(
            "tasks",
            "task,train,from,departure,to,arrival,loco,order",
            *(f"{t},{t},{a},{at(out)},{b},{at(back)},{plan}" for t, a, out, b, back, plan in runs),
        ),
        "locos": table(
            "locos",
            "loco,type,station,ready,last_inspection",
            f"A1,A,X,{at('09:00')},{at('00:00')}",
            f"B1,B,X,{at('06:00')},{at('00:00')}",
        ),
        "types": table("types", "type,inspection_hours", "A,72", "B,72"),
        "rules": table("rules", "rule,value", "period_hours,4"),
    }


def relay_tables(**rules):
    """Train 9 changes locomotives at Y, and A1 is too late for its first leg."""
    runs = (
        ("9a", "9", "X", "07:00", "Y", "08:00", "A1,1"),
        ("9b", "9", "Y", "08:30", "Z", "09:30", "B1,1"),
        ("9c", "9", "Z", "19:00", "W", "20:00", ","),
        ("EndA", "1", "X", "17:00", "Y", "19:00", "A2,1"),
        ("EndB", "2", "Z", "17:00", "Y", "19:00", "B1,2"),
        ("EndC", "3", "Y", "17:00", "X", "19:00", "A1,2"),
    )
    lines = (f"{t},{n},{a},{at(out)},{b},{at(back)},{plan}" for t, n, a, out, b, back, plan in runs)
    fleet = (("A1,A,X", "09:00"), ("A2,A,X", "09:00"), ("B1,B,Y", "06:00"))
    rules = {"period_hours": 12, "longest_period_hours": 0} | rules
    return {
        "tasks": table("tasks", "task,train,from,departure,to,arrival,loco,order", *lines),
        "locos": table(
            "locos",
            "loco,type,station,ready,last_inspection",
            *(f"{loco},{at(ready)},{at('00:00')}" for loco, ready in fleet),
        ),
        "types": table("types", "type,inspection_hours", "A,72", "B,72"),
        "rules": table("rules", "rule,value", *(f"{r},{value}" for r, value in rules.items())),
    }


def random_tables(seed):
    """Everything is on a grid of half an hour, with short spans, so that every rule bites."""
    rng = random.Random(seed)
    stations, kinds = "XYZ"[: rng.choice((2, 2, 3))], "AB"[: rng.choice((1, 2))]
    hours = rng.choice((6, 8, 10))
    fleet, tasks, inspections = [], [], []

    def moment(slot):
        return written(START + 30 * slot)

    def add_task(origin, slot, loco="", order=""):
        end, length = rng.choice(stations), rng.randint(1, 4)
        kind, types = rng.choice(("haul", "haul", "light")), rng.choice(("", "", "", *kinds))
        journey = f"{origin},{moment(slot)},{end},{moment(slot + length)}"
        rest = f"{kind},{rng.choice((0, 1, 1, 2, 3))},{types}"
        tandem = f"P{len(tasks)}" if rng.random() < 0.15 else ""
        cancelled = "yes" if slot + length <= 2 * hours and rng.random() < 0.1 else "no"
        tasks.append(f"T{len(tasks)},1,{journey},{rest},{loco},{order},{cancelled},{tandem}")
        if tandem:
            tasks.append(f"T{len(tasks)},1,{journey},{rest},,,no,{tandem}")
        return end, slot + length

    for number in range(rng.randint(2, 4)):
        name, here, now = f"L{number}", rng.choice(stations), rng.randint(-1, 3)
        reserve = rng.choice(("no", "no", "no", "yes"))
        inspected, home = moment(-rng.randint(0, 14)), rng.choice(("", *stations))
        fleet.append(
            f"{name},{rng.choice(kinds)},{here},{moment(now)},{inspected},{reserve},{home}"
        )
        order = 0
        while reserve == "no" and now <= 2 * hours:
            order += 2
            if rng.random() < 0.35:
                inspections.append(f"{name},{order - 1},{moment(now + 1)}")
            here, now = add_task(here, max(0, now + rng.randint(-1, 7)), name, order)
        if rng.random() < 0.5:
            inspections.append(f"{name},{order + 1},{moment(now + rng.randint(0, 6))}")
    for _ in range(rng.randint(1, 4)):
        add_task(rng.choice(stations), rng.randint(0, 2 * hours - 2))
    depots = [f"{s},{rng.choice((0, 30, 60))},{rng.choice((0, 1, 1, 2))}" for s in stations[:2]]
    rules = {
        "start": written(START),
        "period_hours": hours,
        "longest_period_hours": 0,
        "span_hours": rng.choice((3, 6, 24)),
        "buffer": rng.choice((0, 30, 60)),
        "light_max": rng.choice((0, 1, 2, 2)),
        "convergence_weight": rng.choice((0, 1, 10, 10)),
        "cost_change": rng.choice((0, 100, 100, 230)),
        "cost_extra_inspection": rng.choice((0, 70, 400)),
    }
    columns = (
        "task,train,from,departure,to,arrival,kind,importance,types,loco,order,cancelled,tandem"
    )
    lines = {
        "tasks": (columns, *tasks),
        "locos": ("loco,type,station,ready,last_inspection,reserve,home", *fleet),
        "types": ("type,inspection_hours", *(f"{k},{rng.choice((4, 8, 12, 20))}" for k in kinds)),
        "inspections": ("loco,order,begin", *inspections),
        "depots": ("station,duration,capacity", *depots),
        "capacities": (
            "station,from,capacity",
            f"X,{moment(rng.randint(0, 9))},{rng.randint(0, 2)}",
        ),
        "rules": ("rule,value", *(f"{rule},{value}" for rule, value in rules.items())),
    }
    return {name: table(name, *rows) for name, rows in lines.items()}


def exhaustive(case):
    """The least (uncovered importance, cost), from every legal sequence of every locomotive."""
    states = {((), ()): 0}
    for loco in case.locos.values():
        states = _undominated(
            (use, cost + extra)
            for (tasks, spans), extra in _undominated(_sequences(case, loco)).items()
            for (before, earlier), cost in states.items()
            if _fits(
                case, *(use := (tuple(sorted(before + tasks)), tuple(sorted(earlier + spans))))
            )
        )
    return min(
        (sum(map(case.weight, left)), cost)
        for (tasks, _), cost in states.items()
        if (left := _left(case, tasks)) is not None
    )


def _undominated(uses):
    """Of two ways to take the same tasks, one that costs no less and uses more spans is no use."""
    kept = {}
    for (tasks, spans), cost in sorted(set(uses), key=lambda pair: (pair[1], len(pair[0][1]))):
        rivals = kept.setdefault(tasks, {})
        if not any(all(r.count(span) <= spans.count(span) for span in r) for r in rivals):
            rivals[spans] = cost
    return {(tasks, spans): cost for tasks, ways in kept.items() for spans, cost in ways.items()}


def _sequences(case, loco):
    """The tasks, spans and cost of each. The check alone says what is legal."""
    waiting = [[]]
    while waiting:
        entries = waiting.pop()
        walk = Walk(case, loco, entries)
        tasks = tuple(sorted(move.task.name for move in walk.moves))
        spans = tuple(sorted((visit.station, case.span(visit.begin)) for visit in walk.visits))
        if walk.misses or not _fits(case, tasks, spans):
            continue
        counts = walk.counts()
        yield (tasks, spans), sum(counts[f] * getattr(case.rules, r) for f, r in PRICED.items())
        station, arrival = arrival_of(walk.point)
        for task in case.scope.tasks.values():
            if task.origin == station and task.departure >= arrival:
                waiting.append([*entries, task.name])
                waiting += ([*entries, one, task.name] for one in _inspections(case, task, arrival))


def _inspections(case, task, arrival):
    """In each span only the latest begin is tried, since an earlier one can gain nothing."""
    if task.origin not in case.depots:
        return []
    begins = range(arrival, task.departure - case.depots[task.origin].duration + 1)
    return [locos.Inspection(begin) for begin in {case.span(b): b for b in begins}.values()]


def _fits(case, tasks, spans):
    return all(tasks.count(t) <= case.most_locos(case.scope.tasks[t]) for t in tasks) and all(
        spans.count(span) <= case.capacity(*span) for span in spans
    )


def _left(case, taken):
    """The uncovered tasks, or None if a tandem is half covered or a leg lacks one that it needs."""
    tasks = [task for task in case.scope.tasks.values() if case.is_required(task)]
    left = [task for task in tasks if task.name not in taken]
    if any(earlier in left and task not in left for task, earlier in case.needs.items()):
        return None
    hauled = {t.tandem for t in tasks if t.tandem and not t.light and t not in left}
    return None if any(t.tandem in hauled and not t.light for t in left) else left
