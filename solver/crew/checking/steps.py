"""A duty's rows, matched to the timetable: whole trips, rides, transfers and standby."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from solver.crew.case import Case, Section
from solver.crew.plan import Leg, LegActivity
from solver.crew.trips import describe, describe_trip
from solver.messages import msg


@dataclass(frozen=True)
class Step:
    """A leg as the rules see it. A drive is one whole trip, with any pull-out and pull-in."""

    activity: LegActivity
    origin: str
    destination: str
    start: int
    end: int
    vehicle: tuple[str, str] | None = None
    cost: float = 0.0
    trip: int | None = None
    ridden: Section | None = None
    mode: str = ""
    day: int = 1

    def shares_vehicle(self, other: "Step") -> bool:
        """The next day's vehicle of the same name is another."""
        return (self.vehicle, self.day) == (other.vehicle, other.day) and bool(self.vehicle)


class MismatchError(Exception):
    """A row that the case has no train, trip or transfer for."""

    def __init__(self, rule: str, message: str) -> None:
        super().__init__(message)
        self.rule = rule


def match_day(case: Case, legs: Iterable[Leg]) -> list[Step]:
    steps: list[Step] = []
    for activity, rows in groupby(legs, key=lambda leg: leg.activity):
        if activity == "drive":
            steps += _drives(case, rows)
        else:
            match = {"ride": _ride, "standby": _standby}.get(activity, _transfer)
            steps += (match(case, leg) for leg in rows)
    return steps


def locate(case: Case, leg: Leg) -> Section:
    train = case.trains.get(leg.train)
    calls = list(enumerate(train.calls)) if train and train.type != "standby" else []
    boards = [n for n, c in calls if c.departure == leg.start and c.station == leg.origin]
    alights = [n for n, c in calls if c.arrival == leg.end and c.station == leg.destination]
    if not boards or not alights or boards[0] >= alights[-1]:
        message = msg("takes {trip}, which is not in the timetable", describe(leg))
        raise MismatchError("timetable", message)
    return Section(leg.train, boards[0], alights[-1])


def _ride(case: Case, leg: Leg) -> Step:
    section = locate(case, leg)
    train = case.trains[leg.train]
    if train.type == "task":
        message = msg("rides {trip}, a task, which carries nobody", describe(leg))
        raise MismatchError("task", message)
    ends = leg.origin, leg.destination, leg.start, leg.end
    return Step("ride", *ends, train.vehicle, case.rules.cost_ride, ridden=section)


def _standby(case: Case, leg: Leg) -> Step:
    ends = leg.origin, leg.destination, leg.start, leg.end
    for index, _ in case.trips_of_train.get(leg.train, ()):
        trip = case.trips[index]
        if trip.standby and (trip.origin, trip.destination, trip.start, trip.end) == ends:
            return Step("standby", *ends, trip=index)
    message = msg("takes {trip}, which is not among the standby turns", describe(leg))
    raise MismatchError("standby", message)


def _transfer(case: Case, leg: Leg) -> Step:
    offered = [
        transfer
        for transfer in case.transfers_at.get(leg.origin, ())
        if transfer.mode == leg.train
        and {transfer.origin, transfer.destination} == {leg.origin, leg.destination}
    ]
    if not offered:
        message = msg("takes {trip}, which is not among the transfers", describe(leg))
        raise MismatchError("transfer", message)
    costs = [transfer.cost for transfer in offered if transfer.duration <= leg.end - leg.start]
    if not costs:
        miss = min(transfer.duration for transfer in offered) / 60
        message = msg("hurries {trip}, which takes {miss:g} min", describe(leg), miss)
        raise MismatchError("transfer", message)
    ends = leg.origin, leg.destination, leg.start, leg.end
    return Step("transfer", *ends, cost=min(costs), mode=leg.train)


def _drives(case: Case, legs: Iterable[Leg]) -> Iterator[Step]:
    """Rows may split a trip or span several, so compare them with the trips hop by hop."""
    hops = [hop for leg in legs for hop in _hops(locate(case, leg))]
    done = 0
    while done < len(hops):
        index = _trip_at(case, *hops[done])
        trip = case.trips[index]
        expected = [hop for section in trip.sections for hop in _hops(section)]
        if hops[done : done + len(expected)] != expected:
            whole = describe_trip(case, index)
            raise MismatchError("whole_trip", msg("drives only part of the trip {trip}", whole))
        done += len(expected)
        ends = trip.origin, trip.destination, trip.start, trip.end
        yield Step("drive", *ends, trip.vehicle, trip=index)


def _hops(section: Section) -> list[tuple[str, int]]:
    return [(section.train, call) for call in range(section.first, section.last)]


def _trip_at(case: Case, train: str, call: int) -> int:
    for index, section in case.trips_of_train.get(train, ()):
        if section.first <= call < section.last:
            return index
    raise MismatchError("ride_only", msg("drives {train}, which is only there to be ridden", train))
