"""How long a case takes to read in each form, and how soon input past the limits is refused.

python -m benchmarks.reading [--case nyc-basic]
"""

import argparse
import csv
import io
import resource
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import harness
from benchmarks.data import case_tables
from solver import crew
from solver.errors import BadInputError
from solver.tables import (
    Tables,
    format_clock,
    load_tables,
    make_table,
    workbook_bytes,
    write_tables,
)

_BLOCK = 200


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--case", default="nyc-basic")
    name = parser.parse_args().case
    with TemporaryDirectory() as scratch:
        forms, excesses = harness.fresh(_save, name, Path(scratch))
        harness.heading(f"Reading {name}", "Form", "Result", "CPU time", "Peak memory")
        _measure("Baseline: the csv module alone, with no checks", _split, forms["Clean CSV"])
        for label, path in forms.items():
            _measure(label, _read, path)
        harness.heading("Past the limits", "Input", "Result", "CPU time", "Peak memory")
        for label, path in excesses.items():
            _measure(label, _read, path)


def _measure(label: str, read: Callable[[Path], str], path: Path) -> None:
    result, seconds, megabytes = harness.fresh(_timed, read, path)
    harness.row(label, result, harness.seconds(seconds), harness.number(megabytes, 0, " MB"))


def _timed(read: Callable[[Path], str], path: Path) -> tuple[str, float, float]:
    """The process that opens a workbook counts too."""
    started = time.process_time()
    result = read(path)
    child = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = time.process_time() - started + child.ru_utime + child.ru_stime
    return result, seconds, max(harness.peak_megabytes(), child.ru_maxrss / 1024)


def _split(folder: Path) -> str:
    texts = (path.read_text("utf-8") for path in folder.iterdir())
    return f"{len([row for text in texts for row in csv.reader(io.StringIO(text))]):,} rows"


def _read(path: Path) -> str:
    try:
        case = crew.read_case(load_tables(path, {"small-hours": "morning"}))
    except BadInputError as error:
        return f"Refused: {error.faults[0].message.partition('. ')[0]}"
    return f"{len(case.trains):,} trains, {len(case.trips):,} trips"


def _save(name: str, folder: Path) -> tuple[dict[str, Path], dict[str, Path]]:
    tables = case_tables(name)
    forms = {"Clean CSV": folder / "csv", "xlsx": folder / "case.xlsx", "Grid": folder / "grid"}
    write_tables(tables, forms["Clean CSV"])
    forms["xlsx"].write_bytes(workbook_bytes(tables))
    write_tables(tables | _as_grid(crew.read_case(tables)), forms["Grid"])
    excesses = {}
    for number, (label, suffix, data) in enumerate(_excesses()):
        excesses[label] = folder / f"{number}.{suffix}"
        excesses[label].write_bytes(data)
    return forms, excesses


def _as_grid(case: crew.Case) -> Tables:
    """A block for each pattern of calls."""
    patterns: dict[tuple[str, ...], list[crew.Train]] = {}
    for train in case.trains.values():
        patterns.setdefault(tuple(call.station for call in train.calls), []).append(train)
    rows: list[Sequence[str]] = []
    for stations, trains in patterns.items():
        for block in (trains[n : n + _BLOCK] for n in range(0, len(trains), _BLOCK)):
            rows.append(["Train", "", *(train.name for train in block)])
            rows.append(["Working", "", *(train.working for train in block)])
            for n, station in enumerate(stations):
                rows.append([station, "arr", *(format_clock(t.calls[n].arrival) for t in block)])
                rows.append(["", "dep", *(format_clock(t.calls[n].departure) for t in block)])
    return {"timetable": make_table("grid", rows[0], rows[1:])}


def _excesses() -> Iterator[tuple[str, str, bytes]]:
    yield "A zip that unpacks to 300 MB", "zip", _zip([("a.csv", b"1\n" * 150_000_000)])
    yield "A CSV file of 10 million rows", "csv", b"1\n" * 10_000_000
    yield "A CSV file of 10 million columns", "csv", b"1," * 10_000_000
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    yield "A workbook with a cell in the far corner", "xlsx", _workbook_with(far)
    unaddressed = b'<row r="60000">' + b"<c/>" * 1000 + b"<c><v>1</v></c></row>"
    yield "A workbook that makes the parser abort", "xlsx", _workbook_with(unaddressed)


def _workbook_with(row: bytes) -> bytes:
    book = zipfile.ZipFile(io.BytesIO(workbook_bytes({"t": make_table("t", ["a"], [])})))
    end = b"</sheetData>"
    return _zip((name, book.read(name).replace(end, row + end)) for name in book.namelist())


def _zip(files: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files:
            archive.writestr(name, data)
    return buffer.getvalue()


if __name__ == "__main__":
    main()
