"""The kinds of value that only GTFS has."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date
from functools import lru_cache

from solver.messages import msg
from solver.tables.cells import CellError

_WHOLE = re.compile(r"\+?([0-9]{1,12})(?:[.,]0{1,2})?")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]{1,15}[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,2})?")


def format_date(day: date) -> str:
    return day.isoformat().replace("-", "")


@lru_cache(maxsize=1 << 12)
def parse_whole(text: str) -> int:
    if found := _WHOLE.fullmatch(unicodedata.normalize("NFKC", text)):
        return int(found[1])
    raise CellError(msg("is not a whole number of 0 or more"))


def parse_decimal(text: str) -> float:
    plain = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    if not _DECIMAL.fullmatch(plain):
        raise CellError(msg("is not a number"))
    return float(plain.replace(",", "."))


def degrees(most: int) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if abs(angle := parse_decimal(text)) > most:
            raise CellError(msg("is not an angle from {low} to {high} degrees", -most, most))
        return angle

    return parse
