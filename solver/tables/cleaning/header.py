"""Which row of a table holds the headings, and which column each of them means."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from solver.errors import Fault
from solver.messages import OR, msg
from solver.tables.answers import IGNORE, answer_key
from solver.tables.cells import closest, hint
from solver.tables.cleaning.vocabulary import headings_for
from solver.tables.schema import Schema
from solver.tables.spelling.words import fold, plain
from solver.tables.table import Spot, Table, key_of

_TITLE_ROWS = 30
_FOOTER_ROWS = 10
_SUMS = {"total", "totals", "sum", "合計", "計"}
_NOTE = re.compile(r"[※*＊#]|```|[(（]?注|備考|以上|(?i:notes?|source)\b")
_ASIDE = re.compile(r"(.+?)\s*(?:[(\[](.+)[)\]]|[/\n](.+))", re.DOTALL)
_HARMLESS = {"hhmm", "hmm", "hhmmss", "24h", "min", "minutes", "分", "km", "yesno", "yn", ""}
_HARMLESS |= {"optional", "required", "任意", "必須", "yyyymmdd"}


@dataclass(frozen=True)
class Header:
    """`start` is the index of the first row below the headings. `places` has what was found."""

    table: Table
    layout: Schema
    start: int
    places: dict[str, int]

    @property
    def headings(self) -> tuple[str, ...]:
        return self.table.rows[self.start - 1] if self.start else self.table.columns

    @property
    def number(self) -> int:
        return self.table.numbers[self.start - 1] if self.start else self.table.header

    @property
    def missing(self) -> list[str]:
        return [column for column in self.layout.columns if column not in self.places]

    def label(self, column: str) -> str:
        """The user's own heading, unless it is the column's name in another letter case."""
        heading = self.headings[self.places[column]]
        return column if key_of(heading) == column else " ".join(heading.split())

    def faults(self) -> list[Fault]:
        """What keeps the table from being read at all."""
        source, keys = self.table.source, list(map(key_of, self.headings))
        spare = [h for x, h in enumerate(self.headings) if h and x not in self.places.values()]
        faults = [
            Fault(source, msg("this column is missing") + hint(column, spare), self.number, column)
            for column in self.missing
        ] + [
            Fault(source, msg("two columns have this heading"), self.number, self.label(column))
            for column, x in self.places.items()
            if keys.count(keys[x]) > 1
        ]
        if not self.layout.columns and not self.places:
            columns = OR.join(self.layout.optional)
            faults.append(Fault(source, msg("needs a column {columns}", columns), self.number))
        return [*faults, *self._misspelt()]

    def _misspelt(self) -> Iterator[Fault]:
        if not (self.layout.strict and self.table.saved):
            return
        settled = {*self.places.values(), *_mapped(self.table, self.layout, self.headings)}
        absent = [column for column in self.layout.optional if column not in self.places]
        for x, heading in enumerate(self.headings):
            whole, first, _ = _parts(heading)
            if x not in settled and (meant := closest(first or whole, absent, cutoff=0.7)):
                message = msg('is not a column of this table. Did you mean "{column}"?', meant)
                yield Fault(self.table.source, message, self.number, " ".join(heading.split()))

    def body(self) -> Sequence[int]:
        """The rows below the headings, less any that repeat them or the title on a new page."""
        rows = self.table.rows
        skipped = {self.table.columns, *rows[: self.start]} if self.start else set()
        # In a narrow table with one needed column, a lone cell can be a whole row.
        if self.table.saved and (len(self.layout.columns) > 1 or len(self.layout.optional) > 2):
            below = rows[self.start : self.start + 1]
            skipped.update(filter(_is_units, below), filter(self._is_footer, rows[-_FOOTER_ROWS:]))
        if not skipped and self.headings not in rows:
            return range(len(rows))
        skipped.add(self.headings)
        return [y for y in range(self.start, len(rows)) if rows[y] not in skipped]

    def _is_footer(self, row: Sequence[str]) -> bool:
        """A note or a sum. A row that has all that the table needs is neither."""
        first, *others = [cell for cell in row if cell] or [""]
        needed = (row[x] for column, x in self.places.items() if column in self.layout.columns)
        return (fold(first) in _SUMS and not all(needed)) or (
            not others and bool(_NOTE.match(first))
        )

    def strays(self) -> Iterator[Fault]:
        """Values to the right of the last heading, as a comma in an unquoted cell leaves them."""
        width = max(x for x, heading in enumerate(self.headings, 1) if heading)
        message = msg("has no heading above it. If it belongs to the cell before, quote both")
        for y in self.body() if width < len(self.headings) else ():
            cells = self.table.rows[y]
            if x := next((x for x in range(width, len(cells)) if cells[x]), 0):
                number, column = self.table.numbers[y], msg("column {column}", x + 1)
                yield Spot(self.table.source, number, column, cells[x]).fault(message)


def _is_units(row: Sequence[str]) -> bool:
    cells = [plain(cell) for cell in row if cell]
    return all(c[0] + c[-1] in ("()", "[]") or fold(c) in _HARMLESS for c in cells)


def find_header(table: Table, layout: Schema) -> Header:
    """Take whichever of the first rows names the most columns."""
    rows = (table.columns, *table.rows[:_TITLE_ROWS])
    wanted = layout.columns + layout.optional
    words = {column: _words(layout, column) if table.saved else [] for column in wanted}
    best = Header(table, layout, 0, {})
    for start, row in enumerate(rows):
        places = _places(row, words, _mapped(table, layout, row))
        if len(places) > len(best.places):
            best = Header(table, layout, start, places)
        if layout.columns and not best.missing:
            break
    if not best.places:
        # With no known heading, a title is told by being narrower than the table.
        widths = [sum(map(bool, row)) for row in rows]
        return Header(table, layout, widths.index(max(widths)), {})
    return best


def _words(layout: Schema, column: str) -> list[str]:
    return [fold(w) for w in (column, *layout.headings.get(column, ()), *headings_for(column))]


def _mapped(table: Table, layout: Schema, row: Sequence[str]) -> dict[int, str]:
    answers = table.saved.answers if table.saved else {}
    prefix = answer_key("column", layout.name)
    if not any(key.startswith(prefix) for key in answers):
        return {}
    keys = (answer_key("column", layout.name, heading) for heading in row)
    return {x: answers[key] for x, key in enumerate(keys) if key in answers}


def _places(
    row: Sequence[str], words: Mapping[str, list[str]], mapped: Mapping[int, str]
) -> dict[str, int]:
    """The user's mapping comes first, then a column's own name, then its likeliest other."""
    places = {column: x for x, column in mapped.items() if column in words}
    settled = {IGNORE, *words}
    free = {x: h for x, h in enumerate(row) if _is_word(h) and mapped.get(x) not in settled}
    for x, heading in list(free.items()):
        if (column := key_of(heading)) in words and column not in places:
            places[column] = x
            del free[x]
    parts = {x: _parts(heading) for x, heading in free.items()}
    for column, known in words.items():
        ranks = [(r, x) for x, said in parts.items() if (r := _rank(said, known)) is not None]
        if ranks and column not in places:
            places[column] = min(ranks)[1]
            del parts[places[column]]
    return places


def _is_word(cell: str) -> bool:
    """A quick way past the thousands of times and marks at the top of a grid."""
    return cell != "" and not cell[0].isdigit()


@lru_cache(maxsize=1 << 12)
def _parts(heading: str) -> tuple[str, str, str]:
    """The whole, and the two halves of one such as `Arrival (hh:mm)` or `駅 / Station`."""
    found = _ASIDE.fullmatch(plain(heading[:200]))
    return fold(heading), *((fold(found[1]), fold(found[2] or found[3])) if found else ("", ""))


def _rank(parts: tuple[str, str, str], known: list[str]) -> int | None:
    whole, first, second = parts
    if whole in known:
        return known.index(whole)
    if first in known and (second in _HARMLESS or second in known):
        return known.index(first)
    return None
