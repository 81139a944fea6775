"""Dates that are alike, as one repeating day whose duties they can all take."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import product

from solver.crew.case import BasicDuty, Case, Knowledge, Neighbour
from solver.crew.dates import later
from solver.crew.plan import Duty
from solver.crew.trips import cut_trips


@dataclass(frozen=True)
class LikeDays:
    dates: tuple[date, ...]
    day: Case

    def unrolled(self, duties: Sequence[Duty], before: int, after: int) -> Iterator[Duty]:
        """On each date with so many like ones on either side. Two days need one fewer before."""
        for day, duty in product(self.dates, duties):
            sides = range(-max(0, before - duty.legs[-1].day + 1), after + 1)
            if all(later(day, side) in self.dates for side in sides):
                yield replace(duty, date=day)


def like_days(case: Case) -> list[LikeDays]:
    """Each set of dates that are alike and to be planned whole, if it has three in a row."""
    trips: dict[object, list[int]] = {day: [] for day in case.dates}
    for number, trip in enumerate(case.trips if case.dates else ()):
        trips[trip.date].append(number)
    keep = {lock.duty for lock in case.locks if lock.action == "keep"}
    kept = {duty.date for duty in (*case.worked.values(), *case.previous) if duty.key in keep}
    kept |= {duty.date for duty in case.worked.values()}
    groups: dict[object, list[date]] = {}
    for day in case.dates:
        if trips[day] and case.due.issuperset(trips[day]) and day not in kept:
            groups.setdefault(_looks(case, day), []).append(day)
    return [
        LikeDays(tuple(own), _repeating(case, own, trips[own[0]]))
        for own in groups.values()
        if any(later(day, -1) in own and later(day) in own for day in own)
    ]


def _looks(case: Case, day: date) -> object:
    basics = (b for b in case.basic_duties.values() if b.date == day and b.available)
    return (
        tuple(replace(train, date=None) for train in case.trains.values() if train.date == day),
        frozenset((b.name, b.depot, b.kind, b.clock_in, b.clock_out) for b in basics),
        tuple(case.depot(name, day) for name in case.depots),
        tuple(replace(limit, dates=None) for limit in case.limits_on(day)),
        frozenset(replace(way, dates=None) for way in case.transfers if way.serves(day)),
        frozenset(_previous(case, day)),
        frozenset(_knowledge(case, day)),
        tuple(case.beds(name, day) for name in case.stations),
    )


def _knowledge(case: Case, day: date) -> tuple[Knowledge, ...]:
    """A table with no row for the day must still keep `needs` binding."""
    own = (replace(r, dates=None) for r in case.knowledge if r.dates is None or day in r.dates)
    return tuple(own) or tuple(replace(row, dates=frozenset()) for row in case.knowledge[:1])


def _previous(case: Case, day: date) -> tuple[Duty, ...]:
    matters = case.rules.cost_changed_duty or case.rules.goal == "least_change"
    return tuple(replace(d, date=None) for d in case.previous if matters and d.date == day)


def _repeating(case: Case, dates: Sequence[date], numbers: Sequence[int]) -> Case:
    day = dates[0]
    trains = {t.name: replace(t, date=None) for t in case.trains.values() if t.date == day}
    trips = cut_trips(trains, case.stations, case.rules)
    same = {case.trips[number]: trip for number, trip in zip(numbers, trips, strict=True)}
    basics: dict[str, list[BasicDuty]] = {}
    for basic in case.basic_duties.values():
        if basic.date in dates:
            basics.setdefault(basic.name, []).append(basic)
    return Case(
        stations=case.stations,
        depots={name: case.depot(name, day) for name in case.depots},
        trains=trains,
        trips=trips,
        transfers=tuple(replace(way, dates=None) for way in case.transfers if way.serves(day)),
        basic_duties={name: _narrowest(own) for name, own in basics.items()},
        rules=replace(case.rules, now=None, until=None),
        previous=_previous(case, day),
        rejected=tuple(
            replace(one, trips=frozenset(same[trip] for trip in one.trips))
            for one in case.rejected
            if one.trips <= same.keys()
        ),
        limits=tuple(replace(limit, dates=None) for limit in case.limits_on(day)),
        knowledge=_knowledge(case, day),
        lodgings={
            (name, None): beds for (name, night), beds in case.lodgings.items() if night == day
        },
        distances=case.distances,
    )


def _narrowest(basics: Sequence[BasicDuty]) -> BasicDuty:
    """With the hours that the rosters leave it on every date."""

    def apart(neighbours: Iterable[Neighbour]) -> tuple[Neighbour, ...]:
        return tuple(dict.fromkeys(replace(one, name="", in_plan=False) for one in neighbours))

    return replace(
        basics[0],
        date=None,
        available=all(basic.available for basic in basics),
        follows=apart(one for basic in basics for one in basic.follows),
        precedes=apart(one for basic in basics for one in basic.precedes),
        day_off=min((b.day_off for b in basics if b.day_off is not None), default=None),
    )
