"""A table as a form: a row of inputs for each of its rows, and some blank ones to fill."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Self

from app.web.requests import Submission
from solver.tables import Table, Tables
from solver.tables.cells import CellError, parse_flag
from solver.tables.reader import Layout
from solver.tables.table import key_of

FLAGS = ("relief", "rest", "sleep")
_BLANK_ROWS, _MORE_ROWS = 3, 10
# A request may have 20,000 fields.
_MOST_CELLS = 16_000


@dataclass(frozen=True)
class GridRow:
    cells: Mapping[str, str] = field(default_factory=dict)
    removed: bool = False

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def ticked(self, column: str) -> bool:
        try:
            return bool(self.text(column)) and parse_flag(self.text(column))
        except CellError:
            return False


@dataclass(frozen=True)
class Grid:
    """`carried` are columns that Kouro does not read. They travel in hidden fields."""

    layout: Layout
    rows: Sequence[GridRow]
    carried: Sequence[str] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        return self.layout.columns + self.layout.optional

    @property
    def too_large(self) -> bool:
        return len(self.rows) * (len(self.columns) + len(self.carried)) > _MOST_CELLS

    @classmethod
    def of(cls, layout: Layout, tables: Tables) -> Self:
        known, table = layout.columns + layout.optional, tables.get(layout.name)
        if table is None:
            return cls(layout, [GridRow()] * 2 * _BLANK_ROWS)
        names = [key_of(name) if key_of(name) in known else name for name in table.columns]
        rows = [GridRow(dict(zip(names, cells, strict=True))) for cells in table.rows]
        carried = [name for name in dict.fromkeys(names) if name and name not in known]
        return cls(layout, rows + [GridRow()] * _BLANK_ROWS, carried)

    @classmethod
    def posted(cls, layout: Layout, posted: Submission) -> Self:
        known, carried = layout.columns + layout.optional, posted.fields.get("carried", [])
        names = {name: f"cell_{name}" for name in known if name not in FLAGS}
        names |= {name: f"carried_{n}" for n, name in enumerate(carried) if name not in known}
        ticks = {
            name: set(posted.fields.get(f"cell_{name}", ())) for name in known if name in FLAGS
        }
        removed, rows = set(posted.fields.get("remove", ())), []
        columns = (posted.fields.get(name, []) for name in names.values())
        for number, texts in enumerate(zip_longest(*columns, fillvalue=""), 1):
            cells = dict(zip(names, map(str.strip, texts), strict=True))
            cells |= {name: "yes" for name, ticked in ticks.items() if str(number) in ticked}
            rows.append(GridRow(cells, str(number) in removed))
        return cls(layout, rows, [name for name in names if name not in known])

    def longer(self) -> Self:
        return replace(self, rows=[*self.rows, *[GridRow()] * _MORE_ROWS])

    def with_rows(self, rows: Sequence[Mapping[str, str]]) -> Self:
        """They go before the blank ones."""
        used = [row for row in self.rows if any(row.cells.values())]
        return replace(self, rows=[*used, *map(GridRow, rows), *[GridRow()] * _BLANK_ROWS])

    def tables(self) -> Tables:
        """Its rows keep the numbers that the page shows, so that a fault can name them."""
        columns = (*self.columns, *self.carried)
        kept = {
            number: tuple(row.text(c) or ("no" if c in FLAGS else "") for c in columns)
            for number, row in enumerate(self.rows, 1)
            if not row.removed and any(map(row.text, self.columns))
        }
        name = self.layout.name
        return {name: Table(name, columns, tuple(kept.values()), tuple(kept))}
