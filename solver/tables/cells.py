"""The types that a cell can have. Each parser raises `CellError` with what is wrong."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import lru_cache
from typing import TypeVar

from solver.tables.table import key_of

WordT = TypeVar("WordT", bound=str)

LAST_HOUR = 72
_CLOCK = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9])(?:\.0+)?)?(?: ?([ap])\.?m\.?)?")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[+-]?[0-9]{1,3})?")
_THOUSANDS = re.compile(r"([+-]?[1-9][0-9]{0,2})([.,])([0-9]{3})")
_YES = {"yes", "y", "1", "true", "○", "〇", "◯"}
_NO = {"no", "n", "0", "false", "×"}


class CellError(ValueError):
    """The message goes on from the cell's value: `"soon" is not a time`."""


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).lower().replace("\u2212", "-")


@lru_cache(maxsize=1 << 17)
def parse_clock(text: str) -> int:
    """Seconds since midnight."""
    found = _CLOCK.fullmatch(_plain(text))
    if not found or (found[4] and not 1 <= int(found[1]) <= 12):
        raise CellError("is not a time. Write H:MM or H:MM:SS, such as 5:07 or 25:10")
    hours = int(found[1])
    if found[4]:
        hours = hours % 12 + 12 * (found[4] == "p")
    seconds = hours * 3600 + int(found[2]) * 60 + int(found[3] or 0)
    if seconds > LAST_HOUR * 3600:
        raise CellError(f"is later than {LAST_HOUR}:00")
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


def parse_flag(text: str) -> bool:
    word = _plain(text)
    if word not in _YES | _NO:
        raise CellError("is not yes or no")
    return word in _YES


def says_no(text: str) -> bool:
    return _plain(text) in _NO


def refuse_thousands(text: str, mark: str) -> None:
    """Refuse a number in which `mark` could set off thousands as well as decimals."""
    found = _THOUSANDS.fullmatch(text)
    if found and found[2] == mark:
        decimal = f"{found[1]}.{found[3]}0"
        raise CellError(f"could be {found[1]}{found[3]} or {decimal}. Write one of those")


def number_between(low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        plain = _plain(text)
        if not _NUMBER.fullmatch(plain):
            raise CellError("is not a number")
        refuse_thousands(plain, ",")
        number = float(plain.replace(",", ".")) + 0.0
        if not low <= number <= high:
            raise CellError(f"is out of range: it must be from {low:.10g} to {high:.10g}")
        return number

    return parse


def one_of(*words: WordT) -> Callable[[str], WordT]:
    def parse(text: str) -> WordT:
        key = key_of(text)
        for word in words:
            if word == key:
                return word
        raise CellError(f"is not one of {', '.join(words)}{hint(key, words)}")

    return parse


def hint(text: str, names: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence to end a message with, if one of `names` is probably what was meant."""
    spellings = {key_of(name).lstrip("0"): name for name in names}
    close = get_close_matches(key_of(text[:100]).lstrip("0"), spellings, n=1, cutoff=cutoff)
    return f'. Did you mean "{spellings[close[0]]}"?' if close else ""
