"""The locks table. A row that names a train becomes one lock for each trip that it means."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from solver.crew.case import DAY, BasicDuty, Case, Lock
from solver.crew.cells import DEPOT, STATION
from solver.crew.checking.duty import review_duty
from solver.crew.dates import Date, dated, later
from solver.crew.plan import Duty
from solver.crew.plan_tables import parse_day
from solver.crew.reading.calendar import Calendar
from solver.crew.rostering.hours import allowed_hours
from solver.crew.trips import describe_trip
from solver.messages import OR, msg
from solver.tables.cells import one_of
from solver.tables.kinds import NAME, Words
from solver.tables.reader import Layout, Names, Reader, Row

LOCKS = Layout(
    "locks",
    ("action",),
    ("duty", "depot", "train", "from"),
    cells={
        "action": Words({"keep": ("維持",), "assign": ("割当",), "forbid": ("禁止",)}),
        "duty": NAME,
        "depot": DEPOT,
        "train": NAME,
        "from": STATION,
    },
    about=msg("Decisions that the plan must respect"),
    dating=("service", "date", "day"),
)
Action = Literal["keep", "assign", "forbid"]
_ACTIONS: tuple[Action, ...] = ("keep", "assign", "forbid")


@dataclass(frozen=True)
class Vocabulary:
    """The names that a lock may use."""

    duties: Names
    previous: Names
    depots: Names
    trains: Names
    stations: Names


def read_lock_rows(reader: Reader, names: Vocabulary) -> list[tuple[Action, Row]]:
    """The rows that make sense on their own."""
    found = []
    for row in reader.rows(LOCKS) or ():
        action = row.need("action", one_of(*_ACTIONS), None)
        if action == "keep":
            _read_keep(row, names)
        elif action:
            _read_trip_lock(action, row, names)
        if action and row.ok:
            found.append((action, row))
    return found


def _read_keep(row: Row, names: Vocabulary) -> None:
    row.name("duty", names.previous)
    if row.text("depot"):
        row.name("depot", names.depots)
    for column in ("train", "from", "day"):
        if row.text(column):
            row.fault(column, msg("has no meaning with keep, which holds a whole duty"))


def _read_trip_lock(action: Action, row: Row, names: Vocabulary) -> None:
    row.name("train", names.trains)
    if row.text("from"):
        row.name("from", names.stations)
    if action == "assign" or not row.text("depot"):
        row.name("duty", names.duties)
    elif row.text("duty"):
        row.fault("depot", msg("is given beside a duty. Forbid a duty or a whole depot, not both"))
    if row.text("depot"):
        row.name("depot", names.depots)


def duty_named(case: Case, key: str) -> BasicDuty | Duty | None:
    """Without basic duties, only the previous plan gives a duty's name a meaning."""
    previous = (duty for duty in case.previous if duty.key == key)
    return case.basic_duties.get(key) or next(previous, None)


def resolve_locks(
    case: Case, rows: list[tuple[Action, Row]], calendar: Calendar
) -> tuple[Lock, ...]:
    """A row's date is its duty's, or with only a depot its train's.

    With none, it holds on each date on which it means something that is still to come.
    """
    locks: list[Lock] = []
    for action, row in rows:
        calendar.date_of(row)
        found = [list(_locks_on(case, action, row, day)) for day in calendar.days_of(row)]
        if row.ok and not any(found) and not row.text("date") and action != "forbid":
            row.fault("duty", msg("has nothing of this still to come on any date"))
        locks += (lock for own in found for lock in own)
    return tuple(locks)


def _locks_on(case: Case, action: Action, row: Row, day: Date) -> Iterator[Lock]:
    name, depot, exact = row.text("duty"), row.text("depot") or None, bool(row.text("date"))
    if not name:
        trips = _trips(case, row, [day]).get(day, ())
        yield from (Lock(action, row.number, None, depot, t) for t in trips if _is_open(case, t))
        return
    key = dated(name, day)
    before = next((duty for duty in case.previous if duty.key == key), None)
    duty = duty_named(case, key)
    if not duty or (action == "keep" and not before):
        if exact:
            row.fault("date", msg("is not a date of duty {duty}", name))
    elif depot and depot != duty.depot:
        row.fault(
            "depot", msg("is not the depot of duty {duty}, which is {depot}", name, duty.depot)
        )
    elif action == "keep":
        assert before
        if exact or before.clock_out + DAY * (before.kind == "overnight") > case.now_on(day):
            yield Lock(action, row.number, key)
    else:
        trips = _trips_of_duty(case, action, row, duty)
        yield from (Lock(action, row.number, key, None, t) for t in trips if _is_open(case, t))
        driven = review_duty(case, case.worked[key]).trips if key in case.worked else ()
        missed = [trip for trip in trips if not _is_open(case, trip) and trip not in driven]
        if missed and exact and action == "assign":
            message = msg(
                "cannot drive {trip}: it began before now", describe_trip(case, missed[0])
            )
            row.fault("duty", message)


def _is_open(case: Case, trip: int) -> bool:
    return not case.is_past(case.trips[trip])


def _trips_of_duty(case: Case, action: Action, row: Row, duty: BasicDuty | Duty) -> list[int]:
    """Without a `day`, a ban is on both days, and an assignment on the first that it fits."""
    rules = case.depot_of(duty).rules if duty.depot in case.depots else None
    long = duty.kind == "overnight" or not isinstance(duty, BasicDuty)
    numbers = [1, 2] if long or (rules and rules.cross_midnight) else [1]
    if day := row.get("day", parse_day, None):
        numbers = [day]
    found = _trips(case, row, [later(duty.date, number - 1) for number in numbers])
    if action == "forbid" or len(found) < 2:
        return [trip for trips in found.values() for trip in trips]
    end = duty.clock_out + DAY * (duty.kind == "overnight")
    opens, closes = duty.clock_in, end
    if rules and isinstance(duty, BasicDuty):
        opens, closes = allowed_hours(duty, rules)
    first, second = ([case.trips[index] for index in trips] for trips in found.values())
    missed = any(case.is_past(trip) or trip.start < opens for trip in first)
    return list(found.values())[missed and all(trip.end + DAY <= closes for trip in second)]


def _trips(case: Case, row: Row, days: list[Date]) -> dict[Date, list[int]]:
    """Those that the row means, on each of the dates on which there are any."""
    origin, found, leaving = row.text("from"), dict[Date, list[int]](), dict[str, None]()
    trains = [train for day in days if (train := case.trains.get(dated(row.text("train"), day)))]
    for train in trains:
        parts = case.trips_of_train.get(train.key, ())
        starts = [(train.calls[section.first].station, trip) for trip, section in parts]
        leaving |= dict.fromkeys(station for station, _ in starts)
        if trips := [trip for station, trip in starts if origin in ("", station)]:
            found[train.date] = trips
    if not trains:
        if row.text("date"):
            row.fault("train", msg("does not run on {date}", OR.join(map(str, days))))
    elif not leaving:
        row.fault("train", msg("is only there to be ridden, so no duty drives it"))
    elif not found:
        message = msg(
            "is not where a trip leaves on {train}; they leave from {stations}",
            trains[0].key,
            ", ".join(leaving),
        )
        row.fault("from", message)
    return found
