"""Gives a draft's cells their clean spellings, and its names their known ones."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from solver.messages import OR, msg
from solver.tables.answers import IGNORE, answer_key, answer_to
from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.header import find_header
from solver.tables.cleaning.layout import Layout
from solver.tables.cleaning.sheet import Sheet, Stranger
from solver.tables.kinds import Kind, Name, NameIn, as_names
from solver.tables.spelling.words import plain
from solver.tables.table import Spot, Tables

MOST_STRANGERS = 200
_FORMULA_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:REF|VALUE|NUM|NULL|DIV/0|SPILL|CALC)!)|Err:5\d\d")
# What a spreadsheet makes of the train 1E02. The name itself is lost.
_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?[Ee]\+[0-9]{2,3}")
_DASHES = dict.fromkeys(("-", "–", "—", "―", "－"), "")
# Taken as a name, one of these would join every train that has no working into one.
_NO_NAME = _DASHES | dict.fromkeys(("n/a", "N/A", "NULL", "NaN", "nan"), "")
_DITTO = ("〃", "同上", "″", '"')


@dataclass
class _Doubts:
    sheet: Sheet
    draft: Draft
    columns: Sequence[str]

    @property
    def decimal_comma(self) -> bool:
        return self.sheet.table.decimal_comma

    def answer(self, topic: str) -> str | None:
        return answer_to(self.sheet.answers, self.sheet.key_for(topic))

    def ask(self, topic: str, text: str, options: Mapping[str, str]) -> str | None:
        readings = OR.join(dict.fromkeys(filter(None, options.values())))
        message = msg("has no year") if topic == "year" else msg("could be {readings}", readings)
        answer = self.sheet.ask(self.sheet.key_for(topic), self.spot(text), message, options)
        self.sheet.blocked |= answer is None
        return answer

    def spot(self, text: str) -> Spot:
        cells = self.draft.cells
        return self.draft.spot(
            *min((cells[c].index(text), c) for c in self.columns if text in cells[c])
        )


def respell(draft: Draft, layout: Layout, sheet: Sheet) -> Draft:
    """Names come first, as a name that is mapped to `ignore` takes its rows away."""
    for column in layout.optional:
        blanks = _NO_NAME if isinstance(layout.cells.get(column), Name) else _DASHES
        if not blanks.keys().isdisjoint(draft.cells.get(column, ())):
            _replace(draft, [column], blanks)
    kinds: dict[Kind, list[str]] = {}
    for column, kind in layout.cells.items():
        if column in draft.cells and isinstance(kind, Name):
            draft = _name(draft, column, kind, sheet)
        elif column in draft.cells:
            kinds.setdefault(kind, []).append(column)
    for kind, columns in kinds.items():
        texts = _distinct(chain.from_iterable(draft.cells[column] for column in columns))
        _replace(draft, columns, kind.respell(texts, _Doubts(sheet, draft, columns)))
    return draft


def _distinct(cells: Iterable[str]) -> list[str]:
    return [text for text in dict.fromkeys(cells) if text]


def _replace(draft: Draft, columns: Iterable[str], clean: Mapping[str, str]) -> None:
    if changes := {text: new for text, new in clean.items() if text != new}:
        for column in columns:
            draft.cells[column] = [changes.get(text, text) for text in draft.cells[column]]


def _name(draft: Draft, column: str, kind: Name, sheet: Sheet) -> Draft:
    cells, doubts = draft.cells[column], _Doubts(sheet, draft, [column])
    if not set(cells).isdisjoint(_DITTO):
        for y in range(1, len(cells)):
            cells[y] = cells[y - 1] if cells[y] in _DITTO else cells[y]
    clean = kind.respell(_distinct(cells), doubts)
    for pattern, message in (
        (_FORMULA_ERROR, msg("is a formula's error, and not a name")),
        (
            _EXPONENT,
            msg("is a name that a spreadsheet took for a number. Format it as text, and retype it"),
        ),
    ):
        spoilt = islice(filter(pattern.fullmatch, clean), MOST_STRANGERS)
        sheet.refuse(*(doubts.spot(text).fault(message) for text in spoilt))
    ignored: set[str] = set()
    if isinstance(kind, NameIn) and (known := known_names(kind, sheet.known)):
        clean, ignored = _resolve(clean, kind, known, doubts)
    _replace(draft, [column], clean)
    return (
        draft.take([y for y, text in enumerate(cells) if text not in ignored]) if ignored else draft
    )


def known_names(kind: NameIn, tables: Tables) -> dict[str, str]:
    """Each name that the other table lists, with its second name."""
    if kind.table not in tables:
        return {}
    table = tables[kind.table]
    header = find_header(
        table, Layout(kind.table, (kind.column,), (kind.also,) if kind.also else ())
    )
    if header.missing:
        return {}
    x = header.places[kind.column]
    second, rows = header.places.get(kind.also, x), (table.rows[y] for y in header.body())
    names = {row[x]: row[second] or row[x] for row in rows if row[x]}
    clean = as_names(list(names)) if table.saved else {}
    return {clean.get(name, name): other for name, other in names.items()}


def loosely(name: str) -> str:
    """One spelling for `Akane`, `AKANE` and `Ａ ｋ ａ ｎ ｅ`, or for `東京` and `東　京駅`."""
    return "".join(plain(name).split()).removesuffix("駅")


def _resolve(
    clean: Mapping[str, str], kind: NameIn, known: Mapping[str, str], doubts: _Doubts
) -> tuple[dict[str, str], set[str]]:
    """The known name for each text that has one, and the texts whose rows are to be left out."""
    sheet, resolved, ignored = doubts.sheet, dict(clean), set()
    unknown = [text for text in clean if text not in known]
    resolved.update((text, text) for text in clean if text in known)
    indexes = _indexes(known) if unknown else ()
    counts = Counter(doubts.draft.cells[doubts.columns[0]] if unknown else ())
    for text in unknown:
        name, key = clean[text], answer_key(kind.column, clean[text])
        answer = sheet.answers.get(key)
        answer = answer if answer in known or answer == IGNORE else None
        if name in known or (not answer and (name := _match(name, indexes))):
            resolved[text] = name
            continue
        if len(sheet.strangers) < MOST_STRANGERS or answer:
            sheet.strangers.append(Stranger(key, doubts.spot(text), counts[text], known, answer))
        if answer and answer in known:
            resolved[text] = answer
        elif answer:
            ignored.add(text)
    return resolved, ignored


def _indexes(known: Mapping[str, str]) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    exact: dict[str, list[str]] = {}
    loose: dict[str, list[str]] = {}
    for name, second in known.items():
        exact.setdefault(unicodedata.normalize("NFKC", second), []).append(name)
        for spelling in {loosely(name), loosely(second)}:
            loose.setdefault(spelling, []).append(name)
    return exact, loose


def _match(name: str, indexes: Sequence[Mapping[str, list[str]]]) -> str:
    """The one known name that this can be, or a blank."""
    exact, loose = indexes
    found = exact.get(unicodedata.normalize("NFKC", name)) or loose.get(loosely(name), [])
    return found[0] if len(found) == 1 else ""
