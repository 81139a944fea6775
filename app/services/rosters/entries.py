"""What a cell of a roster or an attendance table can hold, and how people write it."""

import unicodedata
from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

from app.core.i18n import N_, _, pgettext
from solver.tables.table import key_of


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
_SPELLINGS = {
    Mark.SECOND: ("~", "〜", "→", "second", "second_day", "明", "明け", "非", "非番"),
    Mark.OFF: (
        "off",
        "day_off",
        "rest",
        "rest_day",
        "休",
        "休み",
        "休日",
        "公",
        "公休",
        "特",
        "特休",
    ),
    Mark.LEAVE: ("leave", "sick", "年", "年休", "有休", "休暇", "病欠"),
    Mark.SPARE: ("spare", "standby", "training", "予", "予備", "訓練", "出張"),
}
_MARKS = {word: mark for mark, words in _SPELLINGS.items() for word in words}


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
    if mark := _MARKS.get(key_of(text)):
        return Entry(mark)
    plain = unicodedata.normalize("NFKC", text)
    names = (plain.removeprefix(sign).strip() for sign in _SPELLINGS[Mark.SECOND])
    return next((Entry(Mark.SECOND, name) for name in names if name in duties), None)
