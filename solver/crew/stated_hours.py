"""Plans made elsewhere, whose clock-ins and clock-outs may be wider than their legs need."""

import math
from collections.abc import Iterable
from dataclasses import replace

from solver.crew.case import DAY, Case, Depot
from solver.crew.checking.duty import review_duty
from solver.crew.plan import Duty

EXTRA_RULES = ("max_extra_sign_on", "max_extra_sign_off")


def taking_stated_hours(case: Case) -> Case:
    """The case with any wider hours allowed, except where it sets a bound on them."""
    depots = {name: _lenient(depot) for name, depot in case.depots.items()}
    depots_on = {key: _lenient(depot) for key, depot in case.depots_on.items()}
    return replace(case, depots=depots, depots_on=depots_on)


def _lenient(depot: Depot) -> Depot:
    before, after = (getattr(depot.rules, rule) or DAY for rule in EXTRA_RULES)
    rules = replace(depot.rules, max_extra_sign_on=before, max_extra_sign_off=after)
    return replace(depot, rules=rules)


def wider_hours(case: Case, duties: Iterable[Duty]) -> dict[str, int]:
    """The least minutes that each of the two rules needs, if the case allows too little."""
    most = dict.fromkeys(EXTRA_RULES, 0)
    for duty in duties:
        review = review_duty(case, duty)
        wider = review.clock_in - duty.clock_in, duty.clock_out - review.clock_out
        for rule, extra in zip(EXTRA_RULES, wider, strict=True):
            most[rule] = max(most[rule], min(extra, DAY))
    return {rule: math.ceil(extra / 60) for rule, extra in most.items() if extra}


def overrides_for(case: Case, duties: Iterable[Duty]) -> dict[str, str]:
    """Those that let a run keep these duties as they are, where the case sets no bound."""
    found: dict[str, str] = {}
    for rule, minutes in wider_hours(case, duties).items():
        bound = {d.name for d in case.depots_on.values() if getattr(d.rules, rule)}
        unset = [n for n, d in case.depots.items() if not (getattr(d.rules, rule) or n in bound)]
        keys = [rule] if len(unset) == len(case.depots) else [f"{rule}@{name}" for name in unset]
        found |= dict.fromkeys(keys, str(minutes))
    return found
