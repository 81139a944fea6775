"""Tables out as a workbook, in which text stays text."""

import io
import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any
from unicodedata import east_asian_width

from solver.errors import KouroError
from solver.messages import msg
from solver.tables.table import Table, Tables

_LONGEST_NAME = 31
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?")


def workbook_bytes(tables: Tables, numbers: Collection[str] = ()) -> bytes:
    """An xlsx with a sheet per table. Only the columns named in `numbers` hold numbers.

    All else is text, also what is typed in later, so `007` keeps its zeros and `=1+1` never runs.
    """
    import xlsxwriter  # Slow to load, and reading has no need of it.

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        text = book.add_format({"num_format": "@"})
        heading = book.add_format({"num_format": "@", "bold": True, "bottom": 1})
        for name, table in zip(_sheet_names(tables), tables.values(), strict=True):
            _check_size(name, table)
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
            for x, column in enumerate(table.columns):
                cells = [row[x] for row in table.rows]
                style = None if column in numbers else text
                sheet.set_column(x, x, _width([column, *cells[:200]]), style)
                _write_text(sheet, 0, x, column, heading)
                for y, cell in enumerate(cells, 1):
                    if style is None and _NUMBER.fullmatch(cell):
                        sheet.write_number(y, x, float(cell))
                    elif cell:
                        _write_text(sheet, y, x, cell, text)
    return buffer.getvalue()


def _write_text(sheet: Any, y: int, x: int, cell: str, style: Any) -> None:
    if cell.startswith("<r>") and cell.endswith("</r>"):
        # XlsxWriter would take this for its own markup, unless it comes in pieces.
        sheet.write_rich_string(y, x, cell[:1], cell[1:2], cell[2:_LONGEST_TEXT], style)
    else:
        sheet.write_string(y, x, cell, style)


def _check_size(name: str, table: Table) -> None:
    if len(table.rows) >= _MOST_ROWS or len(table.columns) > _MOST_COLUMNS:
        message = msg("The table {table} is too large for a workbook. Download it as CSV.", name)
        raise KouroError(message)


def _sheet_names(names: Iterable[str]) -> Iterator[str]:
    """Excel wants them short, different in any letter case, and free of some signs."""
    taken = {"history"}
    for name in names:
        stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", name)[:_LONGEST_NAME].strip("'") or "Sheet"
        unique, number = stem, 1
        while unique.lower() in taken:
            number += 1
            unique = f"{stem[: _LONGEST_NAME - 6]} {number}"
        taken.add(unique.lower())
        yield unique


def _width(cells: Iterable[str]) -> int:
    longest = max(sum(1 + (east_asian_width(c) in "WF") for c in cell[:60]) for cell in cells)
    return min(max(longest + 2, 9), 60)
