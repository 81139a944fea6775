"""A case's tables, while proposals are written into them."""

from functools import cached_property

from solver.crew.limits import Limit
from solver.crew.reading.limits import LIMITS, limits_table, read_limits
from solver.tables import Table, Tables, make_table
from solver.tables.reader import Layout, Names, Reader

Cells = dict[str, str]


class Sheets:
    """The tables must be clean. Whatever is asked for may be changed in place."""

    def __init__(self, tables: Tables) -> None:
        self._reader = Reader(tables)
        self._rows: dict[str, tuple[Layout, list[Cells]]] = {}

    def rows(self, layout: Layout) -> list[Cells]:
        if layout.name not in self._rows:
            rows = self._reader.rows(layout) or ()
            cells = [{column: row.text(column) for column in layout.every_column} for row in rows]
            self._rows[layout.name] = layout, cells
        return self._rows[layout.name][1]

    @cached_property
    def limits(self) -> list[Limit]:
        return [limit for limit, _ in read_limits(self._reader, Names("", None))]

    def changed(self) -> Tables:
        tables = {name: _table(*content) for name, content in self._rows.items()}
        return tables | ({LIMITS.name: limits_table(self.limits)} if "limits" in vars(self) else {})


def _table(layout: Layout, rows: list[Cells]) -> Table:
    columns = [*layout.columns, *(c for c in layout.optional if any(row.get(c) for row in rows))]
    return make_table(layout.name, columns, ([row.get(c, "") for c in columns] for row in rows))
