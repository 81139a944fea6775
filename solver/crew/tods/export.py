"""The files of a TODS package."""

import csv
import io
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from solver.crew.activities import through_the_night
from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.closure.names import unique
from solver.crew.gtfs.links import read_links, read_station_stops
from solver.crew.gtfs.values import format_date
from solver.crew.plan import Plan
from solver.crew.tods.events import Event, runs_of
from solver.crew.tods.overlay import Overlay, Rows, format_time
from solver.errors import BadInputError, Fault
from solver.messages import msg
from solver.tables import Tables
from solver.tables.cells import CellError, parse_date

FILES = (
    "run_events.txt",
    "employee_run_dates.txt",
    "calendar_dates_supplement.txt",
    "routes_supplement.txt",
    "stops_supplement.txt",
    "trips_supplement.txt",
    "stop_times_supplement.txt",
)
_RUN_EVENTS = (
    *("service_id", "run_id", "event_sequence", "piece_id", "block_id", "job_type", "event_type"),
    *("trip_id", "start_location", "start_time", "start_mid_trip"),
    *("end_location", "end_time", "end_mid_trip"),
)


class Assignment(NamedTuple):
    """On `date`, `employee` works day number `day` of `duty`."""

    date: date
    duty: str
    employee: str
    day: int


def imported_date(tables: Tables) -> date | None:
    """The date for which the case was taken from a feed, if it was."""
    for link in read_links(tables).values():
        with suppress(CellError):
            return parse_date(link.date)
    return None


def tods_files(
    tables: Tables,
    case: Case,
    plan: Plan,
    dates: Collection[date],
    roster: Collection[Assignment] = (),
    job: str = "Driver",
) -> dict[str, bytes]:
    """By file name. `case` is what `tables` read as, and the plan is worked on each of `dates`."""
    _check(case, plan)
    service = f"{'kouro' if job == 'Driver' else 'kouro-' + job.lower()}-{format_date(min(dates))}"
    overlay = Overlay(case, read_links(tables), read_station_stops(tables), service)
    taken = {duty.name for duty in plan.duties}
    run_ids: dict[tuple[str, int], str] = {}
    events: Rows = [_RUN_EVENTS]
    for duty in plan.duties:
        runs = runs_of(case, overlay, duty)
        for day, run in enumerate(runs, 1):
            name = unique(f"{duty.name}/{day}", taken) if len(runs) > 1 else duty.name
            run_ids[duty.name, day] = name
            events += _event_rows(service, name, job, run)
    worked = sorted(
        {
            (row.date, run_ids[row.duty, row.day], row.employee)
            for row in _with_mornings(plan, roster)
            if (row.duty, row.day) in run_ids
        }
    )
    files = overlay.supplements(sorted({*dates, *(day for day, _, _ in worked)}))
    files["employee_run_dates"] = [
        ("date", "service_id", "run_id", "employee_id"),
        *((format_date(day), service, run, employee) for day, run, employee in worked),
    ]
    filled = {name: rows for name, rows in files.items() if len(rows) > 1}
    return {f"{name}.txt": _csv(rows) for name, rows in {"run_events": events, **filled}.items()}


def _with_mornings(plan: Plan, roster: Collection[Assignment]) -> Iterator[Assignment]:
    """A roster lists a duty through the night once, but its second run is on the next date."""
    through = {duty.name for duty in plan.duties if through_the_night(duty)}
    for row in roster:
        yield row
        if row.duty in through and row.day == 1 and row.date < date.max:
            yield row._replace(date=row.date + timedelta(days=1), day=2)


def _check(case: Case, plan: Plan) -> None:
    """A duty may break a labour rule and still be written down, but its legs must exist."""
    faults = []
    seen: set[str] = set()
    for duty in plan.duties:
        review = review_duty(case, duty)
        if duty.name in seen:
            faults.append(Fault("duties", msg("names two duties"), column="duty", value=duty.name))
        elif not review.steps:
            reason = review.violations[0].message
            faults.append(Fault("legs", reason, column="duty", value=duty.name))
        seen.add(duty.name)
    if faults:
        raise BadInputError(faults)


def _event_rows(service: str, run: str, job: str, events: list[Event]) -> Iterator[Sequence[str]]:
    for number, event in enumerate(events, 1):
        piece = f"{run}-{event.piece}" if event.piece else ""
        yield (
            *(service, run, str(10 * number), piece, event.block, job, event.type, event.trip),
            *(event.origin, format_time(event.start), event.mid_trip[0]),
            *(event.destination, format_time(event.end), event.mid_trip[1]),
        )


def _csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()
