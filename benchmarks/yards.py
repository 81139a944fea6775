"""Synthetic depots, after section 6.1 of Peng et al. The distances are invented.

Every train is stabled, cleaned and repaired in either order, and stabled again: four tasks.
"""

import random
from collections.abc import Iterator, Sequence

from solver.engine.moments import parse_minutes, written
from solver.shunting.layouts import DRIVERS, RULES, SCHEDULE, TRACKS, WALKWAYS, WINDOWS
from solver.tables import Tables, make_table
from solver.tables.reader import Layout

EVENING = parse_minutes("2026-03-02 16:00")
_SHIFT = 480
_PER_SIZE = {"repair": ("R", 4), "clean": ("C", 2), "stabling": ("S", 9)}
_LADDER = 30


def yard(
    tasks: int, seed: int, objective: str = "cost", shifts: int = 0, **rules: object
) -> Tables:
    """By default two shifts for `cost` and one for `balance`. The depot grows with the traffic."""
    draw, shifts = random.Random(seed), shifts or (2 if objective == "cost" else 1)
    size = max(1, round(tasks / shifts / 60))
    tracks = {
        kind: [f"{letter}{number + 1}" for number in range(count * size)]
        for kind, (letter, count) in _PER_SIZE.items()
    }
    names = [name for own in tracks.values() for name in own]
    ends = [(t, kind, f"{t} near", f"{t} far") for kind, own in tracks.items() for t in own]
    opens = range(EVENING, EVENING + shifts * _SHIFT, _SHIFT)
    return (
        _table(WALKWAYS, list(_walkways(names, draw)))
        | _table(TRACKS, ends)
        | _table(SCHEDULE, list(_stays(tracks, -(-tasks // 4), shifts * _SHIFT, draw)))
        | _table(WINDOWS, [(written(time), written(time + 60)) for time in opens])
        | _table(RULES, [("objective", objective), *rules.items()])
    )


def unlike_drivers(count: int, seed: int) -> Tables:
    """A drivers table in which hardly any two are alike."""
    draw = random.Random(seed)
    rows = [
        (f"D{number + 1}", draw.choice((60, 75, 90, 105)), draw.randint(5, 15), rate, rate + 0.25)
        for number in range(count)
        for rate in [draw.choice((0.75, 1, 1.25))]
    ]
    columns = ("driver", *DRIVERS.optional[:4])
    return {DRIVERS.name: make_table("drivers.csv", columns, ([*map(str, row)] for row in rows))}


def _table(layout: Layout, rows: Sequence[Sequence[object]]) -> Tables:
    cells = ([*map(str, row)] for row in rows)
    return {layout.name: make_table(f"{layout.name}.csv", layout.columns, cells)}


def _walkways(names: Sequence[str], draw: random.Random) -> Iterator[tuple[str, str, int]]:
    """Ladders of parallel tracks, each with a path to the lounge from its middle."""
    length = draw.randint(220, 260)
    for first in range(0, len(names), _LADDER):
        ladder = names[first : first + _LADDER]
        yield "lounge", f"{ladder[len(ladder) // 2]} near", draw.randint(80, 160)
        for place, name in enumerate(ladder):
            yield f"{name} near", f"{name} far", length
            if place:
                yield f"{ladder[place - 1]} near", f"{name} near", 18
                yield f"{ladder[place - 1]} far", f"{name} far", 21


def _stays(
    tracks: dict[str, list[str]], trains: int, minutes: int, draw: random.Random
) -> Iterator[tuple[str, str, str, str]]:
    """First come, first served. A train that must wait for a track waits where it is."""
    free = {name: 0 for own in tracks.values() for name in own}
    arrivals = sorted(draw.randint(20, minutes - 180) for _ in range(trains))
    for number, arrival in enumerate(arrivals, 1):
        work = [("clean", draw.randint(20, 30)), ("repair", draw.randint(80, 100))]
        draw.shuffle(work)
        rest = ("stabling", draw.randint(20, 120))
        track, since, ready = draw.choice(tracks["stabling"]), arrival - 5, arrival
        for kind, lasting in (*work, rest, ("stabling", 0)):
            onward, move = (
                min(tracks[kind], key=lambda t: (free[t], draw.random())),
                draw.randint(4, 6),
            )
            leave = max(ready, free[onward] - move) if kind != "stabling" else ready
            yield f"EMU{number:02}", track, written(EVENING + since), written(EVENING + leave)
            if lasting:
                free[track] = max(free[track], leave)
                track, since, ready = onward, leave + move, leave + move + lasting
                free[track] = ready + 5
