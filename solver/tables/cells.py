"""A cell's text to its value. Each parser raises `CellError` with what is wrong.

A parser sees one cell, so it refuses what could mean two things. `kinds` looks at whole columns.
"""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from difflib import get_close_matches
from functools import lru_cache
from typing import TypeVar

from solver.messages import msg
from solver.tables.spelling import dates, numbers, times
from solver.tables.spelling.words import flag_of, items_of, plain
from solver.tables.table import key_of

WordT = TypeVar("WordT", bound=str)

LAST_HOUR = 72


class CellError(ValueError):
    """The message goes on from the cell's value: `"soon" is not a time`."""


@lru_cache(maxsize=1 << 17)
def parse_clock(text: str) -> int:
    """Seconds since midnight."""
    seconds = times.seconds_of(text)
    if seconds is None:
        raise CellError(msg("is not a time. Write H:MM or H:MM:SS, such as 5:07 or 25:10"))
    if seconds > LAST_HOUR * 3600:
        raise CellError(msg("is later than {time}", format_clock(LAST_HOUR * 3600)))
    return seconds


def parse_signed_clock(text: str) -> int:
    """A time that may lie before midnight, as a clock-in for a train at 0:05 does."""
    return -parse_clock(text[1:]) if text.startswith("-") else parse_clock(text)


def format_clock(seconds: int) -> str:
    """`H:MM`, or `H:MM:SS` where there are seconds. The hours may pass 24."""
    minutes, second = divmod(abs(seconds), 60)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60}:{minutes % 60:02}"
    return f"{text}:{second:02}" if second else text


def format_minutes(seconds: int) -> str:
    return f"{round(seconds / 60, 2):.10g}"


@lru_cache(maxsize=1 << 12)
def parse_date(text: str) -> date:
    days = sorted(set(dates.readings(text).values()))
    if not days:
        raise CellError(msg("is not a date. Write it as 2026-03-02"))
    if len(days) > 1:
        raise CellError(_either(days[0], days[1]))
    return days[0]


def parse_moment(text: str) -> datetime:
    """A date and a time of day, in local time."""
    moments = sorted(set(dates.moment_readings(text).values()))
    if not moments:
        raise CellError(msg("is not a date with a time. Write it as 2026-03-02 06:15"))
    if len(moments) > 1:
        raise CellError(_either(*map(format_moment, moments[:2])))
    return moments[0]


def format_moment(moment: datetime) -> str:
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def parse_flag(text: str) -> bool:
    flag = flag_of(text)
    if flag is None:
        raise CellError(msg("is not yes or no"))
    return flag


def says_no(text: str) -> bool:
    return flag_of(text) is False


def parse_list(text: str) -> tuple[str, ...]:
    """Items set apart by semicolons or commas or, failing those, whole numbers by spaces."""
    return items_of(text)


def refuse_thousands(text: str, mark: str) -> None:
    """Refuse a number in which `mark` could set off thousands as well as decimals."""
    found = numbers.THOUSANDS.fullmatch(text)
    if found and found[2] == mark:
        whole, decimal = found[1] + found[3], f"{found[1]}.{found[3]}0"
        raise CellError(_either(whole, decimal))


def _either(one: object, other: object) -> str:
    return msg("could be {one} or {other}. Write one of those", one, other)


def number_between(low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        readings = numbers.readings(text)
        if not readings:
            raise CellError(msg("is not a number"))
        refuse_thousands(plain(text), ",")
        number = float(next(iter(readings.values()))) + 0.0
        if not low <= number <= high:
            message = msg("is out of range: it must be from {low:.10g} to {high:.10g}", low, high)
            raise CellError(message)
        return number

    return parse


def one_of(*words: WordT) -> Callable[[str], WordT]:
    def parse(text: str) -> WordT:
        key = key_of(text)
        for word in words:
            if word == key:
                return word
        raise CellError(msg("is not one of {words}", ", ".join(words)) + hint(key, words))

    return parse


def closest(text: str, names: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The one of `names` that was probably meant."""
    spellings = {key_of(name).lstrip("0"): name for name in names}
    close = get_close_matches(key_of(text[:100]).lstrip("0"), spellings, n=1, cutoff=cutoff)
    return spellings[close[0]] if close else None


def hint(text: str, names: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence to end a message with, if one of `names` is probably what was meant."""
    name = closest(text, names, cutoff)
    return "" if name is None else msg('. Did you mean "{name}"?', name)
