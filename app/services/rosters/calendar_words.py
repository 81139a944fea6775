"""Months and days of the week, as the titles and headings of depots' own tables name them."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from babel.dates import get_day_names, get_month_names

from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR
from solver.tables.spelling.dates import readings
from solver.tables.spelling.words import plain

_LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl", "sv", "pl", "ja", "zh", "ko")
_ANY_DAY = frozenset(range(7))
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}
_ERA = re.compile(r"(令和|平成|(?<![a-z])[rh]) ?([0-9]{1,2}|元)(?= ?[年./-])")
_YEAR = r"(?<![0-9])((?:19|20|21)[0-9]{2})(?![0-9])"
_MONTH = r"(1[0-2]|0?[1-9])(?![0-9])"
_WHOLE_DATE = re.compile(
    r"(?<![0-9])(?:[0-9]{4} ?年 ?[0-9]{1,2} ?月 ?[0-9]{1,2} ?日|[0-9]{8}"
    r"|[0-9]{1,4}([./-])[0-9]{1,2}\1[0-9]{1,4}"
    r"|[0-9]{1,2}(?:st|nd|rd|th)? [a-z]{3,9} [0-9]{4}|[a-z]{3,9} [0-9]{1,2}, [0-9]{4})(?![0-9])"
)
_KANJI = re.compile(
    rf"(?:(?<![0-9])([0-9]{{4}}|[0-9]{{2}}) ?[年년](度)?[^0-9]{{0,12}})?(?<![0-9]){_MONTH} ?[月월]"
    r"(?! ?[0-9]{1,2} ?[日일])"
)
_YEAR_FIRST = re.compile(rf"{_YEAR} ?(?:[./-]|month:?) ?{_MONTH}")
_COMPACT = re.compile(r"(?<![0-9])(20[0-9]{2})(1[0-2]|0[1-9])(?![0-9])")
_MONTH_FIRST = re.compile(rf"(?<![0-9]){_MONTH} ?(?:[./-]|year:?) ?{_YEAR}")
# A date beside one of these says when the table was made, and not what it is for.
_MADE = re.compile(
    r"作成|更新|印刷|発行|出力|改訂|現在|print|creat|updat|issued|revis|export|as of"
)


class Named(NamedTuple):
    """`day` is given only by a whole date."""

    year: int | None
    month: int
    day: int | None = None


def _bare(text: str) -> str:
    """Without accents, but with Hangul and kana whole."""
    apart = unicodedata.normalize("NFD", plain(text[:300]))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", apart))


def weekdays_in(text: str) -> frozenset[int] | None:
    """Those that it can mean, with 0 for Monday: `T` is two. None if it is no day of the week."""
    word = re.sub(r"[\s().,\[\]]|[・/]?[祝休]$|^祝[・/]", "", _bare(text))
    return _weekdays().get(word) if word else _ANY_DAY


@cache
def _weekdays() -> dict[str, frozenset[int]]:
    found = dict.fromkeys(("祝日", "hol", "ph", "bh"), _ANY_DAY)
    for language in _LANGUAGES:
        for width in ("wide", "abbreviated", "short", "narrow"):
            for number, name in get_day_names(width, locale=language).items():
                word = _bare(name).rstrip(".")
                starts = [word[:n] for n in range(2, 6)] if word.isascii() else [word.rstrip("日")]
                for each in filter(None, (word, *starts)):
                    found[each] = found.get(each, frozenset()) | {number}
    # Shorn of its 日, 日曜日 is still 日曜.
    return found | {"日曜": frozenset({6})}


@cache
def _months() -> dict[str, int]:
    names = (
        (_bare(name).rstrip("."), number)
        for language in _LANGUAGES
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, "stand-alone", language).items()
    )
    return {name: number for name, number in names if name.isalpha()} | {"sept": 9}


def months_in(text: str) -> list[Named]:
    """As in `2027年2月`, `令和9年2月度`, `Feb-27`, `Februar 2027`, `02/2027` or `2月`."""
    text = _bare(text).replace("_", "-")
    text = _ERA.sub(lambda era: str(_ERAS[era[1]] + int(era[2].replace("元", "1"))), text)
    dated = [day for found in _WHOLE_DATE.finditer(text) for day in readings(found[0]).values()]
    whole = [] if _MADE.search(text) else [Named(day.year, day.month, day.day) for day in dated]
    text = _WHOLE_DATE.sub(lambda found: " " if readings(found[0]) else found[0], text)
    named = [*whole, *_in_figures(text), *_in_words(text)]
    return [one for one in named if one.year is None or FIRST_YEAR <= one.year <= LAST_YEAR]


def _in_figures(text: str) -> Iterator[Named]:
    for year, fiscal, month in _KANJI.findall(text):
        # A Japanese fiscal year runs from April to March.
        late = bool(fiscal) and int(month) <= 3
        yield Named(_year(year) + late if year else None, int(month))
    for year, month in (*_YEAR_FIRST.findall(text), *_COMPACT.findall(text)):
        yield Named(int(year), int(month))
    for month, year in _MONTH_FIRST.findall(text):
        yield Named(int(year), int(month))


def _in_words(text: str) -> Iterator[Named]:
    """With no year, a short word such as `set` or `may` is a month only if it stands alone."""
    years = re.findall(_YEAR, text)
    for found in re.finditer(r"([^\W\d_]+)(?:[-' ]([0-9]{2})(?![0-9:]))?", text):
        if (month := _months().get(found[1])) is None:
            continue
        if year := next(iter(years), None) or found[2]:
            yield Named(_year(year), month)
        elif len(found[1]) > 3 or found[1] == text.strip(" ."):
            yield Named(None, month)


def _year(digits: str) -> int:
    return int(digits) + 2000 * (len(digits) == 2)


def says_when_made(text: str) -> bool:
    return bool(_MADE.search(_bare(text)))
