"""The rejected table: duties that must not come back. Each has a row for every trip it drove."""

from collections.abc import Iterable, Iterator
from itertools import product

from solver.crew.case import Case, Rejected, Trip
from solver.crew.cells import DEPOT, STATION
from solver.crew.dates import Date, dated, later
from solver.crew.plan_tables import parse_day
from solver.crew.trips import uncovered_row
from solver.messages import msg
from solver.tables.cells import format_clock, parse_clock, parse_flag
from solver.tables.kinds import CLOCK, FLAG, NAME
from solver.tables.reader import Layout, Names, Reader, Row

REJECTED = Layout(
    "rejected",
    ("duty", "depot", "train", "from", "start"),
    ("with_more",),
    cells={
        "duty": NAME,
        "depot": DEPOT,
        "train": NAME,
        "from": STATION,
        "start": CLOCK,
        "with_more": FLAG,
    },
    about=msg("Duties that reviewers turned down, with a row for each trip"),
    dating=("day",),
)


def read_rejected(reader: Reader, case: Case) -> tuple[Rejected, ...]:
    """In a dated case, once for each date on which all of a duty's trips run."""
    depots = Names(msg("is not a depot"), case.depots)
    trains = Names(msg("is not in the timetable"), {train.name for train in case.trains.values()})
    rows: dict[tuple[str, str], list[Row]] = {}
    for row in reader.rows(REJECTED) or ():
        rows.setdefault((row.name("duty"), row.name("depot", depots)), []).append(row)
    found = []
    for (name, depot), own in rows.items():
        with_more = True in {row.get("with_more", parse_flag, False) for row in own}
        found += [Rejected(name, depot, trips, with_more) for trips in _ways(case, own, trains)]
    return tuple(dict.fromkeys(found))


def _ways(case: Case, rows: list[Row], trains: Names) -> Iterator[frozenset[Trip]]:
    """Where no row has a `day`, any of the earliest trips may be those after a night."""
    runs = [(_trips(case, row, trains), row.get("day", parse_day, 0)) for row in rows]
    if not all(trips for trips, _ in runs):
        return
    runs.sort(key=lambda run: next(iter(run[0].values())).start)
    nights = [[max(day - 1, 0) for _, day in runs]]
    if case.dates and not any(day for _, day in runs):
        nights += ([int(n < split) for n in range(len(runs))] for split in range(1, len(runs)))
    for day, after in product(case.days, nights):
        own = [trips.get(later(day, n)) for (trips, _), n in zip(runs, after, strict=True)]
        # The past breaks no rule.
        if all(own) and not all(map(case.is_past, filter(None, own))):
            yield frozenset(filter(None, own))


def rejected_rows(case: Case, duties: Iterable[Rejected]) -> list[dict[str, str]]:
    """The rows that `read_rejected` reads back as these duties. A name is written once."""
    rows = []
    for duty in {(d.name, d.depot): d for d in duties}.values() if case.dates else duties:
        own = sorted(
            (uncovered_row(case, t) for t in duty.trips), key=lambda r: (r.date or 0, r.start)
        )
        rows += [
            {
                "duty": duty.name,
                "depot": duty.depot,
                "train": row.train,
                "from": row.origin,
                "start": format_clock(row.start),
                "with_more": "yes" if duty.with_more else "no",
            }
            | ({"day": "1" if row.date == own[0].date else "2"} if row.date else {})
            for row in own
        ]
    return rows


def _trips(case: Case, row: Row, trains: Names) -> dict[Date, Trip]:
    """The row's trip on each date that has it."""
    train, origin = row.name("train", trains), row.name("from")
    start = row.need("start", parse_clock, 0)
    if not row.ok:
        return {}
    leaving: dict[tuple[str, int], dict[Date, Trip]] = {}
    for day in case.days:
        for index, section in case.trips_of_train.get(dated(train, day), ()):
            call = case.trains[section.train].calls[section.first]
            leaving.setdefault((call.station, call.departure), {})[day] = case.trips[index]
    if not leaving:
        row.fault("train", msg("is only there to be ridden, so no duty drives it"))
    elif (origin, start) not in leaving:
        known = ", ".join(f"{station} {format_clock(time)}" for station, time in leaving)
        column = "start" if any(station == origin for station, _ in leaving) else "from"
        message = msg(
            "is not where and when a trip leaves on {train}; they leave {known}", train, known
        )
        row.fault(column, message)
    return leaving.get((origin, start), {})
