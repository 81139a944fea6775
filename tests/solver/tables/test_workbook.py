import pytest

from solver import crew
from solver.tables import load_tables, parse_files
from solver.tables.cells import parse_clock
from tests.support.cases import TINY, faults_of, tiny_case
from tests.support.files import edit_zip, ods_of, workbook_of, zip_of

SHEET = "xl/worksheets/sheet1.xml"


def days(clock):
    return parse_clock(clock) / 86400


def read(data, name="book.xlsx"):
    return parse_files([(name, data)])


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (101, "101"),
        ("007", "007"),
        (0.1 + 0.2, "0.3"),
        (True, "yes"),
        ((0.05, "0%"), "5%"),
        ((0.333, "0.0%"), "33.3%"),
        ((25, '0"%"'), "25"),
        ((0, "h:mm"), "0:00"),
        ((days("5:07"), "h:mm"), "5:07"),
        ((days("5:07:30"), "h:mm:ss"), "5:07:30"),
        ((days("24:00"), "h:mm"), "24:00"),
        ((days("25:10"), "h:mm"), "25:10"),
        ((days("25:10"), "[h]:mm"), "25:10"),
        ((days("48:00"), "h:mm"), "48:00"),
        ((46000.25, "yyyy-mm-dd h:mm"), "2025-12-09 06:00:00"),
    ],
)
def test_cells_read_as_their_author_saw_them(cell, text):
    assert read(workbook_of({"t": [["a"], [cell]]}))["t"].rows == ((text,),)


def test_a_formula_error_is_not_taken_for_a_blank():
    book = workbook_of({"t": [["a", "b"], [1, 2]]})
    book = edit_zip(book, SHEET, b"><v>2</v>", b' t="e"><v>#REF!</v>')
    assert read(book)["t"].rows == (("1", "#REF!"),)


def test_a_workbook_gives_the_same_case_as_its_folder():
    def stored(text):
        return (days(text), "h:mm") if ":" in text else int(text) if text.isdigit() else text

    sheets = {
        name.replace("_", " ").title(): [[], table.columns, *(map(stored, r) for r in table.rows)]
        for name, table in load_tables(TINY).items()
    }
    tables = read(workbook_of(sheets | {"Sheet9": []}))
    assert crew.read_case(tables) == tiny_case()
    assert tables["basic_duties"].source == "book.xlsx, sheet Basic Duties"
    assert tables["depots"].numbers == (3,)


def test_a_lone_unnamed_sheet_takes_the_name_of_its_file():
    assert list(read(workbook_of({"Sheet1": [["a"], [1]]}), "timetable.xlsx")) == ["timetable"]


def ods_row(value, rows=1, columns=1):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}">'
        f'<table:table-cell table:number-columns-repeated="{columns}" {value}/></table:table-row>'
    )


ODS_NUMBER = 'office:value-type="float" office:value="101"'


def test_open_document():
    late = 'office:value-type="time" office:time-value="PT25H10M00S"'
    padding = ods_row("", rows=1_048_000, columns=16_384)
    table = read(ods_of(ods_row(ODS_NUMBER) + ods_row(late) + padding), "book.ods")["t"]
    assert (table.columns, table.rows) == (("101",), (("25:10",),))


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_fills_the_memory():
    book = edit_zip(workbook_of({"t": [["a"], [1]]}), SHEET, b'r="A2"', b'r="XFD1048576"')
    (fault,) = faults_of(read, book)
    assert "1,048,576 rows by 16,384 columns" in fault.message


def test_repeated_cells_count_towards_the_limit():
    (fault,) = faults_of(read, ods_of(ods_row(ODS_NUMBER, 50_000, 1_000)), "book.ods")
    assert "50,000 rows by 1,000 columns" in fault.message


@pytest.mark.parametrize("data", [b"", b"a,b\n1,2\n", b"\xd0\xcf\x11\xe0" + bytes(600)])
def test_a_damaged_workbook_is_refused(data):
    (fault,) = faults_of(read, data)
    assert fault.table == "book.xlsx"
    assert "damaged" in fault.message


def test_a_binary_workbook_cannot_be_screened_and_is_refused():
    book = zip_of({"[Content_Types].xml": "", "xl/workbook.bin": ""})
    assert "Save it as .xlsx" in str(*faults_of(read, book, "book.xlsb"))
