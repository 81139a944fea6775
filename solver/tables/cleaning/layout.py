"""How a planner declares a table: its columns, their kinds, and the other forms that it takes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.sheet import Sheet
from solver.tables.schema import Schema
from solver.tables.table import Table

Mend = Callable[[Draft, Sheet], Draft]


@dataclass(frozen=True)
class Layout(Schema):
    """`aliases` add to the usual words for the table, and `about` says what a row is.

    With `parts`, several files or sheets may share the rows. `mend` has the last word on the rows,
    once their cells are clean.

    `key` has the columns that name what a row is about, if the first does not. Where such a thing
    takes several rows in order, as a train does, `along` is the column that tells them apart.
    """

    aliases: tuple[str, ...] = ()
    about: str = ""
    forms: "tuple[OtherColumns | FreeForm, ...]" = ()
    parts: bool = False
    mend: Mend | None = None
    key: tuple[str, ...] = ()
    along: str = ""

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
