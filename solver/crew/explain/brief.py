"""Duties whose hours are told to the user, and so must suit the work.

To a trial a duty's length costs nothing, and it would as soon take two days for a morning's trip.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from solver.crew.case import DAY, BasicDuty, Case
from solver.crew.checking.duty import review_duty
from solver.crew.explain.fixes import AllOf, SetRule
from solver.crew.explain.trials import BudgetError
from solver.crew.plan import Duty
from solver.engine.clock import TimeUpError

Run = Callable[[Case, list[int]], dict[int, Duty]]
_ONE_DAY = AllOf((SetRule("max_duty_overnight", 0), SetRule("cross_midnight", False)))
_NO_ALLOWANCE = AllOf((SetRule("max_early_clock_in", 0), SetRule("max_late_clock_out", 0)))
# Seconds at either end that are not worth another trial, and the duties that get such trials.
_NEAR, _MOST_DUTIES = 20 * 60, 20


def brief_duties(run: Run, case: Case, trips: list[int]) -> dict[int, Duty]:
    """A duty for each trip that has one: of one day if that will do, and no longer than needed."""
    if not trips:
        return {}
    found = run(_ONE_DAY.apply(case), trips)
    found |= run(case, [trip for trip in trips if trip not in found])
    shown: dict[Duty, list[int]] = {}
    for trip, duty in found.items():
        shown.setdefault(duty, []).append(trip)
    for duty, own in list(shown.items())[:_MOST_DUTIES]:
        found |= dict.fromkeys(own, shortened(run, case, duty, own))
    return found


def shortened(run: Run, case: Case, duty: Duty, trips: list[int]) -> Duty:
    """One of its kind that drives the trips too, with the least time before and after them."""
    steps = [step for step in review_duty(case, duty).steps if step.trip in trips]
    if not steps:
        return duty
    rules, night = case.depot_of(duty).rules, DAY * (duty.kind == "overnight")
    # Each end is moved by halves towards the trips.
    ends = steps[0].start - rules.sign_on, steps[-1].end - night + rules.sign_off
    with suppress(TimeUpError, BudgetError):
        for side, nearest in enumerate(ends):
            inwards, edge = 1 - 2 * side, nearest
            while inwards * (edge - (hours := [duty.clock_in, duty.clock_out])[side]) > _NEAR:
                hours[side] = (hours[side] + edge) // 2
                basic = BasicDuty(
                    duty.name, duty.depot, duty.kind, hours[0], hours[1], date=duty.date
                )
                within = _NO_ALLOWANCE.apply(replace(case, basic_duties={duty.key: basic}))
                other = run(within, trips).get(trips[0])
                if other and other.kind == duty.kind and _drives(case, other, trips):
                    duty = other
                else:
                    edge = hours[side]
    return duty


def _drives(case: Case, duty: Duty, trips: list[int]) -> bool:
    return set(review_duty(case, duty).trips).issuperset(trips)
