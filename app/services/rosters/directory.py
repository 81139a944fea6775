"""Whom a row of an upload means, by its number and its name together."""

import re
import unicodedata
from collections.abc import Container, Iterable
from typing import NamedTuple

from app.core.i18n import _
from solver.tables.cells import CellError
from solver.tables.reader import Row
from solver.tables.spelling.words import fold, plain

_TOTALS = {"total", "totals", "subtotal", "grandtotal", "sum", "count", "headcount"}
_TOTALS |= {"summe", "gesamt", "totale", "totaal", "計", "小計", "合計", "総計", "総合計", "人数"}
_KANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
# Forms of a character that personnel systems swap for each other.
_FORMS = str.maketrans("髙﨑嵜邊邉齋齊斉澤濱濵廣國櫻", "高崎崎辺辺斎斎斎沢浜浜広国桜")


class Person(NamedTuple):
    """`id` is 0 for one whom the upload adds."""

    number: str
    name: str
    id: int = 0

    @property
    def title(self) -> str:
        return f"{self.number} {self.name}".strip()


def loose_number(number: str) -> str:
    """Without what a spreadsheet or a typist loses: leading zeros, letter case, hyphens."""
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", re.sub(r"[\s_.,'-]", "", plain(number)))


def _words(name: str) -> list[str]:
    apart = unicodedata.normalize("NFD", plain(name).translate(_FORMS).translate(_KANA))
    return re.findall(
        r"[^\W_]+", unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", apart))
    )


def _spellings(name: str) -> set[str]:
    """With or without spaces, and with the family name first or last."""
    words = _words(name)
    return {"".join(words[n:] + words[:n]) for n in range(len(words))}


def is_same_name(one: str, other: str) -> bool:
    return not _spellings(one).isdisjoint(_spellings(other))


def _is_short_for(short: str, name: str) -> bool:
    """A family name alone, or with initials."""
    words, whole = _words(short), _words(name)
    if len(words) == len(whole) == 1:
        return not name.isascii() and whole[0].startswith(words[0])
    initials = {word[0] for word in whole if word not in words}
    return not set(words).isdisjoint(whole) and set(words) <= {*whole, *initials}


def is_total(row: Row, numbers: Container[str]) -> bool:
    """A row of sums has no person's name, and no crew member has its word for a number."""
    number, name = row.text("employee"), row.text("name")
    counted = re.fullmatch(r"[0-9.,]* ?[名人]?", plain(name)) or fold(name) in _TOTALS
    return fold(number or name) in _TOTALS and bool(counted) and number not in numbers


class Directory:
    def __init__(self, people: Iterable[Person]) -> None:
        self.people: dict[str, Person] = {}
        self._loose: dict[str, set[str]] = {}
        self._named: dict[str, set[str]] = {}
        for person in people:
            self.add(person)

    def add(self, person: Person) -> None:
        """It takes the place of one with its number."""
        if old := self.people.get(person.number):
            for spelling in _spellings(old.name):
                self._named[spelling].discard(old.number)
        self.people[person.number] = person
        self._loose.setdefault(loose_number(person.number), set()).add(person.number)
        for spelling in _spellings(person.name):
            self._named.setdefault(spelling, set()).add(person.number)

    def has_like(self, number: str) -> bool:
        return loose_number(number) in self._loose

    def called(self, name: str) -> list[Person]:
        numbers = {n for spelling in _spellings(name) for n in self._named.get(spelling, ())}
        return [self.people[number] for number in sorted(numbers)]

    def numbered(self, number: str, name: str = "") -> Person | None:
        """Raise `CellError` if it could be several."""
        if number in self.people:
            return self.people[number]
        alike = [self.people[each] for each in sorted(self._loose.get(loose_number(number), ()))]
        alike = [one for one in alike if is_same_name(one.name, name)] or alike
        if len(alike) > 1:
            names = {"one": alike[0].title, "other": alike[1].title}
            raise CellError(_("could be %(one)s or %(other)s. Write the number in full", **names))
        return alike[0] if alike else None

    def doubt(self, person: Person, name: str) -> str:
        """Why a row with this name is not about this person, or nothing."""
        if not _words(name) or is_same_name(name, person.name):
            return ""
        if others := self.called(name):
            return _(
                "is the name of %(other)s, but the row’s number is that of %(member)s",
                other=others[0].number,
                member=person.title,
            )
        if not person.name or _is_short_for(name, person.name):
            return ""
        return _(
            "is not the name of %(member)s. Correct the row, or rename them under Crew members",
            member=person.title,
        )


def person_of(row: Row, directory: Directory) -> Person | None:
    """The one whom the row names. The row has a fault if its number and its name disagree."""
    name = row.text("name")
    person = row.need("employee", lambda number: directory.numbered(number, name), None)
    if person and (doubt := directory.doubt(person, name)):
        row.fault("name", doubt)
    return person
