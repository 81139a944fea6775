"""A look inside a zipped workbook before calamine opens it.

Calamine allocates each sheet's whole rectangle, and aborts the process if it cannot. It also hands
back a formula's error as a blank cell.
"""

import re

from solver.tables.archive import Archive
from solver.tables.limits import Budget, refuse

_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>""")
_ERROR = re.compile(
    rb"""<c r="([A-Z]{1,3})(\d{1,7})"[^<>]* t="e"[^<>]*>"""
    rb"""(?:<f[^<>]*>[^<]*(?:</f>)?)?<v>(#[!-;=-~]{1,20})<"""
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>")
_REPEATS = re.compile(rb"""-repeated=["'](\d{1,18})""")


def screen(archive: Archive, budget: Budget) -> None:
    if "xl/workbook.bin" in archive.names:
        refuse(archive.source, "is a binary workbook. Save it as .xlsx")
    for name in archive.names:
        xml = archive.read(name, budget)
        if name == "content.xml":
            _screen_open_document(archive.source, xml, budget)
        elif places := _CELL.findall(xml):
            rows = max(int(row) for _, row in places)
            columns = max(map(_column_number, {letters for letters, _ in places}))
            budget.check_shape(archive.source, rows, columns)
            if found := _ERROR.search(xml):
                column, row, error = (part.decode() for part in found.groups())
                message = f"has the formula error {error} in cell {column}{row} of a sheet"
                refuse(archive.source, message, int(row))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _screen_open_document(source: str, xml: bytes, budget: Budget) -> None:
    """Rows and cells carry a count of repeats, in place of an address."""
    row = column = width = 0
    for tag in _ODS_TAG.finditer(xml):
        attributes = tag[2] or b""
        repeats = int(found[1]) if (found := _REPEATS.search(attributes)) else 1
        if tag[1] == b"table":
            row = width = 0
        elif tag[1] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"office:value" in attributes:
                width = max(width, column)
                budget.check_shape(source, row, width)
