"""A duty's rows, matched to the timetable: whole trips, rides, transfers and standby."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from solver.crew.case import Case, Section
from solver.crew.dates import Date, later
from solver.crew.plan import Leg, LegActivity
from solver.crew.trips import describe, describe_trip, section_of, train_key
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


def match_day(
    case: Case, legs: Iterable[Leg], date: Date = None, worked: Container[Leg] = ()
) -> list[Step]:
    """`date` is the duty's. A transfer that is already `worked` need not have been on offer."""
    steps: list[Step] = []
    for activity, rows in groupby(legs, key=lambda leg: leg.activity):
        if activity == "drive":
            steps += _drives(case, rows, date)
        elif activity == "transfer":
            steps += (_transfer(case, leg, date, leg in worked) for leg in rows)
        else:
            steps += ((_ride if activity == "ride" else _standby)(case, leg, date) for leg in rows)
    return steps


def locate(case: Case, leg: Leg, date: Date = None) -> Section:
    if not (section := section_of(case, leg, date)):
        message = msg("takes {trip}, which is not in the timetable", describe(leg))
        raise MismatchError("timetable", message)
    return section


def _ride(case: Case, leg: Leg, date: Date) -> Step:
    section = locate(case, leg, date)
    train = case.trains[section.train]
    if train.type == "task":
        message = msg("rides {trip}, a task, which carries nobody", describe(leg))
        raise MismatchError("task", message)
    ends = leg.origin, leg.destination, leg.start, leg.end
    return Step("ride", *ends, train.vehicle, case.rules.cost_ride, ridden=section)


def _standby(case: Case, leg: Leg, date: Date) -> Step:
    ends = leg.origin, leg.destination, leg.start, leg.end
    for index, _ in case.trips_of_train.get(train_key(leg, date), ()):
        trip = case.trips[index]
        if trip.standby and (trip.origin, trip.destination, trip.start, trip.end) == ends:
            return Step("standby", *ends, trip=index)
    message = msg("takes {trip}, which is not among the standby turns", describe(leg))
    raise MismatchError("standby", message)


def _transfer(case: Case, leg: Leg, date: Date, worked: bool) -> Step:
    offered = [
        transfer
        for transfer in case.transfers_at.get(leg.origin, ())
        if transfer.mode == leg.train
        and {transfer.origin, transfer.destination} == {leg.origin, leg.destination}
        and transfer.serves(later(date, leg.day - 1))
    ]
    costs = [transfer.cost for transfer in offered if transfer.duration <= leg.end - leg.start]
    if worked and not costs and {leg.origin, leg.destination} <= case.stations.keys():
        costs = [case.rules.cost_transfer * (leg.origin != leg.destination)]
    if not (offered or costs):
        message = msg("takes {trip}, which is not among the transfers", describe(leg))
        raise MismatchError("transfer", message)
    if not costs:
        miss = min(transfer.duration for transfer in offered) / 60
        message = msg("hurries {trip}, which takes {miss:g} min", describe(leg), miss)
        raise MismatchError("transfer", message)
    ends = leg.origin, leg.destination, leg.start, leg.end
    return Step("transfer", *ends, cost=min(costs), mode=leg.train)


def _drives(case: Case, legs: Iterable[Leg], date: Date) -> Iterator[Step]:
    """Rows may split a trip or span several, so compare them with the trips hop by hop."""
    hops = [hop for leg in legs for hop in _hops(locate(case, leg, date))]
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
