import pytest

from solver.tables import format_clock
from solver.tables.cells import (
    CellError,
    format_moment,
    hint,
    number_between,
    parse_clock,
    parse_date,
    parse_flag,
    parse_list,
    parse_moment,
    parse_signed_clock,
)

number = number_between(0, 5000)


@pytest.mark.parametrize(
    ("text", "clock"),
    [
        ("5:07", "5:07"),
        ("05:07:30", "5:07:30"),
        ("25:10", "25:10"),
        ("５：０７", "5:07"),
        ("5:07 PM", "17:07"),
        ("12:10 am", "0:10"),
        ("12:10PM", "12:10"),
        ("5:07:30 p.m.", "17:07:30"),
        ("5 pm", "17:00"),
        ("507", "5:07"),
        ("0007", "0:07"),
        ("２５１０", "25:10"),
        ("50730", "5:07:30"),
        ("170730", "17:07:30"),
        ("5.07", "5:07"),
        ("5,07", "5:07"),
        ("5.07.30", "5:07:30"),
        ("5h07", "5:07"),
        ("5時7分", "5:07"),
        ("午後5:07", "17:07"),
        ("午前0時10分", "0:10"),
        ("翌0:10", "24:10"),
        ("0:10 (+1)", "24:10"),
        ("1 day, 1:10:00", "25:10"),
        ("PT25H10M00S", "25:10"),
        ("5:06:59.9996", "5:07"),
        ("0.213194444", "5:07"),
        ("0.2132", "5:07"),
        ("1.04861111", "25:10"),
        ("1899-12-30 05:07:00", "5:07"),
        ("1/0/1900 5:07 AM", "5:07"),
        ("1900/1/1 1:10", "25:10"),
        ("1900-01-01", "24:00"),
    ],
)
def test_times(text, clock):
    assert format_clock(parse_clock(text)) == clock


@pytest.mark.parametrize(
    "text",
    ["7", "5.1", "575", "5:7", "5:60", "5:07:60", "-5:07", "13:00 PM", "72:01", "レ", "|"],
)
def test_what_is_not_surely_a_time_is_refused(text):
    with pytest.raises(CellError):
        parse_clock(text)


def test_a_time_before_midnight_survives_writing():
    assert format_clock(-930) == "-0:15:30"
    assert parse_signed_clock("-0:15:30") == -930


@pytest.mark.parametrize(
    ("text", "value"),
    [("12", 12), ("0,5", 0.5), ("0,125", 0.125), ("１２．５", 12.5), ("1E3", 1000)],
)
def test_numbers(text, value):
    assert number(text) == value


@pytest.mark.parametrize("text", ["1,234.5", "1.234,5", "1 234,5", "1\u202f234,5", "1'234.5"])
def test_numbers_with_their_thousands_set_off(text):
    assert number(text) == 1234.5


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-24", "2026/3/24", "2026.03.24", "20260324", "２０２６／３／２４", "46105"),
        *("24/03/2026", "3/24/2026", "24.3.2026", "2026-03-24 00:00:00", "2026-03-24T00:00"),
        *("24 Mar 2026", "24-Mar-26", "March 24th, 2026", "Tue, 24 March 2026", "2026 Mar 24"),
        *("2026年3月24日", "2026年3月24日（火）", "令和8年3月24日", "R8.3.24", "2026/3/24(火)"),
    ],
)
def test_dates(text):
    assert parse_date(text).isoformat() == "2026-03-24"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("03/04/2026", "2026-03-04 or 2026-04-03"),
        ("24/03/26", "2024-03-26 or 2026-03-24"),
        *((text, "not a date") for text in ("2026-02-30", "24/3", "2026-03-24 6:15", "Mar 2026")),
    ],
)
def test_what_is_not_surely_a_date_is_refused(text, words):
    with pytest.raises(CellError, match=words):
        parse_date(text)


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-24 06:15", "2026-03-24T06:15:00", "24/3/2026 6:15 AM", "2026/3/23 30:15"),
        *("2026年3月24日6時15分", "Mar 24, 2026, 6:15 am", "46105.2604166667", "20260324 0615"),
    ],
)
def test_moments(text):
    assert format_moment(parse_moment(text)) == "2026-03-24 06:15"


@pytest.mark.parametrize("text", ["6:15", "03/04/2026 6:15", "2026-03-24T06:15+09:00"])
def test_what_is_not_surely_a_local_moment_is_refused(text):
    with pytest.raises(CellError):
        parse_moment(text)


def test_lists():
    assert parse_list("1 3　５") == parse_list("1, 3;5") == ("1", "3", "5")
    assert parse_list("Class 66、EF 210") == ("Class 66", "EF 210")


@pytest.mark.parametrize(
    "text", ["nan", "inf", "-inf", "1e999", "-1", "5001", "1_0", "1,200", "9" * 5000, "0x10", "."]
)
def test_bad_numbers(text):
    with pytest.raises(CellError):
        number(text)


def test_flags():
    assert all(map(parse_flag, ["yes", "Y", "1", "TRUE", "○", "ｙｅｓ"]))
    assert not any(map(parse_flag, ["no", "N", "0", "False", "×"]))
    with pytest.raises(CellError):
        parse_flag("maybe")


def test_hints():
    assert hint("biwano", ["Akane", "Biwano"]) == '. Did you mean "Biwano"?'
    assert hint("7", ["007", "008"]) == '. Did you mean "007"?'
    assert hint("Zushi", ["Akane", "Biwano"]) == ""
