"""A table's name and columns, which is all that finding its header takes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from solver.tables.kinds import Kind
from solver.tables.table import Table, make_table


@dataclass(frozen=True)
class Schema:
    """A `needed` table must be there, with at least one row.

    `cells` gives columns their kinds, and `headings` adds to the usual words for them.
    A `strict` table means something else without an optional column, so a heading that is nearly
    one is a fault.
    """

    name: str
    columns: tuple[str, ...]
    optional: tuple[str, ...] = ()
    needed: bool = False
    cells: Mapping[str, Kind] = field(default_factory=dict, compare=False)
    headings: Mapping[str, Sequence[str]] = field(default_factory=dict, compare=False)
    strict: bool = field(default=False, kw_only=True)

    @property
    def every_column(self) -> tuple[str, ...]:
        return self.columns + self.optional

    def table(self, rows: Iterable[Sequence[str]]) -> Table:
        """A table to write, with every column."""
        return make_table(f"{self.name}.csv", self.every_column, rows)
