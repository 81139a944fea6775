import io

import pytest
import xlsxwriter
from sqlalchemy import func, select

from app.models import StoredCase
from tests.app.sites import case_files, id_in, words
from tests.support.demo import example_tables


def rows_of(site, model):
    with site.sessions() as session:
        return session.scalar(select(func.count()).select_from(model))


def workbook(tables):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, table in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate((table.columns, *table.rows)):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


def test_an_empty_list_says_how_to_fill_it(site):
    page = site.get("/cases").text
    assert "No crew cases yet" in page
    assert 'href="/cases/example.zip"' in page


@pytest.mark.parametrize("kind", ["csv", "zip", "xlsx"])
def test_each_kind_of_upload_is_read_alike(site, kind):
    files = {
        "csv": case_files("tiny"),
        "zip": {"storm.zip": site.get("/cases/example.zip").content},
        "xlsx": {"storm.xlsx": workbook(example_tables())},
    }[kind]
    page = site.read(f"/cases/{id_in(site.upload(files))}")
    assert "Trains 14 Trips 8 to drive Stations 5 Basic duties 4" in page
    assert ("Untitled case" if kind == "csv" else "storm") in site.read("/cases")


def test_every_fault_is_shown_at_once_and_nothing_is_stored(site):
    files = case_files("tiny")
    files["timetable.csv"] = files["timetable.csv"].replace(b"3M,C,7:00", b"3M,X,7:70")
    files["basic_duties.csv"] = files["basic_duties.csv"].replace(b"2,Biwano", b"2,Biwanoo")
    response = site.upload(files, name="Night of the storm")
    for fault in ("X timetable.csv, row 5", "Biwanoo basic_duties.csv, row 3", "5 arrival 7:70"):
        assert fault in words(response)
    assert "Night of the storm" in words(response)
    assert rows_of(site, StoredCase) == 0


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"photo.png": b"\x89PNG"}, "photo.png"),
        ({"case.zip": b"PK\x03\x04 cut short"}, "case.zip"),
        (case_files("tiny") | {"depots.csv": b"depot,station\nBi\0wano,B\n"}, "depots.csv"),
    ],
)
def test_an_unreadable_upload_is_named(site, files, expected):
    response = site.upload(files)
    assert expected in words(response).partition("to fix")[2]
    assert rows_of(site, StoredCase) == 0


def test_the_case_page_shows_rules_by_depot(site):
    page = site.read(f"/cases/{site.add_case('region-c')}")
    assert "A: 25 min E: 30 min 20 min" in page
    assert "Trains 633 and 64 to ride" in page


def test_a_downloaded_case_uploads_again(site):
    download = site.get(f"/cases/{site.add_case('region-a')}/case.zip").content
    assert "Trips 382" in site.read(f"/cases/{id_in(site.upload({'again.zip': download}))}")
