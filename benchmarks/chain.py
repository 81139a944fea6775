"""A connected synthetic case of any size: copies of one case, joined end to end.

Each copy's `tail` station is the next copy's `head`. Crews change trains and ride across such a
junction, and a depot whose zone holds it may drive the neighbour's trains that call there, so
that neighbours compete for trips. The first copy keeps its times; the others' are perturbed.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.edits import Row, rows_of, shifted, with_rows
from solver.tables import Tables

# In minutes. A copy moves as a whole, with its basic duties, and each vehicle a little more.
_COPY_SHIFT = 10
_VEHICLE_SHIFT = 2
_NAMES = ("depot", "duty", "train", "working", "line", "name")
_STATIONS = ("station", "from", "to")


@dataclass(frozen=True)
class Chain:
    base: Tables
    copies: int
    head: str
    tail: str

    def tables(self, seed: int) -> Tables:
        rows: dict[str, list[Row]] = {name: [] for name in self.base}
        for copy in range(self.copies):
            for name, row in self._copy(copy, random.Random(f"{seed} {copy}")):
                rows[name].append(row)
        if "zones" in rows:
            rows["zones"] += self._zones_across()
        # Junctions and general rules come once from each copy that has them.
        rows["stations"] = list({row["station"]: row for row in rows["stations"]}.values())
        for name in rows.keys() & {"rules", "zones"}:
            rows[name] = list({tuple(row.values()): row for row in rows[name]}.values())
        return {name: with_rows(table, rows[name]) for name, table in self.base.items()}

    def _copy(self, copy: int, rng: random.Random) -> Iterator[tuple[str, Row]]:
        def draw(minutes: int) -> int:
            return 60 * rng.randint(-minutes, minutes) if copy else 0

        offset, vehicles = draw(_COPY_SHIFT), dict[str, int]()
        for name in sorted(self.base):
            for row in rows_of(self.base[name]):
                vehicle = row.get("working") or row.get("train")
                own = vehicles.setdefault(vehicle, draw(_VEHICLE_SHIFT)) if vehicle else 0
                yield name, self._renamed(shifted(row, offset + own), copy)

    def _renamed(self, row: Row, copy: int) -> Row:
        names = {key: f"{row[key]}.{copy + 1}" for key in _NAMES if row.get(key)}
        stations = {key: self._station(row[key], copy) for key in _STATIONS if key in row}
        return row | names | stations

    def _station(self, station: str, copy: int) -> str:
        if station == self.tail and copy + 1 < self.copies:
            return self._station(self.head, copy + 1)
        return f"{station}.{copy + 1}"

    def _zones_across(self) -> Iterator[Row]:
        beyond = {self.head: (-1, self._served(self.tail)), self.tail: (1, self._served(self.head))}
        for copy in range(self.copies):
            for row in rows_of(self.base["zones"]):
                side, stations = beyond.get(row["station"], (0, []))
                if 0 <= copy + side < self.copies:
                    for station in stations:
                        across = {"station": self._station(station, copy + side)}
                        yield self._renamed(row, copy) | across

    def _served(self, station: str) -> list[str]:
        """Where the crewed trains that call at a station go."""
        calls = [row for row in rows_of(self.base["timetable"]) if row.get("type") != "ride"]
        trains = {row["train"] for row in calls if row["station"] == station}
        return sorted({row["station"] for row in calls if row["train"] in trains})
