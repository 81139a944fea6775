"""Months, marks, numbers and names, as depots write them."""

from datetime import date

import pytest

from app.services.rosters.directory import Directory, Person
from app.services.rosters.entries import Entry, Mark, read_entry
from app.services.rosters.grid_month import chosen_month
from app.services.rosters.layouts import ATTENDANCE
from solver.tables import parse_files
from solver.tables.cells import CellError
from solver.tables.reader import inspect_tables

DECEMBER = chosen_month(date(2026, 12, 1))
# The 1st of February 2027 is a Monday, and that of December 2026 a Tuesday.
GRID = "employee,1 Mon,2 Tue,3 Wed\n101,off,off,off"
FEBRUARY = ["2027-02-01", "2027-02-02", "2027-02-03"]


def read(text, name="attendance.csv", **answers):
    """The dates, or the months that the question offers."""
    given = {f"month:{key}": value for key, value in answers.items()}
    tables = parse_files([(name, text.encode())], given)
    found, faults = inspect_tables(tables, [ATTENDANCE], DECEMBER)
    if faults:
        return {option for option, _words in faults[0].question.options}
    table = found.tables["attendance"]
    return [row[table.columns.index("date")] for row in table.rows]


@pytest.mark.parametrize(
    "title",
    [
        *(
            "2027年2月 勤務表",
            "２０２７年０２月度",
            "令和9年2月分",
            "R9.2",
            "2026年度 2月",
            "27年2月",
        ),
        *("2月 勤務表", "2027,年,2,月", "2027년 2월", "Year:,2027,Month:,2", "勤務表,2027-02-01"),
        *("February 2027", "Roster for FEB 2027", "Feb-27", "February", "Dienstplan Februar 2027"),
        *("février 2027", "2027-02", "2027/2", "02/2027", "202702", "2027年2月1日～2027年2月28日"),
        *("2027年2月,作成日,2026/12/1", "February 2027\nPrinted 1 December 2026"),
    ],
)
def test_a_title_and_its_days_of_the_week_outweigh_the_form(title):
    assert read(f"{title}\n{GRID}") == FEBRUARY


@pytest.mark.parametrize(
    "grid",
    [
        "社員番号,氏名,1日(月),2日(火),3日(水)\n101,,休,休,休",
        "社員番号,1,2,3\n,月,火,水\n101,休,休,休",
        ",月曜日,火曜日,水曜日\n社員番号,1,2,3\n101,休,休,休",
        ",1,2,3\nStaff No.,M,T,W\n101,off,off,off",
        "employee,,,\n,Mo 1.,Di 2.,Mi 3.\n101,frei,frei,frei",
        "employee,Mon 1st,Tue 2nd,Wed 3rd\n101,off,off,off",
        "employee,date,duty\n101,1(月),off\n101,2(火),off\n101,3(水),off",
    ],
)
def test_days_and_their_names_stand_in_any_order(grid):
    assert read(f"2027年2月\n{grid}") == FEBRUARY


@pytest.mark.parametrize("name", ["2027-02.csv", "勤務表2月.csv", "Feb 2027.csv", "att_202702.csv"])
def test_a_file_may_name_its_month(name):
    assert read(GRID, name) == FEBRUARY


def test_the_form_holds_where_nothing_speaks_against_it():
    december = ["2026-12-01", "2026-12-02"]
    assert read("employee,1,2\n101,off,off", "export 2027-01-25.csv") == december
    assert read("Depot 2, set 3\nemployee,1 Tue,2 Wed\n101,off,off") == december
    assert read("employee,date,duty\n101,1,off\n101,2,off") == december


def test_what_disagrees_is_asked():
    bare = "2027年2月\nemployee,1,2,3\n101,off,off,off"
    assert read(bare) == {"2027-02", "2026-12"}
    assert read(bare, attendance="2027-02") == FEBRUARY
    assert read(bare, attendance="2026-12")[0] == "2026-12-01"
    assert read("February 2027\nemployee,date,duty\n101,1,off") == {"2027-02", "2026-12"}
    assert read(GRID) == {"2027-02", "2027-03", "2026-12"}
    assert read("2027年2月\nemployee,1 Tue,2 Wed\n101,off,off") == {"2027-02", "2026-12"}


def test_a_grid_runs_over_the_end_of_a_month():
    assert read("employee,30,1,2\n101,off,off,off") == ["2026-11-30", "2026-12-01", "2026-12-02"]
    assert read("employee,30,31,1\n101,off,off,off") == ["2026-12-30", "2026-12-31", "2027-01-01"]
    assert read("employee,30,31,1,2\n101,off,off,off,off") == {"2026-12", "2027-01"}


@pytest.mark.parametrize(
    ("mark", "texts"),
    [
        (
            Mark.LEAVE,
            "absent,ABSENT,欠勤,欠 勤,Off sick,sick-leave,A/L,病欠（インフル）,有給,krank",
        ),
        (Mark.OFF, "Day Off,R.D.,ＯＦＦ,公休,代休,休み"),
        (Mark.SPARE, "Stand-by,reserve,研修,予備"),
        (Mark.SECOND, "~,～,〜,明け,非番"),
        (None, "S,年休(午前),leave (half day),A00,?"),
    ],
)
def test_marks_are_read_as_depots_spell_them(mark, texts):
    assert {read_entry(text, ["A001"]) for text in texts.split(",")} == {mark and Entry(mark)}


def test_a_duty_keeps_a_name_that_is_also_a_mark():
    assert read_entry("AL", ["AL"]) == Entry(Mark.DUTY, "AL")


PEOPLE = Person("02001", "髙橋 一郎", 1), Person("E-07", "Zoë Smith", 2), Person("3", "", 3)


@pytest.mark.parametrize(
    ("number", "name", "meant"),
    [
        *(("2001", name, 1) for name in ("", "高橋一郎", "一郎　髙橋", "高橋")),
        *(("e7", name, 2) for name in ("SMITH, Zoe", "Z. Smith", "Smith")),
        ("003", "Anyone", 3),
    ],
)
def test_a_person_is_known_however_a_spreadsheet_left_them(number, name, meant):
    directory = Directory(PEOPLE)
    person = directory.numbered(number, name)
    assert (person.id, directory.doubt(person, name)) == (meant, "")


def test_a_number_and_a_name_that_disagree_are_doubted():
    directory = Directory([*PEOPLE, Person("002001", "Other", 4)])
    assert directory.doubt(PEOPLE[2], "smith zoe").startswith("is the name of E-07")
    for name in ("John Smith", "J. Smith", "高橋 二郎"):
        assert all(directory.doubt(one, name).startswith("is not the name") for one in PEOPLE[:2])
    assert directory.numbered("2001", "other").id == 4
    with pytest.raises(CellError, match="could be 002001 Other or 02001"):
        directory.numbered("2001")
