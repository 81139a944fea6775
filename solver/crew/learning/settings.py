"""What a proposal can set: each reads a value, words it, and writes it into the tables.

Values are seconds, metres, counts or percentages, and 1 or 0 for yes or no.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Literal

from solver.crew.checking import limit_words
from solver.crew.checking.measures import MEASURES, Unit
from solver.crew.learning import words
from solver.crew.learning.sheets import Sheets
from solver.crew.limits import Limit
from solver.crew.reading.limits import parse_amount, parse_percent
from solver.crew.reading.network import DEPOTS, STATIONS, ZONES
from solver.crew.rules import RULES
from solver.messages import listed, msg
from solver.rules import RULES_TABLE, whole_between
from solver.rules import Unit as RuleUnit
from solver.tables.table import key_of

_UNITS = {RuleUnit.MINUTES: Unit.MINUTES, RuleUnit.CLOCK: Unit.CLOCK, RuleUnit.DAYS: Unit.COUNT}


class Setting(ABC):
    @property
    def unit(self) -> Unit | None:
        """None if there is no number to change: it is taken or left."""
        return None

    def parse(self, text: str) -> float:
        """Raise `CellError` for what its table would refuse."""
        return whole_between(0, 100_000)(text)

    def text(self, value: float) -> str:
        """As a person would type it."""
        return words.typed(self.unit, value)

    def amount(self, value: float) -> str:
        return words.amount(self.unit, value)

    @abstractmethod
    def sentence(self, value: float) -> str: ...

    @abstractmethod
    def write(self, sheets: Sheets, value: float) -> None: ...


@dataclass(frozen=True)
class RuleValue(Setting):
    """Without a `depot`, it replaces the depots' own values too."""

    rule: str
    depot: str = ""

    @property
    def unit(self) -> Unit | None:
        return _UNITS.get(RULES[self.rule].unit)

    def parse(self, text: str) -> float:
        value = RULES[self.rule].parse(text)
        return super().parse(text) if value is None else float(value)

    def sentence(self, value: float) -> str:
        return words.rule_sentence(self.rule, self.depot, value, self.amount(value))

    def cell(self, value: float) -> str:
        return RULES[self.rule].show(round(value))

    def write(self, sheets: Sheets, value: float) -> None:
        rows = sheets.rows(RULES_TABLE)
        rows[:] = [
            row
            for row in rows
            if key_of(row["rule"]) != self.rule or self.depot not in ("", row["depot"])
        ]
        rows.append({"rule": self.rule, "value": self.cell(value), "depot": self.depot})


@dataclass(frozen=True)
class PlaceMinutes(RuleValue):
    """A depot's time to sign on, or off, at one of its places."""

    station: str = ""

    def sentence(self, value: float) -> str:
        place = msg("In depot {depot} at {station}", self.depot, self.station)
        return words.signing(self.rule, place, self.amount(value))

    def write(self, sheets: Sheets, value: float) -> None:
        for row in sheets.rows(DEPOTS):
            if (row["depot"], row["station"]) == (self.depot, self.station):
                row[self.rule] = self.cell(value)


@dataclass(frozen=True)
class Places(Setting):
    depot: str
    stations: tuple[str, ...]

    def sentence(self, value: float) -> str:
        return msg("Depot {depot} signs on and off at {places}", self.depot, listed(self.stations))

    def write(self, sheets: Sheets, value: float) -> None:
        rows = sheets.rows(DEPOTS)
        own = {row["station"]: row for row in rows if row["depot"] == self.depot}
        first = rows.index(next(iter(own.values())))
        rows[:] = [row for row in rows if row["depot"] != self.depot]
        rows[first:first] = [
            own.get(station, {"depot": self.depot, "station": station}) for station in self.stations
        ]


@dataclass(frozen=True)
class WiderZone(Setting):
    depot: str
    stations: tuple[str, ...]

    def sentence(self, value: float) -> str:
        return msg("Depot {depot} also drives through {places}", self.depot, listed(self.stations))

    def write(self, sheets: Sheets, value: float) -> None:
        sheets.rows(ZONES).extend({"depot": self.depot, "station": s} for s in self.stations)


@dataclass(frozen=True)
class StationCell(Setting):
    station: str
    column: Literal["relief", "rest", "sleep", "connection", "beds"]

    @property
    def unit(self) -> Unit | None:
        return {"connection": Unit.MINUTES, "beds": Unit.COUNT}.get(self.column)

    def parse(self, text: str) -> float:
        if self.column == "connection":
            return float(RULES["min_connection"].parse(text))
        return super().parse(text)

    def sentence(self, value: float) -> str:
        return words.station_sentence(self.column, self.station, self.amount(value))

    def write(self, sheets: Sheets, value: float) -> None:
        for row in sheets.rows(STATIONS):
            if row["station"] == self.station:
                row[self.column] = self.unit.number(value) if self.unit else "yes"


@dataclass(frozen=True)
class LimitEnd(Setting):
    """One end of a limit: of the case's limit number `place`, or else of a new one."""

    limit: Limit
    end: Literal["least", "most"]
    place: int | None = None

    @property
    def unit(self) -> Unit:
        return MEASURES[self.limit.measure].unit

    def parse(self, text: str) -> float:
        if self.limit.scope == "share":
            return parse_percent(text)
        return parse_amount(self.limit.measure, text)

    def amount(self, value: float) -> str:
        return limit_words.bounded_amount(self.limit, value)

    def at(self, value: float, limit: Limit | None = None) -> Limit:
        limit = limit or self.limit
        return replace(limit, most=value) if self.end == "most" else replace(limit, least=value)

    def sentence(self, value: float) -> str:
        words = limit_words.sentence(self.at(value, replace(self.limit, least=None, most=None)))
        return msg("“{name}”: {demand}", self.limit.name, words) if self.limit.name else words

    def write(self, sheets: Sheets, value: float) -> None:
        if self.place is None:
            sheets.limits.append(self.at(value))
        else:
            sheets.limits[self.place] = self.at(value, sheets.limits[self.place])
