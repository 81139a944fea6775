"""Every legal duty of a small case, by trying every chain of legs on the product's check.

The duties are those that the search may keep to: rides run between useful stations; transfers in a
row wait at one station, and at none if they begin or end a day; and each day has a leg that is not
a transfer. A row of three or more, or one at an end of the day, goes in no circle but to take a
break between two trains. In a duty through the night, a transfer between the two days' trains is
on day 1. Duties that neither drive nor stand by are left out.
"""

from copy import copy
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice, tee

from solver import crew
from solver.crew.checking.duty import review_duty
from tests.support.chains import day_chains

_LEGAL = {}


@dataclass(frozen=True)
class Candidate:
    """`trips` index `Case.trips`, in the order driven. `cost` has the duty's own penalties."""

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
    return [duty for depot in case.depots for duty in legal_duties(case, depot)]


def effort(case, limit):
    """How many duties `legal_duties` would try at all depots, or `limit` if it is that many."""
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


def _round_trips(case, depot, days):
    """One day, or two, from the depot and back, driving something and nothing twice."""
    days = list(dict.fromkeys(days))
    homeward = [day for day in days if day.destination in depot.homes]
    yield from ((day,) for day in homeward if day.origin in depot.homes and day.trips)
    if not _may_sleep(case, depot):
        return
    homeward = [day for day in homeward if day.last_day == 1]
    for first in (day for day in days if day.last_day == 1):
        if first.origin in depot.homes and case.stations[first.destination].sleep:
            for second in homeward:
                drives = first.trips.isdisjoint(second.trips) and (first.trips or second.trips)
                if second.origin == first.destination and drives:
                    yield first, second


def _review(case, depot, days):
    legs = days[0].legs + (days[1].on_day_2 if days[1:] else ())
    hours = (
        days[0].start - depot.sign_on(days[0].origin),
        days[-1].end + depot.sign_off(days[-1].destination),
    )
    duty = crew.Duty(depot.name, depot.name, ("day", "overnight")[len(days) - 1], *hours, legs)
    return duty, crew.review_duty(case, duty)
