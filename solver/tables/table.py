"""A table as text, before any cell has a type."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.errors import Fault, Question

_LONGEST_VALUE = 80


@dataclass(frozen=True)
class Saved:
    """What is known of a table that a person saved. A sheet has the name of its workbook,
    as `book` without the extension and as `file` with it."""

    answers: Mapping[str, str] = field(default_factory=dict)
    encoding: str = ""
    book: str = ""
    hidden: bool = False
    file: str = ""


@dataclass(frozen=True)
class Table:
    """`source` is the file or sheet to name in a fault; `numbers` gives each row's place in it.

    `header` is the place of the row that `columns` came from. `decimal_comma` says that the file
    was saved where a comma marks decimals, so that a point may mark thousands.

    A table with `saved` may be in any form, and is cleaned before it is read. One without it is
    read as it stands. A cleaned table's `trace` leads each cell back to the user's file.
    """

    source: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    numbers: tuple[int, ...]
    header: int = 1
    decimal_comma: bool = False
    saved: Saved | None = field(default=None, compare=False, repr=False)
    trace: "Trace | None" = field(default=None, compare=False, repr=False)


Tables = dict[str, Table]


class Place(NamedTuple):
    """A cell of a user's table, `down` rows below its origin. `label` names its column."""

    table: Table
    down: int
    across: int
    label: str


# A row's index in the user's table, where the first row is -1, and the place of each of its cells.
Origin = tuple[int, Mapping[str, Place]]


class Trace(NamedTuple):
    """It holds only for these very `rows`, and so not for a changed copy of their table."""

    rows: tuple[tuple[str, ...], ...]
    origins: Sequence[Origin]


class Spot(NamedTuple):
    """Where a fault is, in the user's terms."""

    source: str
    row: int | None = None
    column: str | None = None
    value: str = ""

    def fault(self, message: str, question: Question | None = None) -> Fault:
        value = self.value
        if len(value) > _LONGEST_VALUE:
            value = value[:_LONGEST_VALUE] + "…"
        return Fault(self.source, message, self.row, self.column, value or None, question)


def spot_of(origin: Origin, column: str) -> Spot:
    index, places = origin
    table, down, across, label = places.get(column) or next(iter(places.values()))
    index += down
    row = table.rows[index] if index >= 0 else table.columns
    number = table.numbers[index] if index >= 0 else table.header
    if column not in places:
        return Spot(table.source, number, column)
    return Spot(table.source, number, label, row[across])


def column_letters(index: int) -> str:
    """`A` for 0 and `AA` for 26, as a spreadsheet heads its columns."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def make_table(source: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """A table as it would be read from a file with its header in row 1."""
    body = tuple(map(tuple, rows))
    return Table(source, tuple(columns), body, tuple(range(2, len(body) + 2)))


def tables_of_lines(lines: Mapping[str, Sequence[str]]) -> Tables:
    """Each table from its header and its rows, as cells that commas part."""
    return {
        name: make_table(name, header.split(","), (row.split(",") for row in rows))
        for name, (header, *rows) in lines.items()
    }


def key_of(heading: str) -> str:
    """One spelling for `Clock in`, `clock-in` and `CLOCK_IN`."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", heading).strip().casefold())
