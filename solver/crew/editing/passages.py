"""Ways to fill the gap between two trips of a duty, or between a trip and the depot.

A passage is a journey out of the first trip and a journey into the second, which meet at a
station. The crew waits, takes its break or sleeps there.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from solver.crew.case import DAY, Case, Depot
from solver.crew.editing.journeys import Journey, Journeys, Reach, at_station
from solver.crew.editing.network import Hop
from solver.crew.editing.work import Task
from solver.crew.plan import Leg

_MOST_LEGS = 4
_MOST_PASSAGES = 14
_PER_KIND = 4
_HOUR = 3600


class Passage(NamedTuple):
    """`via` is where the crew waits. Of two passages for a gap, the lesser `extent` ends the day
    sooner or starts it later.
    """

    cost: float
    legs: tuple[Leg, ...]
    via: str
    extent: int = 0


class Passages:
    """For one duty, of `days` days, whose crew is expected to set out at about `sets_out`."""

    def __init__(
        self, case: Case, depot: Depot, journeys: Journeys, days: int, sets_out: int
    ) -> None:
        self._case, self._depot, self._journeys = case, depot, journeys
        self._days, self._sets_out = days, sets_out
        rules = depot.rules
        self._night = rules.sign_off + rules.min_sleep + rules.sign_on

    def between(self, before: Task | None, after: Task | None) -> list[tuple[Leg, ...]]:
        """The cheapest few, cheapest first. None stands for the duty's start or its end."""
        first, last = before.day if before else 1, after.day if after else self._days
        leaves, joins = (
            Hop.driving(self._case.trips[task.trip]) if task else None for task in (before, after)
        )
        if first == last:
            return _varied(self._in_a_day(leaves, joins, first))
        return _varied(self._over_night(leaves, joins))

    def allows(self, legs: Iterable[Leg]) -> bool:
        """Whether these legs keep off the trains that are to be avoided."""
        trips = self._case.trips
        return not any(
            trip in self._journeys.avoided
            and trips[trip].start < leg.end
            and leg.start < trips[trip].end
            for leg in legs
            for trip, _ in self._case.trips_of_train.get(leg.train, ())
        )

    def _in_a_day(self, leaves: Hop | None, joins: Hop | None, day: int) -> Iterator[Passage]:
        home = self._depot.station
        if leaves and joins:
            gap = joins.start - leaves.end
            for out, back in product(self._outward(leaves, gap), self._inward(joins, gap)):
                yield from self._meeting(leaves, out, back, joins, day)
            return
        reaches = self._outward(leaves, DAY) if leaves else []
        reaches += self._inward(joins, DAY) if joins else []
        for reach in reaches:
            for way in reach.get(home, ()):
                extent = way.edge.end if leaves else -way.edge.start
                yield Passage(way.cost, _legs(way, day), home, extent)

    def _outward(self, leg: Hop, room: int) -> list[Reach]:
        """Setting out at once, and after a rest."""
        later = (at_station(leg.destination, leg.end + wait) for wait in self._waits(room))
        return [self._journeys.after(each) for each in (leg, *later)]

    def _inward(self, leg: Hop, room: int) -> list[Reach]:
        sooner = (at_station(leg.origin, leg.start - wait) for wait in self._waits(room))
        return [self._journeys.before(each) for each in (leg, *sooner)]

    def _waits(self, room: int) -> list[int]:
        rules = self._depot.rules
        least = max(rules.min_break, rules.min_connection, rules.transfer_margin)
        return [wait for wait in sorted({least, max(least, _HOUR)}) if wait < room]

    def _meeting(
        self, leaves: Hop, outward: Reach, inward: Reach, joins: Hop, day: int
    ) -> Iterator[Passage]:
        for station in outward.keys() & inward.keys():
            for out, back in product(outward[station], inward[station]):
                one, other = out.edge if out.hops else leaves, back.edge if back.hops else joins
                in_time = other.start - one.end >= self._journeys.connection(one, other)
                if in_time and len(out.hops) + len(back.hops) <= _MOST_LEGS:
                    legs = _legs(out, day) + _legs(back, day)
                    yield Passage(out.cost + back.cost, legs, station)

    def _over_night(self, leaves: Hop | None, joins: Hop | None) -> Iterator[Passage]:
        outward = self._outward(leaves, DAY) if leaves else []
        inward = self._inward(joins, DAY) if joins else []
        for bed in (station.id for station in self._case.stations.values() if station.sleep):
            evenings = {way for reach in outward for way in reach.get(bed, ())}
            mornings = {way for reach in inward for way in reach.get(bed, ())}
            pairs: Iterable[tuple[Journey, Journey]] = product(evenings, mornings)
            if not joins:
                pairs = ((way, home) for way in evenings for home in self._way_home(bed, way))
            elif not leaves:
                pairs = ((out, way) for way in mornings for out in self._way_out(bed, way))
            for evening, morning in pairs:
                legs = _legs(evening, 1) + _legs(morning, 2)
                extent = _extent(evening, morning, leaves is not None, joins is not None)
                yield Passage(evening.cost + morning.cost, legs, bed, extent)

    def _way_home(self, bed: str, evening: Journey) -> Iterator[Journey]:
        """A second day with nothing to drive."""
        rules = self._depot.rules
        rested = max(evening.edge.end + self._night - DAY, rules.sign_on)
        for wakes in {rested, max(rested, rules.breakfast_from + _HOUR)}:
            reach = self._journeys.after(at_station(bed, wakes))
            yield from (way for way in reach.get(self._depot.station, ()) if way.hops)

    def _way_out(self, bed: str, morning: Journey) -> Iterator[Journey]:
        """A first day with nothing to drive: as late as the sleep allows, or as early as may be."""
        home = self._depot.station
        in_bed = min(morning.edge.start + DAY - self._night, DAY)
        late = self._journeys.before(at_station(bed, in_bed)).get(home, ())
        early = self._journeys.after(at_station(home, self._sets_out)).get(bed, ())
        yield from (way for way in (*late, *early) if way.hops)


def _legs(way: Journey, day: int) -> tuple[Leg, ...]:
    return tuple(hop.leg(day) for hop in way.hops)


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
