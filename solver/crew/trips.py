"""Cutting the vehicles' days into trips, and writing a trip back as rows of a plan."""

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import pairwise

from solver.crew.case import Case, Section, Station, Train, Trip
from solver.crew.dates import Date, dated, later
from solver.crew.plan import Leg, Uncovered
from solver.crew.rules import CaseRules
from solver.messages import msg
from solver.tables import format_clock


def workings(trains: Iterable[Train]) -> list[list[Train]]:
    """The trains that need a crew, vehicle by vehicle, in order of departure."""
    vehicles: dict[tuple[str, str], list[Train]] = {}
    for train in sorted(trains, key=lambda train: train.calls[0].departure):
        if train.type != "ride":
            vehicles.setdefault(train.vehicle, []).append(train)
    return list(vehicles.values())


def cut_trips(
    trains: Mapping[str, Train], stations: Mapping[str, Station], rules: CaseRules
) -> tuple[Trip, ...]:
    """Every trip, in order of its date and its start."""
    relief = {station.id for station in stations.values() if station.relief}
    needs = {station.id: station.needs for station in stations.values() if station.needs}
    trips = []
    for working in workings(trains.values()):
        pieces = _pieces(working, relief, rules)
        named = bool(working[0].working)
        for number, sections in enumerate(pieces, 1):
            before = rules.pull_out if named and number == 1 else 0
            after = rules.pull_in if named and number == len(pieces) else 0
            trips.append(_trip(trains, sections, needs, before, after))
    return tuple(sorted(trips, key=lambda trip: (trip.date or 0, trip.start, trip.end)))


def _pieces(working: list[Train], relief: set[str], rules: CaseRules) -> list[list[Section]]:
    pieces: list[list[Section]] = []
    for previous, train in zip([None, *working], working, strict=False):
        sections = _sections(train, relief, rules)
        if previous is not None and _stays_aboard(previous, train, relief, rules):
            pieces[-1].append(next(sections))
        pieces += ([section] for section in sections)
    return pieces


def _sections(train: Train, relief: set[str], rules: CaseRules) -> Iterator[Section]:
    cuts = [
        number
        for number, call in enumerate(train.calls[1:-1], 1)
        if call.station in relief and call.departure - call.arrival >= rules.min_relief_stop
    ]
    return (Section(train.key, *ends) for ends in pairwise([0, *cuts, len(train.calls) - 1]))


def _stays_aboard(before: Train, after: Train, relief: set[str], rules: CaseRules) -> bool:
    arrives, leaves = before.calls[-1], after.calls[0]
    stand = leaves.departure - arrives.arrival
    relieved = arrives.station in relief and stand >= rules.min_relief_stop
    return arrives.station == leaves.station and stand <= rules.max_lookout and not relieved


def _trip(
    trains: Mapping[str, Train],
    sections: list[Section],
    needs: Mapping[str, frozenset[str]],
    before: int,
    after: int,
) -> Trip:
    calls = [call for s in sections for call in trains[s.train].calls[s.first : s.last + 1]]
    standby = trains[sections[0].train].type == "standby"
    stations = frozenset(() if standby else (call.station for call in calls))
    skills = [trains[s.train].needs for s in sections] + [needs[s] for s in stations & needs.keys()]
    return Trip(
        vehicle=trains[sections[0].train].vehicle,
        origin=calls[0].station,
        destination=calls[-1].station,
        start=calls[0].departure - before,
        end=calls[-1].arrival + after,
        importance=max(trains[section.train].importance for section in sections),
        sections=tuple(sections),
        stations=stations,
        needs=frozenset().union(*skills),
        standby=standby,
        date=trains[sections[0].train].date,
    )


def drive_legs(case: Case, trip: Trip, day: int) -> list[Leg]:
    """A trip as rows of the legs table: one for each of its trains."""
    legs = []
    for section in trip.sections:
        train = case.trains[section.train]
        first, last = train.calls[section.first], train.calls[section.last]
        ends = first.station, last.station, first.departure, last.arrival
        legs.append(Leg(day, "standby" if trip.standby else "drive", train.name, *ends))
    return legs


def uncovered_row(case: Case, trip: Trip, reason: str = "", advice: str = "") -> Uncovered:
    """A trip as a row of the uncovered table, at the timetable's times."""
    first, last = trip.sections[0], trip.sections[-1]
    start = case.trains[first.train].calls[first.first].departure
    end = case.trains[last.train].calls[last.last].arrival
    journey = case.trains[first.train].name, trip.origin, trip.destination, start, end
    return Uncovered(*journey, reason, advice, trip.date)


def uncovered_rows(case: Case, trips: Iterable[int]) -> tuple[Uncovered, ...]:
    """In order of their start. They are kept, since a large case's early plans each list many."""
    rows, trips = case._rows, sorted(trips)
    rows.update((trip, uncovered_row(case, case.trips[trip])) for trip in trips if trip not in rows)
    trips.sort(key=lambda trip: (case.trips[trip].date or 0, case.trips[trip].start))
    return tuple(rows[trip] for trip in trips)


def lacks_driver(case: Case, ride: Section, uncovered: Container[int]) -> bool:
    """Whether any of a ride is on one of the `uncovered` trips."""
    return any(
        trip in uncovered and part.first < ride.last and ride.first < part.last
        for trip, part in case.trips_of_train.get(ride.train, ())
    )


def train_key(leg: Leg, day: Date) -> str:
    """That of the leg's train or standby, in a duty that begins on this date."""
    return dated(leg.train, later(day, leg.day - 1))


def section_of(case: Case, leg: Leg, day: Date) -> Section | None:
    """The run that the leg is on, if the timetable has it at just those times."""
    train = case.trains.get(key := train_key(leg, day))
    calls = list(enumerate(train.calls)) if train and train.type != "standby" else []
    boards = [n for n, c in calls if c.departure == leg.start and c.station == leg.origin]
    alights = [n for n, c in calls if c.arrival == leg.end and c.station == leg.destination]
    runs = boards and alights and boards[0] < alights[-1]
    return Section(key, boards[0], alights[-1]) if runs else None


def describe(row: Leg | Uncovered) -> str:
    train = dated(row.train, row.date) if isinstance(row, Uncovered) else row.train
    ends = row.origin, format_clock(row.start), row.destination, format_clock(row.end)
    return msg("{train} ({origin} {start} to {destination} {end})", train, *ends)


def describe_trip(case: Case, index: int) -> str:
    row = uncovered_row(case, trip := case.trips[index])
    if trip.standby:
        facts = trip.sections[0].train, row.origin, format_clock(row.start), format_clock(row.end)
        return msg("standby {name} ({station} {start} to {end})", *facts)
    return describe(row)
