"""`kouro import-gtfs` and `kouro export-tods`."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from app.core.packing import zip_files
from app.main.shell import options
from app.main.shell.commands import exit_statuses
from app.main.shell.inputs import Faults, read_answers, read_plan
from app.main.shell.report import Report, count
from solver import crew
from solver.crew import gtfs, tods
from solver.crew.reading.case import LAYOUTS
from solver.errors import BadInputError, Fault
from solver.registry import get_planner
from solver.tables import clean_tables, load_tables
from solver.tables.cells import CellError, parse_date
from solver.tables.writing import csv_files, write_files

commands = typer.Typer()
_MOST_DAYS = 1000
_DATE = "YYYY-MM-DD"


@commands.command("import-gtfs")
def import_gtfs(
    feed_path: Annotated[Path, typer.Argument(metavar="FEED", help="A GTFS zip or folder.")],
    day: Annotated[str, typer.Option("--date", metavar=_DATE, help="The service date to take.")],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Folder to write the case in.")],
    routes: Annotated[
        list[str] | None,
        typer.Option(
            "--route",
            metavar="R",
            help="A route's id or name; repeat for more. The default is all.",
        ),
    ] = None,
) -> None:
    """Make a crew case from one day of a GTFS feed."""
    with exit_statuses():
        faults = Faults()
        with faults.gathered():
            service_date = _date("--date", day)
        with faults.gathered():
            feed = gtfs.load_feed(feed_path)
        with faults.gathered():
            _keep_apart(out, feed_path)
        faults.finish()
        imported = gtfs.import_day(feed, service_date, routes or ())
        _write(csv_files(imported.tables()), out)
    _report_import(imported, out)


@commands.command("export-tods")
def export_tods(
    case_path: options.CasePath,
    plan_path: options.PlanPath,
    out: Annotated[
        Path,
        typer.Option("--out", metavar="DIR", help="Folder to write in, or a name ending .zip."),
    ],
    first: Annotated[
        str | None,
        typer.Option(
            "--date",
            metavar=_DATE,
            help="The plan's first date. The default is all of a dated case's, or else the "
            "roster's dates, the date imported from GTFS, or today.",
        ),
    ] = None,
    last: Annotated[
        str | None, typer.Option("--until", metavar=_DATE, help="The plan's last date.")
    ] = None,
    roster_path: Annotated[
        Path | None,
        typer.Option("--roster", metavar="FILE", help="An attendance table: employee, date, duty."),
    ] = None,
    settings: options.Settings = None,
    answers: options.Answers = None,
) -> None:
    """Write a crew plan in the Transit Operational Data Standard 2.1."""
    with exit_statuses():
        faults, given = Faults(), read_answers(answers)
        overrides = dict(setting.rpartition("=")[::2] for setting in settings or ())
        with faults.gathered():
            tables = load_tables(case_path, given)
            case = crew.read_case(tables, overrides)
            tables = clean_tables(tables, LAYOUTS)
        with faults.gathered():
            plan: crew.Plan = read_plan(get_planner("crew"), plan_path, given)
        with faults.gathered():
            _keep_apart(out, case_path, plan_path)
        faults.finish()
        roster = []
        if roster_path:
            # Only here, so that the other commands need not load what the pages use.
            from app.main.shell.attendance import read_attendance

            roster = read_attendance(load_tables(roster_path, given), case, plan)
        usual = {row.date for row in roster} or {tods.imported_date(tables) or _today()}
        dates = _dates(first, last, list(case.dates) or sorted(usual))
        for option, day in (("--date", dates[0]), ("--until", dates[-1])) if case.dates else ():
            if day not in case.dates:
                ends = f"{case.dates[0]} to {case.dates[-1]}"
                _refuse(option, f"is not one of the case's dates, {ends}", str(day))
        # A dated plan's runs say which rows count, and go on into the next morning.
        roster = [row for row in roster if case.dates or dates[0] <= row.date <= dates[-1]]
        files = tods.tods_files(tables, case, plan, dates, roster)
        zipped = out.suffix.lower() == ".zip"
        _write({out.name: zip_files(files)} if zipped else files, out.parent if zipped else out)
    report = Report()
    stale = [out / name for name in tods.FILES if name not in files and (out / name).exists()]
    warnings = [
        *crew.check(case, plan).violations,
        *(f"{p} is from an earlier run." for p in stale),
    ]
    report.section("Warnings", warnings, "bold yellow")
    when = f"{dates[0]}" if len(dates) == 1 else f"{dates[0]} to {dates[-1]}"
    report.line(f"Wrote {', '.join(files)} for {when} to {out}", "bold green")


def _report_import(imported: gtfs.ImportedDay, out: Path) -> None:
    report, proposal = Report(), imported.proposal
    kinds = Counter(train.type for train in imported.trains.values())
    workings = {train.working for train in imported.trains.values()} - {""}
    sizes = {
        "trains": kinds["train"],
        "workings": len(workings),
        "stations": len(imported.stations),
    }
    report.figures({**sizes})
    report.section("Notes", imported.notes)

    def listed(stations: Iterable[str]) -> str:
        return ", ".join(sorted(stations))

    report.section(
        "Proposed. Confirm or change them in depots.csv and stations.csv",
        [
            f"Depots: {listed(proposal.depots)}",
            f"Relief: {listed(proposal.relief)}",
            f"Rest: {listed(proposal.rest)}",
            f"Sleep: {listed(proposal.sleep)}",
        ],
    )
    report.line()
    report.line(f"Wrote a case of {count(kinds['train'], 'train')} to {out}", "bold green")


def _today() -> date:
    return datetime.now().astimezone().date()


def _date(option: str, text: str) -> date:
    try:
        return parse_date(text.strip())
    except CellError as error:
        _refuse(option, str(error), text)


def _dates(first: str | None, last: str | None, usual: list[date]) -> list[date]:
    if first is None and last is None:
        return usual
    start = usual[0] if first is None else _date("--date", first)
    days = 1 if last is None else (_date("--until", last) - start).days + 1
    if not 0 < days <= _MOST_DAYS:
        _refuse("--until", f"must be within {_MOST_DAYS:,} days from {start}", last or "")
    return [start + timedelta(days=day) for day in range(days)]


def _keep_apart(out: Path, *inputs: Path) -> None:
    """Files that are written beside those read would be taken for tables next time."""
    for path in inputs:
        if out.exists() and path.exists() and out.samefile(path):
            _refuse("--out", "is also being read. Give the result a place of its own", str(out))


def _write(files: Mapping[str, bytes], folder: Path) -> None:
    try:
        write_files(files, folder)
    except OSError as error:
        _refuse("--out", f"cannot be written: {error.strerror}", str(folder))


def _refuse(option: str, message: str, value: str) -> NoReturn:
    raise BadInputError([Fault(option, message, value=value)])
