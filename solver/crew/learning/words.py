"""Proposals as sentences, and their values as people write them."""

from solver.crew.checking.limit_words import demand
from solver.crew.checking.measures import Unit
from solver.crew.limits import Condition, Limit
from solver.crew.rules import MEALS, RULES
from solver.messages import msg
from solver.tables.cells import LAST_HOUR, format_clock

_HOUR = 3600
# The rules that a limit's sentence can word, with the end that each sets.
_AS_LIMITS = {
    "earliest_clock_in": Limit("clock_in", least=0),
    "latest_clock_out": Limit("clock_out", most=0),
    "max_duty_day": Limit("duty_time", most=0, kind="day"),
    "max_duty_overnight": Limit("duty_time", most=0, kind="overnight"),
    "max_labour_day": Limit("labour", most=0, kind="day"),
    "max_labour_overnight": Limit("labour", most=0, kind="overnight"),
    "min_sleep": Limit("sleep", least=0, kind="overnight"),
    "min_rest_over_6h": Limit("break_time", 0, None, (Condition("labour", ">", 6 * _HOUR),)),
    "min_rest_over_8h": Limit("break_time", 0, None, (Condition("labour", ">", 8 * _HOUR),)),
}


def typed(unit: Unit | None, value: float) -> str:
    if unit is None:
        return "yes" if value else "no"
    as_hours = unit is Unit.CLOCK or (unit is Unit.MINUTES and value >= _HOUR)
    if as_hours or (unit is Unit.MINUTES and value % 60):
        return unit.written(value)
    return f"{value / unit.size:.12g}"


def amount(unit: Unit | None, value: float) -> str:
    if unit is None:
        return msg("yes") if value else msg("no")
    if unit is Unit.KM:
        return msg("{number} km", unit.number(value))
    if unit is Unit.MINUTES and not _HOUR <= value <= LAST_HOUR * _HOUR:
        return msg("{minutes} min", unit.number(value))
    return unit.number(value) if unit is Unit.COUNT else format_clock(round(value))


def signing(rule: str, place: str, time: str) -> str:
    if rule == "sign_on":
        return msg("{place}, signing on takes {time}", place, time)
    return msg("{place}, signing off takes {time}", place, time)


def station_sentence(column: str, station: str, value: str) -> str:
    return {
        "relief": msg("Crews may change at {station}", station),
        "rest": msg("Crews may take a break at {station}", station),
        "sleep": msg("Crews may sleep at {station}", station),
        "connection": msg("At {station}, changing vehicles takes at least {time}", station, value),
        "beds": msg("{station} has beds for {count}", station, value),
    }[column]


def rule_sentence(rule: str, depot: str, value: float, text: str) -> str:
    if like := _AS_LIMITS.get(rule):
        least, most = (None if end is None else value for end in (like.least, like.most))
        kind = "day" if like.when else like.kind
        return demand(Limit(like.measure, least, most, like.when, depot=depot, kind=kind))
    place = msg("In depot {depot}", depot) if depot else msg("In each depot")
    if rule in ("sign_on", "sign_off"):
        return signing(rule, place, text)
    for meal in MEALS:
        if rule.startswith(f"{meal}_minutes_"):
            who = msg("day duties") if rule.endswith("day") else msg("overnight duties")
            if not value:
                return msg("{place}, {duties} are owed no set time for {meal}", place, who, meal)
            return msg("{place}, {duties} have {time} free for {meal}", place, who, text, meal)
    own = _flag(rule, place, bool(value)) or _timed(rule, place, text)
    return own or msg("{place}, {rule} is {value}", place, RULES[rule].mention, text)


def _flag(rule: str, place: str, yes: bool) -> str | None:
    return {
        ("return_to_sign_on", True): msg("{place}, a duty ends where it began", place),
        ("return_to_sign_on", False): msg("{place}, a duty may end at any of its places", place),
        ("cross_midnight", True): msg("{place}, a day duty may go on through the night", place),
        ("cross_midnight", False): msg("{place}, a day duty keeps to one day’s trains", place),
    }.get((rule, yes))


def _timed(rule: str, place: str, time: str) -> str | None:
    both = place, time
    return {
        "max_extra_sign_on": msg(
            "{place}, a plan may state a clock-in up to {time} before its legs need", *both
        ),
        "max_extra_sign_off": msg(
            "{place}, a plan may state a clock-out up to {time} after its legs need", *both
        ),
        "min_connection": msg("{place}, changing vehicles takes at least {time}", *both),
        "transfer_margin": msg("{place}, a wait of at least {time} follows a transfer", *both),
        "max_gap": msg("{place}, no wait between two legs is longer than {time}", *both),
        "max_continuous": msg("{place}, crews drive at most {time} between breaks", *both),
        "min_meal_break": msg("{place}, a break of {time} or more is a meal break", *both),
        "min_relief_stop": msg("Crews may change during a stop of {time} or more", time),
    }.get(rule)
