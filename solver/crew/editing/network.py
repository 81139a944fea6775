"""The rides and transfers that a crew can take from, or to, each station."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from solver.crew.case import DAY, Case, Train, Transfer, Trip
from solver.crew.checking.steps import Step
from solver.crew.dates import Date, later
from solver.crew.plan import Leg, LegActivity


class Hop(NamedTuple):
    """A leg as the connection rules see it. `trips` are those that a ride depends on.

    In a duty through the night, one on `day` 2 has its times on day 1's clock.
    """

    activity: LegActivity
    train: str
    origin: str
    destination: str
    start: int
    end: int
    vehicle: tuple[str, str] | None = None
    cost: float = 0.0
    trips: tuple[int, ...] = ()
    day: int = 1

    @staticmethod
    def driving(trip: Trip) -> "Hop":
        ends = trip.origin, trip.destination, trip.start, trip.end
        activity: LegActivity = "standby" if trip.standby else "drive"
        return Hop(activity, trip.sections[0].train, *ends, trip.vehicle)

    @staticmethod
    def worked(step: Step) -> "Hop":
        """On day 1's clock."""
        ends = step.origin, step.destination, step.start, step.end
        return Hop(step.activity, step.mode or step.activity, *ends, step.vehicle, day=step.day)

    def on(self, day: int) -> "Hop":
        shift = DAY * (day - self.day)
        return self._replace(start=self.start + shift, end=self.end + shift, day=day)

    def leg(self, day: int) -> Leg:
        return Leg(day, self.activity, *self[1:6])


@dataclass(frozen=True)
class Rides:
    """Between two stations. `times` are the departures, or for arriving rides the arrivals."""

    times: list[int]
    hops: list[Hop]


class Network:
    """Built a station at a time, as edits need it. All the plans of one case can share it."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self._rides: dict[tuple[str, bool, int, Date], dict[str, Rides]] = {}

    @cached_property
    def transfers(self) -> dict[str, list[tuple[str, Transfer]]]:
        """By station, each with its other end."""
        found: dict[str, list[tuple[str, Transfer]]] = {}
        for transfer in self.case.transfers:
            found.setdefault(transfer.origin, []).append((transfer.destination, transfer))
            found.setdefault(transfer.destination, []).append((transfer.origin, transfer))
        return found

    def rides(
        self, station: str, leaving: bool, days: int = 1, date: Date = None
    ) -> dict[str, Rides]:
        """Those of so many days from a date that leave a station, or arrive, by their other end."""
        if (key := (station, leaving, days, date)) not in self._rides:
            self._rides[key] = self._find_rides(*key)
        return self._rides[key]

    def _find_rides(self, station: str, leaving: bool, days: int, date: Date) -> dict[str, Rides]:
        found: dict[str, list[tuple[int, Hop]]] = {}
        for day in range(days):
            for train, stops in self._calling.get((station, later(date, day)), ()):
                for first, last in combinations(stops, 2):
                    ends = train.calls[first].station, train.calls[last].station
                    here, there = ends if leaving else ends[::-1]
                    if here == station != there:
                        ride = self._ride(train, first, last)
                        hop = ride.on(2) if day else ride
                        found.setdefault(there, []).append((hop.start if leaving else hop.end, hop))
        for timed in found.values():
            timed.sort()
        return {
            there: Rides(*map(list, zip(*timed, strict=True))) for there, timed in found.items()
        }

    def _ride(self, train: Train, first: int, last: int) -> Hop:
        boards, alights = train.calls[first], train.calls[last]
        trips = tuple(
            trip
            for trip, part in self.case.trips_of_train.get(train.key, ())
            if part.first < last and first < part.last
        )
        ends = boards.station, alights.station, boards.departure, alights.arrival
        return Hop("ride", train.name, *ends, train.vehicle, self.case.rules.cost_ride, trips)

    @cached_property
    def _calling(self) -> dict[tuple[str, Date], list[tuple[Train, list[int]]]]:
        """Trains that carry riders, by station and date, with their calls at useful stations."""
        case = self.case
        useful = {s.id for s in case.stations.values() if s.relief or s.rest or s.sleep}
        useful |= {home for depot in case.depots.values() for home in depot.homes}
        useful |= self.transfers.keys()
        useful |= {end for trip in case.trips for end in (trip.origin, trip.destination)}
        useful |= {duty.legs[-1].destination for duty in case.worked.values()}
        found: dict[tuple[str, Date], list[tuple[Train, list[int]]]] = {}
        for train in case.trains.values():
            if train.type not in ("task", "standby"):
                stops = [n for n, call in enumerate(train.calls) if call.station in useful]
                for station in {train.calls[n].station for n in stops}:
                    found.setdefault((station, train.date), []).append((train, stops))
        return found
