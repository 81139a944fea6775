"""Rules and their values in the words of the pages."""

from collections.abc import Iterable

from app.core.i18n import _, solver_text
from app.core.i18n.formats import number
from app.services.rules.values import Origin, Values, in_force, in_order, split_key, standing_rules
from solver.crew import RULES
from solver.rules import Rule, Unit
from solver.tables.cells import LAST_HOUR


def by_group(rules: Iterable[Rule] | None = None) -> dict[str, list[Rule]]:
    groups: dict[str, list[Rule]] = {}
    for rule in standing_rules().values() if rules is None else rules:
        heading = solver_text(rule.group) if rule.group else _("Other rules")
        groups.setdefault(heading, []).append(rule)
    return groups


def unit_of(rule: Rule) -> str:
    spans = {Unit.MINUTES: _("min"), Unit.HOURS: _("hours"), Unit.DAYS: _("days")}
    return (spans | {Unit.CLOCK: _("H:MM"), Unit.PERCENT: "%"}).get(rule.unit, "")


def choices_of(rule: Rule) -> tuple[str, ...]:
    return ("yes", "no") if rule.unit is Unit.FLAG else rule.choices


def with_unit(rule: Rule, text: str) -> str:
    match rule.unit, text:
        case Unit.FLAG, _:
            return _("Yes") if text == "yes" else _("No")
        case Unit.DAYS, "none":
            return _("No limit")
        case Unit.DAYS | Unit.MINUTES, _:
            return f"{text} {unit_of(rule)}"
        case Unit.PERCENT, _:
            return f"{text}%"
        case _:
            return text


def row_in_force(values: Values, rule: Rule, depots: Iterable[str]) -> list[tuple[str, bool]]:
    """For the railway and then each depot, the value and whether it is set there."""
    found = [(depot, in_force(values, rule.name, depot)) for depot in ("", *depots)]
    return [
        (with_unit(rule, text), origin is (Origin.DEPOT if depot else Origin.RAILWAY))
        for depot, (text, origin) in found
    ]


def value_of(values: Values, name: str) -> str:
    return in_force(values, name).text


def rule_of(key: str) -> tuple[Rule | None, str]:
    """The rule and the depot. What a plan breaks need not be a rule that can be set."""
    name, depot = split_key(key)
    return RULES.get(name), depot


def rows_of(values: Values) -> list[tuple[Rule, str, str]]:
    """Each value's rule, its depot, and the value with its unit."""
    places = {key: split_key(key) for key in in_order(values)}
    return [
        (RULES[r], depot, with_unit(RULES[r], values[key])) for key, (r, depot) in places.items()
    ]


def range_of(rule: Rule) -> str:
    if choices_of(rule):
        return ""
    if rule.unit is Unit.DAYS:
        return _("0 to %(most)s, or none", most=number(rule.most))
    most = f"{LAST_HOUR}:00" if rule.unit is Unit.CLOCK else number(rule.most)
    return _("0 to %(most)s", most=most)


def origin_in_words(origin: Origin) -> str:
    return {
        Origin.BUILT_IN: _("built-in default"),
        Origin.RAILWAY: _("set for the railway"),
        Origin.DEPOT: _("set for the depot"),
        Origin.PHASE: _("relaxed for all depots"),
    }[origin]
