"""The cheapest plan of a small case, by trying every set of the brute force's duties."""

from dataclasses import replace
from functools import cache
from math import inf
from operator import add
from typing import NamedTuple

from solver import crew
from solver.crew.checking.measures import MEASURES


class Best(NamedTuple):
    """Where the case has no basic duties, the `duties` are numbered."""

    cost: float
    duties: tuple[crew.Duty, ...] = ()


def best_plan(case, duties):
    """Takes the first trip not yet decided, and either leaves it or gives it to some duty.

    Its cost is infinite if no plan keeps the hard totals, means and shares.
    """
    caps, joint = _caps(case), _joint(case)
    cheapest = {}
    for one in duties:
        name = frozenset([one.duty.name] if case.basic_duties else [])
        uses = tuple(use(one.duty) for use, _ in caps)
        adds = tuple(n for limit, depot in joint for n in _adds(case, limit, depot, one.duty))
        key = frozenset(one.trips), name, uses, adds
        if key not in cheapest or one.cost < cheapest[key].cost:
            cheapest[key] = one
    starting = {trip: [] for trip in range(len(case.trips))}
    for key, one in cheapest.items():
        starting[min(one.trips)].append((*key, one))

    @cache
    def best(left, names, room, sums):
        if not left:
            return sum(_price(limit, *sums[2 * n :][:2]) for n, (limit, _) in enumerate(joint)), ()
        trip = min(left)
        cost, plan = best(left - {trip}, names, room, sums)
        cost += case.rules.cost_uncovered * case.trips[trip].importance
        for trips, name, uses, adds, one in starting[trip]:
            if trips <= left and names.isdisjoint(name):
                rest = tuple(free - used for free, used in zip(room, uses, strict=True))
                if min(rest, default=0) >= 0:
                    more, others = best(left - trips, names | name, rest, (*map(add, sums, adds),))
                    if one.cost + more < cost:
                        cost, plan = one.cost + more, (one.duty, *others)
        return cost, plan

    room = tuple(cap for _, cap in caps)
    cost, plan = best(frozenset(starting), frozenset(), room, (0, 0) * len(joint))
    if not case.basic_duties:
        plan = tuple(replace(duty, name=str(number)) for number, duty in enumerate(plan, 1))
    return Best(float(cost), plan)


def _caps(case):
    """Each depot's working days and each station's beds: what a duty uses, and what there is."""

    def days(depot):
        return lambda duty: (duty.depot == depot) * (2 if duty.kind == "overnight" else 1)

    def beds(station):
        return lambda duty: int(_sleeps_at(duty) == station)

    caps = [(days(depot.name), depot.rules.max_working_days) for depot in case.depots.values()]
    caps += [(beds(station.id), station.beds) for station in case.stations.values()]
    return [(use, cap) for use, cap in caps if cap is not None]


def _sleeps_at(duty):
    return next((g.origin for g in duty.legs if g.day == 2 and duty.kind == "overnight"), None)


def _joint(case):
    together = [limit for limit in case.limits if limit.scope != "duty"]
    return [(one, depot) for one in together for depot in case.depots if one.depot in ("", depot)]


def _adds(case, limit, depot, duty):
    """What a duty adds to the sum, and to the number of duties that its bounds are scaled by."""
    if duty.depot != depot or limit.kind not in ("", duty.kind):
        return 0, 0
    measures = crew.review_duty(case, duty).measures
    chosen = limit.holds_for(measures)
    counted = {"total": 0, "mean": int(chosen), "share": 1}[limit.scope]
    return chosen * measures[limit.measure], counted


def _price(limit, total, count):
    times = {"total": 1, "mean": count, "share": count / 100}[limit.scope]
    over = 0 if limit.most is None else total - limit.most * times
    under = 0 if limit.least is None else limit.least * times - total
    if (miss := max(over, under)) <= 1e-6:
        return 0
    return inf if limit.hard else limit.penalty * miss / MEASURES[limit.measure].unit.size
