"""The rejected table: duties that must not come back. Each has a row for every trip it drove."""

from collections.abc import Iterable

from solver.crew.case import Case, Rejected, Trip
from solver.crew.cells import DEPOT, STATION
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
)


def read_rejected(reader: Reader, case: Case) -> tuple[Rejected, ...]:
    depots = Names(msg("is not a depot"), case.depots)
    trains = Names(msg("is not in the timetable"), case.trains)
    rows: dict[tuple[str, str], list[Row]] = {}
    for row in reader.rows(REJECTED) or ():
        rows.setdefault((row.name("duty"), row.name("depot", depots)), []).append(row)
    return tuple(
        Rejected(
            name,
            depot,
            frozenset(trip for row in own if (trip := _trip(case, row, trains))),
            with_more=True in {row.get("with_more", parse_flag, False) for row in own},
        )
        for (name, depot), own in rows.items()
    )


def rejected_rows(case: Case, duties: Iterable[Rejected]) -> list[dict[str, str]]:
    """The rows that `read_rejected` reads back as these duties."""
    return [
        {
            "duty": duty.name,
            "depot": duty.depot,
            "train": row.train,
            "from": row.origin,
            "start": format_clock(row.start),
            "with_more": "yes" if duty.with_more else "no",
        }
        for duty in duties
        for row in sorted((uncovered_row(case, t) for t in duty.trips), key=lambda r: r.start)
    ]


def _trip(case: Case, row: Row, trains: Names) -> Trip | None:
    train, origin = row.name("train", trains), row.name("from")
    start = row.need("start", parse_clock, 0)
    if not row.ok:
        return None
    leaving = {
        (call.station, call.departure): case.trips[index]
        for index, section in case.trips_of_train.get(train, ())
        for call in [case.trains[train].calls[section.first]]
    }
    if not leaving:
        row.fault("train", msg("is only there to be ridden, so no duty drives it"))
    elif (origin, start) not in leaving:
        known = ", ".join(f"{station} {format_clock(time)}" for station, time in leaving)
        column = "start" if any(station == origin for station, _ in leaving) else "from"
        message = msg(
            "is not where and when a trip leaves on {train}; they leave {known}", train, known
        )
        row.fault(column, message)
    return leaving.get((origin, start))
