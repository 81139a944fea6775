"""Every legal duty of a small case, by trying every chain of legs on the product's check.

The duties are those that the search may keep to: rides run between useful stations; transfers in a
row wait at one station, and at none if they begin or end a day; and each day has a leg that is not
a transfer. A row of three or more, or one at an end of the day, goes in no circle but to take a
break between two trains. In a duty through the night, a transfer between the two days' trains is
on day 1. Duties that neither drive nor stand by are left out.

In a dated case, a transfer that leaves as early as it may does not leave before now. A duty that
has begun may be closed, and may go on with only rides, or with nothing but transfers.
"""

from copy import copy
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice, product, repeat, tee

from solver import crew
from solver.crew.case import DAY
from solver.crew.checking.duty import review_duty
from solver.crew.dates import dated, later
from tests.support.chains import day_chains, mornings_by_road, onward_chains

_LEGAL = {}


@dataclass(frozen=True)
class Candidate:
    """`trips` are those still to drive, in order. `cost` has the duty's own penalties."""

    duty: crew.Duty
    trips: tuple[int, ...]
    cost: float


@dataclass(frozen=True)
class _Bare:
    """A case without basic duties, locks, limits or skills. Cases alike in the rest share work."""

    text: str
    case: crew.Case = field(compare=False)

    @classmethod
    def of(cls, case):
        bare = replace(case, basic_duties={}, locks=(), limits=(), knowledge=())
        return cls(repr(bare), bare)


def legal_duties(case, depot):
    """A depot's legal duties, each once for every available basic duty that it fits.

    Without basic duties, each is named after the depot. Locks play no part, nor does
    anything that bears on duties together: caps on days, totals, means, shares and beds.
    """
    if not case.depots[depot].available:
        return []
    bare, home = _Bare.of(case), case.depots[depot]
    if (key := (bare.text, depot, _may_sleep(case, home))) not in _LEGAL:
        reviewed, days = _walk(bare, depot)
        tried = (_review(reviewed, home, each) for each in _round_trips(case, home, copy(days)))
        _LEGAL[key] = [Candidate(duty, r.trips, r.cost) for duty, r in tried if not r.violations]
    found = _LEGAL[key]
    if not (case.basic_duties or case.limits or case.knowledge):
        return list(found)
    names = [b.name for b in case.basic_duties.values() if b.depot == depot and b.available]
    names = names if case.basic_duties else [depot]
    named = (replace(c.duty, name=name) for name in names for c in found)
    tried = ((duty, review_duty(case, duty)) for duty in named)
    return [Candidate(duty, r.trips, r.cost) for duty, r in tried if not r.violations]


def all_legal_duties(case):
    if case.dates:
        return _dated_duties(case)
    return [duty for depot in case.depots for duty in legal_duties(case, depot)]


def effort(case, limit):
    """How many duties `legal_duties` would try at all depots, or `limit` if it is that many."""
    if case.dates:
        return sum(1 for _ in islice(_dated_tries(case, limit), limit))
    total, bare = 0, _Bare.of(case)
    for depot in case.depots.values():
        days = list(islice(copy(_walk(bare, depot.name)[1]), limit // 2))
        if len(days) == limit // 2:
            return limit
        total += sum(1 for _ in islice(_round_trips(case, depot, days), limit))
    return min(total, limit)


@lru_cache(8)
def _walk(bare, depot):
    """The case that holds the reviews so far, and its days, which each `copy` goes through anew."""
    return bare.case, tee(day_chains(bare.case, bare.case.depots[depot]))[0]


def _may_sleep(case, depot):
    kinds = {basic.kind for basic in case.basic_duties.values() if basic.depot == depot.name}
    return not case.basic_duties or "overnight" in kinds


def _round_trips(case, depot, days, mornings=None):
    """One day, or two, from the depot and back, driving something and nothing twice."""
    days = list(dict.fromkeys(days))
    homeward = [day for day in days if day.destination in depot.homes]
    yield from ((day,) for day in homeward if day.origin in depot.homes and day.trips)
    if not _may_sleep(case, depot):
        return
    seconds = homeward if mornings is None else mornings
    homeward = [day for day in seconds if day.last_day == 1 and day.destination in depot.homes]
    for first in (day for day in days if day.last_day == 1):
        if first.origin in depot.homes and case.stations[first.destination].sleep:
            for second in homeward:
                drives = first.trips.isdisjoint(second.trips) and (first.trips or second.trips)
                if second.origin == first.destination and drives:
                    yield first, second


def _review(case, depot, days):
    duty = _duty(depot, days)
    return duty, crew.review_duty(case, duty)


def _duty(depot, days, date=None):
    legs = days[0].legs + (days[1].on_day_2 if days[1:] else ())
    hours = (
        days[0].start - depot.sign_on(days[0].origin),
        days[-1].end + depot.sign_off(days[-1].destination),
    )
    kind = ("day", "overnight")[len(days) - 1]
    return crew.Duty(depot.name, depot.name, kind, *hours, legs, date)


def _dated_duties(case):
    """With each begun duty closed, and each previous duty that is still legal."""
    named = [*case.worked.values(), *case.previous]
    for duty, begun in _dated_tries(case):
        named += [duty] if begun else (replace(duty, name=name) for name in _names(case, duty))
    found = []
    for duty in dict.fromkeys(named):
        review = review_duty(case, duty)
        if not review.violations and (review.closed or _is_available(case, duty)):
            trips = tuple(trip for trip in review.trips if not case.is_past(case.trips[trip]))
            found.append(Candidate(duty, trips, review.cost))
    return found


def _is_available(case, duty):
    basic = case.basic_duties.get(duty.key)
    return case.depot_of(duty).available and (not basic or basic.available)


def _names(case, duty):
    """From scratch, a name matters if it spares the price of dropping a previous duty."""
    names = [
        b.name for b in case.basic_duties.values() if (b.depot, b.date) == (duty.depot, duty.date)
    ]
    if not case.basic_duties:
        before = case.previous if case.rules.cost_changed_duty else ()
        names = [duty.depot, *(other.name for other in before if other.date == duty.date)]
    return [name for name in names if dated(name, duty.date) not in case.worked]


def _dated_tries(case, limit=None):
    """Each duty to put to the check, and whether it has begun."""
    for date, name in product(case.dates, case.depots):
        depot = case.depot(name, date)
        days, mornings = (
            list(islice(day_chains(case, depot, d), limit)) for d in (date, later(date))
        )
        if limit in (len(days), len(mornings)):
            yield from repeat(None)
        mornings = [day for day in dict.fromkeys(mornings) if day.last_day == 1]
        for each in _round_trips(case, depot, days, mornings):
            yield _duty(depot, each, date), False
        for worked in case.worked.values():
            if (worked.depot, worked.date) == (name, date):
                yield from ((duty, True) for duty in _going_on(case, worked, mornings))


def _going_on(case, worked, mornings):
    depot = case.depot_of(worked)
    for chain in onward_chains(case, worked):
        if chain.destination in depot.homes:
            end = chain.end + depot.sign_off(chain.destination) - DAY * (worked.kind == "overnight")
            yield replace(worked, legs=chain.legs, clock_out=end)
        if chain.last_day == 1 and case.stations[chain.destination].sleep:
            by_road = all(leg.activity == "transfer" for leg in chain.legs[len(worked.legs) :])
            roads = mornings_by_road(case, depot, chain, worked.date) if by_road else ()
            for day in (*mornings, *roads):
                if day.origin == chain.destination and day.destination in depot.homes:
                    end, legs = day.end + depot.sign_off(day.destination), chain.legs + day.on_day_2
                    yield replace(worked, kind="overnight", legs=legs, clock_out=end)
