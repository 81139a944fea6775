"""How any planner defines a rule, and reads the rules table against its definitions."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal

from solver.messages import Message, msg, named
from solver.tables.cells import (
    LAST_HOUR,
    CellError,
    format_clock,
    format_minutes,
    format_moment,
    hint,
    number_between,
    one_of,
    parse_clock,
    parse_flag,
    parse_moment,
)
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import VALUE, NameIn
from solver.tables.reader import Layout, Names, Reader, Row
from solver.tables.table import key_of

RULES_TABLE = Layout(
    "rules",
    ("rule", "value"),
    ("depot",),
    cells={"value": VALUE, "depot": NameIn("depots", "depot")},
    about=msg("Rules and costs that differ from the defaults"),
    key=("rule", "depot"),
    dating=WHEN,
)
OVERRIDES = "rule overrides"


class Unit(StrEnum):
    MINUTES = "minutes"
    CLOCK = "time of day"
    COST = "cost"
    PERCENT = "percent"
    DAYS = "days"
    HOURS = "hours"
    COUNT = "number"
    MOMENT = "moment"
    FLAG = "yes or no"
    CHOICE = "choice"


@dataclass(frozen=True)
class Rule:
    """`default` is written as in a table. A number may be from `least` to `most`.

    Pages call it by its `label`, and a form shows it under the heading `group`.
    """

    name: str
    unit: Unit
    default: str
    help: str
    per_depot: bool = False
    most: int = 0
    choices: tuple[str, ...] = ()
    group: str = ""
    least: int = 0
    whole: bool = False
    label: str = ""
    eases: Literal["up", "down", ""] = ""

    @cached_property
    def mention(self) -> str:
        """The rule, as a message calls it."""
        return named(self.name, msg("“{label}”", self.label or self.name))

    @cached_property
    def citation(self) -> str:
        """As `mention`, for a fault in a rules table, where the user must find the name."""
        return named(self.name, msg("{rule} [{name}]", self.mention, self.name))

    def at(self, value: Any) -> str:
        """`mention`, with a value."""
        return msg("{rule} ({value})", self.mention, self.show(value))

    @property
    def range(self) -> str:
        match self.unit:
            case Unit.CLOCK:
                return f"0:00 to {LAST_HOUR}:00"
            case Unit.FLAG:
                return "yes, no"
            case Unit.CHOICE:
                return ", ".join(self.choices)
            case Unit.DAYS:
                return f"0 to {self.most}, or none"
            case Unit.MOMENT:
                return "such as 2026-03-02 06:15"
            case _:
                return f"{self.least} to {self.most}"

    def parse(self, text: str) -> Any:
        """The value as a planner holds it: minutes and times of day become seconds."""
        number = (whole_between if self.whole else number_between)(self.least, self.most)
        match self.unit:
            case Unit.CLOCK:
                return parse_clock(text)
            case Unit.FLAG:
                return parse_flag(text)
            case Unit.CHOICE:
                return one_of(*self.choices)(text)
            case Unit.MOMENT:
                return parse_moment(text) if text else None
            case Unit.MINUTES:
                return round(60 * number(str(parse_clock(text) / 60) if ":" in text else text))
            case Unit.DAYS:
                return None if text.lower() in ("none", "inf") else _whole(number(text))
            case Unit.PERCENT:
                return number(text.rstrip("%％ "))
            case _:
                return number(text)

    def show(self, value: Any) -> str:
        """A value as a table would hold it."""
        match self.unit:
            case Unit.CLOCK:
                return format_clock(value)
            case Unit.MINUTES:
                return format_minutes(value)
            case Unit.MOMENT:
                return format_moment(value) if value else ""
            case Unit.FLAG:
                return "yes" if value else "no"
            case Unit.CHOICE:
                return str(value)
            case _:
                return "none" if value is None else f"{value:.10g}"

    def loosens(self, old: str, new: str) -> bool:
        """Whether a limit allows more at `new`. Unless `eases` says which way, its name does."""
        before, after = (math.inf if v is None else v for v in map(self.parse, (old, new)))
        ceiling = self.name.startswith(("max_", "latest_")) or self.name.endswith("_until")
        up = self.eases == "up" if self.eases else ceiling or self.unit is Unit.FLAG
        return bool(after > before if up else after < before)


class MayBeBlank(Rule):
    def parse(self, text: str) -> Any:
        return super().parse(text) if text else None


def grouped(group: str, *rules: Rule) -> tuple[Rule, ...]:
    """The rules under a heading, with their words as messages."""

    def fixed(text: str) -> Message:
        return text if isinstance(text, Message) else msg(text)

    return tuple(
        replace(rule, group=fixed(group), label=fixed(rule.label), help=fixed(rule.help))
        for rule in rules
    )


def whole_between(low: int, high: int) -> Callable[[str], int]:
    number = number_between(low, high)
    return lambda text: _whole(number(text))


def _whole(number: float) -> int:
    if not number.is_integer():
        raise CellError(msg("is not a whole number"))
    return int(number)


@dataclass
class Settings:
    """The rules that a case sets, by name and depot. The depot is blank for a general row."""

    rules: Mapping[str, Rule]
    values: dict[tuple[str, str], Any] = field(default_factory=dict)
    origins: dict[tuple[str, str], tuple[Row, str]] = field(default_factory=dict)

    def value(self, name: str, depot: str = "") -> Any:
        for key in ((name, depot), (name, "")):
            if key in self.values:
                return self.values[key]
        return self.rules[name].parse(self.rules[name].default)

    def origin(self, name: str, depot: str = "") -> tuple[Row, str] | None:
        """The row and column that set a rule, unless it has its default."""
        return self.origins.get((name, depot)) or self.origins.get((name, ""))

    def set(self, name: str, depot: str, row: Row, column: str) -> None:
        rule = self.rules[name]
        # An override may be blank where the default is, to undo the case's own value.
        read = row.need if rule.default else row.get
        self.values[name, depot] = read(column, rule.parse, rule.parse(rule.default))
        self.origins[name, depot] = row, column


def read_rules(
    reader: Reader, rules: Mapping[str, Rule], depots: Names, overrides: Mapping[str, str]
) -> Settings:
    """An override's key is `RULE` for the general row, or `RULE@DEPOT` for a depot's."""
    return settings_of(reader, reader.rows(RULES_TABLE) or (), rules, depots, overrides)


def settings_of(
    reader: Reader,
    rows: Iterable[Row],
    rules: Mapping[str, Rule],
    depots: Names,
    overrides: Mapping[str, str],
) -> Settings:
    settings = Settings(rules)
    seen: dict[tuple[str, str], int] = {}
    for row in rows:
        key = _rule_and_depot(row, rules, depots)
        if key in seen:
            row.fault("rule", msg("is already set in row {row}", seen[key]))
        elif key and row.text("value"):
            seen[key] = row.number
            settings.set(*key, row, "value")
    for target, value in overrides.items():
        name, _, depot = (part.strip() for part in target.partition("@"))
        row = reader.loose_row(OVERRIDES, {"rule": name, "depot": depot})
        if key := _rule_and_depot(row, rules, depots):
            settings.set(*key, reader.loose_row(OVERRIDES, {target: value.strip()}), target)
    return settings


def _rule_and_depot(row: Row, rules: Mapping[str, Rule], depots: Names) -> tuple[str, str] | None:
    name, depot = key_of(row.name("rule")), row.text("depot")
    if name and name not in rules:
        row.fault("rule", msg("is not a rule") + hint(name, rules))
    if depot and name in rules and not rules[name].per_depot:
        rule = rules[name].citation
        row.fault("depot", msg("cannot have its own {rule}, which holds for the whole case", rule))
    elif depot:
        row.name("depot", depots)
    return (name, depot) if name in rules else None
