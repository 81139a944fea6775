"""Rows of text from any file, tidied into a table."""

from collections.abc import Iterable

from solver.tables.limits import MAX_ROWS, Budget
from solver.tables.table import Table


def tidy(source: str, grid: Iterable[Iterable[str]], budget: Budget) -> Table:
    """Trim the cells, drop the empty rows and pad the rest to one width."""
    rows: list[tuple[str, ...]] = []
    numbers: list[int] = []
    width = 0
    for number, cells in enumerate(grid, 1):
        row = tuple(map(str.strip, cells))
        if any(row):
            rows.append(row)
            numbers.append(number)
            width = max(width, len(row))
        if number > MAX_ROWS or len(rows) * width > budget.cells:
            budget.check_shape(source, number, width)
    if not rows:
        return Table(source, (), (), ())
    budget.cells -= len(rows) * width
    header, *body = (row + ("",) * (width - len(row)) for row in rows)
    return Table(source, header, tuple(body), tuple(numbers[1:]), numbers[0])
