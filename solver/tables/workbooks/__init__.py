"""Workbooks, each opened in a process of its own.

A few bytes can make a parser ask for all the memory there is, and the native one aborts when it
cannot have it. So the process has a cap on memory and time, and its death is just a fault.
"""

import json
import subprocess
import sys
import time
from pathlib import Path

from solver.messages import msg, of_json
from solver.tables import limits
from solver.tables.archive import Archive
from solver.tables.limits import MEGABYTE, Budget, refuse
from solver.tables.rows import tidy
from solver.tables.table import Table

ZIPPED = b"PK\x03\x04"
OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
DAMAGED = msg("cannot be opened as a workbook: it is damaged, or has a password")

_ROOT = str(Path(__file__).resolve().parents[3])
_PROGRAM = (
    "import json, sys; job = json.loads(sys.argv[1]); sys.path[:] = job['path'];"
    "from solver.tables.workbooks.child import main; main(job)"
)


def read_workbook(source: str, data: bytes, budget: Budget) -> list[tuple[str, bool, Table]]:
    """Each sheet that is not empty: its name, whether it is hidden, and its table."""
    if data.startswith(ZIPPED):
        archive = Archive(source, data)
        if "xl/workbook.bin" in archive.names:
            refuse(source, msg("is a binary workbook. Save it as .xlsx"))
        for name in archive.names:
            archive.read(name, budget)
    elif not data.startswith(OLD_WORKBOOK):
        refuse(source, DAMAGED)
    lines = _run(source, data, budget).splitlines()
    outcome = json.loads(lines.pop())
    if "fault" in outcome:
        refuse(*of_json(outcome["fault"]))
    sheets = [
        (name, hidden, tidy(sheet_source(source, name), rows, budget))
        for name, hidden, rows in map(json.loads, lines)
    ]
    budget.sheets, budget.bytes = outcome["sheets"], outcome["bytes"]
    return [sheet for sheet in sheets if sheet[2].columns]


def sheet_source(source: str, name: str) -> str:
    return f"{source}, sheet {name}"


def _run(source: str, data: bytes, budget: Budget) -> bytes:
    job = {
        "path": [_ROOT, *filter(None, map(str, sys.path))],
        "source": source,
        "memory": limits.MAX_MEMORY,
        "budget": vars(budget),
    }
    command = [sys.executable, "-I", "-S", "-c", _PROGRAM, json.dumps(job)]
    slow = msg(
        "takes more than {seconds} s to open. Save the sheets that are needed as CSV",
        limits.MAX_SECONDS,
    )
    if budget.seconds <= 0:
        refuse(source, slow)
    started = time.monotonic()
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=budget.seconds, check=False
        )
    except subprocess.TimeoutExpired:
        refuse(source, slow)
    finally:
        budget.seconds -= time.monotonic() - started
    if done.returncode > 0 and b"MemoryError" not in done.stderr:
        raise RuntimeError(f"The workbook reader failed: {done.stderr.decode(errors='replace')}")
    if done.returncode:
        size = f"{limits.MAX_MEMORY // MEGABYTE:,}"
        message = msg("cannot be opened in {size} MB of memory: it is too large, or damaged", size)
        refuse(source, message)
    return done.stdout
