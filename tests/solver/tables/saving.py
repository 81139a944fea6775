"""A table's rows, saved in each kind of file. A cell may be a value with its number format."""

import csv
import io

import xlwt
from odf import table as odf_table
from odf.opendocument import OpenDocumentSpreadsheet
from odf.text import P

from solver.tables import format_clock, load_tables
from tests.support.cases import TINY


def tiny_rows():
    return {name: [list(t.columns), *map(list, t.rows)] for name, t in load_tables(TINY).items()}


def csv_of(rows, separator=",", end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end).writerows(rows)
    return text.getvalue()


def xls_of(sheets):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.write(y, x, value, xlwt.easyxf(num_format_str=shown))
    book.save(buffer)
    return buffer.getvalue()


def odf_of(sheets):
    book, buffer = OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := odf_table.Table(name=name))
        for cells in rows:
            sheet.addElement(row := odf_table.TableRow())
            for cell in cells or [""]:
                row.addElement(_odf_cell(*(cell if isinstance(cell, tuple) else (cell, ""))))
    book.write(buffer)
    return buffer.getvalue()


def _odf_cell(value, shown):
    if value == "":
        return odf_table.TableCell()
    if ":" in shown:
        seconds = round(value * 86400)
        duration = f"PT{seconds // 3600:02}H{seconds // 60 % 60:02}M{seconds % 60:02}S"
        cell, text = (
            odf_table.TableCell(valuetype="time", timevalue=duration),
            format_clock(seconds),
        )
    elif isinstance(value, str):
        cell, text = odf_table.TableCell(valuetype="string"), value
    elif isinstance(value, bool):
        cell, text = (
            odf_table.TableCell(valuetype="boolean", booleanvalue=str(value).lower()),
            value,
        )
    else:
        cell, text = (
            odf_table.TableCell(valuetype="float", value=value),
            str(value).zfill(len(shown)),
        )
    cell.addElement(P(text=str(text)))
    return cell
