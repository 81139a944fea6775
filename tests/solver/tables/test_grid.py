"""The printed grid gives the same trains as a row for each call."""

from inspect import cleandoc

import pytest

from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.tables import clean_tables, load_tables, parse_files
from tests.solver.tables.saving import csv_of
from tests.support.cases import faults_of, places, tiny_case, tiny_tables
from tests.support.files import workbook_of
from tests.support.outside import ROOT

CALLS = """
    train,station,arrival,departure,working
    101,A,,5:40,U1
    101,B,6:20,6:22,U1
    101,C,6:50,6:50,U1
    101,D,7:10,,U1
    103,A,,23:30,U2
    103,C,24:10,,U2
    102,D,,8:00,U1
    102,B,8:40,8:45,U1
    102,A,9:20,,U1
"""
TRAINS = tiny_case(timetable=CALLS).trains


def read(answers=None, **texts):
    files = [(f"{name}.csv", cleandoc(text).encode()) for name, text in texts.items()]
    return crew.read_case(tiny_tables(timetable=None) | parse_files(files, answers)).trains


DOWN = """
    臨時時刻表（下り）
    キロ,列車番号,,101,103
    ,種別,,普通,快速
    ,運用,,U1,U2
    ,行先,,Daimon,Chidori
    0,Akane,発,540,2330
    30.0,Biwano,着,620,レ
    ,,番線,1,2
    ,〃,発,622,2350
    55.5,Chidori,〃,650,010
    70,Daimon,着,710,＝
    ,記事,,3月2日運転,
    ※ 2 号車は自由席
"""
UP = """
    駅名,列車番号,102
    ,運用,U1
    Enoki,発,…
    Daimon,発,800
    Chidori,発,|
    Biwano,着,840
    Biwano,発,845
    Akane,着,920
"""
GRIDS = {
    "repeated blocks, with workings above the numbers": """
        Working,U1,U2
        Train,101,103
        Type,Local,Express
        Akane dep,5:40,23:30
        Biwano arr,6:20,|
        Biwano dep,6:22,|
        Chidori (d),6:50,0:10
        Daimon a,7:10,

        Working,U1
        Train,102
        Daimon,8:00
        Chidori,pass
        Biwano,8:40
        Biwano,8:45
        Akane,9:20
    """,
    "blocks side by side": """
        Station,,101,103,,Station,,102
        Working,,U1,U2,,Working,,U1
        A,d,5:40,23:30,,D,d,8:00
        B,a,6:20,↓,,C,d,-
        ,d,6:22,↓,,B,a,8:40
        C,d,6:50,0:10,,,d,8:45
        D,a,7:10,..,,A,a,9:20
    """,
    "stations in the middle, and one side read upwards": """
        101,103,Train,102
        U1,U2,Working,U1
        5:40,23:30,A,9:20
        6:20,,B,8:45
        6:22,,B,8:40
        6:50,0:10,C,
        7:10,,D,8:00
    """,
    "stations repeated on the right": """
        Train,101,103,102,Train
        Working,U1,U2,U1,Working
        A,5:40,23:30,9:20,A
        B arr,6:20,,8:40,B arr
        B dep,6:22,,8:45,B dep
        C,6:50,0:10,,C
        D,7:10,,8:00,D
    """,
    "nothing over the stations": """
        ,101,103
        working,U1,U2
        A,5.40,23.30
        B,6.20,
        ,6.22,
        C,6.50,0.10
        D,7.10,

        ,102
        working,U1
        D,8.00
        B,8.40
        ,8.45
        A,9.20
    """,
    "the line's name over the stations": """
        ,Main line,101,103,102
        ,working,U1,U2,U1
        ,A,5:40,23:30,9:20
        ,B,6:20/6:22,,8:40 / 8:45
        ,C,6:50,0:10,
        ,D,7:10,,8:00
    """,
    "trains that go on in another block": """
        Train,,101,103
        B,dep,6:22,
        C,dep,6:50,
        D,arr,7:10,
        Train,,101,103
        Working,,U1,U2
        A,dep,5:40,23:30
        B,arr,6:20,
        C,arr,,0:10
        Train,,102,102
        Working,,U1,
        D,dep,8:00,
        B,arr,8:40,8:40
        ,dep,8:45,8:45
        A,arr,,9:20
    """,
    "on its side": """
        Down and up
        Train,Working,Akane,Biwano arr,Biwano dep,Chidori,Daimon
        101,U1,5:40,6:20,6:22,6:50,7:10
        103,U2,23:30,レ,レ,0:10,
        102,U1,9:20,8:40,8:45,,8:00
    """,
}


@pytest.mark.parametrize("name", GRIDS)
def test_grids(name):
    assert read(timetable=GRIDS[name]) == read(anything=GRIDS[name]) == TRAINS


@pytest.mark.parametrize("names", [("下り", "上り"), ("timetable", "up"), ("A to D", "D to A")])
def test_a_file_for_each_direction(names):
    assert read(**dict(zip(names, (DOWN, UP), strict=True))) == TRAINS


def test_a_sheet_for_each_direction_with_times_stored_as_numbers():
    def sheet(text):
        rows = (line.split(",") for line in cleandoc(text).splitlines())
        return [[int(cell) if cell.isdigit() else cell for cell in row] for row in rows]

    book = parse_files(
        [("ダイヤ.xlsx", workbook_of({"平日下り": sheet(DOWN), "平日上り": sheet(UP)}))]
    )
    clean = clean_tables(tiny_tables(timetable=None) | book, LAYOUTS)["timetable"]
    assert clean.rows == tiny_tables(timetable=CALLS)["timetable"].rows


def test_a_whole_region_printed_in_blocks():
    tables = load_tables(ROOT / "app" / "demo" / "region-basic")
    case, rows = crew.read_case(tables), []
    routes = {}
    for train in case.trains.values():
        routes.setdefault(tuple(call.station for call in train.calls), []).append(train)
    for route, trains in routes.items():
        rows += [[], ["列車番号", "", *(train.name for train in trains)]]
        rows += [
            ["運用", "", *(t.working for t in trains)],
            ["区分", "", *(t.type for t in trains)],
        ]
        for n, station in enumerate(route):
            for side, mark in (("arrival", "着"), ("departure", "発")):
                minutes = (getattr(train.calls[n], side) // 60 for train in trains)
                rows.append(
                    [case.stations[station].name, mark, *(m // 60 * 100 + m % 60 for m in minutes)]
                )
    grid = parse_files([("timetable.csv", csv_of(rows).encode("cp932"))])
    assert crew.read_case(tables | grid).trains == case.trains


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("650", "6S0", (10, "column D", "6S0"), "not a time"),
        ("710", "soon", (11, "column D", "soon"), "not a time"),
        ("710", "610", (11, "column D", "610"), "earlier than 6:50 in row 10"),
        ("0,Akane", "0,Akanne", (6, "column B", "Akanne"), "stations table"),
        (",101,103", ",101,", (2, "column E", None), "no train number"),
        (",101,103", ",101,101", (2, "column D", "101"), "another name"),
        ("快速", "快速\n,重要度,,1,x", (4, "column E", "x"), "not a number"),
    ],
)
def test_a_fault_names_its_cell_once(old, new, place, words):
    (fault,) = faults_of(read, timetable=cleandoc(DOWN).replace(old, new))
    assert places([fault]) == [("timetable.csv", *place)]
    assert words in fault.message


def test_a_fault_names_the_sheet_that_it_is_on():
    (fault,) = faults_of(read, down=DOWN, up=UP.replace("800", "700"))
    assert places([fault]) == [("up.csv", 4, "column C", "700")]


def test_two_times_in_the_wrong_order_are_asked_about():
    grid = "Train,1,2\nA,5:00,7:40\nB,5:40,7:00"
    (fault,) = faults_of(read, timetable=grid)
    assert (fault.question.key, fault.row, fault.column) == ("direction:timetable", 3, "column C")
    assert read({"direction": "either"}, timetable=grid)["2"].calls[0].station == "B"
    assert "earlier than 7:40" in str(*faults_of(read, {"direction": "down"}, timetable=grid))


def test_a_row_that_is_no_station_can_be_left_out():
    grid = "Train,1\nCoaches,6\nA,5:00\nB,5:40"
    assert len(read({"station:Coaches": "ignore"}, timetable=grid)["1"].calls) == 2


@pytest.mark.parametrize(
    "headings", ["train,station,arrival,depature", "train,station,an,ab", "Zug,station,an,ab"]
)
def test_calls_under_odd_headings_are_not_taken_for_a_grid(headings):
    calls = [line.rpartition(",")[0] for line in cleandoc(CALLS).splitlines()[1:]]
    faults = faults_of(read, timetable="\n".join([headings, *calls]))
    assert all("this column is missing" in fault.message for fault in faults)
