"""Where a crew can be after a leg, or must be before one, travelling as a passenger.

The search goes a leg at a time, and keeps for each station the journeys that no other beats in
both time and cost. Transfers in a row count as one leg, however many they are.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import pairwise
from typing import NamedTuple

from solver.crew.case import Transfer
from solver.crew.dates import Date, later
from solver.crew.editing.network import Hop, Network, Rides
from solver.crew.rules import DepotRules

MOST_LEGS = 3


class Journey(NamedTuple):
    """`edge` is its end that is furthest from where the search began; `hops` are in time order."""

    edge: Hop
    hops: tuple[Hop, ...] = ()
    cost: float = 0.0


Reach = dict[str, list[Journey]]


def count_legs(hops: Sequence[Hop]) -> int:
    return len(hops) - sum(a.activity == b.activity == "transfer" for a, b in pairwise(hops))


def at_station(station: str, time: int, day: int = 1) -> Hop:
    """A place and a time to search from, which owes no connection time."""
    return Hop("drive", "", station, station, time, time, day=day)


class Journeys:
    """For the crews of one depot, on one date and from now on.

    They ride no train whose trip is in `avoided`. With `through`, they may go on to the next day's.
    """

    def __init__(
        self,
        network: Network,
        rules: DepotRules,
        avoided: Set[int],
        through: bool,
        date: Date,
        most_legs: float = MOST_LEGS,
    ) -> None:
        self._date, self._now, self._most_legs = date, network.case.now_on(date), most_legs
        self.rules, self.through = rules, through
        self._network = network
        self.avoided = avoided
        self._found: dict[tuple[Hop, bool], Reach] = {}

    def connection(self, before: Hop, after: Hop) -> int:
        """The shortest legal gap between two legs."""
        if not before.train or not after.train:
            return 0
        if before.activity == "transfer":
            return self.rules.transfer_margin
        stays = (before.vehicle, before.day) == (after.vehicle, after.day)
        if stays or "standby" in (before.activity, after.activity):
            return 0
        return self._network.case.connection(self.rules, before.destination)

    def connects(self, before: Hop, after: Hop) -> bool:
        in_time = after.start - before.end >= self.connection(before, after)
        return in_time and before.day <= after.day

    def after(self, leg: Hop) -> Reach:
        return self._reach(leg, True)

    def before(self, leg: Hop) -> Reach:
        return self._reach(leg, False)

    def after_any(self, legs: Iterable[Hop]) -> Reach:
        """They end at different stations."""
        return self._search(legs, True)

    def _reach(self, leg: Hop, onward: bool) -> Reach:
        if (leg, onward) not in self._found:
            self._found[leg, onward] = self._search([leg], onward)
        return self._found[leg, onward]

    def _search(self, legs: Iterable[Hop], onward: bool) -> Reach:
        fresh = list(map(Journey, legs))
        reach = {way.edge.destination if onward else way.edge.origin: [way] for way in fresh}
        while fresh:
            longer = [
                Journey(hop, (*way.hops, hop) if onward else (hop, *way.hops), way.cost + hop.cost)
                for way in fresh
                for hop in self._further(way, onward)
                if hop.start >= self._now
            ]
            longer.sort(key=lambda way: (self._rank(way, onward), way.cost))
            fresh = [way for way in longer if self._keep(reach, way, onward)]
        return reach

    def _further(self, way: Journey, onward: bool) -> Iterator[Hop]:
        has_room = count_legs(way.hops) < self._most_legs
        if has_room:
            yield from self._rides(way.edge, onward)
        if has_room or way.edge.activity == "transfer":
            yield from (self._transfers_after if onward else self._transfers_before)(way.edge)

    def _rides(self, leg: Hop, onward: bool) -> Iterator[Hop]:
        station = leg.destination if onward else leg.origin
        for rides in self._network.rides(station, onward, 1 + self.through, self._date).values():
            yield from self._first_ride(leg, rides) if onward else self._last_ride(leg, rides)

    def _rank(self, way: Journey, onward: bool) -> int:
        """Less is better: when the crew is free to go on, or how early it must set out."""
        if not onward:
            return -way.edge.start
        if way.edge.activity == "transfer":
            return way.edge.end + self.rules.transfer_margin
        return way.edge.end + self._network.case.connection(self.rules, way.edge.destination)

    def _keep(self, reach: Reach, way: Journey, onward: bool) -> bool:
        known = reach.setdefault(way.edge.destination if onward else way.edge.origin, [])
        rank = self._rank(way, onward)
        if any(self._rank(other, onward) <= rank and other.cost <= way.cost for other in known):
            return False
        known.append(way)
        return True

    def _on_offer(self, station: str, day: int) -> list[tuple[str, Transfer]]:
        date = later(self._date, day - 1)
        return [way for way in self._network.transfers.get(station, ()) if way[1].serves(date)]

    def _transfers_after(self, leg: Hop) -> Iterator[Hop]:
        for there, transfer in self._on_offer(leg.destination, leg.day):
            hop = Hop("transfer", transfer.mode, leg.destination, there, 0, 0, None, transfer.cost)
            start = max(leg.end + self.connection(leg, hop), self._now)
            yield hop._replace(start=start, end=start + transfer.duration, day=leg.day)

    def _transfers_before(self, leg: Hop) -> Iterator[Hop]:
        for there, transfer in self._on_offer(leg.origin, leg.day):
            hop = Hop("transfer", transfer.mode, there, leg.origin, 0, 0, None, transfer.cost)
            end = leg.start - self.connection(hop, leg)
            yield hop._replace(start=end - transfer.duration, end=end, day=leg.day)

    def _first_ride(self, leg: Hop, rides: Rides) -> Iterator[Hop]:
        """The first ride that can be caught, and any later one that overtakes it."""
        best = None
        for place in range(bisect_left(rides.times, max(leg.end, self._now)), len(rides.hops)):
            hop = rides.hops[place]
            if best and hop.start >= best.end:
                break
            if (not best or hop.end < best.end) and self._fits(leg, hop, hop):
                best = hop
        if best:
            yield best

    def _last_ride(self, leg: Hop, rides: Rides) -> Iterator[Hop]:
        best = None
        for place in reversed(range(bisect_right(rides.times, leg.start))):
            hop = rides.hops[place]
            if best and hop.end <= best.start:
                break
            if (not best or hop.start > best.start) and self._fits(hop, leg, hop):
                best = hop
        if best:
            yield best

    def _fits(self, before: Hop, after: Hop, ride: Hop) -> bool:
        return self.connects(before, after) and self.avoided.isdisjoint(ride.trips)
