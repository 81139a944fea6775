"""A table as text, before any cell has a type."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """`source` is the file or sheet to name in a fault; `numbers` gives each row's place in it.

    `header` is the place of the row that `columns` came from. `decimal_comma` says that the file
    was saved where a comma marks decimals, so that a point may mark thousands.
    """

    source: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    numbers: tuple[int, ...]
    header: int = 1
    decimal_comma: bool = False


Tables = dict[str, Table]


def make_table(source: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """A table as it would be read from a file with its header in row 1."""
    body = tuple(map(tuple, rows))
    return Table(source, tuple(columns), body, tuple(range(2, len(body) + 2)))


def key_of(heading: str) -> str:
    """One spelling for `Clock in`, `clock-in` and `CLOCK_IN`."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", heading).strip().casefold())
