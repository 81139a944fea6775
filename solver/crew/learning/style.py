"""Limits that give new duties the style of the plan's.

Those on one duty's length and shape are hard. Those that a disaster may force a plan to pass are
soft: rides, transfers, and all that is about a depot's duties together.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean, quantiles

from solver.crew.case import Case
from solver.crew.checking.duty import measure_duty
from solver.crew.learning.labour import Measured
from solver.crew.learning.present_limits import end_of
from solver.crew.learning.proposal import Proposal
from solver.crew.learning.samples import ENOUGH, Sample, Spread, proposal, round_off
from solver.crew.learning.settings import LimitEnd, RuleValue
from solver.crew.limits import Condition, Limit
from solver.crew.plan import Kind
from solver.crew.reading.limit_conflicts import unknown_hops
from solver.messages import msg

_KINDS: tuple[Kind, ...] = ("day", "overnight")
_HALF_HOUR = 1800
_SHORTEST_MEAL = 1800
# Prices, where a working day costs 1 and a trip without a driver 100.
_A_LEG, _A_LONG_DAY, _A_CHANGE, _A_MINUTE = 0.5, 0.3, 0.05, 0.002
# The price of each mean, and the steps of its exact and its rounded value.
_MEANS = {"labour": (_A_MINUTE, 1, 300), "changes": (_A_CHANGE, 0.01, 0.1)}


def _spread(measured: Measured, measure: str, ceiling: bool = True) -> Spread:
    return Spread([Sample(values[measure], duty) for duty, values in measured.items()], ceiling)


def _of_kind(measured: Measured, kind: str) -> Measured:
    return {duty: values for duty, values in measured.items() if duty.kind == kind}


def _most(measured: Measured, measure: str) -> int:
    return max(values[measure] for values in measured.values())


def meal_break_proposal(case: Case, measured: Measured) -> Iterator[Proposal]:
    """What counts as a meal break, if the day duties have one and a longer one would not do."""
    days = _of_kind(measured, "day")
    present = {depot.rules.min_meal_break for depot in case.depots.values()}
    if len(present) > 1 or not days or not (dining := _dining(days)[1]):
        return
    found = _spread(dining, "longest_break", False).propose(RuleValue("min_meal_break"), *present)
    at, above = (_under_meal_break(case, days, int(found.exact) + more) for more in (0, 1))
    binds = _says_more(at) and _most(above, "meal_stint") > _most(at, "meal_stint")
    if binds and found.exact != found.present:
        yield replace(found, needed=False)


def _under_meal_break(case: Case, measured: Measured, length: int) -> Measured:
    depots = {
        name: replace(depot, rules=replace(depot.rules, min_meal_break=length))
        for name, depot in case.depots.items()
    }
    other = replace(case, depots=depots)
    return {duty: measure_duty(other, duty) for duty in measured}


def _dining(measured: Measured) -> tuple[tuple[Condition, ...], Measured]:
    """Which duties all have a meal break, if most do: every one, or those over some length."""
    hungry = [m["duty_time"] for m in measured.values() if m["longest_break"] < _SHORTEST_MEAL]
    if not hungry:
        return (), measured
    longer = Condition("duty_time", ">", math.ceil(max(hungry) / _HALF_HOUR) * _HALF_HOUR)
    dining = {duty: values for duty, values in measured.items() if longer.holds(values)}
    return ((longer,), dining) if 2 * len(dining) >= len(measured) else ((), {})


def _says_more(measured: Measured) -> bool:
    """Whether a limit on the time without a meal break is not one on the duty's length."""
    return _most(measured, "meal_stint") < _most(measured, "duty_time")


def duty_limits(case: Case, measured: Measured) -> Iterator[Proposal]:
    has_km = next(unknown_hops(case), None) is None
    for kind in _KINDS:
        if not (own := _of_kind(measured, kind)):
            continue
        telling = {
            "driving": _most(own, "driving"),
            "km": has_km and _most(own, "km"),
            "stint": _most(own, "stint") < _most(own, "meal_stint"),
            "meal_stint": _says_more(own),
            "breaks": True,
            "night": _most(own, "night"),
            "changes": True,
            "rides": True,
            "transfers": case.transfers,
        }
        for measure in filter(telling.get, telling):
            penalty = _A_LEG if measure in ("rides", "transfers") else None
            limit = Limit(measure, kind=kind, penalty=penalty)
            yield from _by_depot(case, limit, _spread(own, measure))
        when, dining = _dining(own)
        if (breaks := _spread(dining or own, "longest_break", ceiling=False)).worst.value:
            yield from _by_depot(case, Limit("longest_break", when=when, kind=kind), breaks)
    yield from _no_nights(case, measured)


def _by_depot(case: Case, limit: Limit, spread: Spread) -> Iterator[Proposal]:
    setting, present = end_of(case, limit, spread.ceiling)
    yield spread.propose(setting, present)
    for depot, own in spread.by(lambda sample: sample.duty.depot).items():
        here, present = end_of(case, replace(limit, depot=depot), spread.ceiling)
        if present is not None or own.is_tighter(spread, setting.unit):
            yield own.propose(here, present)


def _no_nights(case: Case, measured: Measured) -> Iterator[Proposal]:
    """Or a new plan could escape every limit on day duties by sleeping."""
    could = any(station.sleep for station in case.stations.values())
    rostered = any(basic.kind == "overnight" for basic in case.basic_duties.values())
    if could and not rostered and len(_of_kind(measured, "day")) == len(measured) >= ENOUGH:
        setting, present = end_of(case, Limit("duties", kind="overnight"), True)
        evidence = msg("All {count} duties are day duties.", len(measured))
        yield proposal(setting, evidence, 0, 0, present, True)


def depot_limits(case: Case, measured: Measured) -> Iterator[Proposal]:
    depots = {
        name: own
        for name in case.depots
        if len(own := {d: m for d, m in measured.items() if d.depot == name}) >= ENOUGH
    }
    for depot, own in depots.items():
        for kind in _KINDS:
            if len(alike := _of_kind(own, kind)) >= ENOUGH:
                yield from _means(case, depot, kind, alike)
        yield from _long_days(case, depot, [m["duty_time"] for m in _of_kind(own, "day").values()])
        driven, whole = (sum(m["driving"] for m in each.values()) for each in (own, measured))
        if 0 < driven < whole:
            # A ceiling shares the work out as well as a floor, and a cut timetable still keeps it.
            limit = Limit("driving", scope="total", depot=depot, penalty=_A_MINUTE)
            setting, present = end_of(case, limit, True)
            facts = setting.amount(driven), round(100 * driven / whole)
            evidence = msg("Its duties drive {amount}, which is {percent}% of the work.", *facts)
            rounded = round_off(driven, setting.unit, up=True)
            yield proposal(setting, evidence, driven, rounded, present, True)


def _means(case: Case, depot: str, kind: Kind, measured: Measured) -> Iterator[Proposal]:
    for measure, (penalty, fine, step) in _MEANS.items():
        values = [each[measure] for each in measured.values()]
        if min(values) < max(values):
            limit = Limit(measure, scope="mean", depot=depot, kind=kind, penalty=penalty)
            setting, present = end_of(case, limit, True)
            exact, rounded = (_up(fmean(values), size) for size in (fine, step))
            evidence = _mean_evidence(setting, values, exact)
            yield proposal(setting, evidence, exact, rounded, present, True)


def _mean_evidence(setting: LimitEnd, values: Sequence[int], mean: float) -> str:
    facts = len(values), *map(setting.amount, (min(values), max(values), mean))
    return msg("{count} duties range from {least} to {most}; mean {mean}.", *facts)


def _long_days(case: Case, depot: str, lengths: Sequence[int]) -> Iterator[Proposal]:
    """A long day is one over the half hour that at most a quarter of the depot's pass."""
    if len(lengths) < ENOUGH:
        return
    long = _up(quantiles(lengths, n=4)[-1], _HALF_HOUR)
    if count := sum(length > long for length in lengths):
        when = (Condition("duty_time", ">", long),)
        limit = Limit("duties", None, None, when, "share", depot, "day", _A_LONG_DAY)
        setting, present = end_of(case, limit, True)
        exact, rounded = (_up(100 * count / len(lengths), step) for step in (0.01, 5))
        evidence = msg("That is so for {count} of its {total} day duties.", count, len(lengths))
        yield proposal(setting, evidence, exact, rounded, present, True)


def _up(value: float, step: float) -> float:
    return round(math.ceil(round(value / step, 9)) * step, 2)
