"""Limits that are sound in themselves, but cannot be kept or judged in this case."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import get_args

from solver.crew.case import Case
from solver.crew.checking.limit_words import mention
from solver.crew.dates import Date
from solver.crew.limits import Limit, built_in
from solver.crew.plan import Kind
from solver.crew.rules import DepotRules
from solver.messages import COMMA, msg
from solver.tables.reader import Row

_HOPS_NAMED = 5
# The measures that are never less than this one, in any duty.
_WITHIN = {
    "driving": ("labour", "duty_time"),
    "stint": ("meal_stint", "labour", "duty_time"),
    "longest_break": ("break_time", "duty_time"),
    **dict.fromkeys(("labour", "meal_stint", "break_time", "sleep", "night"), ("duty_time",)),
}


def report_conflicts(
    limits: Sequence[tuple[Limit, Row]], rules: Mapping[Date, Mapping[str, DepotRules]]
) -> None:
    """Fault each hard limit that asks the opposite of an earlier one, or of a depot's rules."""
    hard = [(limit, row) for limit, row in limits if limit.hard]
    for number, (limit, row) in enumerate(hard):
        for other, _ in hard[:number]:
            if row.ok and (column := opposes(limit, other)):
                facts = other.row, mention(other)
                row.fault(column, msg("contradicts row {row}, {limit}: both are hard", *facts))
        days = (day for day in rules if limit.dates is None or day in limit.dates)
        for depot, own in dict.fromkeys(pair for day in days for pair in rules[day].items()):
            if row.ok and limit.depot in ("", depot) and not limit.when:
                _against_rules(limit, row, depot, own)


def _against_rules(limit: Limit, row: Row, depot: str, rules: DepotRules) -> None:
    """A limit that only rules out one kind of duty may be meant to."""
    kinds = [kind for kind in get_args(Kind) if limit.concerns(depot, kind)]
    opposed = [[r for r in built_in(rules, kind) if opposes(limit, r)] for kind in kinds]
    if all(opposed):
        rule = min(opposed[0], key=lambda rule: rule.measure != limit.measure)
        message = msg("contradicts {rule} in depot {depot}", mention(rule), depot)
        row.fault(opposes(limit, rule), message)


def opposes(limit: Limit, other: Limit) -> str:
    """The column of `limit` that leaves no room beside `other`, or a blank."""
    if not _same_duties(limit, other):
        return ""
    return "min" if _above(limit, other) else "max" if _above(other, limit) else ""


def _above(floor: Limit, ceiling: Limit) -> bool:
    if floor.least is None or ceiling.most is None or floor.least <= ceiling.most:
        return False
    return ceiling.measure in (floor.measure, *_WITHIN.get(floor.measure, ()))


def _same_duties(one: Limit, other: Limit) -> bool:
    """Whether both bound the same duties alike. A bound on each duty is also one on their mean."""
    if one.depot and other.depot and one.depot != other.depot:
        return False
    if one.dates is not None and other.dates is not None and one.dates.isdisjoint(other.dates):
        return False
    same_when = set(one.when) == set(other.when)
    if one.scope == other.scope == "duty":
        return same_when and (not one.kind or other.kind in ("", one.kind))
    if {one.scope, other.scope} == {"duty", "mean"}:
        each, mean = (one, other) if one.scope == "duty" else (other, one)
        return same_when and (each.kind in ("", mean.kind) or bool(each.rule and not mean.kind))
    return same_when and (one.scope, one.kind) == (other.scope, other.kind)


def report_unknown_distances(case: Case, limits: Sequence[tuple[Limit, Row]]) -> None:
    needing = [(limit, row) for limit, row in limits if "km" in limit.measures]
    if not needing or not (hops := list(unknown_hops(case))):
        return
    named = [msg("{origin} to {destination}", *hop) for hop in hops[:_HOPS_NAMED]]
    if more := len(hops) - len(named):
        named.append(msg("and {count} more", more))
    message = msg(
        "needs distances that are not known: {hops}. Add them to the distances table, or give "
        "both stations a km on one line",
        COMMA.join(named),
    )
    for limit, row in needing:
        row.fault("measure" if limit.measure == "km" else "when", message)


def unknown_hops(case: Case) -> Iterator[tuple[str, str]]:
    """Each pair of stations that a crewed train runs between, with no distance."""
    crewed = (train for train in case.trains.values() if train.type != "ride")
    pairs = ((a.station, b.station) for train in crewed for a, b in pairwise(train.calls))
    hops = {frozenset(pair): pair for pair in dict.fromkeys(pairs)}
    return (hop for hop in hops.values() if case.distance(*hop) is None)
