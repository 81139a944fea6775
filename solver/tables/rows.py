"""Rows of text from any file, tidied into a table."""

from collections.abc import Iterable

from solver.tables.limits import MAX_COLUMNS, Budget
from solver.tables.table import Table


class _Trimmed(dict[str, str]):
    """Equal cells become one object, which saves memory and speeds every later pass."""

    def __missing__(self, cell: str) -> str:
        if len(self) > 100_000:
            self.clear()
        self[cell] = trimmed = cell.strip()
        return trimmed


def tidy(source: str, numbered: Iterable[tuple[int, Iterable[str]]], budget: Budget) -> Table:
    """Trim the cells, drop the empty rows and pad the rest to one width."""
    rows: list[tuple[str, ...]] = []
    numbers: list[int] = []
    width, room = 0, budget.cells
    trim = _Trimmed().__getitem__
    for number, cells in numbered:
        row = tuple(map(trim, cells))
        if any(row):
            rows.append(row)
            numbers.append(number)
            if len(row) > width or len(rows) > room:
                rows[-1] = row = _unpadded(row) if len(row) > MAX_COLUMNS else row
                width = max(width, len(row))
                budget.check_shape(source, len(rows), width)
                room = budget.cells // width
    if not rows:
        return Table(source, (), (), ())
    budget.cells -= len(rows) * width
    if min(map(len, rows)) < width:
        rows = [row + ("",) * (width - len(row)) for row in rows]
    return Table(source, rows[0], tuple(rows[1:]), tuple(numbers[1:]), numbers[0])


def _unpadded(row: tuple[str, ...]) -> tuple[str, ...]:
    return row[: max(place for place, cell in enumerate(row, 1) if cell)]
