"""A workbook from rows of any values."""

from collections.abc import Collection, Iterable, Sequence

from solver.tables import make_table, workbook_bytes

Rows = Iterable[Sequence[object]]
# By name, each sheet's headings and rows.
Sheets = dict[str, tuple[Sequence[str], Rows]]


def workbook_of(sheets: Sheets, numbers: Collection[str]) -> bytes:
    """`numbers` are the headings of the columns that hold numbers."""
    tables = {
        name: make_table(name, columns, ([*map(str, row)] for row in rows))
        for name, (columns, rows) in sheets.items()
    }
    return workbook_bytes(tables, numbers)
