"""The folder that a run writes."""

import json
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from solver.errors import BadInputError, Fault
from solver.planner import Figures
from solver.tables import Tables
from solver.tables.writing import csv_files, write_files

_ALTERNATIVE = re.compile(r"alternative-[0-9]+")


@dataclass(frozen=True)
class Result:
    """A plan ready to write. `folder` is blank for a run's first plan."""

    folder: str
    label: str
    tables: Tables
    summary: Figures


def folder_name(number: int) -> str:
    return f"alternative-{number}" if number else ""


def check_folder(out: Path, case: Path) -> None:
    """Refuse now what would fail, or do harm, after a long search. Nothing is created."""
    with _refusing(out):
        target, source = out.resolve(), case.resolve()
        if source == target or (source.parent == target and _ALTERNATIVE.fullmatch(source.name)):
            _refuse(out, "would write over the case. Give the plan a folder of its own")
        existing = next(path for path in (target, *target.parents) if path.exists())
        if not existing.is_dir():
            _refuse(out, f"cannot be a folder, as {existing} is a file")
        with tempfile.TemporaryFile(dir=existing):
            pass


def check_case_folder(out: Path, *sources: Path) -> None:
    with _refusing(out):
        if any(out.resolve() == source.resolve() for source in sources):
            _refuse(out, "would write over the input. Give the new case a folder of its own")
    check_folder(out, sources[0])


def write_case(tables: Tables, out: Path) -> None:
    """A table that another case left in the folder would be read as part of this one."""
    with _refusing(out):
        files = csv_files(tables)
        if strays := sorted({path.name for path in out.glob("*.csv")} - files.keys()):
            _refuse(out, f"holds tables of another case: {', '.join(strays)}. Give an empty folder")
        write_files(files, out)


def make_folder(out: Path) -> None:
    with _refusing(out):
        out.mkdir(parents=True, exist_ok=True)


def write_results(results: Sequence[Result], out: Path) -> None:
    """If `out` fails after all, save the search's work elsewhere and say where."""
    try:
        _write(results, out)
    except OSError as error:
        message = f"cannot be written: {error.strerror}"
        with _refusing(out):
            rescue = Path(tempfile.mkdtemp(prefix="kouro-plan-"))
            _write(results, rescue)
        _refuse(out, f"{message}. The plan is in {rescue} instead")


def leftovers(results: Sequence[Result], out: Path) -> list[str]:
    """Alternatives of an earlier run, which could be mistaken for this one's."""
    names = {path.name for path in out.iterdir() if _ALTERNATIVE.fullmatch(path.name)}
    return sorted(names - {result.folder for result in results})


def _write(results: Sequence[Result], out: Path) -> None:
    for result in results:
        summary = json.dumps(result.summary, indent=2, allow_nan=False) + "\n"
        files = csv_files(result.tables) | {"summary.json": summary.encode()}
        write_files(files, out / result.folder)


@contextmanager
def _refusing(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        _refuse(out, f"cannot be written: {error.strerror}")
    except RuntimeError:  # How `resolve` reports a loop before Python 3.13.
        _refuse(out, "cannot be written: its links form a loop")


def _refuse(out: Path, message: str) -> NoReturn:
    raise BadInputError([Fault("--out", message, value=str(out))])
