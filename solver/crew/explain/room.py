"""What the depots' hard totals, means and shares leave for one more duty, as limits on it.

The search takes no notice of a depot's limits in a trial, but it keeps those on a single duty.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.checking.limits import Measures
from solver.crew.limits import ROUNDING, Condition, Limit
from solver.crew.plan import Duty

# No duty comes near this, and the search can still hold it.
_BEYOND = 10**9


def room_left(case: Case, limit: Limit, duties: Sequence[tuple[Duty, Measures]]) -> Iterator[Limit]:
    """A duty keeps these if, and only if, it can join `duties` without breaking the limit."""
    for depot in (name for name in case.depots if limit.depot in ("", name)):
        group = [m for d, m in duties if d.depot == depot and limit.concerns(depot, d.kind)]
        chosen = [measures[limit.measure] for measures in group if limit.holds_for(measures)]
        each = Limit(
            limit.measure, when=limit.when, depot=depot, kind=limit.kind, dates=limit.dates
        )
        if limit.scope == "share":
            yield from _share(limit, each, len(chosen), (len(group) + 1) / 100)
        else:
            yield _sum(limit, each, sum(chosen), len(chosen) + 1 if limit.scope == "mean" else 1)


def _sum(limit: Limit, each: Limit, used: int, times: int) -> Limit:
    least = (limit.least or 0) * times - used
    most = _BEYOND if limit.most is None else min(limit.most * times - used, _BEYOND)
    least, most = math.ceil(least - ROUNDING), math.floor(most + ROUNDING)
    if max(least, 0) > most:
        return _barred(each)
    return replace(each, least=least if least > 0 else None, most=most)


def _share(limit: Limit, each: Limit, counted: int, times: float) -> Iterator[Limit]:
    if limit.excess(counted + 1, times):
        yield _barred(each)
    if limit.excess(counted, times):
        yield from (_demanded(each, condition) for condition in limit.when)


def _barred(each: Limit) -> Limit:
    return replace(each, measure="duties", most=0)


def _demanded(each: Limit, condition: Condition) -> Limit:
    """Measures are whole numbers, so a strict sign moves the end by one."""
    amount, always = condition.amount, replace(each, measure=condition.measure, when=())
    match condition.sign:
        case "<":
            return replace(always, most=math.ceil(amount) - 1)
        case "<=":
            return replace(always, most=math.floor(amount))
        case ">":
            return replace(always, least=math.floor(amount) + 1)
    return replace(always, least=math.ceil(amount))
