"""The files of a TODS package."""

import csv
import io
from collections.abc import Callable, Collection, Iterator, Sequence, Set
from contextlib import suppress
from datetime import date, timedelta
from itertools import chain
from typing import NamedTuple

from solver.crew.activities import through_the_night
from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.closure.names import unique
from solver.crew.dates import Date, later
from solver.crew.gtfs.links import read_link_choices, read_links, read_station_stops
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
    """On `date`, `employee` works day number `day` of the duty with the plain name `duty`."""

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
    """By file name. `case` is what `tables` read as, and the plan is worked on each of `dates`.

    A dated plan has a service for each date. It gives the runs of `dates`, with the mornings of
    the duties that begin on them, or with no `dates` all its runs.
    """
    _check(case, plan)
    links, platforms = read_link_choices(tables), read_station_stops(tables)
    stem = "kouro" if job == "Driver" else f"kouro-{job.lower()}"
    overlays: dict[Date, Overlay] = {}

    def overlay_on(day: Date) -> Overlay:
        if day not in overlays:
            service = f"{stem}-{format_date(day or min(dates))}"
            overlays[day] = Overlay(case, links, platforms, service, day)
        return overlays[day]

    runs = list(_runs(case, plan, overlay_on, set(dates or case.dates)))
    ids = {(run.date, run.duty, run.day): run.id for run in runs}
    worked = sorted(
        {
            (row.date, overlay_on(day).service, ids[day, row.duty, row.day], row.employee)
            for row in _with_mornings(plan, roster)
            if ((day := row.date if case.dates else None), row.duty, row.day) in ids
        }
    )
    events = (_event_rows(overlay_on(run.date).service, run.id, job, run.events) for run in runs)
    files: dict[str, Rows] = {"run_events": [_RUN_EVENTS, *chain.from_iterable(events)]}
    for day in sorted({run.date for run in runs}, key=str) if case.dates else [None]:
        served = [day] if day else sorted({*dates, *(row[0] for row in worked)})
        for name, rows in overlay_on(day).supplements(served).items():
            files.setdefault(name, []).extend(rows)
    files["employee_run_dates"] = [
        ("date", "service_id", "run_id", "employee_id"),
        *((format_date(day), *rest) for day, *rest in worked),
    ]
    # The dates repeat each other's headings, stops and routes.
    distinct = {name: list(dict.fromkeys(rows)) for name, rows in files.items()}
    filled = {name: r for name, r in distinct.items() if len(r) > 1 or name == "run_events"}
    return {f"{name}.txt": _csv(rows) for name, rows in filled.items()}


class _Run(NamedTuple):
    """Day number `day` of a duty, on its service date if the plan is dated."""

    date: Date
    duty: str
    day: int
    id: str
    events: list[Event]


def _runs(
    case: Case, plan: Plan, overlay_on: Callable[[Date], Overlay], dates: Set[date]
) -> Iterator[_Run]:
    taken = {
        day: {duty.name for duty in plan.duties} for day in (*case.days, *map(later, case.days))
    }
    for duty in plan.duties:
        if duty.date and dates.isdisjoint((duty.date, later(duty.date))):
            continue
        runs = runs_of(case, overlay_on, duty)
        for day, events in enumerate(runs, 1):
            on = later(duty.date, day - 1)
            if not on or on in dates or duty.date in dates:
                name = unique(f"{duty.name}/{day}", taken[on]) if len(runs) > 1 else duty.name
                yield _Run(on, duty.name, day, name, events)


def _with_mornings(plan: Plan, roster: Collection[Assignment]) -> Iterator[Assignment]:
    """A roster lists a duty through the night once, but its second run is on the next date."""
    through = {(duty.name, duty.date) for duty in plan.duties if through_the_night(duty)}
    for row in roster:
        yield row
        goes_on = not through.isdisjoint([(row.duty, None), (row.duty, row.date)])
        if goes_on and row.day == 1 and row.date < date.max:
            yield row._replace(date=row.date + timedelta(days=1), day=2)


def _check(case: Case, plan: Plan) -> None:
    """A duty may break a labour rule and still be written down, but its legs must exist."""
    faults = []
    seen: set[str] = set()
    for duty in plan.duties:
        review = review_duty(case, duty)
        if duty.key in seen:
            faults.append(Fault("duties", msg("names two duties"), column="duty", value=duty.key))
        elif not review.steps:
            reason = review.violations[0].message
            faults.append(Fault("legs", reason, column="duty", value=duty.key))
        seen.add(duty.key)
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
