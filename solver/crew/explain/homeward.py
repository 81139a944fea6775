"""The quickest way home for a crew that is out on the line, whatever the labour rules say.

It goes a date at a time. Each date starts from all the stations that the crew could have reached
by the night before, and ends the search if it leads home.
"""

import math
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple

from solver.crew.case import DAY
from solver.crew.checking.duty import review_duty
from solver.crew.dates import later
from solver.crew.editing.journeys import Journeys, at_station
from solver.crew.editing.network import Hop, Network
from solver.crew.plan import Duty, Leg

# Seconds for a metre: a taxi is only proposed for a train that it could catch at 30 km/h.
_BY_ROAD = 0.12


@dataclass(frozen=True)
class Taxi:
    """One that the case lacks. Unless it ends at the depot, it must arrive `by` a time of `day`."""

    origin: str
    destination: str
    day: int = 1
    by: int | None = None


class _Visit(NamedTuple):
    """The crew can be at a station from `time`, on the clock of the duty's first day."""

    time: int
    legs: tuple[Leg, ...]


def _rides(visit: _Visit) -> bool:
    return any(leg.activity == "ride" for leg in visit.legs)


class Homeward:
    """For one closed duty. It rides no train whose trip is in `undriven`. Now is on day `today`."""

    def __init__(self, network: Network, duty: Duty, undriven: Set[int]) -> None:
        self._network, self._case, self._undriven = network, network.case, undriven
        self._date, self._depot = duty.date, network.case.depot_of(duty)
        self._last = Hop.worked(review_duty(self._case, duty).steps[-1])
        self._now = self._case.now_on(duty.date)
        self.today = max(self._last.day, self._now // DAY + 1)
        dates = (self._case.dates[-1] - duty.date).days + 1 if duty.date else 1
        self._days = range(self._last.day, max(dates, 2) + 1)
        self._visits: dict[int, dict[str, _Visit]] = {}

    def quickest(self) -> list[tuple[Leg, ...]]:
        """The ways that arrive first. Legs on days after the second are numbered on."""
        here = {self._last.destination: _Visit(self._last.end, ())}
        found: list[_Visit] = []
        for day in self._days:
            # A date's clock runs on past midnight, so its trains may be later than the next's.
            if found and min(visit.time for visit in found) <= DAY * (day - 1):
                break
            reached = self._reached(day, here, sleeps=True)
            if day > self._last.day and not self._at_home(reached):
                reached = self._reached(day, here, sleeps=False) | reached
            found += self._at_home(reached)
            if day < self.today and self._case.stations[self._last.destination].sleep:
                # Its night has begun. A transfer now belongs to the morning, not to 27:00.
                reached = {name: visit for name, visit in reached.items() if _rides(visit)}
            self._visits[day], here = reached, reached | here
        first = min((visit.time for visit in found), default=None)
        return [visit.legs for visit in reversed(found) if visit.time == first]

    def taxi(self) -> Taxi:
        """After `quickest`: the shortest that leads to a way home that day, or to the depot."""
        here, home, day = self._last.destination, self._depot.station, self.today
        best = self._case.distance(here, home) or math.inf, Taxi(here, home, day)
        return min((best, *self._bridges(day)), key=lambda pair: pair[0])[1]

    def _bridges(self, day: int) -> Iterator[tuple[float, Taxi]]:
        journeys, midnight, homes = self._journeys(day), DAY * (day - 1), self._depot.homes
        # Nobody would wait for a way home that begins after the date's last train.
        trains = (t for t in self._case.trains.values() if t.date == later(self._date, day - 1))
        night = max((train.calls[-1].arrival for train in trains), default=0)
        for home in homes:
            for station, ways in journeys.before(at_station(home, night)).items():
                by = max(way.edge.start for way in ways) - self._depot.rules.transfer_margin
                for origin, visit in self._visits.get(day, {}).items():
                    if not (metres := self._case.distance(origin, station)):
                        continue
                    if station in homes:
                        yield metres, Taxi(origin, station, day)
                    elif max(visit.time, self._now) + metres * _BY_ROAD <= midnight + by:
                        yield metres, Taxi(origin, station, day, by)

    def _at_home(self, reached: dict[str, _Visit]) -> list[_Visit]:
        return [reached[home] for home in self._depot.homes if home in reached]

    def _reached(self, day: int, here: dict[str, _Visit], sleeps: bool) -> dict[str, _Visit]:
        """On that day's trains, from where the crew can be by the night before."""
        midnight = DAY * (day - 1)
        if self._now >= midnight + 2 * DAY:
            return {}
        starts = self._mornings(midnight, here, sleeps)
        reach = self._journeys(day).after_any(
            starts if day > self._last.day else [self._last.on(1)]
        )
        reached = {}
        for station, ways in reach.items():
            way = min(ways, key=lambda way: (way.edge.end, way.cost))
            before = here[way.hops[0].origin if way.hops else station]
            legs = (*before.legs, *(hop.leg(day) for hop in way.hops))
            reached[station] = _Visit(midnight + way.edge.end, legs) if way.hops else before
        return reached

    def _mornings(self, midnight: int, here: dict[str, _Visit], sleeps: bool) -> Sequence[Hop]:
        """After a whole sleep at a lodging, or else after any wait anywhere."""
        rules, starts = self._depot.rules, []
        for name, visit in here.items():
            beds = self._case.beds(name, later(self._date, midnight // DAY - 1))
            if name in self._depot.homes or (
                sleeps and not (self._case.stations[name].sleep and beds != 0)
            ):
                continue
            wait = max(rules.transfer_margin, self._case.connection(rules, name))
            wait = rules.sign_off + rules.min_sleep + rules.sign_on if sleeps else wait
            starts.append(
                at_station(name, max(visit.time + wait - midnight, rules.sign_on * sleeps))
            )
        return starts

    def _journeys(self, day: int) -> Journeys:
        date = later(self._date, day - 1)
        return Journeys(self._network, self._depot.rules, self._undriven, False, date, math.inf)
