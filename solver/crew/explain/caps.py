"""What `max_working_days` leaves for one more duty."""

import math
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import product

from solver.crew.case import DAY, Case, Depot
from solver.crew.checking.duty import days_by_date
from solver.crew.dates import Date, later
from solver.crew.explain.depots import with_depots, with_rules
from solver.crew.plan import Duty

Days = Counter[tuple[str, Date]]
_NEVER = 9 * DAY


def over_cap(case: Case, duty: Duty, used: Days) -> list[Date]:
    """The dates with no room for it beside the others' days. Those already worked have room."""
    worked = days_by_date([case.worked[duty.key]] if duty.key in case.worked else [])
    return [
        day
        for (name, day), days in days_by_date([duty]).items()
        if days > max(_room(case, used, name, day), worked[name, day])
    ]


def capped(case: Case, used: Days) -> Case:
    """The case with only the kinds of duty that each depot has room for on each date."""
    for name, day in product(case.depots, case.days):
        # A repeating day is its own morrow, so an overnight duty takes two of it.
        today, morrow = (
            _room(case, used, name, day),
            _room(case, used, name, later(day)) - (not day),
        )
        if min(today, morrow) < 1:
            change = partial(_barred, day, new=today < 1, nights=morrow < 1)
            case = with_depots(case, change, name, [day])
    return case


def _room(case: Case, used: Days, name: str, day: Date) -> float:
    cap = case.depot(name, day).rules.max_working_days
    return math.inf if cap is None else cap - used[name, day]


def _barred(day: Date, depot: Depot, new: bool, nights: bool) -> Depot:
    """On a date, by rules that spare a duty which has already clocked in, or slept."""
    if not day:
        return replace(depot, available=False) if new else with_rules(depot, max_duty_overnight=0)
    depot = with_rules(depot, earliest_clock_in=_NEVER) if new else depot
    return with_rules(depot, min_sleep=_NEVER) if nights else depot
