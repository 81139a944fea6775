"""Small random crew cases whose basic duties sit in a roster that often binds."""

from dataclasses import replace
from itertools import count
from random import Random

from solver import crew
from solver.crew.case import DAY
from solver.tables import format_clock
from tests.support.advice import rows_of, with_rows
from tests.support.brute_force import legal_duties
from tests.support.once import once_a_run
from tests.support.random_cases import random_tables

_MOVING = ("max_early_clock_in", "max_late_clock_out")


@once_a_run
def rostered_tables(seed):
    """Each basic duty is a legal duty with its hours cut a little, so plans need to move it."""
    rng = Random(seed)
    for draw in count(seed, 1000):
        tables = random_tables(draw)
        case = crew.read_case(tables)
        if found := [c.duty for depot in case.depots for c in legal_duties(case, depot)]:
            break
    basics = [_cut(rng, rng.choice(found), f"D{n}") for n in range(rng.randint(2, 4))]
    pairs = [(a, b) for a in basics for b in basics if a.depot == b.depot and rng.random() < 0.5]
    rests = [DAY + b.clock_in - a.clock_out for a, b in pairs] or [DAY // 2]
    rules = [row for row in rows_of(tables, "rules") if row["rule"] not in _MOVING]
    rules += ({"rule": rule, "value": rng.choice((0, 30, 60, 90))} for rule in _MOVING)
    least = max(rng.choice(rests) // 60 - rng.choice((-30, 0, 20, 50, 100)), 0)
    rows = {
        "basic_duties": [_row(basic) for basic in basics],
        "rules": [*rules, {"rule": "min_home_rest", "value": least}],
        "successions": [{"duty": a.name, "next": b.name, "days": 1} for a, b in pairs]
        + [_edge(rng, basic, 60 * least) for basic in basics if rng.random() < 0.3],
        "days_off": [{"duty": basic.name} for basic in basics if rng.random() < 0.5],
    }
    for name, body in rows.items():
        tables = with_rows(tables, name, body)
    return tables


def _cut(rng, duty, name):
    start = duty.clock_in + 60 * rng.choice((0, 0, 15, 30))
    end = duty.clock_out - 60 * rng.choice((0, 15, 30, 45))
    end = max(end, start if duty.kind == "day" else 0, start - DAY)
    return replace(duty, name=name, clock_in=start, clock_out=end)


def _row(duty):
    hours = {key: format_clock(getattr(duty, key)) for key in ("clock_in", "clock_out")}
    return {"duty": duty.name, "depot": duty.depot, "kind": duty.kind} | hours


def _edge(rng, basic, least):
    """A neighbour in another plan, with little to spare."""
    rest = least + 60 * rng.choice((-20, 0, 20, 60))
    if rng.random() < 0.5:
        time = max(basic.clock_out + rest - DAY, 600)
        row, moved = {"duty": basic.name, "next": "X", "clock_in": format_clock(time)}, time - 600
    else:
        time = max(basic.clock_in - rest + DAY, 0)
        row, moved = {"duty": "X", "next": basic.name, "clock_out": format_clock(time)}, time + 600
    return row | {"days": 1, "moved_to": rng.choice(("", "open", format_clock(moved)))}
