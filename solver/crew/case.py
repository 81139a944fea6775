"""A crew case, read and consistent. Times and durations are whole seconds."""

from dataclasses import dataclass, field
from datetime import date
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, Literal

from solver.crew.dates import Date, dated, on_clock
from solver.crew.limits import Limit
from solver.crew.plan import Duty, Kind, Uncovered
from solver.crew.rules import CaseRules, DepotRules

DAY = 24 * 3600
# Before any time on a duty's clock.
LONG_AGO = -9 * DAY


@dataclass(frozen=True)
class Station:
    """`connection` replaces the depots' `min_connection` here. Without `beds`, any number sleep."""

    id: str
    name: str
    relief: bool
    rest: bool
    sleep: bool
    line: str = ""
    km: float | None = None
    needs: frozenset[str] = frozenset()
    connection: int | None = None
    beds: int | None = None


@dataclass(frozen=True)
class Place:
    """Where a depot's crews clock in and out. Minutes that are not given are the depot's rules'."""

    station: str
    sign_on: int | None = None
    sign_off: int | None = None


@dataclass(frozen=True)
class Depot:
    """An empty `zone` means that its crews may drive anywhere.

    `places` are all the stations where they clock in and out, of which `station` is the first.
    """

    name: str
    station: str
    zone: frozenset[str]
    rules: DepotRules
    available: bool = True
    places: tuple[Place, ...] = ()

    @cached_property
    def homes(self) -> dict[str, Place]:
        return {place.station: place for place in self.places or (Place(self.station),)}

    def sign_on(self, station: str) -> int:
        """The time from a clock-in at the station to the first leg."""
        own = self.homes[station].sign_on if station in self.homes else None
        return self.rules.sign_on if own is None else own

    def sign_off(self, station: str) -> int:
        own = self.homes[station].sign_off if station in self.homes else None
        return self.rules.sign_off if own is None else own


@dataclass(frozen=True)
class Call:
    """A blank first arrival or last departure takes the call's other time."""

    station: str
    arrival: int
    departure: int


@dataclass(frozen=True)
class Train:
    """A `standby` is a turn of waiting, with a call at its start and another at its end."""

    name: str
    calls: tuple[Call, ...]
    working: str = ""
    type: Literal["train", "task", "ride", "standby"] = "train"
    importance: float = 1.0
    needs: frozenset[str] = frozenset()
    date: Date = None

    @property
    def key(self) -> str:
        return dated(self.name, self.date)

    @property
    def vehicle(self) -> tuple[str, str]:
        """Equal for trains that a crew can pass between without alighting."""
        return ("working", dated(self.working, self.date)) if self.working else ("train", self.key)


@dataclass(frozen=True)
class Section:
    """The run of the train with this key, from its call number `first` to its call `last`."""

    train: str
    first: int
    last: int


@dataclass(frozen=True)
class Trip:
    """The smallest piece of work. `start` and `end` include any pull-out and pull-in.

    `stations` must be in the driver's zone, and `needs` among their skills. A standby has neither.
    """

    vehicle: tuple[str, str]
    origin: str
    destination: str
    start: int
    end: int
    importance: float
    sections: tuple[Section, ...]
    stations: frozenset[str]
    needs: frozenset[str] = field(default=frozenset(), compare=False)
    standby: bool = False
    date: Date = None


@dataclass(frozen=True)
class Transfer:
    """Travel on demand, in either direction. `cost` already holds the default.

    With `dates`, it is on offer only on those.
    """

    origin: str
    destination: str
    mode: str
    duration: int
    cost: float
    dates: frozenset[Date] | None = None

    def serves(self, day: Date) -> bool:
        return self.dates is None or day in self.dates


@dataclass(frozen=True)
class Neighbour:
    """A duty that some crew member works just before a basic duty, or just after it, by its key.

    `rostered` is its clock-out if it comes before and its clock-in if it comes after, on the clock
    of a day that begins at `midnight` on the basic duty's own. `settled` is that time as it will
    be worked, unless a plan may still move it.
    """

    name: str
    midnight: int
    rostered: int
    settled: int | None = None
    in_plan: bool = True


@dataclass(frozen=True)
class BasicDuty:
    """An overnight duty's `clock_out` is on its second day's clock.

    `day_off` is when the soonest day off after it begins, on its first day's clock.
    """

    name: str
    depot: str
    kind: Kind
    clock_in: int
    clock_out: int
    available: bool = True
    follows: tuple[Neighbour, ...] = ()
    precedes: tuple[Neighbour, ...] = ()
    day_off: int | None = None
    date: Date = None

    @property
    def key(self) -> str:
        return dated(self.name, self.date)

    @property
    def end(self) -> int:
        """Its clock-out on its first day's clock."""
        return self.clock_out + DAY * (self.kind == "overnight")


@dataclass(frozen=True)
class Knowledge:
    """A skill of one basic duty's crew, of a depot's crews, or with both blank of everyone.

    With `dates`, it holds only for the duties that begin on those.
    """

    skill: str
    depot: str = ""
    duty: str = ""
    dates: frozenset[Date] | None = None


@dataclass(frozen=True)
class Lock:
    """A planner's decision that the search must respect.

    `keep`: `duty` stays as it is in the previous plan. `assign`: `duty` drives `trip`.
    `forbid`: `duty`, or every duty of `depot`, does not drive `trip`.
    `duty` is a key, `trip` indexes `Case.trips`, and `row` is the lock's row in its table.
    """

    action: Literal["keep", "assign", "forbid"]
    row: int
    duty: str | None = None
    depot: str | None = None
    trip: int | None = None


@dataclass(frozen=True)
class Rejected:
    """No duty of `depot` may drive just these trips, nor `with_more` these and others."""

    name: str
    depot: str
    trips: frozenset[Trip]
    with_more: bool = False


@dataclass(frozen=True)
class Case:
    """`previous` is a plan to stay close to; it may refer to trains that no longer run.

    `trains` holds the standby turns too. `distances` are metres, by pair of stations.

    A dated case has `dates`, in order, and each train and basic duty once for each date that it
    holds on. Those are filed by their keys. So is each duty that has begun, as `worked` so far.
    That is `worked_out` from `previous` if the case has no table of it.
    `depots_on` has the depots that on some date differ from `depots`, and `lodgings` the beds
    that in some night differ from their station's.
    """

    stations: dict[str, Station]
    depots: dict[str, Depot]
    trains: dict[str, Train]
    trips: tuple[Trip, ...]
    transfers: tuple[Transfer, ...]
    basic_duties: dict[str, BasicDuty]
    rules: CaseRules
    locks: tuple[Lock, ...] = ()
    previous: tuple[Duty, ...] = ()
    rejected: tuple[Rejected, ...] = ()
    limits: tuple[Limit, ...] = ()
    knowledge: tuple[Knowledge, ...] = ()
    distances: dict[frozenset[str], int] = field(default_factory=dict)
    dates: tuple[date, ...] = ()
    worked: dict[str, Duty] = field(default_factory=dict)
    lodgings: dict[tuple[str, Date], int] = field(default_factory=dict, kw_only=True)
    depots_on: dict[tuple[str, date], Depot] = field(default_factory=dict)
    worked_out: bool = field(default=False, compare=False)

    @property
    def days(self) -> tuple[Date, ...]:
        """The dates on which a duty may begin. The repeating day is None."""
        return self.dates or (None,)

    def depot(self, name: str, day: Date) -> Depot:
        """With its rules for the duties that begin on that date."""
        return (day and self.depots_on.get((name, day))) or self.depots[name]

    def depot_of(self, duty: Duty | BasicDuty) -> Depot:
        return self.depot(duty.depot, duty.date)

    def beds(self, station: str, night: Date) -> int | None:
        """In the night after that date. None is any number."""
        return self.lodgings.get((station, night), self.stations[station].beds)

    def fewest_beds(self, station: str) -> int | None:
        nights = (self.beds(station, night) for night in self.days)
        return min((beds for beds in nights if beds is not None), default=None)

    def limits_on(self, day: Date) -> tuple[Limit, ...]:
        return tuple(one for one in self.limits if one.dates is None or day in one.dates)

    def now_on(self, day: Date) -> int:
        """On that date's clock."""
        return on_clock(self.rules.now, day) if self.rules.now and day else LONG_AGO

    def is_past(self, trip: Trip) -> bool:
        return trip.start < self.now_on(trip.date)

    @cached_property
    def due(self) -> frozenset[int]:
        """The trips that want a driver: those that start from `now` on, and before `until`."""
        until = self.rules.until
        return frozenset(
            index
            for index, trip in enumerate(self.trips)
            if not self.is_past(trip)
            and not (until and trip.date and trip.start >= on_clock(until, trip.date))
        )

    @cached_property
    def previous_by_key(self) -> dict[str, Duty]:
        return {duty.key: duty for duty in self.previous}

    @cached_property
    def _reviews(self) -> dict[Duty, Any]:
        """What `review_duty` has already worked out for this case."""
        return {}

    @cached_property
    def _rows(self) -> dict[int, Uncovered]:
        """What `uncovered_rows` has already written for this case."""
        return {}

    @cached_property
    def trips_of_train(self) -> dict[str, list[tuple[int, Section]]]:
        """Each crewed train's sections, with the index of the trip that each belongs to."""
        found: dict[str, list[tuple[int, Section]]] = {}
        for index, trip in enumerate(self.trips):
            for section in trip.sections:
                found.setdefault(section.train, []).append((index, section))
        return found

    @cached_property
    def transfers_at(self) -> dict[str, list[Transfer]]:
        """The transfers that serve each station."""
        found: dict[str, list[Transfer]] = {name: [] for name in self.stations}
        for transfer in self.transfers:
            found[transfer.origin].append(transfer)
            found[transfer.destination].append(transfer)
        return found

    @cached_property
    def metres(self) -> tuple[int | None, ...]:
        """The length of each trip, or None if some of it is not known."""
        distance, lengths = cache(self.distance), list[int | None]()
        for trip in self.trips:
            runs = (self.trains[s.train].calls[s.first : s.last + 1] for s in trip.sections)
            hops = [distance(a.station, b.station) for calls in runs for a, b in pairwise(calls)]
            lengths.append(None if None in hops else sum(filter(None, hops)))
        return tuple(lengths)

    def distance(self, origin: str, destination: str) -> int | None:
        """The metres between two stations that a train calls at in turn, if they are known."""
        if (pair := frozenset((origin, destination))) in self.distances or len(pair) == 1:
            return self.distances.get(pair, 0)
        a, b = self.stations[origin], self.stations[destination]
        if a.line != b.line or a.km is None or b.km is None:
            return None
        return round(1000 * abs(a.km - b.km))

    def connection(self, rules: DepotRules, station: str) -> int:
        """The least time in which to change vehicles there."""
        own = self.stations[station].connection
        return rules.min_connection if own is None else own

    def skills(self, depot: str, duty: str = "", day: Date = None) -> frozenset[str]:
        """Those of a duty's crew, or with no `duty` those that all the depot's crews have."""
        holders = ("", ""), (depot, ""), ("", duty), (depot, duty)
        keys = ((*holder, date) for holder in holders for date in {None, day})
        return frozenset().union(*(self._skills.get(key, ()) for key in keys))

    def lacking(self, trip: Trip, depot: str, duty: str = "", day: Date = None) -> frozenset[str]:
        """The skills that the trip needs and the crew has not. None if the case lists no skills."""
        if not (trip.needs and self.knowledge):
            return frozenset()
        return trip.needs - self.skills(depot, duty, day)

    @cached_property
    def skilled_duties(self) -> frozenset[str]:
        """The names to which the knowledge table gives skills of their own."""
        return frozenset(row.duty for row in self.knowledge if row.duty)

    @cached_property
    def _skills(self) -> dict[tuple[str, str, Date], set[str]]:
        found: dict[tuple[str, str, Date], set[str]] = {}
        for row in self.knowledge:
            for day in [None] if row.dates is None else row.dates:
                found.setdefault((row.depot, row.duty, day), set()).add(row.skill)
        return found
