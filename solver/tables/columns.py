"""A long table read a column at a time, which parses each distinct text only once."""

from collections.abc import Callable
from contextlib import suppress
from operator import itemgetter
from typing import TypeVar

from solver.tables.cells import CellError
from solver.tables.cleaning.header import Header
from solver.tables.reader import Names, Reader, Row

T = TypeVar("T")


class Columns:
    """Rows go by their index. Faults are those that a `Row` would report."""

    def __init__(self, reader: Reader, header: Header) -> None:
        self._reader, self._table, self._places = reader, header.table, header.places
        self._body = header.body()

    def row(self, index: int) -> Row:
        table, y = self._table, self._body[index]
        return Row(self._reader, table, self._places, table.rows[y], table.numbers[y], y)

    def texts(self, column: str) -> list[str]:
        if column not in self._places:
            return [""] * len(self._body)
        rows = map(self._table.rows.__getitem__, self._body)
        return list(map(itemgetter(self._places[column]), rows))

    def names(self, column: str, names: Names | None = None) -> list[str]:
        texts = self.texts(column)
        known = names.known if names else None
        wrong = {t for t in set(texts) if not t or (known is not None and t not in known)}
        for index in self._where(texts, wrong):
            self.row(index).name(column, names)
        return texts

    def values(self, column: str, parse: Callable[[str], T]) -> list[T | None]:
        """None for a cell that is blank or wrong."""
        texts, values = self.texts(column), {}
        distinct = set(texts) - {""}
        for text in distinct:
            with suppress(CellError):
                values[text] = parse(text)
        for index in self._where(texts, distinct - values.keys()):
            self.row(index).get(column, parse, None)
        return list(map(values.get, texts))

    @staticmethod
    def _where(texts: list[str], wanted: set[str]) -> list[int]:
        return [index for index, text in enumerate(texts) if text in wanted] if wanted else []
