"""The process that opens a workbook. It writes a line of JSON a sheet, and then its outcome."""

import json
import math
import resource
import sys
from collections.abc import Iterator
from typing import Any

from solver.errors import BadInputError
from solver.messages import as_json
from solver.tables.limits import Budget
from solver.tables.workbooks import DAMAGED, ZIPPED, sheet_source
from solver.tables.workbooks.sheets import Line, Sheet, as_text


def main(job: dict[str, Any]) -> None:
    budget, source = Budget(), job["source"]
    vars(budget).update(job["budget"])
    _cap(resource.RLIMIT_AS, job["memory"])
    # The parent keeps the time. This ends a process whose parent has died.
    _cap(resource.RLIMIT_CPU, math.ceil(budget.seconds) + 1)
    _cap(resource.RLIMIT_CORE, 0)
    data = sys.stdin.buffer.read()
    if data.startswith(ZIPPED):
        from solver.tables.workbooks.zipped import sheets
    else:
        from solver.tables.workbooks.xls import sheets
    outcome: dict[str, object]
    try:
        for sheet in sheets(source, data, budget):
            name = as_text(sheet.name)
            _write([name, sheet.hidden, list(_counted(sheet_source(source, name), sheet, budget))])
        outcome = vars(budget)
    except BadInputError as error:
        outcome = {"fault": [(fault := error.faults[0]).table, as_json(fault.message), fault.row]}
    except MemoryError:
        raise
    except BaseException:  # noqa: BLE001
        # A panic in calamine's Rust code is not an `Exception`.
        outcome = {"fault": [source, as_json(DAMAGED)]}
    _write(outcome)


def _cap(kind: int, most: int) -> None:
    _, hard = resource.getrlimit(kind)
    resource.setrlimit(kind, (most if hard == resource.RLIM_INFINITY else min(most, hard), hard))


def _counted(source: str, sheet: Sheet, budget: Budget) -> Iterator[Line]:
    """A workbook stores a repeated text once, so its size does not show how much text it holds."""
    for number, row in sheet.lines():
        budget.spend_bytes(source, sum(len(cell) for cell in row if len(cell) > 30))
        yield number, row


def _write(value: object) -> None:
    sys.stdout.buffer.write(json.dumps(value, ensure_ascii=False).encode(errors="replace") + b"\n")
