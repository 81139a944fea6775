"""The tiny case as people save it gives the same case, and the same clean tables."""

import re
import zipfile

import pytest

from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.crew.reading.timetable import TIMETABLE
from solver.tables import clean_tables, from_json, load_tables, parse_files, to_json, zip_tables
from solver.tables.cells import parse_clock
from tests.solver.tables.saving import csv_of, odf_of, tiny_rows, xls_of
from tests.support.cases import TINY, faults_of, places, tables_of, tiny_case, tiny_tables
from tests.support.files import edit_zip, workbook_of, zip_of
from tests.support.outside import shared

CASE = tiny_case()
CLEAN = clean_tables(load_tables(TINY), LAYOUTS)
JAPANESE = {
    "timetable": "時刻表",
    "stations": "駅一覧",
    "depots": "区所",
    "rules": "規則",
    "basic_duties": "基本行路",
    "transfers": "移動手段",
    "train": "列車番号",
    "station": "駅",
    "arrival": "着",
    "departure": "発",
    "working": "運用",
    "name": "駅名",
    "relief": "交代",
    "rest": "休憩",
    "sleep": "宿泊",
    "line": "線区",
    "km": "キロ程",
    "depot": "区所",
    "duty": "行路番号",
    "kind": "種別",
    "clock_in": "出勤",
    "clock_out": "退勤",
    "rule": "規則",
    "value": "値",
    "from": "発駅",
    "to": "着駅",
    "mode": "手段",
    "minutes": "所要時間（分）",
    "yes": "○",
    "no": "×",
    "day": "日勤",
    "overnight": "泊",
}
ENGLISH = {
    "train": "Train No.",
    "station": "STATION CODE",
    "arrival": "Arr (hh:mm)",
    "departure": "Departure time",
    "working": "運用 / Working",
    "clock_in": "Sign-on",
    "clock_out": "Sign off",
    "duty": "Duty #",
    "from": "Origin",
    "to": "Destination",
    "yes": "TRUE",
    "no": "N",
    "overnight": "Overnight",
    "basic_duties": "Basic Duties",
}


def assert_same(files, answers=None):
    tables = parse_files(files.items(), answers)
    assert crew.read_case(tables) == CASE
    clean = clean_tables(tables, LAYOUTS)
    assert {n: t.rows for n, t in clean.items() if n != "rules"} == {
        n: t.rows for n, t in CLEAN.items() if n != "rules"
    }
    assert {n: t.columns for n, t in clean.items()} == {n: t.columns for n, t in CLEAN.items()}
    assert crew.read_case(from_json(to_json(clean))) == CASE


def each_cell(change, sheets=None):
    return {
        n: [list(map(change, row)) for row in rows] for n, rows in (sheets or tiny_rows()).items()
    }


def translated(words):
    return {words.get(n, n): rows for n, rows in each_cell(lambda c: words.get(c, c)).items()}


def each_time(change):
    def cell(text):
        found = re.fullmatch(r"(\d+):(\d\d)", text)
        return change(int(found[1]), int(found[2])) if found else text

    return each_cell(cell)


def saved(sheets, encoding="utf-8", extension="csv", **style):
    return {
        f"{n}.{extension}": csv_of(rows, **style).encode(encoding) for n, rows in sheets.items()
    }


def stored(text):
    if ":" in text:
        return parse_clock(text) / 86400, "h:mm"
    return int(text) if text.isdigit() else {"yes": True, "no": False}.get(text, text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
@pytest.mark.parametrize(("separator", "end"), [(",", "\r\n"), (";", "\r"), ("\t", "\n")])
def test_japanese_names_headings_and_words_in_each_encoding(encoding, separator, end):
    extension = "tsv" if separator == "\t" else "csv"
    assert_same(saved(translated(JAPANESE), encoding, extension, separator=separator, end=end))


def test_other_english_headings_and_flags():
    assert_same(saved(translated(ENGLISH)))


@pytest.mark.parametrize(
    ("name", "save"), [("xlsx", workbook_of), ("xls", xls_of), ("ods", odf_of)]
)
def test_workbooks_with_titles_margins_and_typed_cells(name, save):
    sheets = {
        table: [["", "As of March"], [], *(["", *row] for row in rows)]
        for table, rows in each_cell(stored, translated({"timetable": "時刻表"})).items()
    }
    assert_same({f"case.{name}": save(sheets)})


@pytest.mark.parametrize(
    ("name", "save"), [("xlsx", workbook_of), ("xls", xls_of), ("ods", odf_of)]
)
def test_names_and_late_times_as_a_workbook_shows_them(name, save):
    row = [(7, "000"), "007", 7, 101.0, (25 / 24, "h:mm"), (1, "[h]:mm"), (0, "h:mm")]
    (table,) = parse_files([(f"t.{name}", save({"t": [["a"], row]}))]).values()
    assert table.rows == (("007", "007", "7", "101", "25:00", "24:00", "0:00"),)


WIDE = {ord(c): ord(c) + 0xFEE0 for c in "0123456789:"}
TIMES = {
    "seconds": lambda h, m: f"{h:02}:{m:02}:00",
    "digits": lambda h, m: f"{h}{m:02}",
    "padded digits": lambda h, m: f"{h:02}{m:02}",
    "dot": lambda h, m: f"{h}.{m:02}",
    "twelve hours": lambda h, m: f"{h % 12 or 12}:{m:02} {'AP'[h >= 12]}M",
    "full width": lambda h, m: f"{h}:{m:02}".translate(WIDE),
    "kanji": lambda h, m: f"{h}時{m}分",
    "day zero": lambda h, m: f"1899-12-30 {h:02}:{m:02}:00",
    "mixed": lambda h, m: (f"{h}{m:02}", f"{h}.{m:02}", f"{h}:{m:02}")[m // 5 % 3],
}


@pytest.mark.parametrize("spelling", TIMES)
def test_times(spelling):
    assert_same(saved(each_time(TIMES[spelling])))


@pytest.mark.parametrize(
    "spell", [lambda h, m: f"{(h * 60 + m) / 1440:.9g}", lambda h, m: f"2026-03-02 {h:02}:{m:02}"]
)
def test_times_that_a_spreadsheet_keeps_as_fractions_or_with_a_date(spell):
    assert_same(saved(each_time(spell) | {"rules": tiny_rows()["rules"]}))


def test_titles_blank_rows_and_columns_spaces_and_column_order():
    def messy(rows):
        body = [["", *(f" {cell}\u3000" for cell in reversed(row)), "", ""] for row in rows]
        title = [["Temporary timetable, phase 1"], [], ["", "Issued", "22:00"]]
        return [*title, body[0], [], *body[1:2], *title, body[0], *body[2:], [""] * 9]

    assert_same(saved({name.upper(): messy(rows) for name, rows in tiny_rows().items()}))


def test_a_row_of_units_a_sum_notes_and_dashes():
    rows = tiny_rows()
    rows["stations"].insert(1, ["", "", "(y/n)", "", "", "", "km"])
    rows["stations"] += [["Total", "", "", "", "", "", "245"], ["※ 臨時"]]
    rows["transfers"] = [[*rows["transfers"][0], "cost"], [*rows["transfers"][1], "—"]]
    rows["timetable"] = [["```"], *rows["timetable"], ["```"]]
    assert crew.read_case(parse_files(saved(rows).items())) == CASE


def test_a_programs_word_for_nothing_is_no_working():
    trains = tiny_case(timetable="train,from,dep,to,arr,working\nX,A,5:00,B,6:00,NULL").trains
    assert trains["X"].working == ""


def test_decimal_commas_and_names_that_a_program_made_floats():
    floats = each_cell(lambda text: f"{text}.0" if text.isdigit() else text)
    assert crew.read_case(parse_files(saved(floats).items())) == CASE
    stations = (
        "station;relief;rest;sleep;km\nA;0;1;1;1.200\nB;1;1;1;30,5\nC;0;0;0\nD;0;1;0\nE;0;0;0"
    )
    assert [s.km for s in tiny_case(stations=stations).stations.values()][:2] == [1200, 30.5]


def test_names_keep_their_zeros_and_their_dots():
    duties = (
        "duty,depot,kind,clock_in,clock_out\n{},Biwano,day,6:00,14:00\n{},Biwano,day,6:00,14:00"
    )
    for given, read in (
        (("007", "7"), ["007", "7"]),
        (("1.0", "1.1"), ["1.0", "1.1"]),
        (('="007"', "１０１Ｍ"), ["007", "101M"]),
    ):
        assert list(tiny_case(basic_duties=duties.format(*given)).basic_duties) == read


def test_a_station_may_go_by_its_name_in_any_letter_case():
    names = {"A": "Akane", "B": "BIWANO", "C": "Ｃｈｉｄｏｒｉ駅", "D": "dai mon", "E": "e"}
    assert_same(saved(translated(names) | {"stations": tiny_rows()["stations"]}))


def test_names_may_refer_to_a_table_that_is_not_among_the_files():
    known = tables_of(stations="駅一覧\n駅コード,駅名\n1.0,茜\n2.0,琵琶野")
    given = tables_of(timetable="train,from,dep,to,arr\nX,茜,5:00,2.0,6:00")
    rows = clean_tables(given, [TIMETABLE], known)["timetable"].rows
    assert [row[1] for row in rows] == ["1", "2"]


def test_a_train_named_once_with_ditto_marks_and_passes():
    rows = [
        "1M,A,…,5:40,U1",
        ",B,レ,レ,〃",
        ",C,レ,6:10,〃",
        ",D,6:20,=,〃",
        "3M,D,,7:00,",
        ",E,7:20,,",
    ]
    trains = tiny_case(timetable="\n".join(["train,station,arr,dep,working", *rows])).trains
    assert [[call.station for call in t.calls] for t in trains.values()] == [["A", "D"], ["D", "E"]]
    assert trains["1M"].working == "U1"


def test_merged_cells_count_in_each_of_their_rows():
    rows = [["train", "station", "arr", "dep"], ["1M", "A", "", "5:40"], ["", "B", "6:20"]]
    merge = b'</sheetData><mergeCells count="1"><mergeCell ref="A2:A3"/></mergeCells>'
    book = edit_zip(workbook_of({"t": rows}), "xl/worksheets/sheet1.xml", b"</sheetData>", merge)
    assert parse_files([("t.xlsx", book)])["t"].rows[1][:2] == ("1M", "B")


def test_a_row_for_each_train():
    _, *calls = tiny_rows()["timetable"]
    ends = [
        [a[0], a[1], a[3], b[1], b[2], a[4]] for a, b in zip(calls[::2], calls[1::2], strict=True)
    ]
    for headings in ("train from departure to arrival working", "列番 始発駅 発 終着駅 着 運用"):
        assert_same(saved(tiny_rows() | {"timetable": [headings.split(), *ends]}))
    others = {name: rows for name, rows in tiny_rows().items() if name != "timetable"}
    assert_same(saved(others | {"trains": [headings.split(), *ends]}))


def test_one_time_for_each_call():
    _, *calls = tiny_rows()["timetable"]
    rows = [
        ["train", "station", "time", "working"],
        *([t, s, a or d, w] for t, s, a, d, w in calls),
    ]
    assert crew.read_case(parse_files(saved(tiny_rows() | {"timetable": rows}).items())) == CASE


def test_crossing_midnight():
    case = tiny_case(
        timetable="train,station,arr,dep\nX,A,,23:50\nX,B,23:59,0:01\nX,C,0:10,\nY,A,,22:00\nY,E,6:00,",
        basic_duties="duty,depot,kind,clock_in,clock_out\n1,Biwano,day,16:00,0:30\n2,Biwano,泊,23:00,9:00",
    )
    times = [(c.arrival / 60, c.departure / 60) for t in case.trains.values() for c in t.calls]
    assert times == [(1430, 1430), (1439, 1441), (1450, 1450), (1320, 1320), (1800, 1800)]
    assert [duty.clock_out / 3600 for duty in case.basic_duties.values()] == [24.5, 9]


def test_sheets_with_no_telling_names_are_known_by_their_columns():
    assert_same(
        {"a.xlsx": workbook_of({f"Sheet{n}": r for n, r in enumerate(tiny_rows().values())})}
    )


def test_a_workbook_of_one_sheet_goes_by_either_name():
    zones = workbook_of({"March": [["depot", "station"], ["Biwano", "B"]]})
    tables = tiny_tables() | parse_files([("zones.xlsx", zones)])
    assert crew.read_case(tables).depots["Biwano"].zone == {"B"}


def test_zones_are_told_from_depots_by_their_repeats():
    tables = tiny_tables(depots=None, a="区所,駅\nBiwano,A\nBiwano,B", b="区所,駅\nBiwano,B")
    (depot,) = crew.read_case(tables).depots.values()
    assert (depot.station, depot.zone) == ("B", {"A", "B"})


def test_what_is_no_table_of_the_case_is_left_out():
    plan = {path.stem: path.read_text() for path in (TINY / "plan").glob("*.csv")}
    staff = "depot,station,name,phone,grade\nBiwano,B,x,1,2\nBiwano,A,y,3,4"
    old = (TINY / "timetable.csv").read_text()
    assert tiny_case(**plan, staff=staff, timetable_old=old, memo="Call the depot") == CASE


def test_a_zip_made_on_japanese_windows():
    files = {
        f"臨時/{name}".encode("cp932"): data for name, data in saved(translated(JAPANESE)).items()
    }
    # zipfile would write these names in UTF-8, so they are put in afterwards.
    stand_ins = {name: str(n) * len(name) for n, name in enumerate(files)}
    data = zip_of(
        {stand_ins[n]: text for n, text in files.items()} | {"__MACOSX/._a.csv": b"\0"},
        zipfile.ZIP_STORED,
    )
    for name, stand_in in stand_ins.items():
        data = data.replace(stand_in.encode(), name)
    assert parse_files([("case.zip", data)])["時刻表"].source == "時刻表.csv"
    assert_same({"case.zip": data})


def test_a_folder_with_an_extra_folder_and_several_kinds_of_file(tmp_path):
    rows = tiny_rows()
    files = {"one.xlsx": workbook_of({"timetable": rows.pop("timetable")}), **saved(rows)}
    (tmp_path / "__MACOSX").mkdir()
    (tmp_path / "case").mkdir()
    for name, data in files.items():
        (tmp_path / "case" / name).write_bytes(data)
    assert crew.read_case(load_tables(tmp_path)) == CASE


def test_what_is_downloaded_is_clean_and_keeps_unknown_columns():
    tables = tiny_tables(
        timetable="臨時\n発,着,番線,駅,列車番号\n2350,,1,Akane,101.0\n,010,2,B,101"
    )
    clean = parse_files([("case.zip", zip_tables(clean_tables(tables, LAYOUTS)))])["timetable"]
    assert clean.columns == ("train", "station", "arrival", "departure", "番線")
    assert clean.rows == (("101", "A", "", "23:50", "1"), ("101", "B", "24:10", "", "2"))


def test_faults_name_the_users_own_sheet_row_heading_and_value():
    rows = [["臨時"], [], ["列車番号", "駅", "着", "発"], ["X", "A", "", 540], ["X", "Zushi", 520]]
    tables = tiny_tables(timetable=None) | parse_files([("a.xlsx", workbook_of({"下り": rows}))])
    expected = [("a.xlsx, sheet 下り", 5, "駅", "Zushi"), ("a.xlsx, sheet 下り", 5, "着", "520")]
    assert places(faults_of(crew.read_case, tables)) == expected
    assert places(faults_of(crew.read_case, clean_tables(tables, LAYOUTS))) == expected


@pytest.mark.parametrize("name", ["#REF!", "1.00E+02"])
def test_a_name_that_a_spreadsheet_has_spoilt(name):
    faults = faults_of(tiny_case, timetable=f"train,from,dep,to,arr,運用\nX,A,5:00,B,6:00,{name}")
    assert places(faults) == [("timetable.csv", 2, "運用", name)]


def test_the_outside_cases_are_clean_as_they_stand():
    for folder in sorted(shared("cases/crew").glob("*/")):
        if folder.name != "nyc-basic":
            tables = load_tables(folder)
            for name, table in clean_tables(tables, LAYOUTS).items():
                order = [table.columns.index(column) for column in tables[name].columns]
                assert (
                    tuple(tuple(row[x] for x in order) for row in table.rows) == tables[name].rows
                )
