"""A table on its way to being clean, held column by column."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from solver.tables.answers import IGNORE, answer_key
from solver.tables.cleaning.header import Header
from solver.tables.schema import Schema
from solver.tables.table import Origin, Place, Spot, Table, Trace, key_of, spot_of

# A column for a form's own use, which the clean table leaves out.
PRIVATE = ""


@dataclass(frozen=True)
class _Alike(Sequence[Origin]):
    """The origins of rows that share their places, without an object for each."""

    indices: Sequence[int]
    places: Mapping[str, Place]

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, index: Any) -> Any:
        return self.indices[index], self.places


@dataclass
class Draft:
    cells: dict[str, list[str]]
    origins: Sequence[Origin]

    def column(self, name: str) -> list[str]:
        return self.cells[name] if name in self.cells else [""] * len(self.origins)

    def spot(self, index: int, column: str) -> Spot:
        return spot_of(self.origins[index], column)

    def take(self, indices: Sequence[int]) -> "Draft":
        cells = {name: [column[y] for y in indices] for name, column in self.cells.items()}
        return Draft(cells, [self.origins[y] for y in indices])

    def copy_cell(self, column: str, source: int, target: int) -> None:
        """The cell takes its place in the user's file along with it."""
        self.cells[column][target] = self.cells[column][source]
        (index, _), (other, theirs) = self.origins[target], self.origins[source]
        if place := theirs.get(column):
            moved = place._replace(down=place.down + other - index)
            self.replace_places(target, {column: moved})

    def replace_places(self, row: int, changed: Mapping[str, Place]) -> None:
        self.origins = origins = self.origins if isinstance(self.origins, list) else [*self.origins]
        index, places = origins[row]
        origins[row] = index, {**places, **changed}

    def finished(self, layout: Schema, sources: Sequence[Table], header: int) -> Table:
        own = [name for name in layout.columns + layout.optional if name in self.cells]
        columns = (*own, *(name for name in self.cells if name not in (*own, PRIVATE)))
        if self._equals(sources[0], columns):
            rows, numbers = sources[0].rows, sources[0].numbers
        else:
            rows = tuple(zip(*(self.cells[name] for name in columns), strict=True))
            numbers = tuple(_numbers(self.origins))
        return Table(
            source=" + ".join(table.source for table in sources),
            columns=columns,
            rows=rows,
            numbers=numbers,
            header=header,
            decimal_comma=not layout.cells and any(table.decimal_comma for table in sources),
            trace=Trace(rows, self.origins),
        )

    def _equals(self, table: Table, columns: tuple[str, ...]) -> bool:
        """A table that was clean already is not built a second time."""
        return table.columns == columns and all(
            self.cells[name] == list(map(itemgetter(x), table.rows))
            for x, name in enumerate(columns)
        )


def _numbers(origins: Iterable[Origin]) -> Iterable[int]:
    """Each row goes by the row of its first place."""
    last: Mapping[str, Place] | None = None
    for index, places in origins:
        if places is not last:
            last, (table, down, _, _) = places, next(iter(places.values()))
        yield table.numbers[index + down] if index + down >= 0 else table.header


def draft_below(header: Header) -> Draft:
    """The rows under a header. Unknown columns are kept, under their own headings."""
    table, layout = header.table, header.layout
    places = {name: Place(table, 0, x, header.label(name)) for name, x in header.places.items()}
    answers = table.saved.answers if table.saved else {}
    taken = {"", *layout.columns, *layout.optional}
    for x, heading in enumerate(header.headings):
        ignored = answers.get(answer_key("column", layout.name, heading)) == IGNORE
        if x not in header.places.values() and key_of(heading) not in taken and not ignored:
            taken.add(key_of(heading))
            places[heading] = Place(table, 0, x, heading)
    body = header.body()
    rows = table.rows if len(body) == len(table.rows) else [table.rows[y] for y in body]
    cells = {name: list(map(itemgetter(place.across), rows)) for name, place in places.items()}
    return Draft(cells, _Alike(body, places))


def joined(drafts: Sequence[Draft]) -> Draft:
    if len(drafts) == 1:
        return drafts[0]
    names = dict.fromkeys(name for draft in drafts for name in draft.cells)
    cells = {name: [cell for draft in drafts for cell in draft.column(name)] for name in names}
    return Draft(cells, [origin for draft in drafts for origin in draft.origins])
