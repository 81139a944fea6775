"""Synthetic locomotive cases of any size: a trunk line, planned circulations, and delays.

The line grows with the fleet, so that traffic at a station stays the same. Before the delays, every
circulation is feasible and each depot has room for one inspection more than was planned.
"""

import random
from collections import Counter
from dataclasses import dataclass

from solver.engine.moments import parse_minutes, written
from solver.tables import Tables, make_table

START = parse_minutes("2026-03-02 06:00")
_HOURS = {"A": 96, "B": 72, "C": 96, "D": 72, "E": 72, "F": 72, "G": 96}
_INSPECTION = 120
_COLUMNS = {
    "tasks": "task train from departure to arrival kind importance types loco order tandem",
    "locos": "loco type station ready last_inspection reserve",
    "types": "type inspection_hours",
    "inspections": "loco order begin",
    "depots": "station duration capacity",
    "capacities": "station from capacity",
    "rules": "rule value",
}


@dataclass(frozen=True)
class Recipe:
    """`delayed` is the share of the first 12 hours' trains that run late, by `delay` on average."""

    locos: int = 144
    period_hours: int = 72
    delayed: float = 0.25
    delay: int = 170
    seed: int = 0


def fleet_tables(recipe: Recipe) -> Tables:
    return {
        name: make_table(f"{name}.csv", _COLUMNS[name].split(), ([*map(str, r)] for r in rows))
        for name, rows in _Maker(recipe).rows.items()
    }


class _Maker:
    """Stations are numbered along the line, and every third has a depot."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe, self.random = recipe, random.Random(recipe.seed)
        self.stations = max(4, recipe.locos // 7)
        self.depots = range(1, self.stations, 3)
        self.rows: dict[str, list[tuple[object, ...]]] = {name: [] for name in _COLUMNS}
        self._load: Counter[tuple[int, int]] = Counter()
        self._trains, self._end = 1000, START + 60 * (recipe.period_hours + 24)
        kinds = list(_HOURS)[: max(1, min(len(_HOURS), recipe.locos // 6))]
        while (left := recipe.locos - len(self.rows["locos"])) > recipe.locos // 48:
            tandem = left > 1 and self.random.random() < 0.02
            self._circulate(self.random.choice(kinds), 1 + tandem)
        for _ in range(left):
            depot, begin = self.random.choice(self.depots), START + 30 * recipe.period_hours
            loco = self._add_loco(
                self.random.choice(kinds), _name(depot), START, START - 600, "yes"
            )
            self._add_inspection([loco], 1, depot, begin)
        self._add_light_runs()
        self._add_fixed_tables(kinds)

    def _circulate(self, kind: str, count: int) -> None:
        """Plan one locomotive, or a pair that work in tandem."""
        rng, life = self.random, 60 * _HOURS[kind]
        centre, reach = rng.choice(self.depots), rng.choice((2, 4, 8))
        area = range(max(0, centre - reach), min(self.stations, centre + reach + 1))
        here, now = self._pick(area, -1), START + rng.randrange(-120, 240)
        deadline = now + rng.randrange(30 * 60, life)
        locos = [
            self._add_loco(kind, _name(here), now, deadline - life, "no") for _ in range(count)
        ]
        order = 0
        while True:
            order, wait = order + 1, rng.randrange(40, 540)
            if here in self.depots and deadline - now < 36 * 60:
                begin = max(now, START) + 20
                self._add_inspection(locos, order, here, begin)
                if now > self._end:
                    return
                order, deadline = order + 1, begin + _INSPECTION + life
                wait = max(wait, begin + _INSPECTION + 30 - now)
            due = deadline - now < 36 * 60
            nearest = min(self.depots, key=lambda depot: abs(depot - here))
            there = nearest if due else self._pick(area, here)
            now = self._add_train(locos, kind, order, here, there, max(now + wait, START))
            here = there

    def _pick(self, area: range, but: int) -> int:
        others = [station for station in area if station != but]
        return self.random.choices(others, [4 if s in self.depots else 1 for s in others])[0]

    def _add_loco(self, kind: str, station: str, ready: int, inspected: int, reserve: str) -> str:
        name = f"{kind}{len(self.rows['locos']) + 1:04}"
        self.rows["locos"].append(
            (name, kind, station, written(ready), written(inspected), reserve)
        )
        return name

    def _add_inspection(self, locos: list[str], order: int, depot: int, begin: int) -> None:
        self.rows["inspections"] += [(loco, order, written(begin)) for loco in locos]
        self._load[depot, begin // 720] += len(locos)

    def _add_train(
        self, locos: list[str], kind: str, order: int, here: int, there: int, departure: int
    ) -> int:
        """Return its arrival as it was planned. With no `kind`, it is an unplanned light run."""
        rng, recipe, distance = self.random, self.recipe, abs(there - here)
        self._trains += 1
        train, arrival = self._trains, departure + 15 + 45 * distance
        late = kind and departure < START + 720 and rng.random() < recipe.delayed
        delay = round(recipe.delay * rng.uniform(0.2, 1.8)) if late else 0
        light = not kind or (distance == 1 and rng.random() < 0.3)
        types = "A;B;C" if kind in ("A", "B", "C") and distance > 5 else ""
        journey = _name(here), written(departure + delay), _name(there), written(arrival + delay)
        work = "light" if light else "haul", min(5, 1 + distance // 2), types
        for loco, letter in zip(locos, "ab", strict=False):
            plan = loco, order or "", train if len(locos) > 1 else ""
            self.rows["tasks"].append((f"{train}{letter}", train, *journey, *work, *plan))
        return arrival

    def _add_light_runs(self) -> None:
        for _ in range(self.stations * (self._end - START) // 2400):
            here = self.random.randrange(self.stations - 1)
            ends = self.random.sample((here, here + 1), 2)
            self._add_train([""], "", 0, ends[0], ends[1], self.random.randrange(START, self._end))

    def _add_fixed_tables(self, kinds: list[str]) -> None:
        self.rows["types"] += [(kind, _HOURS[kind]) for kind in kinds]
        self.rows["depots"] += [(_name(depot), _INSPECTION, 1) for depot in self.depots]
        self.rows["capacities"] += [
            (_name(depot), written(720 * span), load + 1)
            for (depot, span), load in sorted(self._load.items())
        ]
        self.rows["rules"] += [
            ("start", written(START)),
            ("period_hours", self.recipe.period_hours),
        ]


def _name(station: int) -> str:
    return f"Yard {station + 1}"
