"""Typed rows from tables, gathering every fault on the way instead of stopping at the first."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from solver.errors import BadInputError, Fault
from solver.tables.cells import CellError, hint, refuse_thousands
from solver.tables.table import Table, Tables, key_of, make_table

T = TypeVar("T")
D = TypeVar("D")

MAX_FAULTS_PER_COLUMN = 200
_TITLE_ROWS = 10
_LONGEST_VALUE = 80


@dataclass(frozen=True)
class Layout:
    """A table's columns. A `needed` table must be there, with at least one row."""

    name: str
    columns: tuple[str, ...]
    optional: tuple[str, ...] = ()
    needed: bool = False


@dataclass(frozen=True)
class Names:
    """What a column may refer to. `known` is None when the table that lists them is unreadable."""

    what: str
    known: Collection[str] | None


class Reader:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.faults: list[Fault] = []
        self._counts: Counter[tuple[str, str | None]] = Counter()

    def add(self, fault: Fault) -> None:
        self._counts[fault.table, fault.column] += 1
        if self._counts[fault.table, fault.column] <= MAX_FAULTS_PER_COLUMN:
            self.faults.append(fault)

    def loose_row(self, source: str, cells: dict[str, str]) -> "Row":
        """A row that is in no file, such as an option's value."""
        places = {column: place for place, column in enumerate(cells)}
        return Row(self, make_table(source, (), ()), places, tuple(cells.values()), 0)

    def is_full(self, table: str, column: str) -> bool:
        return self._counts[table, column] >= MAX_FAULTS_PER_COLUMN

    def finish(self) -> None:
        """Raise the faults, if there are any, table by table in the order of their rows."""
        faults = list(self.faults)
        for (table, column), count in self._counts.items():
            if count > MAX_FAULTS_PER_COLUMN:
                more = count - MAX_FAULTS_PER_COLUMN
                faults.append(Fault(table, f"has {more:,} more faults", column=column))
        order = {table: n for n, table in enumerate(dict.fromkeys(f.table for f in faults))}
        if faults:
            raise BadInputError(sorted(faults, key=lambda f: (order[f.table], f.row or 0)))

    def notice_misnamed(self, layouts: Sequence[Layout]) -> None:
        """A misnamed optional table would otherwise be left out without a word."""
        absent = [t.name for t in layouts if not t.needed and t.name not in self.tables]
        for name in sorted(self.tables.keys() - {layout.name for layout in layouts}):
            if guess := hint(name.rstrip("_()0123456789"), absent, cutoff=0.78):
                self.add(Fault(self.tables[name].source, f"is not the name of a table{guess}"))

    def rows(self, layout: Layout) -> "list[Row] | None":
        """A table's rows, or None if a fault stops it from being read at all."""
        table = self.tables.get(layout.name)
        if table is None and not layout.needed:
            return []
        if table is None or not table.columns:
            self._report_absent(layout, table)
            return None
        table = _below_title(table, layout)
        places = self._places(table, layout)
        if places is None:
            return None
        if layout.needed and not table.rows:
            self.add(Fault(table.source, "has no rows below its header"))
            return None
        return list(self._body(table, places))

    def _report_absent(self, layout: Layout, table: Table | None) -> None:
        columns = f"It needs the columns {', '.join(layout.columns or layout.optional)}"
        if table is not None:
            self.add(Fault(table.source, f"is empty. {columns}"))
            return
        near = [t.source for name, t in self.tables.items() if hint(name, [layout.name], 0.75)]
        rename = f". If {near[0]} is meant, name it {layout.name}" if near else ""
        self.add(Fault(layout.name, f"this table is missing. {columns}{rename}"))

    def _places(self, table: Table, layout: Layout) -> dict[str, int] | None:
        keys = [key_of(column) for column in table.columns]
        wanted = layout.columns + layout.optional
        spare = [c for c, key in zip(table.columns, keys, strict=True) if key not in wanted]
        faults = [
            Fault(table.source, f"this column is missing{hint(name, spare)}", table.header, name)
            for name in layout.columns
            if name not in keys
        ] + [
            Fault(table.source, "two columns have this heading", table.header, name)
            for name in wanted
            if keys.count(name) > 1
        ]
        if not layout.columns and set(wanted).isdisjoint(keys):
            faults.append(
                Fault(table.source, f"needs a column {' or '.join(wanted)}", table.header)
            )
        for fault in faults:
            self.add(fault)
        return None if faults else {name: keys.index(name) for name in wanted if name in keys}

    def _body(self, table: Table, places: dict[str, int]) -> "Iterator[Row]":
        width = max(place for place, heading in enumerate(table.columns, 1) if heading)
        ragged = width < len(table.columns)
        for cells, number in zip(table.rows, table.numbers, strict=True):
            if cells == table.columns:  # A header repeated on each printed page.
                continue
            if ragged and any(cells[width:]):
                message = "has no heading above it. If it belongs to the cell before, quote both"
                place = next(p for p in range(width, len(cells)) if cells[p])
                value = cells[place][:_LONGEST_VALUE]
                self.add(Fault(table.source, message, number, f"column {place + 1}", value))
            yield Row(self, table, places, cells, number)


def _below_title(table: Table, layout: Layout) -> Table:
    """Take as the header whichever of the first rows names the most columns."""
    wanted = {*layout.columns, *layout.optional}
    candidates = [table.columns, *table.rows[:_TITLE_ROWS]]
    scores = [len(wanted.intersection(map(key_of, row))) for row in candidates]
    skip = scores.index(max(scores))
    if not skip:
        return table
    rows, (header, *numbers) = table.rows[skip:], table.numbers[skip - 1 :]
    return replace(table, columns=candidates[skip], rows=rows, numbers=(*numbers,), header=header)


class Row:
    """One row. A cell that cannot be read is reported, and makes `ok` false."""

    __slots__ = ("_cells", "_places", "_reader", "_table", "number", "ok")

    def __init__(
        self,
        reader: Reader,
        table: Table,
        places: dict[str, int],
        cells: tuple[str, ...],
        number: int,
    ) -> None:
        self._reader = reader
        self._places = places
        self._cells = cells
        self._table = table
        self.number = number
        self.ok = True

    @property
    def source(self) -> str:
        return self._table.source

    def text(self, column: str) -> str:
        place = self._places.get(column)
        return "" if place is None else self._cells[place]

    def fault(self, column: str, message: str) -> None:
        self.ok = False
        value = self.text(column)
        if len(value) > _LONGEST_VALUE:
            value = value[:_LONGEST_VALUE] + "…"
        self._reader.add(Fault(self.source, message, self.number or None, column, value or None))

    def get(self, column: str, parse: Callable[[str], T], default: D) -> T | D:
        """The cell's value, or `default` if it is blank or wrong."""
        text = self.text(column)
        try:
            value = parse(text) if text else default
            if self._table.decimal_comma and isinstance(value, int | float):
                refuse_thousands(text, ".")
        except CellError as error:
            self.fault(column, str(error))
            return default
        return value

    def need(self, column: str, parse: Callable[[str], T], stand_in: D) -> T | D:
        """As `get`, but a blank is a fault."""
        if not self.text(column):
            self.fault(column, "is blank")
        return self.get(column, parse, stand_in)

    def name(self, column: str, names: Names | None = None) -> str:
        """Text that must not be blank, and must be among `names` if they are given."""
        text = self.text(column)
        if not text:
            self.fault(column, "is blank")
        elif names is not None and names.known is not None and text not in names.known:
            listed = not self._reader.is_full(self.source, column)
            self.fault(column, f"is not {names.what}{hint(text, names.known) if listed else ''}")
        return text


def by_name(rows: Sequence[Row] | None, column: str) -> dict[str, Row]:
    """Rows by a column that must be filled in and differ from row to row."""
    found: dict[str, Row] = {}
    for row in rows or ():
        name = row.name(column)
        if name in found:
            row.fault(column, f"is already in row {found[name].number}")
        elif name:
            found[name] = row
    return found
