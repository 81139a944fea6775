"""A look at the XML of each sheet: how far it spans, its errors, and how it shows numbers."""

import html
import re
from functools import cache
from xml.etree import ElementTree

from solver.tables.archive import Archive
from solver.tables.limits import Budget
from solver.tables.workbooks import sheet_source
from solver.tables.workbooks.sheets import HUNDREDTHS, PERCENT, ZEROS, Looks

_CELL = re.compile(
    rb"""<(?:\w+:)?c\s([^<>]*?\br=["']([A-Z]{1,7})(\d{1,10})["'][^<>]*)(?<!/)>"""
    rb"""(<(?:\w+:)?f[^<>]*>[^<]*(?:</(?:\w+:)?f>)?)?(?:\s*<(?:\w+:)?v>([^<]{1,20}))?"""
)
_STYLE = re.compile(rb"""\bs=["'](\d{1,9})""")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_ODS_TAG = re.compile(
    rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>(?:\s*<text:p>([^<]{1,20})<)?"
)
_ODS_NAME = re.compile(rb'table:name="([^"]*)"')
_REPEATS = re.compile(rb"""-repeated=["'](\d{1,18})""")
_SPANNED = re.compile(rb"""rows-spanned=["'](\d{1,9})""")


def xlsx_looks(archive: Archive, budget: Budget) -> list[Looks]:
    targets = {
        link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/")
        for link in _xml(archive, "xl/_rels/workbook.xml.rels")
    }
    sheets = _xml(archive, "xl/workbook.xml").findall("{*}sheets/{*}sheet")
    budget.spend_sheets(archive.source, len(sheets))
    shown, found = _number_styles(archive), []
    for sheet in sheets:
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        source = sheet_source(archive.source, sheet.get("name", ""))
        found.append(_xlsx_sheet(source, _part(archive, f"xl/{targets.get(link)}"), shown, budget))
    return found


def _part(archive: Archive, path: str) -> bytes:
    """The parent process has counted these bytes already."""
    name = next((n for n in archive.names if n.lower().replace("\\", "/") == path.lower()), None)
    return archive.read(name, Budget()) if name else b""


def _xml(archive: Archive, path: str) -> ElementTree.Element:
    return ElementTree.fromstring(_part(archive, path) or b"<none/>")


def _number_styles(archive: Archive) -> dict[int, int]:
    styles = _xml(archive, "xl/styles.xml")
    own = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/*")}
    codes = {"9": "0%", "10": "0.00%"} | own
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        index: len(code) if ZEROS.fullmatch(code) else PERCENT
        for index, code in enumerate(used)
        if ZEROS.fullmatch(code) or HUNDREDTHS.fullmatch(code)
    }


def _xlsx_sheet(source: str, xml: bytes, shown: dict[int, int], budget: Budget) -> Looks:
    looks, rows, columns = Looks(), 0, 0
    for cell in _CELL.finditer(xml):
        attributes, letters, digits, formula, value = cell.groups(b"")
        y, x = int(digits) - 1, _column_number(letters) - 1
        if y >= rows or x >= columns:
            rows, columns = max(rows, y + 1), max(columns, x + 1)
            budget.check_shape(source, rows, columns)
        if shown or formula or value.startswith(b"#"):
            kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
            style = int(found[1]) if (found := _STYLE.search(attributes)) else 0
            if kind == b"e":
                looks.show(y, x, value.decode() or "#N/A")
            elif kind == b"n" and formula and not value:
                looks.show(y, x, "#N/A")  # A program wrote the formula, and nothing has run it.
            elif kind == b"n" and style in shown:
                looks.show(y, x, shown[style])
    budget.cells -= rows * columns
    return looks


@cache
def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def ods_looks(archive: Archive, budget: Budget) -> list[Looks]:
    """Rows and cells carry a count of repeats, in place of an address."""
    found: list[Looks] = []
    source, top, row, column, height, width = archive.source, 0, 0, 0, 0, 0
    for tag in _ODS_TAG.finditer(_part(archive, "content.xml")):
        name, attributes, text = tag.groups(b"")
        repeats = int(count[1]) if (count := _REPEATS.search(attributes)) else 1
        if name == b"table":
            budget.spend_sheets(archive.source, 1)
            budget.cells -= height * width
            title = named[1].decode() if (named := _ODS_NAME.search(attributes)) else ""
            source, row, height, width = sheet_source(archive.source, html.unescape(title)), 0, 0, 0
            found.append(Looks())
        elif name == b"table-row":
            top, row, column = row, row + repeats, 0
        else:
            column += repeats
            if b"office:value" in attributes:
                height, width = row, max(width, column)
                budget.check_shape(source, height, width)
                _ods_cell(
                    found[-1], attributes, text, range(top, row), range(column - repeats, column)
                )
    budget.cells -= height * width
    return found


def _ods_cell(looks: Looks, attributes: bytes, text: bytes, ys: range, xs: range) -> None:
    if spanned := _SPANNED.search(attributes):
        looks.merge(ys.start, xs.start, ys.start + int(spanned[1]) - 1)
    look: str | int
    if b'value-type="error"' in attributes:
        look = text.decode() or "#N/A"
    elif b'value-type="percentage"' in attributes:
        look = PERCENT
    elif text.startswith(b"0") and text[1:].isdigit():
        look = len(text)
    else:
        return
    for y in ys:
        for x in xs:
            looks.show(y, x, look)
