"""Time and memory to import real GTFS feeds, and whether the proposal reaches every trip."""

import argparse
import csv
import io
import time
import zipfile
from collections.abc import Callable
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.data import find
from benchmarks.harness import fresh, heading, introduce, number, peak_megabytes, row, seconds
from solver import crew
from solver.crew import gtfs
from solver.tables import write_tables

DATES = {
    "caltrain": date(2023, 9, 27),
    "toyohashi_tram": date(2018, 4, 4),
    "kobe_subway": date(2017, 9, 6),
    "septa_rail": date(2018, 8, 22),
    "lirr": date(2025, 11, 19),
    "fukuoka_subway": date(2019, 3, 20),
    "hyderabad_metro": date(2026, 1, 7),
    "wmata_rail": date(2026, 5, 13),
    "nyc_subway": date(2018, 6, 27),
}


def whole_import(path: Path, day: date) -> int:
    """All that `kouro import-gtfs` does. Returns the number of trains."""
    imported = gtfs.import_day(gtfs.load_feed(path), day)
    with TemporaryDirectory() as folder:
        write_tables(imported.tables(), Path(folder))
    return sum(train.type == "train" for train in imported.trains.values())


def plain_read(path: Path, day: date) -> int:
    """The baseline: every file to a list of rows with `csv.DictReader`, and nothing checked."""
    with zipfile.ZipFile(path) as archive:
        files = [
            list(csv.DictReader(io.TextIOWrapper(archive.open(name), "utf-8-sig", newline="")))
            for name in archive.namelist()
        ]
    return sum(map(len, files))


def timed(work: Callable[[Path, date], int], path: Path, day: date) -> tuple[int, float, float]:
    start = time.perf_counter()
    size = work(path, day)
    return size, time.perf_counter() - start, peak_megabytes()


def out_of_reach(path: Path, day: date) -> str:
    """The trips for which no legal duty is found, with every other duty out of the way."""
    from solver.crew.search.scope import Scope
    from solver.engine.clock import Clock

    case = crew.read_case(gtfs.import_day(gtfs.load_feed(path), day).tables())
    reached = sum(len(trips) for _, trips in Scope(case, Clock()).witnesses())
    return f"{len(case.trips) - reached:,} of {len(case.trips):,}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("feeds", nargs="*", default=list(DATES), help=", ".join(DATES))
    parser.add_argument("--reach", action="store_true", help="also count the trips out of reach")
    options = parser.parse_args()
    if unknown := set(options.feeds) - DATES.keys():
        parser.error(f"there is no feed {min(unknown)}")
    introduce([0], None)
    heading(
        "Each in a fresh process. The baseline only reads the files with csv.DictReader.",
        *("Feed", "Rows", "Trains", "Import", "Peak memory", "Baseline", "Its peak memory"),
        *(["Trips out of reach"] if options.reach else []),
    )
    for name in options.feeds:
        feed = find(f"feeds/{name}.zip"), DATES[name]
        trains, took, peak = fresh(timed, whole_import, *feed)
        rows, plain_took, plain_peak = fresh(timed, plain_read, *feed)
        row(
            *(name, f"{rows:,}", f"{trains:,}", seconds(took), number(peak, 0, " MB")),
            *(seconds(plain_took), number(plain_peak, 0, " MB")),
            *([fresh(out_of_reach, *feed)] if options.reach else []),
        )


if __name__ == "__main__":
    main()
