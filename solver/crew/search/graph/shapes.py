"""Which graphs a depot's duties of one kind need, and the limits that those settle."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from solver.crew.case import DAY, LONG_AGO, Case, Depot
from solver.crew.dates import Date, later
from solver.crew.limits import ROUNDING, Limit, built_in
from solver.crew.plan import Kind
from solver.crew.rules import MEALS
from solver.crew.search.graph.records import HAS_WORKED, NEVER, Timing

Meals = tuple[tuple[int, int, int], ...]


class Family(NamedTuple):
    """The duties of one depot and kind that begin on one date."""

    depot: Depot
    kind: Kind
    date: Date

    @property
    def key(self) -> tuple[str, Kind, Date]:
        return self.depot.name, self.kind, self.date

    @property
    def working_days(self) -> tuple[Date, ...]:
        return (self.date,) if self.kind == "day" else (self.date, later(self.date))


def whole_ends(limit: Limit) -> tuple[int, int]:
    """The least and the most that a measure may be, being whole."""
    least = 0 if limit.least is None else math.ceil(limit.least - ROUNDING)
    return least, NEVER if limit.most is None else min(NEVER, math.floor(limit.most + ROUNDING))


def allowed(case: Case, family: Family, measure: str) -> tuple[int, int]:
    """The range of a measure that the rules and the hard limits leave to every such duty."""
    depot, kind, day = family
    limits = (*built_in(depot.rules, kind), *case.limits_on(day))
    own = (one for one in limits if one.measure == measure and one.concerns(depot.name, kind))
    ends = [(0, NEVER), *(whole_ends(limit) for limit in own if always_holds(limit))]
    return max(least for least, _ in ends), min(most for _, most in ends)


def left_to_labels(case: Case, family: Family) -> tuple[Limit, ...]:
    """The limits on such duties, less those that only tighten a rule that the search has anyway."""
    depot, kind, day = family
    rules = [rule for rule in built_in(depot.rules, kind) if not rule.when]
    settled = {(rule.measure, rule.least is None) for rule in rules} | {("overtime", True)}

    def is_settled(limit: Limit) -> bool:
        ends = (limit.least, False), (limit.most, True)
        asked = {(limit.measure, is_most) for end, is_most in ends if end is not None}
        return always_holds(limit) and asked <= settled

    return tuple(
        one for one in case.limits_on(day) if one.concerns(depot.name, kind) and not is_settled(one)
    )


def always_holds(limit: Limit) -> bool:
    return limit.hard and limit.scope == "duty" and not limit.when


def shapes_of(case: Case, family: Family) -> Iterator[tuple[Timing, Meals]]:
    """All that each graph depends on. Depots that agree on this share one."""
    depot, kind, date = family
    rules, nights = depot.rules, int(kind == "overnight")
    limits = left_to_labels(case, family)
    sleeps = [one for one in limits if one.measure == "sleep" and one.scope == "duty"]
    for days in (2,) if nights else (1, 2) if rules.cross_midnight else (1,):
        meals = tuple(
            (getattr(rules, f"{meal}_from") + day, getattr(rules, f"{meal}_until") + day, length)
            for day in range(0, days * DAY, DAY)
            for meal in MEALS
            if (length := getattr(rules, f"{meal}_minutes_{kind}"))
        )
        timing = Timing(
            days=days,
            nights=nights,
            every_way=int(bool(limits)),
            stays=int(any(limit.measure == "changes" for limit in limits)),
            sign_on=rules.sign_on,
            sign_off=rules.sign_off,
            min_break=rules.min_break,
            min_connection=rules.min_connection,
            transfer_margin=rules.transfer_margin,
            max_gap=rules.max_gap,
            min_sleep=allowed(case, family._replace(kind="overnight"), "sleep")[0],
            full_sleep=max([0, *(whole_ends(one)[0] for one in sleeps)]) * nights,
            max_continuous=rules.max_continuous,
            max_duty=allowed(case, family, "duty_time")[1],
            max_labour=allowed(case, family, "labour")[1],
            rest_over_6h=0 if nights else rules.min_rest_over_6h,
            rest_over_8h=0 if nights else rules.min_rest_over_8h,
            all_meals=(1 << len(meals)) - 1 | HAS_WORKED * bool(limits),
            now=max(LONG_AGO, case.now_on(date)),
            repeats=int(date is None),
        )
        yield timing, meals
