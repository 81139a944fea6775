"""A limit in words: as a sentence, as a name in a message, and what breaks it."""

from collections.abc import Sequence

from solver.crew.checking.measures import MEASURES, Measure, Unit
from solver.crew.limits import Condition, Limit, Sign
from solver.crew.rules import RULES
from solver.messages import msg
from solver.tables.cells import format_clock


def amount(measure: str, value: float) -> str:
    """With its unit: `8:00`, `300 km` or `2`."""
    unit = MEASURES[measure].unit
    if unit is Unit.KM:
        return msg("{number} km", unit.number(value))
    return unit.number(value) if unit is Unit.COUNT else format_clock(round(value))


def bounded_amount(limit: Limit, value: float) -> str:
    """An amount of what the limit bounds, which for a share is a percentage."""
    if limit.scope == "share":
        return msg("{number}%", Unit.COUNT.number(value))
    return amount(limit.measure, value)


def sentence(limit: Limit) -> str:
    """Such as "In depot E, day duties with over 3:00 at night drive at most 8:00; hard"."""
    return msg("{demand}; {price}", demand(limit), price(limit))


def demand(limit: Limit) -> str:
    place = msg("In each depot")
    if limit.depot:
        place = msg("In depot {depot}", limit.depot)
    duties = {"": msg("duties"), "day": msg("day duties"), "overnight": msg("overnight duties")}
    who, conditions = duties[limit.kind], _conditions(limit.when)
    if limit.scope == "share":
        values = place, bounds(limit), who, conditions
        return msg("{place}, {share} of {duties} have {conditions}", *values)
    who = msg("{duties} with {conditions}", who, conditions) if limit.when else who
    what = _doing(limit)
    if limit.scope == "mean":
        return msg("{place}, {duties} {do} on average", place, who, what)
    if limit.scope == "total":
        return msg("{place}, {duties} {do} in total", place, who, what)
    return msg("{place}, {duties} {do}", place, who, what)


def price(limit: Limit) -> str:
    if limit.penalty is None:
        return msg("hard")
    unit, penalty = MEASURES[limit.measure].unit, f"{limit.penalty:.10g}"
    if unit is Unit.COUNT:
        over = msg("{penalty} for each beyond that", penalty)
        short = msg("{penalty} for each short of that", penalty)
    elif unit is Unit.KM:
        over = msg("{penalty} for each km beyond that", penalty)
        short = msg("{penalty} for each km short of that", penalty)
    else:
        over = msg("{penalty} for each minute beyond that", penalty)
        short = msg("{penalty} for each minute short of that", penalty)
    return short if limit.most is None else over


def bounds(limit: Limit) -> str:
    """Such as "at most 8:00"."""
    least, most = (bounded_amount(limit, end or 0) for end in (limit.least, limit.most))
    if limit.least is not None and limit.most is not None:
        return msg("from {least} to {most}", least, most)
    sign: Sign = "<=" if limit.least is None else ">="
    return _compared(MEASURES[limit.measure], sign, most if limit.least is None else least)


def title(limit: Limit) -> str:
    """Its name, or failing that what it demands."""
    return RULES[limit.rule].label if limit.rule else limit.name or demand(limit)


def mention(limit: Limit) -> str:
    """The limit as a message calls it."""
    if limit.rule:
        return RULES[limit.rule].at(limit.most if limit.least is None else limit.least)
    if limit.name:
        return msg("the limit “{name}” ({bounds})", limit.name, bounds(limit))
    return msg("the limit “{demand}”", demand(limit))


def fact(measure: str, value: int) -> str:
    """What a duty does, lacking only its subject."""
    own = MEASURES[measure]
    if own.says:
        return own.says(value)
    text = amount(measure, value)
    if own.unit is Unit.MINUTES:
        text = msg("{minutes} min", own.unit.number(value))
    return msg("has {something}", _having(own, text, value))


def missed(limit: Limit, doing: str, excess: float) -> str:
    """`doing`, and by how much that misses the limit."""
    unit, rule = MEASURES[limit.measure].unit, mention(limit)
    values = doing, unit.number(abs(excess)), rule
    if unit is Unit.CLOCK:
        if excess > 0:
            return msg("{fact}, {miss} min after {rule}", *values)
        return msg("{fact}, {miss} min before {rule}", *values)
    if unit is Unit.MINUTES:
        if excess > 0:
            return msg("{fact}, {miss} min over {rule}", *values)
        return msg("{fact}, {miss} min short of {rule}", *values)
    if unit is Unit.KM:
        if excess > 0:
            return msg("{fact}, {miss} km over {rule}", *values)
        return msg("{fact}, {miss} km short of {rule}", *values)
    if excess > 0:
        return msg("{fact}, {miss} over {rule}", *values)
    return msg("{fact}, {miss} short of {rule}", *values)


def _conditions(when: Sequence[Condition]) -> str:
    """Not joined as a list is, since in some languages that would not say that all must hold."""
    if len(when) > 1:
        return msg("{condition} and {next}", _condition(when[0]), _conditions(when[1:]))
    return _condition(when[0]) if when else ""


def _condition(condition: Condition) -> str:
    measure, value = MEASURES[condition.measure], condition.amount
    text = _compared(measure, condition.sign, amount(measure.name, value))
    return _having(measure, text, value)


def _doing(limit: Limit) -> str:
    measure, text = MEASURES[limit.measure], bounds(limit)
    if measure.doing:
        return measure.doing(text)
    last = limit.least if limit.most is None else limit.most
    return msg("have {something}", _having(measure, text, last))


def _having(measure: Measure, text: str, value: float | None) -> str:
    return measure.single(text) if measure.single and value == 1 else measure.having(text)


def _compared(measure: Measure, sign: Sign, text: str) -> str:
    if measure.unit is Unit.CLOCK:
        return {
            "<": msg("before {time}", text),
            "<=": msg("by {time}", text),
            ">": msg("after {time}", text),
            ">=": msg("at {time} or later", text),
        }[sign]
    return {
        "<": msg("under {amount}", text),
        "<=": msg("at most {amount}", text),
        ">": msg("over {amount}", text),
        ">=": msg("at least {amount}", text),
    }[sign]
