"""What could mean two things is asked, and the answer decides."""

import pytest

from solver import crew
from solver.tables import clean_tables, parse_answers, parse_files
from solver.tables.kinds import CLOCK, DATE, LIST, MOMENT, NUMBER, NUMBER_LIST, VALUE
from solver.tables.reader import Layout
from tests.support.cases import faults_of, places, tiny_case, tiny_tables, tiny_text


def cleaned(kind, texts, answers=None, separator=","):
    lines = [
        f"n{separator}cell",
        *(f'{n}{separator}"{text}"' for n, text in enumerate(texts.split("|"))),
    ]
    tables = parse_files([("t.csv", "\n".join(lines).encode())], answers)
    table = clean_tables(tables, [Layout("t", ("cell",), cells={"cell": kind})])["t"]
    return "|".join(row[0] for row in table.rows)


@pytest.mark.parametrize(
    ("kind", "texts", "topic", "row", "answers"),
    [
        (
            DATE,
            "01/01/2026|03/04/2026",
            "dates",
            3,
            {"day-first": "2026-01-01|2026-04-03", "month-first": "2026-01-01|2026-03-04"},
        ),
        (DATE, "26/03/04", "dates", 2, {"day-first": "2004-03-26", "year-first": "2026-03-04"}),
        (
            DATE,
            "13/04/2026|04/13/2026|3/4/2026",
            "dates",
            4,
            {
                "day-first": "2026-04-13|2026-04-13|2026-04-03",
                "month-first": "2026-04-13|2026-04-13|2026-03-04",
            },
        ),
        (
            MOMENT,
            "3/4/2026 6:15 PM",
            "dates",
            2,
            {"day-first": "2026-04-03 18:15", "month-first": "2026-03-04 18:15"},
        ),
        (CLOCK, "5.07|5.1|6", "times", 3, {"h.mm": "5:07|5:10|6:00", "hours": "5:04|5:06|6:00"}),
        (CLOCK, "5.25|5.75", "times", 3, {"hours": "5:15|5:45", "h.mm": "5:25|5.75"}),
        (
            CLOCK,
            "5:07|0.25",
            "times",
            3,
            {"h.mm": "5:07|0:25", "hours": "5:07|0:15", "days": "5:07|6:00"},
        ),
        (
            CLOCK,
            "5:07|20",
            "times",
            3,
            {"hmm": "5:07|0:20", "h.mm": "5:07|20:00", "hours": "5:07|20:00"},
        ),
        (NUMBER, "7|1,234", "decimal", 3, {"point": "7|1234", "comma": "7|1.234"}),
    ],
)
def test_each_answer_gives_its_reading(kind, texts, topic, row, answers):
    (fault,) = faults_of(cleaned, kind, texts)
    assert places([fault]) == [("t.csv", row, "cell", texts.split("|")[row - 2])]
    assert [option for option, _ in fault.question.options] == list(answers)
    for option, expected in answers.items():
        assert f"{topic}:t={option}" in str(fault)
        assert cleaned(kind, texts, {topic: option}) == expected
        assert cleaned(kind, texts, {f"{topic}:T": option}) == expected


@pytest.mark.parametrize(
    ("kind", "texts", "expected"),
    [
        (DATE, "03/04/2026|13/04/2026|2026-05-06", "2026-04-03|2026-04-13|2026-05-06"),
        (DATE, "03/04/2026|04/13/2026|soon", "2026-03-04|2026-04-13|soon"),
        (MOMENT, "2026/3/2 6:15|2026-03-03", "2026-03-02 06:15|2026-03-03 00:00"),
        (CLOCK, "2350|10|5", "23:50|0:10|0:05"),
        (CLOCK, "0.25|0.2131944|1", "6:00|5:07|24:00"),
        (CLOCK, "2026-03-02 23:50|2026-03-03", "23:50|24:00"),
        (NUMBER, "1,234|0,5", "1.234|0.5"),
        (NUMBER, "1,234|0.5|1,234,567", "1234|0.5|1234567"),
        (NUMBER, "1.234", "1.234"),
        (LIST, "A, B|C", "A;B|C"),
        (NUMBER_LIST, "1,3,5|２　４", "1 3 5|2 4"),
        (VALUE, "0,5|5:30 AM|TRUE|1|2026/3/2 6:00|none", "0.5|5:30|yes|1|2026-03-02 06:00|none"),
    ],
)
def test_what_the_other_cells_prove_is_not_asked_nor_overruled(kind, texts, expected):
    assert cleaned(kind, texts) == expected
    assert cleaned(kind, texts, {"dates": "year-first", "decimal": "comma"}) == expected


def test_a_point_may_mark_thousands_in_a_file_with_semicolons():
    (fault,) = faults_of(cleaned, NUMBER, "1.200", separator=";")
    assert dict(fault.question.options) == {"point": "1.200", "comma": "1200"}


def test_a_date_with_no_year_asks_for_it_and_then_for_its_order():
    assert faults_of(cleaned, DATE, "03/04")[0].question.key == "year:t"
    assert faults_of(cleaned, DATE, "03/04", {"year": "2031"})[0].question.key == "dates:t"
    answers = {"year": "2031", "dates": "month-first"}
    assert cleaned(DATE, "03/04|3月5日", answers) == "2031-03-04|2031-03-05"


def case_with(answers=None, **texts):
    files = [(f"{name}.csv", text.encode()) for name, text in texts.items()]
    return crew.read_case(tiny_tables() | parse_files(files, answers))


LATE = tiny_text("timetable") + "99M,A,,0:20,\n99M,B,1:00,,\n"


def test_a_departure_in_the_small_hours():
    (fault,) = faults_of(case_with, timetable=LATE)
    assert places([fault]) == [("timetable.csv", 30, "departure", "0:20")]
    for answer, minutes in (("tonight", [1460, 1500]), ("morning", [20, 60])):
        trains = case_with({"small-hours": answer}, timetable=LATE).trains
        assert [call.arrival / 60 for call in trains["99M"].calls] == minutes
        assert trains["1M"] == tiny_case().trains["1M"]


def test_a_timetable_that_writes_hours_past_24_has_answered():
    past, over = "97M,A,,23:50,\n97M,B,24:30,,\n", "95M,A,,23:50,\n95M,B,0:30,,\n"
    assert case_with(timetable=LATE + past).trains["99M"].calls[0].departure == 20 * 60
    assert faults_of(case_with, timetable=LATE + past + over)[0].question.key == "small-hours"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Москва", "cp1251"),
        ("村倒当颈", "gbk"),
        ("聚景队蛔", "gbk"),
        ("ｼﾝｼﾞｭｸ", "cp932"),
        ("Łódź", "cp1250"),
        ("東京", "euc-jp"),
        ("ééA", "cp1252"),
    ],
)
def test_an_encoding_that_the_words_do_not_show(name, encoding):
    files = [("T.csv", f"station,name\nA,{name}\n".encode(encoding)), ("u.csv", "é\n".encode())]
    (fault,) = faults_of(parse_files, files)
    assert (fault.table, fault.row, fault.question.key) == ("T.csv", 2, "encoding:t.csv")
    assert dict(fault.question.options)[encoding] == f"A,{name}"
    for key in ("encoding", "encoding:T.csv"):
        tables = parse_files(files, {key: encoding})
        assert (tables["t"].rows, tables["u"].columns) == ((("A", name),), ("é",))


def test_timetables_for_different_days_are_not_merged():
    texts = {"平日": tiny_text("timetable"), "休日": "train,from,dep,to,arr\nH1,A,5:00,B,6:00"}

    def read(answers):
        files = [(f"{name}.csv", text.encode()) for name, text in texts.items()]
        return crew.read_case(tiny_tables(timetable=None) | parse_files(files, answers))

    assert [fault.question.key for fault in faults_of(read, {})] == ["table:平日", "table:休日"]
    assert faults_of(read, {"table:平日": "timetable"})[0].question.key == "table:休日"
    assert list(read({"table:平日": "ignore"}).trains) == ["H1"]
    assert len(read({"table:平日": "timetable", "table:休日": "timetable"}).trains) == 15


@pytest.mark.parametrize(
    ("tables", "options"),
    [
        ({"branch": "train,from,dep,to,arr\nX,A,5:00,B,6:00"}, ["timetable", "ignore"]),
        ({"list": "depot,station\nBiwano,B"}, ["zones", "ignore"]),
        ({"transfers_old": tiny_text("transfers"), "transfers": None}, ["transfers", "ignore"]),
    ],
)
def test_a_file_that_may_not_be_meant(tables, options):
    (fault,) = faults_of(tiny_case, **tables)
    assert [option for option, _ in fault.question.options] == options


def test_a_file_a_column_and_a_name_can_be_mapped():
    answers = parse_answers(
        [
            "table:Wege=transfers",
            "table:transfers=ignore",
            "column:transfers:Von: Ort=from",
            "column:transfers:cost=ignore",
            "station:Dai=mon=D",
        ]
    )
    texts = {"transfers": "x", "wege": "Von: Ort,to,mode,minutes,cost\nB,Dai=mon,taxi,0:50,¥900"}
    assert case_with(answers, **texts) == tiny_case()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("dates", "KEY=VALUE"),
        ("date=day-first", 'Did you mean "dates"'),
        ("dates=dmy", "day-first, month-first"),
        ("encoding=rot13", "cp932"),
        ("year=26", "four digits"),
        ("column:Zug=train", "column:TABLE:HEADING"),
        ("station:X=", "nothing after"),
    ],
)
def test_an_answer_that_answers_nothing(text, words):
    assert words in str(*faults_of(parse_answers, [text]))
