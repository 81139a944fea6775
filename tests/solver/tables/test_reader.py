import pytest

from solver.tables.cells import number_between
from solver.tables.reader import MAX_FAULTS_PER_COLUMN, Layout, Reader
from tests.support.cases import faults_of, places, tables_of

FARES = Layout("fares", ("zone_name", "price"), ("note",), needed=True)


def read(text):
    reader = Reader(tables_of(fares=text))
    price = number_between(0, 5000)
    rows = [(r.name("zone_name"), r.need("price", price, 0)) for r in reader.rows(FARES) or ()]
    reader.finish()
    return rows


@pytest.mark.parametrize(
    "text",
    [
        "zone_name,price\nA,1.5",
        "PRICE,colour,Zone Name\n1.5,red,A",
        "Fares,as of March,v2\n\nzone_name,price\nA,1.5",
        ",zone_name,price,,\n0,A,1.5,,",
        "zone_name,price\nA,1.5\nzone_name,price",
        "Fares, March\nzone_name;price\nA;1,5",
    ],
)
def test_headers_as_people_write_them(text):
    assert read(text) == [("A", 1.5)]


def test_a_title_does_not_shift_the_row_numbers():
    assert places(faults_of(read, "Fares\n\nzone_name,price\nA,x")) == [
        ("fares.csv", 4, "price", "x")
    ]


def test_a_missing_column_gets_a_hint_and_no_fault_for_each_row():
    (fault,) = faults_of(read, "zone_name,prize\nA,1\nB,2")
    assert str(fault) == 'fares.csv row 1, price: this column is missing. Did you mean "prize"?'


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("zone_name,price,Price\nA,1,2", (1, "price", None)),
        ("zone_name,price\nA,1,5", (2, "column 3", "5")),
        ("zone_name;price\nA;1.200", (2, "price", "1.200")),
        ("zone_name,price\n,1", (2, "zone_name", None)),
        ("zone_name,price", (None, None, None)),
        ("", (None, None, None)),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(text, place):
    assert places(faults_of(read, text)) == [("fares.csv", *place)]


def test_a_column_that_is_wrong_throughout_does_not_bury_other_faults():
    faults = faults_of(read, "zone_name,price\n" + "A,x\n" * (MAX_FAULTS_PER_COLUMN + 50) + ",1")
    assert len(faults) == MAX_FAULTS_PER_COLUMN + 2
    assert "fares.csv, price: has 50 more faults" in map(str, faults)
    assert "zone_name" in {fault.column for fault in faults}
