"""The kinds of cell that a `Layout` can declare.

A kind sees all its cells in a file at once, so that one can settle what another leaves open. It
gives each the clean spelling, or asks. What it cannot read it leaves for the parser to refuse.
"""

import re
import time
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from solver.tables.cells import format_clock, format_minutes, format_moment
from solver.tables.spelling import dates, numbers, times
from solver.tables.spelling.words import flag_of, fold, items_of, plain

Readings = Mapping[str, Mapping[str, str]]

_DOTTED = re.compile(r"[0-9]{1,2}[.,][0-5][0-9]")
_LEAP_YEAR = 2024


class Doubts(Protocol):
    """The user, as far as a kind needs them."""

    @property
    def decimal_comma(self) -> bool: ...

    def answer(self, topic: str) -> str | None:
        """What was said, perhaps unasked."""

    def ask(self, topic: str, text: str, options: Mapping[str, str]) -> str | None:
        """The answer for a cell that could be read in these ways, or None until there is one."""


class Kind:
    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        """The clean spelling of those of `texts` that can be read. None of them is blank."""
        raise NotImplementedError


class _Each(Kind):
    """A kind whose cells need no context."""

    def __init__(self, respell: Callable[[str], str | None]) -> None:
        self._respell = respell

    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        return {text: clean for text in texts if (clean := self._respell(text))}


class Words(_Each):
    """One of a few words, each with the other ways to say it."""

    def __init__(self, words: Mapping[str, Sequence[str]]) -> None:
        known = {fold(said): word for word, others in words.items() for said in (word, *others)}
        super().__init__(lambda text: known.get(fold(text)))

    def knows(self, text: str) -> bool:
        return self._respell(text) is not None


def _settle(topic: str, readings: Readings, doubts: Doubts, proven: str | None) -> dict[str, str]:
    """Read every cell in one way: as the cells prove, or else as the user answers."""
    doubtful = {text: ways for text, ways in readings.items() if len(set(ways.values())) > 1}
    way = proven
    if doubtful and not proven:
        given = doubts.answer(topic)
        text = next((t for t, ways in doubtful.items() if given not in ways), next(iter(doubtful)))
        way = doubts.ask(topic, text, doubtful[text])
    clean = {text: ways[way] for text, ways in doubtful.items() if way and way in ways}
    return clean | {t: next(iter(w.values())) for t, w in readings.items() if t not in doubtful}


def _common(readings: Readings) -> str | None:
    """The one way in which all the cells can be read, if there is just one."""
    sets = [set(ways) for ways in readings.values() if dates.ANY_ORDER not in ways]
    shared = set.intersection(*sets) if sets else set()
    return shared.pop() if len(shared) == 1 else None


class _Number(Kind):
    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        readings = {text: ways for text in texts if (ways := numbers.readings(text))}
        proven = _common(readings)
        if not doubts.decimal_comma and not any("," in plain(text) for text in readings):
            proven = "point"
        return _settle("decimal", readings, doubts, proven)


class _Minutes(_Number):
    """A number of minutes, which may be written as a duration or with its unit."""

    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        spans = {t: times.seconds_of(t) for t in texts if ":" in plain(t)}
        units = {t: re.fullmatch(r"([0-9]+) ?(?:分|min|mins|minutes)", plain(t)) for t in texts}
        return (
            {text: format_minutes(span) for text, span in spans.items() if span is not None}
            | {text: found[1] for text, found in units.items() if found}
            | super().respell(texts, doubts)
        )


class _Clock(Kind):
    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        sure = {t: seconds for t in texts if (seconds := times.seconds_of(t)) is not None}
        bare = {t: ways for t in texts if ":" not in t and (ways := times.bare_readings(t))}
        sure |= self._dated([text for text in texts if text not in sure and text not in bare])
        readings = {t: {way: format_clock(s) for way, s in w.items()} for t, w in bare.items()}
        way = self._proven(bare)
        if bare and (way is None or (not way and doubts.answer("times") == "hours")):
            odd = next((text for text in bare if text not in sure), next(iter(bare)))
            way = doubts.ask("times", odd, self._options(odd, readings))
        clean = {text: format_clock(seconds) for text, seconds in sure.items()}
        return clean | {text: ways[way] for text, ways in readings.items() if way in ways}

    @staticmethod
    def _proven(bare: Mapping[str, Mapping[str, int]]) -> str | None:
        """Only what nobody would type by a slip proves a way: `5.75` may be one, so it asks.

        A blank means that each cell is sure on its own, as `5.07` and `507` are.
        """
        if all("days" in ways for ways in bare.values()):
            return "days" if any(map(times.is_fraction_of_day, bare)) else None
        rest = [text for text in bare if not times.is_fraction_of_day(text)]
        digits = [text for text in rest if set(bare[text]) == {"hmm"}]
        if digits and all("hmm" in bare[text] for text in rest):
            return "hmm"
        return (
            "" if all(text in digits or _DOTTED.fullmatch(plain(text)) for text in rest) else None
        )

    @staticmethod
    def _options(odd: str, readings: Readings) -> dict[str, str]:
        """The ways that suit every cell, or failing that the ways that suit this one."""
        ways = readings[odd]
        fitting = {w: c for w, c in ways.items() if all(w in each for each in readings.values())}
        options = fitting if len(fitting) > 1 else dict(ways)
        return options if "h.mm" in options or "hmm" in options else options | {"h.mm": ""}

    @staticmethod
    def _dated(texts: Sequence[str]) -> dict[str, int]:
        """Times that were stored with a date. The earliest date is the timetable's day."""
        found = {text: set(dates.moment_readings(text).values()) for text in texts}
        moments = {text: ways.pop() for text, ways in found.items() if len(ways) == 1}
        if not any(moment.hour or moment.minute for moment in moments.values()):
            return {}
        start = min(moments.values()).replace(hour=0, minute=0, second=0)
        seconds = {text: int((moment - start).total_seconds()) for text, moment in moments.items()}
        return {text: value for text, value in seconds.items() if value < 1.5 * times.DAY}


class _Dated(Kind):
    def __init__(self, read: Callable[[str, int | None], Mapping[str, str]]) -> None:
        self._read = read

    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        readings = {text: ways for text in texts if (ways := self._read(text, None))}
        if yearless := [t for t in texts if t not in readings and self._read(t, _LEAP_YEAR)]:
            years = [str(time.localtime().tm_year + step) for step in (-1, 0, 1)]
            answer = doubts.ask("year", yearless[0], {year: year for year in years})
            if answer:
                readings |= {t: ways for t in yearless if (ways := self._read_in(int(answer), t))}
        return _settle("dates", readings, doubts, _common(readings))

    def _read_in(self, year: int, text: str) -> dict[str, str]:
        return {way: day for way, day in self._read(text, year).items() if way != "year-first"}


def _date_readings(text: str, year: int | None) -> dict[str, str]:
    return {way: day.isoformat() for way, day in dates.readings(text, year).items()}


def _moment_readings(text: str, year: int | None) -> dict[str, str]:
    moments: Mapping[str, datetime] = dates.moment_readings(text, year)
    return {way: format_moment(moment) for way, moment in moments.items()}


class _Value(Kind):
    """A rule's value, whose kind differs from row to row."""

    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        others = [text for text in texts if not numbers.readings(text)]
        clocks = {t: format_clock(s) for t in others if (s := times.seconds_of(t)) is not None}
        dated = [t for t in others if t not in clocks and t[:1].isdigit()]
        return (
            FLAG.respell([text for text in others if fold(text) not in ("", "ー")], doubts)
            | MOMENT.respell(dated, doubts)
            | clocks
            | NUMBER.respell(texts, doubts)
        )


class Name(Kind):
    """Text, less what a spreadsheet or a keyboard did to it: `101.0`, `="007"`, `１０１Ｍ`."""

    def respell(self, texts: Sequence[str], doubts: Doubts) -> dict[str, str]:
        return as_names(texts)


def as_names(texts: Sequence[str]) -> dict[str, str]:
    clean = {text: _as_typed(text) for text in texts}
    dotted = {name for name in clean.values() if re.fullmatch(r"[0-9]+\.[0-9]+", name)}
    whole = {name: name[:-2] for name in dotted if name.endswith(".0")}
    # Beside `1.1`, `1.0` is a name of its own.
    return clean if len(whole) < len(dotted) else {t: whole.get(n, n) for t, n in clean.items()}


def _as_typed(text: str) -> str:
    if not text.isascii() and (narrow := unicodedata.normalize("NFKC", text)).isascii():
        text = narrow
    guarded = re.fullmatch(r"""="([^"]+)"|'([0-9]\w*)""", text)
    return (guarded[1] or guarded[2]).strip() or text if guarded else text


@dataclass(frozen=True)
class NameIn(Name):
    """A name from `column` of another `table`, where the column `also` may give it a second."""

    table: str
    column: str
    also: str = ""


NAME = Name()
NUMBER = _Number()
MINUTES = _Minutes()
CLOCK = _Clock()
DATE = _Dated(_date_readings)
MOMENT = _Dated(_moment_readings)
FLAG = _Each(lambda text: {True: "yes", False: "no", None: None}[flag_of(text)])
LIST = _Each(lambda text: ";".join(items_of(text)))
NUMBER_LIST = _Each(lambda text: " ".join(items_of(plain(text))))
VALUE = _Value()
