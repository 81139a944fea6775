"""Synthetic long-distance timetables for the pairing planner, of any size and seed."""

import random
from collections.abc import Iterable, Sequence

from solver.tables import Tables, format_clock, make_table

_TRAINS = ("train", "from", "departure", "to", "arrival", "days")


def scattered(trips: int, seed: int, depots: int = 7) -> Tables:
    """Like the paper's random examples: trips of 3 to 15 hours between any two depots."""
    rng, names = random.Random(seed), [f"D{n + 1}" for n in range(depots)]
    rows = [
        _train(n, rng.sample(names, 2), rng.randrange(180, 905, 5), str(rng.randint(1, 7)), rng)
        for n in range(trips)
    ]
    rules = {"cyclic": "no", "max_pairing": 2880, "min_workload": 2880, "max_workload": 4320}
    return _case(rows, names, rules)


def hubs(trips: int, seed: int) -> Tables:
    """A cyclic six days of return services, most of them from a hub. It grows by regions."""
    rng, regions = random.Random(seed), max(1, round(trips / 1600))
    names = [f"D{n + 1}" for n in range(27 * regions)]
    places = {name: (rng.uniform(0, 360), rng.uniform(0, 360)) for name in names}
    rows: list[Sequence[str]] = []
    while trips > 0:
        first = 27 * rng.randrange(regions)
        one, other = rng.sample(names[first : first + 27], 2)
        if rng.random() < 0.6:
            # One hub service in ten comes from the next region, which joins the network up.
            one = names[(first + 27 * (rng.random() < 0.1)) % len(names) + (rng.random() < 0.45)]
        if one != other:
            distance = abs(complex(*places[one]) - complex(*places[other]))
            minutes, days = 90 + 5 * round(distance / 5), rng.choice(("", "", "", "1 3 5", "2 4 6"))
            rows.append(_train(len(rows), (one, other), minutes, days, rng))
            rows.append(
                _train(len(rows), (other, one), minutes + rng.randrange(0, 20, 5), days, rng)
            )
            trips -= 6 if days else 12
    return _case(rows, names, {"horizon_days": 6, "min_workload": 2880, "max_workload": 5040})


def returns(trains: int, seed: int, depots: int = 3, **rules: object) -> Tables:
    """Daily trains of 3 to 12 hours between ten stations, each with one back to its depot."""
    rng, names = random.Random(seed), [f"D{n + 1}" for n in range(10)]
    rows: list[Sequence[str]] = []
    while len(rows) < trains:
        home, minutes = rng.choice(names[:depots]), rng.randrange(180, 720)
        away = rng.choice([name for name in names if name != home])
        for ends in ((home, away), (away, home)):
            rows.append(_train(len(rows), ends, minutes, "", rng))
    return _case(rows, names[:depots], rules)


def _train(
    number: int, ends: Sequence[str], minutes: int, days: str, rng: random.Random
) -> Sequence[str]:
    start = 60 * rng.randrange(0, 1440, 5)
    times = format_clock(start), format_clock(start + 60 * minutes)
    return str(101 + number), ends[0], times[0], ends[1], times[1], days


def _case(rows: Iterable[Sequence[str]], depots: list[str], rules: dict[str, object]) -> Tables:
    return {
        "trains": make_table("trains.csv", _TRAINS, rows),
        "depots": make_table("depots.csv", ("depot",), ([name] for name in depots)),
        "rules": make_table(
            "rules.csv", ("rule", "value"), ((k, str(v)) for k, v in rules.items())
        ),
    }
