"""Workbooks of Excel 97 to 2003, read with xlrd, which also tells their number formats."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from solver.tables.limits import Budget
from solver.tables.workbooks import sheet_source
from solver.tables.workbooks.sheets import HUNDREDTHS, ZEROS, Looks, Sheet, as_percent

# Below this many days, a date is a time of day or a duration.
_FIRST_DATE = 61


def sheets(source: str, data: bytes, budget: Budget) -> Iterator[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    budget.spend_sheets(source, book.nsheets)
    for index in range(book.nsheets):
        sheet, looks = book.sheet_by_index(index), Looks()
        for top, bottom, left, _ in sheet.merged_cells:
            looks.merge(top, left, bottom - 1)
        rows = [[_value(book, cell) for cell in sheet.row(y)] for y in range(sheet.nrows)]
        budget.check_shape(sheet_source(source, sheet.name), len(rows), sheet.ncols)
        budget.cells -= len(rows) * sheet.ncols
        yield Sheet(sheet.name, sheet.visibility != 0, rows, looks)
        book.unload_sheet(index)


def _value(book: Any, cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_DATE and abs(cell.value) < _FIRST_DATE:
        return timedelta(days=cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 1_000_000:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return moment.date() if cell.value.is_integer() else moment
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        code = (style and style.format_str) or ""
        if HUNDREDTHS.fullmatch(code):
            return as_percent(cell.value)
        if cell.value.is_integer() and ZEROS.fullmatch(code):
            return f"{cell.value:0{len(code)}.0f}"
    return cell.value
