"""How a planner declares a table: its columns, their kinds, and the other forms that it takes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.sheet import Sheet
from solver.tables.kinds import CLOCK, DATE, NAME, Kind, NameIn
from solver.tables.schema import Schema
from solver.tables.table import Table, Tables

Mend = Callable[[Draft, Sheet], Draft]

DATES_TABLE = "dates"
# The columns that say on which dates a row holds.
WHEN = ("service", "date")
_DATING: dict[str, Kind] = {
    "service": NameIn(DATES_TABLE, "service"),
    "date": DATE,
    "day": NAME,
    "time": CLOCK,
}


def is_dated(tables: Tables) -> bool:
    return DATES_TABLE in tables and bool(tables[DATES_TABLE].rows)


@dataclass(frozen=True)
class Layout(Schema):
    """`aliases` add to the usual words for the table, and `about` says what a row is.

    With `parts`, several files or sheets may share the rows. `mend` has the last word on the rows,
    once their cells are clean.

    `key` has the columns that name what a row is about, if the first does not. Where such a thing
    takes several rows in order, as a train does, `along` is the column that tells them apart.

    `dating` are further optional columns, which it has only beside a dates table. A table that is
    `named_only` has the columns of another, so only its name can tell it.
    """

    aliases: tuple[str, ...] = ()
    about: str = ""
    forms: "tuple[OtherColumns | FreeForm, ...]" = ()
    parts: bool = False
    mend: Mend | None = None
    key: tuple[str, ...] = ()
    along: str = ""
    dating: tuple[str, ...] = ()
    named_only: bool = False

    @cached_property
    def dated(self) -> "Layout":
        """The table as a dated case has it."""
        if not self.dating:
            return self
        return replace(
            self,
            optional=self.optional + self.dating,
            cells={**self.cells, **{column: _DATING[column] for column in self.dating}},
            key=self.identity + self.dating,
            dating=(),
        )

    def among(self, tables: Tables) -> "Layout":
        return self.dated if is_dated(tables) else self

    @property
    def identity(self) -> tuple[str, ...]:
        return self.key or self.columns[:1] or self.optional


@dataclass(frozen=True)
class OtherColumns:
    """A form with headings of its own. `reshape` turns its rows into the table's."""

    name: str
    columns: tuple[str, ...]
    reshape: Callable[[Draft], Draft]
    headings: Mapping[str, Sequence[str]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class FreeForm:
    """A form with no row of headings. `finish` follows `read` once the cells are clean.

    `template` makes an empty one, from the names of a railway's stations if there are any.
    """

    name: str
    fits: Callable[[Table], bool]
    read: Callable[[Sheet, Layout], Draft]
    finish: Mend | None = None
    template: Callable[[Sequence[str]], Table] | None = None
