"""Tables as people save them, to typed rows or a list of faults, and back."""

from solver.tables.answers import parse_answers
from solver.tables.cells import format_clock
from solver.tables.files import load_tables, parse_files
from solver.tables.reader import clean_tables
from solver.tables.table import Table, Tables, make_table
from solver.tables.workbook_writing import workbook_bytes
from solver.tables.writing import from_json, to_json, write_tables, zip_tables

__all__ = [
    "Table",
    "Tables",
    "clean_tables",
    "format_clock",
    "from_json",
    "load_tables",
    "make_table",
    "parse_answers",
    "parse_files",
    "to_json",
    "workbook_bytes",
    "write_tables",
    "zip_tables",
]
