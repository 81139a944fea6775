"""Translates finished English sentences, by finding the patterns that they were made from.

A pattern is a msgid with holes, and its msgctxt says what kind of phrase it is. `{name}` holds
users' text, which is copied and never looked into. `{name:kind}` holds a phrase of that kind, which
is translated in turn, or text of a fixed shape, such as a number.

The reading that accounts for the most English wins. If two readings tie and differ, a name must
hold some of the pattern's own words, so the text is left as it is.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from babel.messages.catalog import Message

MESSAGE = "message"
# The messages that end in a full stop. Only these are strung together.
_SENTENCE = "sentence"
SHAPES = {
    "number": re.compile(r"[-−]?\d[\d,]*(\.\d+)?(e[-+]\d+)?"),
    "time": re.compile(r"[-−]?\d+:\d\d(:\d\d)?"),
    "word": re.compile(r"[^\s:]+"),
    # A rule's or a column's name.
    "key": re.compile(r"[a-z][a-z0-9_]*"),
    # A name that cannot be part of an English phrase, and so can be told from its neighbours.
    "code": re.compile(r"(?!.*[a-z]{2})[^\s,]+"),
    "station": re.compile(r"[^()]+ \([^()]+\)"),
}
_HOLE = re.compile(r"\{(\w+)(?::(\w+))?\}")


@dataclass(frozen=True)
class Pattern:
    """`words` lie before, between and after the `holes`, each of which is a name and a kind."""

    kind: str
    words: tuple[str, ...]
    holes: tuple[tuple[str, str | None], ...]
    translation: str

    @classmethod
    def of(cls, entry: Message) -> Self:
        parts = _HOLE.split(str(entry.id))
        holes = tuple(zip(parts[1::3], parts[2::3], strict=True))
        return cls(entry.context or MESSAGE, tuple(parts[::3]), holes, str(entry.string))

    @property
    def keeps_every_hole(self) -> bool:
        return sorted(self.holes) == sorted(
            (name, dict(self.holes).get(name)) for name, _ in _HOLE.findall(self.translation)
        )

    def might_match(self, text: str) -> bool:
        ends = text.startswith(self.words[0]) and text.endswith(self.words[-1])
        return ends and all(word in text for word in self.words)

    def filled(self, values: Iterable[str]) -> str:
        by_name = {name: value for (name, _), value in zip(self.holes, values, strict=True)}
        return _HOLE.sub(lambda hole: by_name[hole[1]], self.translation)


class Reading(NamedTuple):
    """`score` counts the English characters and the shapes matched. A tie has no `parts`."""

    score: int
    parts: tuple[str, ...] | None


class Phrasebook:
    def __init__(self, patterns: Iterable[Pattern]) -> None:
        # The first of two like patterns wins. Both together would tie, and leave the English.
        distinct: dict[object, Pattern] = {}
        for each in patterns:
            distinct.setdefault((each.kind, each.words, *(kind for _, kind in each.holes)), each)
        self.by_kind: dict[str, list[Pattern]] = defaultdict(list)
        for pattern in distinct.values():
            self.by_kind[pattern.kind].append(pattern)
            if pattern.kind == MESSAGE and pattern.words[-1].endswith("."):
                self.by_kind[_SENTENCE].append(pattern)

    def translate(self, line: str) -> str | None:
        """One message, or sentences in a row. None unless all of it is understood."""
        parser = _Parser(self)
        reading = _best([parser.phrase(MESSAGE, line), parser.sentences(line)])
        return "".join(reading.parts) if reading and reading.parts else None


class _Parser:
    """Remembers each piece of one text, so that none is read twice."""

    def __init__(self, book: Phrasebook) -> None:
        self._book = book
        self._known: dict[tuple[object, ...], Reading | None] = {}

    def sentences(self, text: str) -> Reading | None:
        if (text,) not in self._known:
            ends = (stop.end() for stop in re.finditer(r"\.(?= )", text))
            heads = ((self.phrase(_SENTENCE, text[:end]), text[end + 1 :]) for end in ends)
            split = [_joined(head, self.sentences(rest)) for head, rest in heads if head]
            self._known[text,] = _best([self.phrase(_SENTENCE, text), *split])
        return self._known[text,]

    def phrase(self, kind: str | None, text: str) -> Reading | None:
        if kind is None:
            return Reading(0, (text,))
        if kind in SHAPES:
            return Reading(1, (text,)) if SHAPES[kind].fullmatch(text) else None
        if (kind, text) not in self._known:
            self._known[kind, text] = _best(self._readings(kind, text))
        return self._known[kind, text]

    def _readings(self, kind: str, text: str) -> Iterator[Reading]:
        for pattern in self._book.by_kind[kind]:
            if pattern.might_match(text) and (
                found := self._holes(pattern, 0, text[len(pattern.words[0]) :])
            ):
                parts = None if found.parts is None else (pattern.filled(found.parts),)
                yield Reading(found.score + sum(map(len, pattern.words)), parts)

    def _holes(self, pattern: Pattern, index: int, text: str) -> Reading | None:
        """`text` is what is left where the hole of this index begins."""
        if index == len(pattern.holes):
            return None if text else Reading(0, ())
        key = (id(pattern), index, text)
        if key not in self._known:
            self._known[key] = _best(self._fillings(pattern, index, text))
        return self._known[key]

    def _fillings(self, pattern: Pattern, index: int, text: str) -> Iterator[Reading | None]:
        kind, after = pattern.holes[index][1], pattern.words[index + 1]
        is_last = index + 1 == len(pattern.holes)
        for end in [len(text) - len(after)] if is_last else range(1, len(text)):
            if end > 0 and text.startswith(after, end):
                rest = self._holes(pattern, index + 1, text[end + len(after) :])
                yield rest and _joined(self.phrase(kind, text[:end]), rest)


def _joined(first: Reading | None, second: Reading | None) -> Reading | None:
    if first is None or second is None:
        return None
    parts = None if first.parts is None or second.parts is None else first.parts + second.parts
    return Reading(first.score + second.score, parts)


def _best(readings: Iterable[Reading | None]) -> Reading | None:
    found = set(filter(None, readings))
    top = max((reading.score for reading in found), default=0)
    best = [reading for reading in found if reading.score == top]
    return Reading(top, None) if len(best) > 1 else next(iter(best), None)
