import pytest

from solver.tables import format_clock
from solver.tables.cells import (
    CellError,
    hint,
    number_between,
    parse_clock,
    parse_flag,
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
    ],
)
def test_times(text, clock):
    assert format_clock(parse_clock(text)) == clock


@pytest.mark.parametrize(
    "text",
    ["507", "5.07", "0.25", "5:7", "5:60", "5:07:60", "-5:07", "13:00 PM", "72:01", "レ", "|"],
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
