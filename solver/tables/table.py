"""A table as text, before any cell has a type."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """`source` is the file or sheet to name in a fault; `numbers` gives each row's place in it."""

    source: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    numbers: tuple[int, ...]


Tables = dict[str, Table]
