"""Workbooks in .xlsx and .ods. Calamine reads their values, and their XML gives the rest.

Calamine allocates each sheet's whole rectangle, tells no number formats, and hands back a
formula's error as a blank cell.
"""

import io
from collections.abc import Iterator, Sequence

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from solver.tables.archive import Archive
from solver.tables.limits import Budget
from solver.tables.workbooks import sheet_source
from solver.tables.workbooks.looks import ods_looks, xlsx_looks
from solver.tables.workbooks.sheets import Looks, Sheet


def sheets(source: str, data: bytes, budget: Budget) -> Iterator[Sheet]:
    archive = Archive(source, data)
    looks = (ods_looks if "content.xml" in archive.names else xlsx_looks)(archive, budget)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_index(index)
            # Cells may go without an address, and then the XML does not show their span.
            Budget().check_shape(sheet_source(source, about.name), sheet.height, sheet.width)
            own = looks[index] if index < len(looks) else Looks()
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                own.merge(top, left, bottom)
            yield Sheet(about.name, about.visible != SheetVisibleEnum.Visible, _rows(sheet), own)


def _rows(sheet: CalamineSheet) -> Iterator[Sequence[object]]:
    """`iter_rows` keeps the empty rows at the top, but not the empty columns on the left."""
    if sheet.start is not None:
        margin: list[object] = [""] * sheet.start[1]
        for row in sheet.iter_rows():
            yield [*margin, *row]
