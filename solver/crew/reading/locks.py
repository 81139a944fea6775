"""The locks table. A row that names a train becomes one lock for each trip that it means."""

from dataclasses import dataclass
from typing import Literal

from solver.crew.case import Case, Lock
from solver.crew.cells import DEPOT, STATION
from solver.messages import msg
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
    for column in ("train", "from"):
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


def depot_of(case: Case, duty: str) -> str:
    """Without basic duties, only the previous plan gives a duty's name a meaning."""
    if duty in case.basic_duties:
        return case.basic_duties[duty].depot
    return next(previous.depot for previous in case.previous if previous.name == duty)


def resolve_locks(case: Case, rows: list[tuple[Action, Row]]) -> tuple[Lock, ...]:
    locks: list[Lock] = []
    for action, row in rows:
        duty, depot = row.text("duty") or None, row.text("depot") or None
        if duty and depot and depot != (own := depot_of(case, duty)):
            row.fault("depot", msg("is not the depot of duty {duty}, which is {depot}", duty, own))
        elif action == "keep":
            locks.append(Lock(action, row.number, duty))
        else:
            depot = None if duty else depot
            locks += (Lock(action, row.number, duty, depot, trip) for trip in _trips(case, row))
    return tuple(locks)


def _trips(case: Case, row: Row) -> list[int]:
    train, origin = case.trains[row.text("train")], row.text("from")
    starts = [
        (train.calls[section.first].station, trip)
        for trip, section in case.trips_of_train.get(train.name, ())
    ]
    trips = [trip for station, trip in starts if origin in ("", station)]
    if not starts:
        row.fault("train", msg("is only there to be ridden, so no duty drives it"))
    elif not trips:
        stations = ", ".join(dict.fromkeys(station for station, _ in starts))
        message = msg(
            "is not where a trip leaves on {train}; they leave from {stations}",
            train.name,
            stations,
        )
        row.fault("from", message)
    return trips
