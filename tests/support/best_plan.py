"""The cheapest plan of a small case, by trying every set of the brute force's duties."""

from dataclasses import replace
from functools import cache
from itertools import count, product
from math import inf
from operator import add
from typing import NamedTuple

from solver import crew
from solver.crew.changes import same_course
from solver.crew.checking.duty import days_by_date
from solver.crew.checking.measures import MEASURES
from solver.crew.dates import later


class Best(NamedTuple):
    """Where the case has no basic duties, the `duties` are numbered."""

    cost: float
    duties: tuple[crew.Duty, ...] = ()


def best_plan(case, duties):
    """Settles each begun duty. Then takes the first trip not yet decided, and either leaves it or
    gives it to some duty.

    Its cost is infinite if no plan keeps the hard totals, means and shares.
    """
    caps, joint, begun = _caps(case), _joint(case), list(case.worked)
    change = case.rules.cost_changed_duty
    previous = {duty.key: duty for duty in case.previous} if change else {}

    def is_named(duty):
        return bool(case.basic_duties) or duty.key in previous or duty.key in case.worked

    cheapest = {}
    for one in duties:
        name = frozenset([one.duty.key] if is_named(one.duty) else [])
        uses = tuple(use(one.duty) for use, _ in caps)
        adds = tuple(n for each in joint for n in _adds(case, *each, one.duty))
        key = frozenset(one.trips), name, uses, adds
        # Every previous duty is paid for at the start, as if it were dropped.
        before = previous.get(one.duty.key)
        cost = one.cost + change * (-same_course(case, before, one.duty) if before else 1)
        if key not in cheapest or cost < cheapest[key][0]:
            cheapest[key] = cost, one.duty
    coming = [index for index, trip in enumerate(case.trips) if not case.is_past(trip)]
    options = {first: [] for first in (*begun, *coming)}
    for key, (cost, duty) in cheapest.items():
        if key[0] or duty.key in case.worked:
            options[duty.key if duty.key in case.worked else min(key[0])].append((*key, cost, duty))

    @cache
    def best(settled, left, names, room, sums):
        if settled < len(begun):
            first, (cost, plan), settled = begun[settled], (inf, ()), settled + 1
        elif left:
            first = min(left)
            cost, plan = best(settled, left - {first}, names, room, sums)
            cost += case.rules.cost_uncovered * case.trips[first].importance * (first in case.due)
        else:
            return sum(_price(each[0], *sums[2 * n :][:2]) for n, each in enumerate(joint)), ()
        for trips, name, uses, adds, own, duty in options[first]:
            if trips <= left and names.isdisjoint(name):
                rest = tuple(free - used for free, used in zip(room, uses, strict=True))
                if min(rest, default=0) >= 0:
                    after = left - trips, names | name, rest, (*map(add, sums, adds),)
                    more, others = best(settled, *after)
                    if own + more < cost:
                        cost, plan = own + more, (duty, *others)
        return cost, plan

    room = tuple(cap for _, cap in caps)
    cost, plan = best(0, frozenset(coming), frozenset(), room, (0, 0) * len(joint))
    taken = {duty.name for duty in (*previous.values(), *case.worked.values())}
    numbers = (name for name in map(str, count(1)) if name not in taken)
    plan = tuple(duty if is_named(duty) else replace(duty, name=next(numbers)) for duty in plan)
    return Best(float(cost) + change * len(previous), plan)


def _caps(case):
    """Each depot's working days and each station's beds: what a duty uses, and what there is."""

    def days(*where):
        return lambda duty: days_by_date([duty])[where]

    def beds(*where):
        return lambda duty: int((_sleeps_at(case, duty), duty.date) == where)

    caps, worked = [], days_by_date(case.worked.values())
    for where in product(case.depots, dict.fromkeys((*case.days, *map(later, case.days)))):
        if (cap := case.depot(*where).rules.max_working_days) is not None:
            caps.append((days(*where), max(cap, worked[where])))
    caps += [(beds(s.id, day), s.beds) for s in case.stations.values() for day in case.days]
    return [(use, cap) for use, cap in caps if cap is not None]


def _sleeps_at(case, duty):
    """Nowhere, if its night is past."""
    if duty.kind == "day" or (duty.key in case.worked and case.worked[duty.key].kind != "day"):
        return None
    return next(leg.origin for leg in duty.legs if leg.day == 2)


def _joint(case):
    return [
        (limit, depot, day)
        for day, depot in product(case.days, case.depots)
        for limit in case.limits_on(day)
        if limit.scope != "duty" and limit.depot in ("", depot)
    ]


def _adds(case, limit, depot, day, duty):
    """What a duty adds to the sum, and to the number of duties that its bounds are scaled by."""
    closed = case.worked.get(duty.key) == duty
    if (duty.depot, duty.date) != (depot, day) or limit.kind not in ("", duty.kind) or closed:
        return 0, 0
    measures = crew.review_duty(case, duty).measures
    chosen = limit.holds_for(measures)
    counted = {"total": 0, "mean": int(chosen), "share": 1}[limit.scope]
    return chosen * measures[limit.measure], counted


def _price(limit, total, duties):
    times = {"total": 1, "mean": duties, "share": duties / 100}[limit.scope]
    over = 0 if limit.most is None else total - limit.most * times
    under = 0 if limit.least is None else limit.least * times - total
    if (miss := max(over, under)) <= 1e-6:
        return 0
    return inf if limit.hard else limit.penalty * miss / MEASURES[limit.measure].unit.size
