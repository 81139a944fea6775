"""Two files that hold the same things."""

import pytest

from solver.crew.reading.network import DEPOTS, STATIONS, TRANSFERS
from solver.crew.reading.timetable import TIMETABLE
from solver.tables import clean_tables, parse_files
from tests.solver.tables.saving import csv_of, tiny_rows, xls_of
from tests.support.cases import faults_of

HEAD = ["train", "station", "arrival", "departure"]


def trains(numbers, stations="AB", minute=10):
    rows = (
        [[f"{n}M", stations[0], "", "6:00"], [f"{n}M", stations[1], f"6:{minute}", ""]]
        for n in numbers
    )
    return [HEAD, *(row for pair in rows for row in pair)]


def grid(numbers, stations, minute):
    times = (["6:00"] * len(numbers), [f"6:{minute}"] * len(numbers))
    rows = ([station, *row] for station, row in zip(stations, times, strict=True))
    return [["列車番号", *(f"{n}M" for n in numbers)], *rows]


def read(files, layouts=(TIMETABLE,), **answers):
    saved = [
        (name, rows if isinstance(rows, bytes) else csv_of(rows).encode())
        for name, rows in files.items()
    ]
    return clean_tables(parse_files(saved, answers), layouts)


def test_a_corrected_workbook_is_one_question_and_either_can_be_chosen():
    def book(minute, last):
        down, up = range(1, last, 2), range(2, last, 2)
        return xls_of({"下り": grid(down, "AB", minute), "上り": grid(up, "BA", minute)})

    files = {"ダイヤ.xls": book(10, 41), "ダイヤ 訂正.xls": book(15, 39)}
    (fault,) = faults_of(read, files)
    assert fault.statement == (
        "ダイヤ 訂正.xls: holds the same trains as ダイヤ.xls (38, such as 1M). "
        "Only one can be used"
    )
    for name, arrival, count in (("ダイヤ.xls", "6:10", 40), ("ダイヤ 訂正.xls", "6:15", 38)):
        rows = read(files, **{fault.question.key: name})["timetable"].rows
        assert (len(rows), {row[2] for row in rows}) == (2 * count, {"", arrival})


def test_three_editions_take_two_answers():
    files = {f"{name}.csv": trains(range(9), minute=10 + n) for n, name in enumerate("abc")}
    answers = {"keep:b.csv": "b.csv", "keep:c.csv": "c.csv"}
    assert [fault.question.key for fault in faults_of(read, files)] == list(answers)
    assert {row[2] for row in read(files, **answers)["timetable"].rows} == {"", "6:12"}


def test_files_that_share_some_trains_give_one_fault():
    (fault,) = faults_of(read, {"east.csv": trains(range(50)), "west.csv": trains(range(40, 90))})
    assert str(fault).startswith(
        "west.csv: repeats part of the timetable in east.csv (10 times, as with 40M)"
    )


def test_a_train_that_goes_on_in_another_file_is_no_repeat():
    onward = [HEAD, ["1M", "B", "", "6:12"], ["1M", "A", "6:30", ""]]
    assert len(read({"down.csv": trains([1]), "up.csv": onward})["timetable"].rows) == 4


@pytest.mark.parametrize("layout", [STATIONS, TRANSFERS])
def test_a_second_edition_of_any_table_is_not_passed_over(layout):
    head, *rows = tiny_rows()[layout.name]
    fixed = [head, [*rows[0][:-1], "7"], *rows[1:]]
    files = {f"{layout.name}.csv": [head, *rows], "fixed.csv": fixed}
    (fault,) = faults_of(read, files, [layout])
    assert f"fixed.csv: holds the same {layout.name} rows as {layout.name}.csv" in str(fault)
    assert (
        read(files, [layout], **{"keep:fixed.csv": "fixed.csv"})[layout.name].source == "fixed.csv"
    )


def test_a_second_workbook_of_named_tables_is_one_fault():
    book = xls_of({name: tiny_rows()[name] for name in ("stations", "depots", "timetable")})
    (fault,) = faults_of(
        read, {"case.xls": book, "case 2.xls": book}, [STATIONS, DEPOTS, TIMETABLE]
    )
    assert str(fault) == (
        "case 2.xls: holds the same tables as case.xls (stations, depots and timetable). "
        "Keep one of each"
    )
