"""Workbooks, with each cell turned back into the text that its author saw."""

import io
import re
import unicodedata
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum

from solver.errors import BadInputError
from solver.tables.archive import Archive
from solver.tables.cells import format_clock
from solver.tables.grid import tidy
from solver.tables.limits import MAX_FILES, Budget, refuse
from solver.tables.screening import screen
from solver.tables.table import Table

_ISO_DURATION = re.compile(r"PT(\d{1,4})H(\d\d?)M(\d\d?)(?:\.\d+)?S")
_DAY_ZERO = datetime.combine(date(1899, 12, 31), time())


def read_workbook(source: str, data: bytes, budget: Budget) -> Iterator[tuple[str, Table]]:
    """Each sheet's name and table."""
    if data.startswith(b"PK"):
        screen(Archive(source, data), budget)
    for name, grid in _sheets(source, data):
        rows = (map(_text, row) for row in grid)
        yield name, tidy(f"{source}, sheet {name}", rows, budget)


def _sheets(source: str, data: bytes) -> Iterator[tuple[str, list[list[object]]]]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        if len(names) > MAX_FILES:
            refuse(source, f"has more than {MAX_FILES:,} sheets")
        for name in names:
            grid = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield name, [list(row) for row in grid]
    except (BadInputError, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # noqa: BLE001
        # A panic in calamine's Rust code is not an `Exception`.
        refuse(source, "cannot be opened as a workbook: it is damaged, or has a password")


def _text(cell: object) -> str:
    if isinstance(cell, str):
        if found := _ISO_DURATION.fullmatch(cell):
            return format_clock(int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3]))
        return unicodedata.normalize("NFC", cell).replace("\x00", "\ufffd")
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, time):
        cell = datetime.combine(_DAY_ZERO, cell)
    elif isinstance(cell, date) and not isinstance(cell, datetime) and cell.year <= 1900:
        cell = datetime.combine(cell, time())
    # A spreadsheet stores 25:10 as a moment early in 1900.
    if isinstance(cell, datetime) and cell.year <= 1900:
        cell -= _DAY_ZERO
    if isinstance(cell, timedelta):
        return format_clock(round(cell.total_seconds()))
    return str(cell)
