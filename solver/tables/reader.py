"""Typed rows from tables, gathering every fault on the way instead of stopping at the first."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from solver.errors import BadInputError, Fault
from solver.messages import Message, msg
from solver.tables.cells import CellError, hint, refuse_thousands
from solver.tables.cleaning.forms import empty_fault
from solver.tables.cleaning.header import Header, find_header
from solver.tables.cleaning.layout import Layout
from solver.tables.cleaning.survey import Survey, survey
from solver.tables.table import Spot, Table, Tables, make_table, spot_of

__all__ = ["Layout", "Names", "Reader", "Row", "by_name", "clean_tables", "inspect_tables"]

T = TypeVar("T")
D = TypeVar("D")

MAX_FAULTS_PER_COLUMN = 200


@dataclass(frozen=True)
class Names:
    """What a column may refer to. `known` is None when the table that lists them is unreadable.

    `what` is the message for any other name, or plain words that go on from "is not".
    """

    what: str
    known: Collection[str] | None


def clean_tables(tables: Tables, layouts: Sequence[Layout], known: Tables | None = None) -> Tables:
    """The clean form of those tables that are among `layouts`, under the layouts' names.

    Raise `BadInputError` for faults of form and for open questions. Values are left to a planner.
    `known` has further tables that names may refer to.
    """
    found, faults = inspect_tables(tables, layouts, known)
    if faults:
        raise BadInputError(faults)
    return found.tables


def inspect_tables(
    tables: Tables, layouts: Sequence[Layout], known: Tables | None = None
) -> tuple[Survey, list[Fault]]:
    """As `clean_tables`, for a preview: how far the cleaning came, and what stopped it."""
    reader = Reader(tables)
    found = reader.recognise(layouts, known)
    for layout in layouts:
        reader.header(layout)
    return found, reader.report()


class Reader:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.faults: list[Fault] = []
        self._counts: Counter[tuple[str, str | None]] = Counter()
        self._seen: set[Fault] = set()
        # Each entry holds its names, so that no others can take their id.
        self._hints: dict[tuple[str, int], tuple[Collection[str], str]] = {}
        self._surveys: dict[str, Survey] = {}

    def add(self, fault: Fault) -> None:
        self._counts[fault.table, fault.column] += 1
        if self._counts[fault.table, fault.column] <= MAX_FAULTS_PER_COLUMN:
            self.faults.append(fault)

    def add_once(self, faults: Iterable[Fault]) -> None:
        """One cell of a user's file can stand behind many rows, as a grid's station does."""
        for fault in faults:
            if fault not in self._seen:
                self._seen.add(fault)
                self.add(fault)

    def loose_row(self, source: str, cells: dict[str, str]) -> "Row":
        """A row that is in no file, such as an option's value."""
        places = {column: place for place, column in enumerate(cells)}
        return Row(self, make_table(source, (), ()), places, tuple(cells.values()), 0)

    def hint(self, text: str, names: Collection[str]) -> str:
        """Hints are slow to find, so only the first unknown names get them."""
        key = text, id(names)
        if key not in self._hints and len(self._hints) < MAX_FAULTS_PER_COLUMN:
            self._hints[key] = names, hint(text, names)
        return self._hints[key][1] if key in self._hints else ""

    def finish(self) -> None:
        if faults := self.report():
            raise BadInputError(faults)

    def report(self) -> list[Fault]:
        """The faults, table by table in the order of their rows."""
        faults = list(self.faults)
        for (table, column), count in self._counts.items():
            if count > MAX_FAULTS_PER_COLUMN:
                more = count - MAX_FAULTS_PER_COLUMN
                faults.append(Fault(table, msg("has {count:,} more faults", more), column=column))
        order = {table: n for n, table in enumerate(dict.fromkeys(f.table for f in faults))}
        return sorted(faults, key=lambda f: (order[f.table], f.row or 0))

    def recognise(self, layouts: Sequence[Layout], known: Tables | None = None) -> Survey:
        """Find which file holds which table, and clean them. Call it before reading any."""
        found = survey(self.tables, layouts, known)
        self.add_once(found.faults_of(None))
        self._surveys.update(dict.fromkeys((layout.name for layout in layouts), found))
        others = {key: table for key, table in self.tables.items() if key not in self._surveys}
        self.tables = others | {s.role: s.table for s in found.sheets if s.role} | found.tables
        return found

    def require(self, *layouts: Layout) -> None:
        """These tables must be there, though they may have no rows."""
        for layout in layouts:
            if layout.name not in self.tables:
                self.header(replace(layout, needed=True))

    def rows(self, layout: Layout) -> "list[Row] | None":
        """A table's rows, or None if a fault stops it from being read at all."""
        header = self.header(layout)
        if header is None:
            absent = layout.name not in self.tables and not layout.needed
            return [] if absent and layout.name not in self._survey(layout).unsettled else None
        table, places = header.table, header.places
        rows, numbers = table.rows, table.numbers
        return [Row(self, table, places, rows[y], numbers[y], y) for y in header.body()]

    def header(self, layout: Layout) -> Header | None:
        """The table with its columns found, or None if it is absent or cannot be read."""
        found = self._survey(layout)
        self.add_once(found.faults_of(layout.name))
        table = found.tables.get(layout.name)
        if layout.name in found.unsettled or (table is None and not layout.needed):
            return None
        if table is None or not table.columns:
            self.add(empty_fault(table, layout) if table else found.missing(layout))
            return None
        header = find_header(table, layout.among(self.tables))
        faults = header.faults()
        if not faults and layout.needed and header.start == len(table.rows):
            faults = [Fault(table.source, msg("has no rows below its header"))]
        self.add_once(faults or header.strays())
        return None if faults else header

    def _survey(self, layout: Layout) -> Survey:
        if layout.name not in self._surveys:
            own = {name: table for name, table in self.tables.items() if name == layout.name}
            self._surveys[layout.name] = survey(own, [layout], self.tables)
        return self._surveys[layout.name]


class Row:
    """One row. A cell that cannot be read is reported, and makes `ok` false."""

    __slots__ = ("_cells", "_index", "_places", "_reader", "_table", "number", "ok")

    def __init__(
        self,
        reader: Reader,
        table: Table,
        places: dict[str, int],
        cells: tuple[str, ...],
        number: int,
        index: int = 0,
    ) -> None:
        self._reader = reader
        self._places = places
        self._cells = cells
        self._table = table
        self._index = index
        self.number = number
        self.ok = True

    @property
    def source(self) -> str:
        return self.spot("").source

    def text(self, column: str) -> str:
        place = self._places.get(column)
        return "" if place is None else self._cells[place]

    def spot(self, column: str) -> Spot:
        """The cell as it is in the user's own file."""
        trace = self._table.trace
        if trace and trace.rows is self._table.rows:
            return spot_of(trace.origins[self._index], column)
        return Spot(self._table.source, self.number or None, column, self.text(column))

    def fault(self, column: str, message: str) -> None:
        self.ok = False
        self._reader.add_once([self.spot(column).fault(message)])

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
            self.fault(column, msg("is blank"))
        return self.get(column, parse, stand_in)

    def name(self, column: str, names: Names | None = None) -> str:
        """Text that must not be blank, and must be among `names` if they are given."""
        text = self.text(column)
        if not text:
            self.fault(column, msg("is blank"))
        elif names is not None and names.known is not None and text not in names.known:
            what = names.what
            message = what if isinstance(what, Message) else msg("is not {what}", what)
            self.fault(column, message + self._reader.hint(text, names.known))
        return text


def by_name(rows: Sequence[Row] | None, column: str) -> dict[str, Row]:
    """Rows by a column that must be filled in and differ from row to row."""
    found: dict[str, Row] = {}
    for row in rows or ():
        name = row.name(column)
        if name in found:
            row.fault(column, msg("is already in row {row}", found[name].number))
        elif name:
            found[name] = row
    return found
