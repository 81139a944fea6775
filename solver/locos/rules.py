"""The locomotive planner's rules. The reader, the run form and the docs all use these."""

from dataclasses import dataclass
from typing import Any

from solver.engine.moments import minutes_of
from solver.rules import Rule, Settings, Unit, grouped

LONGEST_PERIOD = 336
_DAY = 1440
_DEAREST = 100_000


def _whole(
    name: str, label: str, unit: Unit, default: int, text: str, most: int, least: int = 0
) -> Rule:
    return Rule(name, unit, str(default), text, most=most, least=least, whole=True, label=label)


def _cost(name: str, label: str, default: int, text: str) -> Rule:
    return _whole(name, label, Unit.COST, default, text, _DEAREST)


# A table: each rule's values, and then its help.
# fmt: off
_DEFINITIONS = (
    *grouped(
        "Period",
        Rule("start", Unit.MOMENT, "", label="Start of the period",
             help="When rescheduling starts. If blank, when the first locomotive is ready."),
        _whole("period_hours", "Period", Unit.HOURS, 48, most=LONGEST_PERIOD, least=1,
               text="The time after the start by which the fleet is back on its planned work."),
        _whole("longest_period_hours", "Longest period to try", Unit.HOURS, 168,
               most=LONGEST_PERIOD,
               text="If a train is left uncovered, longer periods are tried up to this. 0 tries "
               "none."),
    ),
    *grouped(
        "Operation",
        _whole("span_hours", "Depot span", Unit.HOURS, 12, most=LONGEST_PERIOD, least=1,
               text="A depot's capacity holds for spans this long, from 00:00 on the day of the "
               "start."),
        _whole("buffer", "Buffer", Unit.MINUTES, 20, most=_DAY,
               text="The least time from an arrival to the next departure, unless the station "
               "has its own."),
        _whole("tight_wait", "Tight wait", Unit.MINUTES, 120, most=7 * _DAY,
               text="A changed connection is tight if it waits less than this."),
        _whole("light_max", "Locomotives on a light run", Unit.COUNT, 2, most=20,
               text="The most locomotives on one light run."),
        _whole("convergence_weight", "Weight of a convergence task", Unit.COUNT, 10, most=1000,
               text="How many times its importance an uncovered convergence task counts."),
        Rule("give_up_later_legs", Unit.FLAG, "no", label="Give up the rest of a train",
             help="Whether a train's later legs are given up with an earlier one. If not, their "
             "locomotives keep to them, with no train to haul."),
    ),
    *grouped(
        "Costs",
        _cost("cost_change", "Price of a change", 100,
              "Each changed connection that is not tight."),
        _cost("cost_tight_change", "Price of a tight change", 160,
              "Each tight changed connection."),
        _cost("cost_other_type", "Price of another type", 180,
              "Added for each changed connection into a task planned for another type."),
        _cost("cost_extra_inspection", "Price of an extra inspection", 400,
              "Each inspection where none was planned."),
        _cost("cost_other_loco", "Price of another ending", 300,
              "Each convergence task taken by another locomotive than the planned one."),
    ),
)
# fmt: on
RULES = {rule.name: rule for rule in _DEFINITIONS}

# Each figure that has a price, and the rule that sets it.
PRICED = {
    "changes": "cost_change",
    "tight_changes": "cost_tight_change",
    "other_types": "cost_other_type",
    "extra_inspections": "cost_extra_inspection",
    "other_locos": "cost_other_loco",
}


@dataclass(frozen=True)
class Rules:
    """`start` is a moment; `buffer` and `tight_wait` are minutes."""

    start: int
    period_hours: int
    longest_period_hours: int
    span_hours: int
    buffer: int
    tight_wait: int
    light_max: int
    convergence_weight: int
    cost_change: int
    cost_tight_change: int
    cost_other_type: int
    cost_extra_inspection: int
    cost_other_loco: int
    give_up_later_legs: bool = False


def rules_from(settings: Settings, first_ready: int) -> Rules:
    def held(rule: Rule, value: Any) -> Any:
        if rule.unit is Unit.FLAG:
            return value
        if rule.unit is Unit.MOMENT:
            return first_ready if value is None else minutes_of(value)
        return int(value // 60 if rule.unit is Unit.MINUTES else value)

    return Rules(**{name: held(rule, settings.value(name)) for name, rule in RULES.items()})
