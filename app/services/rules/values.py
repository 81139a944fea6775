"""Rule values as text, by `RULE` or `RULE@DEPOT`, and how they are inherited."""

from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from solver.crew import RULES
from solver.rules import RULES_TABLE, Rule, Unit
from solver.tables import Table, make_table

Values = Mapping[str, str]


class Origin(StrEnum):
    BUILT_IN = "built-in"
    RAILWAY = "railway"
    DEPOT = "depot"
    PHASE = "phase"


class InForce(NamedTuple):
    text: str
    origin: Origin


def standing_rules() -> dict[str, Rule]:
    """Those that a version or a phase may set. A moment, such as `now`, belongs to one run."""
    return {name: rule for name, rule in RULES.items() if rule.unit is not Unit.MOMENT}


def key_for(rule: str, depot: str = "") -> str:
    return f"{rule}@{depot}" if depot else rule


def split_key(key: str) -> tuple[str, str]:
    rule, _, depot = key.partition("@")
    return rule, depot


def in_order(keys: Iterable[str]) -> list[str]:
    """As the rules are defined, and for each the railway before its depots."""
    places = {name: place for place, name in enumerate(RULES)}
    return sorted(keys, key=lambda key: (places[split_key(key)[0]], split_key(key)[1]))


def in_force(values: Values, rule: str, depot: str = "") -> InForce:
    if depot and key_for(rule, depot) in values:
        return InForce(values[key_for(rule, depot)], Origin.DEPOT)
    if rule in values:
        return InForce(values[rule], Origin.RAILWAY)
    return InForce(RULES[rule].default, Origin.BUILT_IN)


def for_depots(values: Values, depots: Collection[str]) -> dict[str, str]:
    """Without the values of depots that the railway no longer has."""
    return {key: text for key, text in values.items() if split_key(key)[1] in ("", *depots)}


def with_depots_renamed(values: Values, names: Mapping[str, str]) -> dict[str, str]:
    places = ((*split_key(key), text) for key, text in values.items())
    return {key_for(rule, names.get(depot, depot)): text for rule, depot, text in places}


def with_relaxed(values: Values, relaxed: Values) -> dict[str, str]:
    """A value for every depot replaces a depot's own too, unless that is looser still."""
    merged = dict(values)
    for key, text in values.items():
        rule, depot = split_key(key)
        if depot and rule in relaxed and RULES[rule].loosens(text, relaxed[rule]):
            del merged[key]
    return merged | dict(relaxed)


def as_table(values: Values) -> Table:
    rows = (
        (rule, values[key], depot) for key in in_order(values) for rule, depot in [split_key(key)]
    )
    return make_table("rules.csv", RULES_TABLE.columns + RULES_TABLE.optional, rows)
