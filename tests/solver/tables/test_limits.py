"""Past a limit comes a refusal that names it."""

import struct

import pytest

from solver.tables import limits, parse_files, workbooks
from solver.tables.timetables import grid
from tests.solver.tables.saving import xls_of
from tests.support.cases import faults_of, tiny_case
from tests.support.files import edit_zip, workbook_of, zip_of

BOOK = workbook_of({"t": [["a"], ["x" * 30_000]]})
SHEET = "xl/worksheets/sheet1.xml"


def refusal(name, data):
    (fault,) = faults_of(parse_files, [(name, data)])
    assert fault.table.startswith(name)
    return fault.message


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"1\n" * 2_000_001, "more than 2,000,000 rows"),
        (lambda: b"1\r" * 2_000_001, "more than 2,000,000 rows"),
        (lambda: b"a," * 10_001, "more than 10,000 columns"),
        (lambda: b"a," * 1_000_000, "more than 10,000 columns"),
        (lambda: (b"," * 99 + b"1\n") * 200_001, "20,000,000 cells"),
    ],
)
def test_text(make, words):
    assert words in refusal("a.csv", make())


def test_a_zip_is_refused_for_the_size_that_it_declares_and_held_to_it():
    data = zip_of({"a.csv": b"1\n" * 1000})
    size = struct.pack("<I", 2000)
    assert "200 MB" in refusal("a", data.replace(size, struct.pack("<I", 2**31)))
    assert "damaged" in refusal("a", data.replace(size, struct.pack("<I", 10)))


def test_a_grid_is_measured_before_it_becomes_rows(monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 3)
    (fault,) = faults_of(tiny_case, timetable="Train,1,2\nA,5:00,6:00\nB,5:30,6:30")
    assert "more than 3 times" in fault.message


def test_too_many_files():
    (fault,) = faults_of(parse_files, [(f"{n}.csv", b"a") for n in range(1001)])
    assert "more than 1,000 files" in fault.message


def test_the_sheets_of_all_workbooks_count_together(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEETS", 3)
    files = [("a.xlsx", workbook_of({"a": [], "b": []})), ("b.xls", xls_of({"c": [], "d": []}))]
    (fault,) = faults_of(parse_files, files)
    assert (fault.table, fault.message[:19]) == ("b.xls", "has too many sheets")


def test_a_text_that_is_stored_once_counts_each_time_it_is_shown(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", limits.MEGABYTE)
    assert "once unpacked" in refusal("a.xlsx", workbook_of({"t": [["x" * 30_000]] * 40}))


def test_a_range_that_only_the_native_parser_sees_aborts_no_more_than_its_process():
    far = b'<row r="60000">' + b"<c/>" * 1000 + b"<c><v>1</v></c></row></sheetData>"
    assert "1,500 MB of memory" in refusal("a.xlsx", edit_zip(BOOK, SHEET, b"</sheetData>", far))


def test_a_string_that_is_not_there():
    assert "damaged" in refusal("a.xlsx", edit_zip(BOOK, SHEET, b"<v>1</v>", b"<v>99</v>"))


def test_a_parser_that_never_ends_is_stopped(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SECONDS", 0.2)
    monkeypatch.setattr(workbooks, "_PROGRAM", "import time; time.sleep(600)")
    faults = faults_of(parse_files, [("a.xlsx", BOOK), ("b.xlsx", BOOK)])
    assert [fault.message[:21] for fault in faults] == ["takes more than 0.2 s"] * 2
