"""Ways to fill the gap between two trips of a duty, or between a trip and the depot.

A passage is a journey out of the first trip and a journey into the second, which meet at a
station. The crew waits, takes its break or sleeps there.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from math import ceil
from typing import NamedTuple

from solver.crew.case import DAY, Case
from solver.crew.checking.duty import review_duty
from solver.crew.editing.journeys import Journey, Journeys, Reach, at_station, count_legs
from solver.crew.editing.network import Hop
from solver.crew.editing.work import Task
from solver.crew.plan import Duty, Leg
from solver.crew.trips import train_key

_MOST_LEGS = 4
_MOST_PASSAGES = 14
_PER_KIND = 4
_HOUR = 3600
_EVENING = 18 * _HOUR


class Passage(NamedTuple):
    """`via` is where the crew waits. Of two passages for a gap, the lesser `extent` ends the day
    sooner or starts it later.
    """

    cost: float
    legs: tuple[Leg, ...]
    via: str
    extent: int = 0


class Passages:
    """For the duty that `blank` names, which is to clock in and out at any of `homes`.

    `journeys` are those of its two days. A begun duty sets out from its last worked leg, `past`.
    """

    def __init__(
        self, case: Case, blank: Duty, journeys: Sequence[Journeys], homes: Sequence[str]
    ) -> None:
        self._case, self._depot, self._date = case, case.depot_of(blank), blank.date
        self._journeys, self.on = journeys[0], dict(enumerate(journeys, 1))
        worked = case.worked.get(blank.key)
        self.past = Hop.worked(review_duty(case, worked).steps[-1]) if worked else None
        self.origins = [self.past.destination] if self.past else homes
        self.homes, self._sleeps = homes, blank.kind == "overnight"
        basic, rules = case.basic_duties.get(blank.key), self._depot.rules
        self._clock_in = basic.clock_in if basic else _EVENING
        self._night = rules.sign_off + rules.min_sleep + rules.sign_on
        self._breaks_asked = [
            ceil(limit.least)
            for limit in case.limits_on(blank.date)
            if limit.least and limit.measure in ("break_time", "longest_break")
            if limit.scope == "duty" and limit.concerns(blank.depot, blank.kind)
        ]

    def days(self, before: Task | None, after: Task | None) -> tuple[int, int]:
        """The first and the last day on which a gap may have legs."""
        last = 2 if self._sleeps or self._journeys.through else 1
        first = before or self.past
        return first.day if first else 1, after.day if after else last

    def has_sleep(self, before: Task | None, after: Task | None) -> bool:
        return self._sleeps and self.days(before, after) == (1, 2)

    def hop(self, task: Task) -> Hop:
        hop = Hop.driving(self._case.trips[task.trip])
        return hop.on(task.day) if self._journeys.through else hop

    def leaving(self, task: Task | None) -> Hop | None:
        """The leg before a gap, if it has one."""
        if task or not self.past:
            return task and self.hop(task)
        return self.past if self._journeys.through else self.past.on(1)

    def between(self, before: Task | None, after: Task | None) -> list[tuple[Leg, ...]]:
        """The cheapest few, cheapest first. None stands for the duty's start or its end."""
        leaves, joins = self.leaving(before), after and self.hop(after)
        if self.has_sleep(before, after):
            return _varied(self._over_night(leaves, joins))
        ways = self._awake(leaves, joins, self.days(before, after)[0])
        if joins and joins.day == 2 and not leaves:
            ways = chain(ways, self._from_the_evening(joins))
            return _varied(way for way in ways if way.legs and way.legs[0].day == 1)
        return _varied(ways)

    def allows(self, legs: Iterable[Leg]) -> bool:
        """Whether these legs keep off the trains that are to be avoided."""
        trips = self._case.trips
        return not any(
            trip in self._journeys.avoided
            and trips[trip].start < leg.end
            and leg.start < trips[trip].end
            for leg in legs
            for trip, _ in self._case.trips_of_train.get(train_key(leg, self._date), ())
        )

    def _awake(self, leaves: Hop | None, joins: Hop | None, day: int) -> Iterator[Passage]:
        if leaves and joins:
            gap = joins.start - leaves.end
            outward, inward = self._outward(leaves, gap, day), self._inward(joins, gap, day)
            for out, back in product(outward, inward):
                yield from self._meeting(leaves, out, back, joins, day)
            return
        reaches = self._outward(leaves, DAY, day) if leaves else []
        reaches += self._inward(joins, DAY, day) if joins else []
        for reach, home in product(reaches, self.homes):
            for way in reach.get(home, ()):
                ends = way.edge.end + self._depot.sign_off(home)
                extent = ends if leaves else self._depot.sign_on(home) - way.edge.start
                yield Passage(way.cost, self._legs(way.hops, day), home, extent)

    def _from_the_evening(self, joins: Hop) -> Iterator[Passage]:
        """A duty through the night must begin on day 1, even if it drives nothing then."""
        for home in self.homes:
            start = at_station(home, self._clock_in + self._depot.sign_on(home))
            for back in self._inward(joins, DAY, 2):
                yield from self._meeting(start, self._journeys.after(start), back, joins, 1)

    def _outward(self, leg: Hop, room: int, day: int) -> list[Reach]:
        """Setting out at once, and after a rest."""
        here = leg.destination
        later = (at_station(here, leg.end + wait, leg.day) for wait in self._waits(here, room))
        return [self.on[day].after(each) for each in (leg, *later)]

    def _inward(self, leg: Hop, room: int, day: int) -> list[Reach]:
        here = leg.origin
        sooner = (at_station(here, leg.start - wait, leg.day) for wait in self._waits(here, room))
        return [self.on[day].before(each) for each in (leg, *sooner)]

    def _waits(self, station: str, room: int) -> list[int]:
        rules = self._depot.rules
        least = max(rules.min_break, self._case.connection(rules, station), rules.transfer_margin)
        waits = {max(least, wait) for wait in (0, _HOUR, *self._breaks_asked)}
        return sorted(wait for wait in waits if wait < room)

    def _meeting(
        self, leaves: Hop, outward: Reach, inward: Reach, joins: Hop, day: int
    ) -> Iterator[Passage]:
        for station in outward.keys() & inward.keys():
            for out, back in product(outward[station], inward[station]):
                one, other = out.edge if out.hops else leaves, back.edge if back.hops else joins
                hops = out.hops + back.hops
                if count_legs(hops) <= _MOST_LEGS and self._journeys.connects(one, other):
                    yield Passage(out.cost + back.cost, self._legs(hops, day), station)

    def _over_night(self, leaves: Hop | None, joins: Hop | None) -> Iterator[Passage]:
        outward = self._outward(leaves, DAY, 1) if leaves else []
        inward = self._inward(joins, DAY, 2) if joins else []
        for bed in (station.id for station in self._case.stations.values() if station.sleep):
            evenings = {way for reach in outward for way in reach.get(bed, ())}
            mornings = {way for reach in inward for way in reach.get(bed, ())}
            pairs: Iterable[tuple[Journey, Journey]] = product(evenings, mornings)
            if not joins:
                pairs = ((way, home) for way in evenings for home in self._way_home(bed, way))
            elif not leaves:
                pairs = ((out, way) for way in mornings for out in self._way_out(bed, way))
            for evening, morning in pairs:
                legs = self._legs(evening.hops, 1) + self._legs(morning.hops, 2)
                extent = _extent(evening, morning, leaves is not None, joins is not None)
                yield Passage(evening.cost + morning.cost, legs, bed, extent)

    def _way_home(self, bed: str, evening: Journey) -> Iterator[Journey]:
        """A second day with nothing to drive."""
        rules = self._depot.rules
        rested = max(evening.edge.end + self._night - DAY, rules.sign_on)
        for wakes in {rested, max(rested, rules.breakfast_from + _HOUR)}:
            reach = self.on[2].after(at_station(bed, wakes))
            yield from (way for home in self.homes for way in reach.get(home, ()) if way.hops)

    def _way_out(self, bed: str, morning: Journey) -> Iterator[Journey]:
        """A first day with nothing to drive: as late as the sleep allows, or as early as may be."""
        in_bed = min(morning.edge.start + DAY - self._night, DAY)
        for home in self.homes:
            late = self._journeys.before(at_station(bed, in_bed)).get(home, ())
            sets_out = at_station(home, self._clock_in + self._depot.sign_on(home))
            early = self._journeys.after(sets_out).get(bed, ())
            yield from (way for way in (*late, *early) if way.hops)

    def _legs(self, hops: Iterable[Hop], day: int) -> tuple[Leg, ...]:
        """Through the night, a transfer belongs to the day of the leg before it."""
        if not self._journeys.through:
            return tuple(hop.leg(day) for hop in hops)
        legs = []
        for hop in hops:
            day = day if hop.activity == "transfer" else hop.day
            legs.append(hop._replace(day=day).on(1).leg(day))
        return tuple(legs)


def _extent(evening: Journey, morning: Journey, drove: bool, drives: bool) -> int:
    """A day with nothing to drive should shorten the duty; any other, lengthen the sleep."""
    first = evening.edge.end if drove else -evening.hops[0].start
    return first + (-morning.edge.start if drives else morning.hops[-1].end)


def _varied(passages: Iterable[Passage]) -> list[tuple[Leg, ...]]:
    """Many passages differ only in which train they take, and must not crowd out the rest."""
    kinds: dict[tuple[str, float], int] = {}
    kept: dict[tuple[Leg, ...], None] = {}
    for passage in sorted(set(passages), key=_preference):
        kind = passage.via, round(passage.cost, 6)
        if passage.legs not in kept and kinds.get(kind, 0) < _PER_KIND:
            kinds[kind] = kinds.get(kind, 0) + 1
            kept[passage.legs] = None
            if len(kept) == _MOST_PASSAGES:
                break
    return list(kept)


def _preference(passage: Passage) -> tuple[object, ...]:
    travel = sum(leg.end - leg.start for leg in passage.legs)
    ties = [(leg.day, leg.start, leg.train, leg.destination) for leg in passage.legs]
    return round(passage.cost, 6), len(passage.legs), passage.extent, travel, ties, passage.via
