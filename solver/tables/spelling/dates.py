"""Dates and moments, with every reading of those that have several."""

import re
from datetime import date, datetime, time, timedelta

from solver.tables.spelling.times import DAY, seconds_of
from solver.tables.spelling.words import plain

# The key of a reading that holds whichever order the file uses.
ANY_ORDER = ""

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}
_SERIAL_ZERO = date(1899, 12, 30)
_YEARS = range(1950, 2200)

_WEEKDAY = re.compile(
    r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?"
    r"|\([月火水木金土日祝・]+\)|[月火水木金土日]曜日?"
)
_ERA = re.compile(r"(令和|平成|r|h) ?([0-9]{1,2}|元)(?=[年./-])")
_KANJI = re.compile(r"(?:([0-9]{2}|[0-9]{4}) ?年 ?)?([0-9]{1,2}) ?月 ?([0-9]{1,2}) ?日?")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
_SERIAL = re.compile(r"([2-7][0-9]{4})(?:[.,]([0-9]{1,20}))?")
_TIME_AT_END = re.compile(
    r"(.+?)(?:,? (?:at )?|(?<=[0-9])t|(?<=[日)]))"
    r"((?:午前|午後)? ?[0-9]{1,2}(?:[:時h][0-9:.分秒]*|\.[0-9]{2}|[0-9]{2})(?: ?[ap]\.?m\.?)?)"
)


def readings(text: str, year: int | None = None) -> dict[str, date]:
    """The date by each order of its parts that makes sense. `year` serves if it has none."""
    if len(text) > 40:
        return {}
    text = plain(text)
    timed = _TIME_AT_END.fullmatch(text)
    if timed and seconds_of(timed[2]) == 0:
        return _days(timed[1], year) or _days(text, year)
    return _days(text, year)


def moment_readings(text: str, year: int | None = None) -> dict[str, datetime]:
    """As `readings`. A date alone is its midnight, which is how a spreadsheet shows that."""
    if len(text) > 60:
        return {}
    text, seconds = plain(text), 0
    if serial := _SERIAL.fullmatch(text):
        text, seconds = serial[1], round(float(f"0.{serial[2] or 0}") * DAY)
    elif not _days(text, year) and (timed := _TIME_AT_END.fullmatch(text)):
        if (clock := seconds_of(timed[2])) is None:
            return {}
        text, seconds = timed[1], clock
    return {
        order: datetime.combine(day, time()) + timedelta(seconds=seconds)
        for order, day in _days(text, year).items()
    }


def _days(text: str, year: int | None) -> dict[str, date]:
    text = _WEEKDAY.sub("", text).replace("()", "").strip(" ,.")
    if era := _ERA.match(text):
        text = f"{_ERAS[era[1]] + int(era[2].replace('元', '1'))}{text[era.end() :]}"
    if (serial := _SERIAL.fullmatch(text)) and not (serial[2] or "").strip("0"):
        return {ANY_ORDER: _SERIAL_ZERO + timedelta(int(serial[1]))}
    orders = _orders(text, str(year or ""))
    return {order: day for order, parts in orders.items() if (day := _date(*parts))}


def _orders(text: str, year: str) -> dict[str, tuple[str, str, str]]:
    """Year, month and day."""
    if found := _KANJI.fullmatch(text) or _COMPACT.fullmatch(text):
        return {ANY_ORDER: (found[1] or year, found[2], found[3])}
    if not re.fullmatch(r"[0-9a-z ,./-]+", text):
        return {}
    parts = re.findall(r"[0-9]+|[a-z]+", re.sub(r"(?<=[0-9])(?:st|nd|rd|th)\b| of\b", "", text))
    digits = [part for part in parts if part.isdigit()]
    if len(parts) not in (2, 3) or len(digits) < len(parts) - 1:
        return {}
    if len(digits) < len(parts):
        (word,) = set(parts) - set(digits)
        month = next((str(n) for n, m in enumerate(_MONTHS, 1) if m.startswith(word)), "")
        day, year = sorted(digits, key=len) if len(digits) == 2 else (digits[0], year)
        return {ANY_ORDER: (year, month, day)} if len(word) >= 3 else {}
    first, second, third = (*digits, year)[:3]
    if len(first) == 4:
        return {ANY_ORDER: (first, second, third)}
    orders = {"day-first": (third, second, first), "month-first": (third, first, second)}
    return orders | {"year-first": (first, second, third)}


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or not month or len(day) not in (1, 2):
        return None
    number = int(year) + 2000 * (len(year) == 2)
    try:
        return date(number, int(month), int(day)) if number in _YEARS else None
    except (ValueError, OverflowError):
        return None
