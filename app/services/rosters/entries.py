"""What a cell of a roster or an attendance table can hold, and how people write it."""

import re
import unicodedata
from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

from app.core.i18n import N_, _, pgettext
from app.services.rosters import mark_words
from solver.tables.spelling.words import fold, plain


class Mark(StrEnum):
    DUTY = "duty"
    SECOND = "second"
    OFF = "off"
    LEAVE = "leave"
    SPARE = "spare"

    @property
    def label(self) -> str:
        return _(_LABELS[self])

    @property
    def sign(self) -> str:
        """Short enough for a cell of the month grid."""
        return {
            Mark.SECOND: pgettext("attendance", "~"),
            Mark.OFF: pgettext("attendance", "off"),
            Mark.LEAVE: pgettext("attendance", "leave"),
            Mark.SPARE: pgettext("attendance", "spare"),
        }[self]


_LABELS = {
    Mark.DUTY: N_("Duty"),
    Mark.SECOND: N_("Second day of an overnight duty"),
    Mark.OFF: N_("Day off"),
    Mark.LEAVE: N_("On leave"),
    Mark.SPARE: N_("Spare or other work"),
}
# In an upload it empties a cell, as a blank is a day off.
UNKNOWN = "?"


class Entry(NamedTuple):
    """A second day with a `duty` is taken over from whoever began that duty."""

    mark: Mark
    duty: str = ""

    @property
    def text(self) -> str:
        """As it is shown. `read_entry` reads it back."""
        return self.duty if self.mark is Mark.DUTY else self.mark.sign + self.duty


def read_entry(text: str, duties: Collection[str]) -> Entry | None:
    """None if it is neither one of `duties` nor a mark. A duty may be named like a mark."""
    for name in (text, unicodedata.normalize("NFKC", text)):
        if name in duties:
            return Entry(Mark.DUTY, name)
    if mark := _mark_of(text):
        return Entry(mark)
    narrow = unicodedata.normalize("NFKC", text)
    names = (narrow.removeprefix(sign).strip() for sign in _SECOND_DAY)
    return next((Entry(Mark.SECOND, name) for name in names if name in duties), None)


_MARKS = {
    fold(word): Mark(mark)
    for mark, words in mark_words.WORDS.items()
    for word in words.replace("\n", ",").split(",")
    if word.strip()
}
_SECOND_DAY = (*mark_words.SECOND_SIGNS, *(w for w, mark in _MARKS.items() if mark is Mark.SECOND))


def _mark_of(text: str) -> Mark | None:
    """A remark in brackets is passed over, unless it may say that this is part of a day."""
    text = plain(text[:200]).strip()
    if text in mark_words.SECOND_SIGNS:
        return Mark.SECOND
    found = re.fullmatch(r"(.+?)\s*[(\[](.*)[)\]]", text)
    word = found[1] if found and not re.search(mark_words.PART_OF_A_DAY, found[2]) else text
    return _MARKS.get(fold(word))


def is_blank(text: str) -> bool:
    """Or a stroke, with which people strike a cell out."""
    return not plain(text).strip(" -‐–—―ー/\\・×")
