import pytest

from solver.tables import parse_files
from tests.support.cases import faults_of


def read(data):
    table = parse_files([("t.csv", data)])["t"]
    return [table.columns, *table.rows]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("東京", "utf-8"),
        ("東京", "utf-8-sig"),
        ("東京", "utf-16"),
        ("東京", "utf-16-le"),
        ("東京", "utf-16-be"),
        ("東京", "cp932"),
        ("津", "cp932"),
        ("ｼﾌﾞﾔ1 ｳｴﾉ", "cp932"),
        ("Zürich", "cp1252"),
        ("Genève", "cp1252"),
        ("Évry", "cp1252"),
        ("King’s Cross", "cp1252"),
        ("Besançon", "cp1252"),
    ],
)
def test_encodings(name, encoding):
    text = f"station,name\r\n007,{name}\r\n"
    assert read(text.encode(encoding)) == [("station", "name"), ("007", name)]


@pytest.mark.parametrize(
    "data",
    ["Москва".encode("cp1251"), "村倒当颈".encode("gbk"), "東京,大阪".encode() + b"\xe9"],
)
def test_other_encodings_are_refused(data):
    (fault,) = faults_of(read, b"station,name\nA," + data + b"\n")
    assert fault.row == 2
    assert "UTF-8" in fault.message


@pytest.mark.parametrize(
    "text",
    [
        'a,b\nx,"0,5"\n',
        "a;b\nx;0,5\n",
        "a\tb\rx\t0,5",
        "sep=;\na;b\nx;0,5\n",
        ' a , b \r\n\r\n,\r\n x\u3000, "0,5"\r\n',
    ],
)
def test_separators_line_ends_and_spaces(text):
    assert read(text.encode()) == [("a", "b"), ("x", "0,5")]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = parse_files([("t.csv", b'\na,b\n1,"two\nlines"\n\n3\n')])["t"]
    assert (table.header, table.numbers) == (2, (3, 5))
    assert table.rows == (("1", "two\nlines"), ("3", ""))


def test_an_open_quote_does_not_swallow_the_rows_below():
    (fault,) = faults_of(read, b'a,b\n1,2\n3,"four\n5,6\n')
    assert (fault.table, fault.row) == ("t.csv", 3)
    assert "quotation mark" in fault.message


def test_a_nul_byte_is_refused_with_its_row():
    (fault,) = faults_of(read, b"a,b\n1,2\n3,\x004\n")
    assert fault.row == 3
    assert "0x00" in fault.message
